# The listing of words with what is built on it, and the search for an offset.

#: The most digits in a tail.
LONGEST_TAIL = MAX_TAIL
#: The most bits in the tables of tails.
MAX_TAIL_BITS = 2**31


cdef class Lister(_Owner):
    """
    Lists the codewords (m, m * ``redundancy``) by the weight of m.

    A *digit* of m is a position times q - 1, plus the log of the value there. The methods take
    ``heads``, an array with the first digits of some messages in each row.
    """

    cdef CLister lister
    cdef Field field

    def __cinit__(self, Field field not None, redundancy, tail):
        from math import comb

        cdef CLister* lister = &self.lister
        self.field, lister.field = field, field.field
        logs = field.logs_of(redundancy, "redundancy", (-1, -1))
        lister.dimension, lister.checks = logs.shape
        lister.matrix = <Log*> self.keep(logs, np.uint32)
        lister.longest_tail = tail = _number(tail, "tail", 0, LONGEST_TAIL + 1)
        units = int(field.field.units)
        tails = sum([comb(len(logs), length) * units**length for length in range(tail + 1)])
        if tails * (lister.checks + 64) * units.bit_length() > MAX_TAIL_BITS:
            raise ValueError("tail must be short enough for its table to fit")
        build_tails(lister, &self.memory)
        self.check_memory()

    cdef int run(self, _Call call, Listing* listing, heads, int weight) except -1:
        units = int(self.lister.field.units)
        heads = _checked(heads, "heads", (-1, -1), 0, self.lister.dimension * units)
        if heads.shape[1] > weight or (np.diff(heads // units, axis=1) <= 0).any():
            raise ValueError("heads must have rising positions, and no more of them than weight")
        cdef const Digit* digits = <Digit*> call.keep(heads, np.int64)
        cdef Py_ssize_t i, count = heads.shape[0], length = heads.shape[1]
        with nogil:
            for i in range(count):
                if call.watch.stopped:
                    break
                list_after(listing, digits + i * length, length, weight)
        return call.finish()

    def lightest(self, heads, weight, limit, cancel=None):
        """Return the digits of the first lightest word of weight up to ``limit``, or ``None``."""
        weight = _number(weight, "weight", 0, self.lister.dimension + 1)
        cdef _Call call = _Call(cancel)
        cdef Listing listing = new_listing(&self.lister, weight, &call.memory, &call.watch)
        cdef Digit* digits = <Digit*> call.zeros(weight, sizeof(Digit))
        listing.found, listing.context = keep_lightest, digits
        listing.limit = start = _number(limit, "limit", 0, 2**30) - weight
        self.run(call, &listing, heads, weight)
        return None if listing.limit == start else [digits[i] for i in range(weight)]

    def count(self, heads, weight, cancel=None):
        """Return the number of words for each weight of their check symbols."""
        weight = _number(weight, "weight", 0, self.lister.dimension + 1)
        cdef _Call call = _Call(cancel)
        cdef Listing listing = new_listing(&self.lister, weight, &call.memory, &call.watch)
        listing.counts = <int64_t*> call.zeros(self.lister.checks + 1, sizeof(int64_t))
        self.run(call, &listing, heads, weight)
        return np.array([listing.counts[i] for i in range(self.lister.checks + 1)], dtype=np.int64)


cdef class Permuter(_Searcher):
    """
    The permutation decoder of a code that the shifts of these ``orders`` keep.

    The ``lister`` is that of the ``information`` set; ``distance`` is a lower bound on the code's.
    """

    cdef CPermuter permuter
    cdef Alphabet symbols
    cdef Lister lister

    def __cinit__(self, Lister lister not None, information, orders, radius, distance):
        cdef CPermuter* permuter = &self.permuter
        self.lister, permuter.lister = lister, lister.lister
        self.symbols = lister.field.alphabet(self, None)
        self.field, self.alphabet = &permuter.lister.field, &self.symbols
        self.length = permuter.length = lister.lister.dimension + lister.lister.checks
        permuter.grid = self.keep_grid(orders, [])
        information = _read_information_set(information, self.length)
        if np.prod(orders) != self.length or len(information) != lister.lister.dimension:
            raise ValueError("orders and information must fit the shape of the lister")
        others = np.setdiff1d(np.arange(self.length), information)
        permuter.order = <int32_t*> self.keep(np.concatenate([information, others]), np.int32)
        permuter.radius = _number(radius, "radius", 0, self.length + 1)
        permuter.distance = _number(distance, "distance", 1, self.length + 2)
        build_map(
            &permuter.map, &self.memory, self.field, self.alphabet,
            lister.lister.matrix, lister.lister.dimension, lister.lister.checks,
        )
        self.check_memory()

    cdef void* start(self, _Call call, Outcome** outcome) except NULL:
        cdef Shifts* shifts = <Shifts*> call.zeros(1, sizeof(Shifts))
        start_shifts(shifts, &self.permuter, &call.memory, &call.watch)
        call.check_memory()
        outcome[0] = &shifts.outcome
        return shifts

    cdef Status search(self, void* space, Word word, Word erased) noexcept nogil:
        return search_shifts(<Shifts*> space, word)


def best_offset(orders, orbits, row_starts, row_lengths):
    """
    Return the first position of an offset at which a shape meets orbits of the least total size.

    - ``orbits`` -- for each position, the number of its orbit
    - ``row_starts``, ``row_lengths`` -- the shape, as rows along the last axis that start at 0
    """
    cdef _Call call = _Call()
    cdef Shape shape
    shape.grid = call.keep_grid(orders, [])
    length, last = int(np.prod(orders)), orders[len(orders) - 1]
    orbits = _checked(orbits, "orbits", (length,), 0, length)
    row_starts = _checked(row_starts, "row_starts", (-1,), 0, length)
    row_lengths = _checked(row_lengths, "row_lengths", row_starts.shape, 1, last + 1)
    if (row_starts % last).any():
        raise ValueError("row_starts must lie at 0 on the last axis")
    sizes = np.bincount(orbits)
    shape.orbits = <int32_t*> call.keep(orbits, np.int32)
    shape.sizes = <int32_t*> call.keep(sizes, np.int32)
    shape.rows = len(row_starts)
    shape.row_starts = <int32_t*> call.keep(row_starts, np.int32)
    shape.row_lengths = <int32_t*> call.keep(row_lengths, np.int32)
    shape.meetings = <int32_t*> call.zeros(len(sizes), sizeof(int32_t))
    shape.lines = <const int32_t**> call.zeros(shape.rows, sizeof(void*))
    cdef int64_t floor = row_lengths.sum()
    cdef int best
    with nogil:
        best = find_best_offset(&shape, &call.watch, floor)
    call.finish()
    return best
