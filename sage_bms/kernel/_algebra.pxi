# Fields, the checks of a code, and encoders. Elements are labels: integers in base p.

cdef class Field(_Owner):
    """A finite field, from the labels of the ``powers`` of a primitive element."""

    cdef CField field
    cdef object logs
    cdef Alphabet whole

    def __cinit__(self, characteristic, powers):
        powers = _checked(powers, "powers", (-1,), 1, MAX_SIZE)
        p, units = _number(characteristic, "characteristic", 2, MAX_SIZE), len(powers)
        if not np.array_equal(np.sort(powers), np.arange(1, units + 1)) or not units:
            raise ValueError("powers must list each unit of the field once")
        if p ** (degree := round(np.log(units + 1) / np.log(p))) != units + 1:
            raise ValueError(f"no field of characteristic {p} has {units + 1} elements")
        self.logs = logs = np.full(units + 1, 2 * units)
        logs[powers] = np.arange(units)
        exp = np.concatenate([powers, powers, np.zeros(2 * units + 1, dtype=int)])
        self.field.exp = <Label*> self.keep(exp, np.uint32)
        self.field.log = <Log*> self.keep(logs, np.uint32)
        self.field.characteristic, self.field.degree = p, degree
        self.field.units, self.field.label_bits = units, units.bit_length()
        self.field.zero.value, self.field.minus_one.value = 2 * units, logs[p - 1]
        self.field.addition = ADD_BITS if p == 2 else ADD_MODULO_P if p > units else ADD_BY_ZECH
        self.whole = Alphabet(
            self.field.log, <int32_t*> self.keep(np.arange(units + 1), np.int32), units + 1
        )
        if self.field.addition == ADD_BY_ZECH:
            plus_one = powers - powers % p + (powers + 1) % p
            self.field.zech = <Log*> self.keep(np.tile(logs[plus_one], 2), np.uint32)
        if p == 2 and units < 256:
            halves = np.concatenate([np.arange(16), 16 * np.arange(16)]) & units
            products = exp[logs[:, None] + logs[halves]]
            self.field.half_products = <uint8_t*> self.keep(products, np.uint8)

    cdef object logs_of(self, labels, name, shape):
        return self.logs[_checked(labels, name, shape, 0, len(self.logs))]

    cdef object logs_of_units(self, labels, name, shape):
        return self.logs[_checked(labels, name, shape, 1, len(self.logs))]

    cdef Alphabet alphabet(self, _Owner owner, images) except *:
        """Return the subfield whose symbols have these ``images``; ``None`` is the whole field."""
        if images is None:
            return self.whole
        size = len(self.logs)
        images = _checked(images, "images", (-1,), 0, size)
        if np.bincount(images, minlength=1).max() > 1 or len(images) < 2 or images[0]:
            raise ValueError("images must be distinct, and start with 0")
        units, subfield_units = size - 1, len(images) - 1
        if units % subfield_units or (self.logs[images[1:]] * subfield_units % units).any():
            raise ValueError("images must make up a subfield")
        symbols = np.full(size, -1)
        symbols[images] = np.arange(len(images))
        return Alphabet(
            <Log*> owner.keep(self.logs[images], np.uint32),
            <int32_t*> owner.keep(symbols, np.int32),
            len(images),
        )

    def echelon_form(self, matrix):
        """Return the nonzero rows of the reduced echelon form, and the columns of their pivots."""
        if self.field.units == 1:
            return _binary_echelon_form(np.array(matrix, ndmin=2))
        labels = np.array(matrix, dtype=np.uint32, order="C", ndmin=2)
        cdef size_t rows = labels.shape[0], columns = labels.shape[1]
        cdef Words words = _rows(labels, columns, True, True)
        if largest_symbol(words.first, rows * columns) > self.field.units:
            raise ValueError("matrix must hold labels of the field")
        cdef _Call call = _Call()
        cdef int32_t* pivots = <int32_t*> call.zeros(rows, sizeof(int32_t))
        cdef Log* row_logs = <Log*> call.zeros(columns, sizeof(Log))
        cdef Label* start = <Label*> words.first.symbols
        cdef int rank
        with nogil:
            rank = echelonize(&self.field, &call.watch, start, rows, columns, pivots, row_logs)
        call.finish()
        return labels[:rank], np.array([pivots[i] for i in range(rank)], dtype=np.int64)

    def monic_gcd(self, f, g):
        """A polynomial is an array of its coefficients, from the constant term up."""
        return self.euclid(f, g, True)

    def monic_quotient(self, f, g):
        return self.euclid(f, g, False)

    cdef object euclid(self, f, g, bint is_to_the_end):
        cdef size_t width = max(len(f), len(g))
        pair = np.zeros((2, width), dtype=np.uint32)
        pair[0, : len(f)], pair[1, : len(g)] = f, g
        cdef Words words = _rows(pair, width, True, True)
        if largest_symbol(words.first, 2 * width) > self.field.units:
            raise ValueError("a polynomial must hold labels of the field")
        cdef Label* a = <Label*> words.first.symbols
        cdef Label* b = a + width
        cdef size_t a_length = extent(a, width), b_length = extent(b, width)
        if not (b_length or is_to_the_end):
            raise ZeroDivisionError("division by the zero polynomial")
        cdef _Call call = _Call()
        cdef Log* logs = <Log*> call.zeros(width, sizeof(Log))
        with nogil:
            if is_to_the_end:
                a_length = find_gcd(&self.field, &call.watch, a, a_length, b, b_length, logs)
            else:
                divide(&self.field, &call.watch, a, a_length, b, b_length, logs)
        call.finish()
        make_monic(&self.field, a, a_length)
        result = pair[0, 0 if is_to_the_end else b_length - 1 : a_length]
        return result.astype(np.uint8) if self.field.units < 256 else result


def _packed(bits, name):
    """Return the rows of a binary matrix as 64-bit limbs, at least one, the first bit lowest."""
    if bits.ndim != 2 or (bits.size and (bits.dtype.kind not in "biu" or not 0 <= bits.min() <= bits.max() <= 1)):
        raise ValueError(f"{name} must be a matrix of zeros and ones")
    octets = np.zeros((len(bits), 8 * max(-(-bits.shape[1] // 64), 1)), dtype=np.uint8)
    octets[:, : -(-bits.shape[1] // 8)] = np.packbits(bits, axis=1, bitorder="little")
    return octets.view("<u8").astype(np.uint64)


def _binary_echelon_form(bits):
    cdef uint64_t[:, ::1] limbs = _packed(bits, "matrix")
    cdef _Call call = _Call()
    cdef int32_t* pivots = <int32_t*> call.zeros(limbs.shape[0], sizeof(int32_t))
    cdef int rank
    with nogil:
        rank = echelonize_bits(&call.watch, &limbs[0, 0], limbs.shape[0], limbs.shape[1], pivots)
    call.finish()
    octets = np.asarray(limbs)[:rank].astype("<u8").view(np.uint8)
    rows = np.unpackbits(octets, axis=1, count=bits.shape[1], bitorder="little")
    return rows, np.array([pivots[i] for i in range(rank)], dtype=np.int64)


cdef class Checks(_Owner):
    """
    Monomials whose values at the positions give the syndromes of a word.

    - ``images`` -- for each symbol, its label in ``field``
    - ``exponents`` -- those of the monomials, of shape (checks, axes)
    - ``points`` -- the positions, of shape (length, axes); or else
    - ``orders``, ``roots`` -- they are the powers of these roots, in row-major order
    - ``twist`` -- on such a grid, for each position a unit that multiplies all checks there
    """

    cdef CChecks checks
    cdef Field field
    cdef object exponent_bounds

    def __cinit__(
        self, Field field not None, images, exponents, points=None, orders=None, roots=None,
        twist=None,
    ):
        cdef CChecks* checks = &self.checks
        self.field = field
        checks.field = field.field
        checks.alphabet = field.alphabet(self, images)
        checks.has_grid = points is None
        if checks.has_grid:
            root_logs = field.logs_of(roots, "roots", np.shape(orders))
            checks.grid = self.keep_grid(orders, root_logs)
            units = int(field.field.units)
            if (root_logs >= units).any() or (units // np.gcd(root_logs, units) != orders).any():
                raise ValueError("roots must have these orders")
            coordinates = np.indices(orders).reshape(len(orders), -1).T * root_logs % units
            self.exponent_bounds = np.array(orders)
            if twist is not None:
                twist = field.logs_of_units(twist, "twist", (len(coordinates),))
                checks.twist = <Log*> self.keep(twist, np.uint32)
        else:
            coordinates = field.logs_of(points, "points", (-1, -1))
            self.exponent_bounds = np.full(coordinates.shape[1], 2**31)
        checks.length, checks.axes = coordinates.shape
        checks.coordinates = <Log*> self.keep(coordinates, np.uint32)
        exponents = self.read_exponents(exponents, "exponents", -1)
        checks.count = len(exponents)
        checks.exponents = <uint32_t*> self.keep(exponents, np.uint32)
        if checks.has_grid:
            positions = np.ravel_multi_index(exponents.T, orders)
            mask = np.bincount(positions, minlength=checks.length) > 0
            checks.check_positions = <int32_t*> self.keep(positions, np.int32)
            checks.check_mask = <uint8_t*> self.keep(mask, np.uint8)
        tabulate_checks(checks, &self.memory)
        self.check_memory()

    cdef object read_exponents(self, exponents, name, rows):
        exponents = _checked(exponents, name, (rows, self.checks.axes), 0, 2**31)
        if (exponents >= self.exponent_bounds).any():
            raise ValueError(f"{name} must be reduced modulo the orders")
        return exponents

    @property
    def are_packed(self):
        """Whether the syndromes come from a table of packed bits, as ``Lanes`` requires."""
        return has_packed_syndromes(&self.checks)

    def syndromes(self, words):
        """Return the labels of the syndromes, with a row for each of the ``words``."""
        cdef const CChecks* checks = &self.checks
        words = np.ascontiguousarray(words)
        cdef Words given = _words(words, checks.length, checks.alphabet.size, False)
        result = np.zeros((given.count, checks.count), dtype=np.uint32)
        cdef Label* row = <Label*> _rows(result, checks.count, True, True).first.symbols
        cdef _Call call = _Call()
        cdef Syndromes syndromes = new_syndromes(checks, &call.memory, &call.watch)
        cdef Py_ssize_t i
        call.check_memory()
        with nogil:
            for i in range(given.count):
                if call.watch.stopped:
                    break
                find_syndromes(checks, &syndromes, word_after(given.first, i * checks.length))
                memcpy(row + i * checks.count, syndromes.values, checks.count * sizeof(Label))
        call.finish()
        return result


def _read_information_set(information, length):
    information = _checked(information, "information", (-1,), 0, length)
    if (np.diff(information) <= 0).any():
        raise ValueError("information must list its positions in increasing order")
    return information


cdef Words _codewords(codewords, Words messages, Py_ssize_t length) except *:
    cdef Words words = _rows(codewords, length, messages.first.is_wide, True)
    if words.count != messages.count:
        raise ValueError("codewords must have a row for each message")
    return words


cdef class MatrixEncoder(_Owner):
    """Puts a message at the positions ``information``, and its product with a matrix elsewhere."""

    cdef CMatrixEncoder encoder
    cdef Field field

    def __cinit__(self, Field field not None, redundancy, information):
        self.field = field
        logs = field.logs_of(redundancy, "redundancy", (np.size(information), -1))
        dimension, checks = logs.shape
        information = _read_information_set(information, dimension + checks)
        cdef Alphabet alphabet = field.alphabet(self, None)
        cdef _Call call = _Call()
        cdef Log* matrix = <Log*> call.keep(logs, np.uint32)
        build_map(
            &self.encoder.map, &self.memory, &field.field, &alphabet, matrix, dimension, checks
        )
        self.check_memory()
        starts = np.flatnonzero(np.diff(information, prepend=-2) != 1)
        stretches = np.column_stack([information[starts], np.diff(starts, append=dimension)])
        self.encoder.stretches = <Stretch*> self.keep(stretches, np.int32)
        self.encoder.stretch_count = len(stretches)
        others = np.setdiff1d(np.arange(dimension + checks), information)
        self.encoder.check_positions = <int32_t*> self.keep(others, np.int32)

    def encode(self, messages, codewords, cancel=None):
        """Fill the rows of ``codewords`` from those of ``messages``."""
        cdef const CMatrixEncoder* encoder = &self.encoder
        cdef Py_ssize_t i, dimension = encoder.map.inputs, length = dimension + encoder.map.outputs
        cdef Words given = _words(messages, dimension, self.field.field.units + 1, False)
        cdef Words result = _codewords(codewords, given, length)
        cdef _Call call = _Call(cancel)
        cdef MapSpace space = new_map_space(&encoder.map, &call.memory)
        cdef Label* checks = <Label*> call.zeros(encoder.map.outputs, sizeof(Label))
        with nogil:
            for i in range(given.count):
                if stop_after(&call.watch, length + dimension * encoder.map.outputs // 8):
                    break
                encode_by_matrix(
                    encoder, space, checks,
                    word_after(given.first, i * dimension), word_after(result.first, i * length),
                )
        call.finish()


cdef class GridEncoder(_Owner):
    """Encodes on the grid of some ``checks``, so that the words vanish on the mask ``zeros``."""

    cdef Checks checks
    cdef const uint8_t* mask
    cdef const int32_t* information
    cdef size_t dimension

    def __cinit__(self, Checks checks not None, zeros, information):
        if not checks.checks.has_grid:
            raise ValueError("checks must be those of a grid")
        self.checks = checks
        length = checks.checks.length
        self.mask = <uint8_t*> self.keep(_checked(zeros, "zeros", (length,), 0, 2), np.uint8)
        information = _read_information_set(information, length)
        self.information = <int32_t*> self.keep(information, np.int32)
        self.dimension = len(information)

    def encode(self, messages, codewords, cancel=None):
        """Fill the rows of ``codewords`` from those of ``messages``."""
        cdef const CChecks* checks = &self.checks.checks
        cdef Words given = _words(messages, self.dimension, checks.alphabet.size, False)
        cdef Words result = _codewords(codewords, given, checks.length)
        cdef _Call call = _Call(cancel)
        cdef CGridEncoder encoder = new_grid_encoder(
            &checks.field, &checks.grid, &call.memory, &call.watch
        )
        cdef Label* word = <Label*> call.zeros(checks.length, sizeof(Label))
        cdef Py_ssize_t i
        with nogil:
            for i in range(given.count):
                if stop_after(&call.watch, checks.length):
                    break
                encode_on_grid(
                    &encoder, &checks.alphabet, checks.twist, self.mask, self.information,
                    self.dimension, word, word_after(given.first, i * self.dimension),
                    word_after(result.first, i * checks.length),
                )
        call.finish()
