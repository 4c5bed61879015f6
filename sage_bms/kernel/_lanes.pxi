# The bit-sliced pass of the BMS decoder.

#: For each degree m, the modulus in whose basis the lanes hold the elements of GF(2^m).
LANE_MODULI = {m: lane_modulus(m) for m in range(2, MAX_LANE_DEGREE + 1)}


def _steps_per_input(users, bits):
    return (2**bits + users) / bits


cdef class Lanes(_Owner):
    """
    The bit-sliced pass in front of a ``decoder`` that makes no trials; see ``lanes/plan.h``.

    - ``is_known`` -- of shape (2 cap, 2 rows)
    - ``to_entries``, ``to_lines``, ``along_line`` -- matrices of bits, of shape (outputs, inputs)
    - ``positions`` -- of shape (lines, points on a line)
    - ``least_errors`` -- a block must correct this many errors to be worth its time
    """

    cdef LanePlan plan
    cdef Decoder decoder
    cdef public int least_errors
    #: The table look-ups for the zeros of one block.
    cdef readonly size_t lookups

    def __cinit__(
        self, Decoder decoder not None, *, is_known, to_entries, to_lines, along_line, positions,
        tested_rows,
    ):
        cdef LanePlan* plan = &self.plan
        cdef const CDecoder* exact = &decoder.decoder
        self.decoder, m = decoder, exact.checks.field.degree
        has_trials = exact.guesses or exact.plan.tried
        if has_trials or m not in LANE_MODULI or not has_packed_syndromes(&exact.checks):
            raise ValueError("the decoder must have packed syndromes, and make no trials")
        plan.radius = exact.plan.points // 2 if decoder.takes_erasures else exact.plan.points
        is_known = _checked(is_known, "is_known", (-1, -1), 0, 2)
        plan.cap = _number(len(is_known) // 2, "the cap", 1, plan.radius + 1)
        plan.rows = 1 if exact.plan.variables == 1 else plan.cap + 1
        is_known = _checked(is_known, "is_known", (2 * plan.cap, 2 * plan.rows), 0, 2)
        plan.is_known = <uint8_t*> self.keep(is_known, np.uint8)
        plan.tested_rows = _number(tested_rows, "tested_rows", 1, plan.rows + 1)
        positions = _checked(positions, "positions", (-1, -1), 0, decoder.length)
        plan.positions = <int32_t*> self.keep(positions, np.int32)
        plan.lines, plan.points_per_line = positions.shape
        plan.tests = len(along_line) // _number(plan.points_per_line, "a line", 1, MAX_SIZE)
        self.set_map(&plan.to_entries, to_entries, is_known.size * m, exact.checks.count * m)
        per_line = self.set_map(
            &plan.along_line, along_line, plan.points_per_line * plan.tests, np.shape(along_line)[1]
        )
        coefficients = (plan.cap + 1) * plan.rows * m
        outer = self.set_map(&plan.to_lines, to_lines, plan.lines * plan.along_line.inputs, coefficients)
        self.lookups = plan.tested_rows * (outer + plan.lines * per_line)

    cdef object set_map(self, BitMap* bit_map, matrix, outputs, inputs):
        """Fill in a map from its matrix, and return the number of look-ups that it takes."""
        matrix = np.asarray(matrix, dtype=bool)
        if matrix.shape != (outputs, inputs) or not 0 < inputs < 2**13:
            raise ValueError(f"a map must have the shape {outputs, inputs}, with few inputs")
        # Tabulating a group of b inputs takes 2^b steps, and each output that uses it takes one.
        # Larger groups than 6 do not fit the processor's first cache, and the look-ups have 16 bits.
        users = 2 * matrix.sum() / inputs
        bits = min(range(2, 7 if inputs < 2**12 else 5), key=partial(_steps_per_input, users))
        padded = np.pad(matrix, [(0, -outputs % int(OUTPUTS_AT_ONCE)), (0, -inputs % bits)])
        groups = padded.reshape(len(padded) // OUTPUTS_AT_ONCE, OUTPUTS_AT_ONCE, -1, bits)
        sums = sum([groups[..., k].astype(np.uint8) << k for k in range(bits)]).swapaxes(1, 2)
        is_used = sums.any(axis=2)  # of shape (blocks, groups)
        lookups = sums[is_used] + (is_used.nonzero()[1] << bits).astype(np.uint16)[:, None]
        bit_map.inputs, bit_map.outputs, bit_map.group_bits = inputs, len(padded), bits
        bit_map.counts = <int32_t*> self.keep(is_used.sum(axis=1), np.int32)
        bit_map.lookups = <uint16_t*> self.keep(lookups, np.uint16)
        return lookups.size + (is_used.shape[1] << bits)

    def correct(self, words, erased=None, cancel=None):
        """
        Correct those rows of ``words`` for which the pass finds a proof.

        Return for each row the number of changed symbols, or -1 if the row is left as it was.
        """
        cdef Words masks
        cdef Words given = self.decoder.read_batch(words, erased, &masks)
        changes = np.zeros((1, given.count), dtype=np.uint32)
        cdef int32_t* start = <int32_t*> _rows(changes, given.count, True, True).first.symbols
        cdef _Call call = _Call(cancel)
        cdef Outcome* outcome
        cdef Work* work = <Work*> self.decoder.start(call, &outcome)
        cdef LanePlan plan = self.plan
        plan.least_errors = self.least_errors
        with nogil:
            run_lanes(&plan, work, &call.memory, given.first, masks.first, given.count, start)
        call.check_memory()
        call.finish()
        return changes[0].view(np.int32)
