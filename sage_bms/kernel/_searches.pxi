# The enumeration of codewords, the permutation decoder that uses it, and the search for an offset.

#: The most digits in a tail.
LONGEST_TAIL = MAX_TAIL
#: The most bits in the tables of tails.
MAX_TAIL_BITS = 2**31


cdef class Enumerator(_Owner):
    """
    Enumerates the codewords (m, m * ``redundancy``) by the weight of m.

    A *digit* of m is a position times q - 1, plus the log of the value there. The methods take
    ``heads``, an array with the first digits of some messages in each row.
    """

    cdef CEnumerator enumerator
    cdef Field field

    def __cinit__(self, Field field not None, redundancy, tail):
        from math import comb

        cdef CEnumerator* enumerator = &self.enumerator
        self.field, enumerator.field = field, field.field
        logs = field.logs_of(redundancy, "redundancy", (-1, -1))
        enumerator.dimension, enumerator.checks = logs.shape
        enumerator.matrix = <Log*> self.keep(logs, np.uint32)
        enumerator.longest_tail = tail = _number(tail, "tail", 0, LONGEST_TAIL + 1)
        units = int(field.field.units)
        tails = sum([comb(len(logs), length) * units**length for length in range(tail + 1)])
        if tails * (enumerator.checks + 64) * units.bit_length() > MAX_TAIL_BITS:
            raise ValueError("tail must be short enough for its table to fit")
        build_tails(enumerator, &self.memory)
        self.check_memory()

    cdef int run(self, _Call call, Enumeration* enumeration, heads, int weight) except -1:
        units = int(self.enumerator.field.units)
        heads = _checked(heads, "heads", (-1, -1), 0, self.enumerator.dimension * units)
        if heads.shape[1] > weight or (np.diff(heads // units, axis=1) <= 0).any():
            raise ValueError("heads must have rising positions, and no more of them than weight")
        cdef const Digit* digits = <Digit*> call.keep(heads, np.int64)
        cdef Py_ssize_t i, count = heads.shape[0], length = heads.shape[1]
        with nogil:
            for i in range(count):
                if call.watch.stopped:
                    break
                enumerate_after(enumeration, digits + i * length, length, weight)
        call.check_memory()
        return call.finish()

    def light_messages(self, heads, weight, limit, syndromes, collects, cancel=None):
        """
        Return the first lightest word of weight up to ``limit``, as no or one row of digits.

        If ``collects`` is true, return all words whose weight is ``limit``. ``syndromes`` holds the
        logical syndromes of the generator rows. If it has columns, only words with a nonzero
        logical syndrome count.
        """
        weight = _number(weight, "weight", 1, self.enumerator.dimension + 1)
        logs = self.field.logs_of(syndromes, "syndromes", (self.enumerator.dimension, -1))
        cdef _Call call = _Call(cancel)
        cdef Enumeration enumeration = new_enumeration(&self.enumerator, weight, &call.memory, &call.watch)
        cdef Keeper keeper = Keeper(
            <Log*> call.keep(logs, np.uint32), logs.shape[1], collects, &call.memory, Stack(NULL, 0)
        )
        enumeration.found, enumeration.context = keep_message, &keeper
        enumeration.limit = _number(limit, "limit", 0, 2**30) - weight
        self.run(call, &enumeration, heads, weight)
        pairs = _items(keeper.kept).reshape(-1, weight, 2)
        return pairs[..., 0] * int(self.enumerator.field.units) + pairs[..., 1]


cdef _items(Stack stack):
    return np.array(<int32_t[:stack.count]> stack.items if stack.count else [], dtype=np.int64)


def count_distances(heads, words, planes, cancel=None):
    """
    Return how many pairs of a row of ``heads`` and a row of ``words`` have each Hamming distance.

    The rows consist of labels, which have ``planes`` bits.
    """
    planes = _number(planes, "planes", 1, 32)
    if heads.ndim != 2 or heads.shape[1:] != words.shape[1:]:
        raise ValueError("heads and words must be matrices with the same number of columns")
    left, right = [  # both have the shape (rows, limbs, planes)
        np.stack([_packed(rows >> b & 1 if planes > 1 else rows, "rows") for b in range(planes)], 2)
        for rows in (heads, words)
    ]
    cdef _Call call = _Call(cancel)
    cdef Comparison c = Comparison(NULL, NULL, len(words), len(words) + WORDS_PER_BLOCK, left.shape[1], planes)
    table = np.pad(right, [(0, WORDS_PER_BLOCK), (0, 0), (0, 0)]).transpose(1, 2, 0)
    c.words = <uint64_t*> call.keep(np.ascontiguousarray(table), np.uint64)
    cdef const uint64_t* packed_heads = <uint64_t*> call.keep(left, np.uint64)
    cdef Py_ssize_t head_count = len(heads), tallies = 2 * (heads.shape[1] + 1)
    cdef int64_t* counts = <int64_t*> call.zeros(tallies, sizeof(int64_t))
    with nogil:
        count_all_distances(c, packed_heads, head_count, counts, &call.watch)
    call.finish()
    return np.asarray(<int64_t[:tallies]> counts).reshape(-1, 2).sum(axis=1)


cdef class Permuter(_Searcher):
    """
    The permutation decoder of a code.

    - ``enumerators``, ``information`` -- one of each for each information set
    - ``stages`` -- rows of a set, a weight, and the least weight of errors not met before
    - ``moves``, ``steps`` -- an enumeration of automorphisms of the code
    - ``multipliers`` -- if given, the units by which each move multiplies the symbols
    - ``distance`` -- a lower bound on the minimum distance of the code
    """

    cdef CPermuter permuter
    cdef tuple enumerators

    def __cinit__(self, enumerators, information, stages, moves, steps, radius, distance,
                  multipliers=None):
        cdef CPermuter* permuter = &self.permuter
        self.enumerators = tuple(enumerators)
        if not self.enumerators or not all([isinstance(item, Enumerator) for item in self.enumerators]):
            raise ValueError("enumerators must be some Enumerators")
        cdef Enumerator enumerator, first = self.enumerators[0]
        count, dimension, checks = len(self.enumerators), first.enumerator.dimension, first.enumerator.checks
        self.field, self.alphabet = &first.field.field, &first.field.whole
        self.length = permuter.length = length = dimension + checks
        information = _checked(information, "information", (count, dimension), 0, length)
        cdef InformationSet* sets = <InformationSet*> self.zeros(count, sizeof(InformationSet))
        cdef Py_ssize_t i
        for i, enumerator in enumerate(self.enumerators):
            shape = enumerator.enumerator.dimension, enumerator.enumerator.checks
            if enumerator.field is not first.field or shape != (dimension, checks):
                raise ValueError("enumerators must have one field and one shape")
            positions = _read_information_set(information[i], length)
            order = np.append(positions, np.delete(np.arange(length), positions))
            sets[i].enumerator, sets[i].order = enumerator.enumerator, <int32_t*> self.keep(order, np.int32)
            build_map(
                &sets[i].map, &self.memory, self.field, self.alphabet,
                enumerator.enumerator.matrix, dimension, checks,
            )
        self.check_memory()
        stages = _checked(stages, "stages", (-1, 3), 0, max(length + 2, count))
        if not len(stages) or stages[:, 0].max() >= count or stages[:, 1].max() > dimension:
            raise ValueError("stages must name sets, and weights up to the dimension")
        moves = _checked(moves, "moves", (-1, length), 0, length)
        if (np.sort(moves) != np.arange(length)).any():
            raise ValueError("moves must be permutations")
        steps = _checked(steps, "steps", (-1,), 0, len(moves))
        permuter.sets, permuter.stages = sets, <Stage*> self.keep(stages, np.int32)
        permuter.stage_count, permuter.heaviest_stage = len(stages), stages[:, 1].max()
        permuter.moves = <int32_t*> self.keep(moves, np.int32)
        permuter.steps, permuter.step_count = <int32_t*> self.keep(steps, np.int32), len(steps)
        if multipliers is not None:
            logs = first.field.logs_of_units(multipliers, "multipliers", moves.shape)
            permuter.multipliers = <Log*> self.keep(logs, np.uint32)
        permuter.radius = _number(radius, "radius", 0, length + 1)
        permuter.distance = _number(distance, "distance", 1, length + 2)

    cdef void* start(self, _Call call, Outcome** outcome) except NULL:
        cdef PermutedWord* work = <PermutedWord*> call.zeros(1, sizeof(PermutedWord))
        start_permuted(work, &self.permuter, &call.memory, &call.watch)
        call.check_memory()
        outcome[0] = &work.outcome
        return work

    cdef Status search(self, void* space, Word word, Word erased) noexcept nogil:
        return search_permuted(<PermutedWord*> space, word)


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
