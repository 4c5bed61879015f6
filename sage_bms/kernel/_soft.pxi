# The soft-decision decoders. Each returns the codewords, and a flag for each word that failed.

cdef const double* _ratios(ratios, Py_ssize_t length) except? NULL:
    """Return a pointer to the rows of an array, which the caller must keep alive."""
    cdef const double[:, ::1] view = ratios
    if view.shape[1] != length or np.isnan(ratios).any():
        raise ValueError(f"ratios must have rows of {length} numbers")
    return &view[0, 0] if view.shape[0] else NULL


def decode_ordered_statistics(information, redundancy, order, ratios, cancel=None):
    """Decode the rows of ``ratios`` in the binary code with this systematic form."""
    cdef _Call call = _Call(cancel)
    cdef _BinaryForm form = _BinaryForm()
    form.read(information, redundancy, redundancy[:, :0])
    cdef Py_ssize_t i, count = len(ratios), length = form.rows + form.checks
    cdef const double* received = _ratios(ratios, length)
    order = _number(order, "order", 0, form.rows + 1)
    cdef OrderedStatistics decoder = new_ordered_statistics(
        form.moving_set(call), order, &call.memory, &call.watch
    )
    call.check_memory()
    codewords = np.zeros((count, length), dtype=np.uint8)
    cdef uint8_t* words = <uint8_t*> _rows(codewords, length, False, True).first.symbols
    with nogil:
        for i in range(count):
            if call.watch.stopped:
                break
            decode_by_ordered_statistics(&decoder, received + i * length, words + i * length)
    call.finish()
    return codewords, np.zeros(count, dtype=bool)


cdef struct HardDecoder:
    void* searcher
    void* space


cdef Status _search_hard(void* context, Word word) noexcept nogil:
    cdef HardDecoder* hard = <HardDecoder*> context
    return (<_Searcher> hard.searcher).search(hard.space, word, Word(NULL, False))


cdef void _note_flip(void* context, size_t position) noexcept nogil:
    cdef HardDecoder* hard = <HardDecoder*> context
    (<_Searcher> hard.searcher).note_flip(hard.space, position)


def decode_chase(_Searcher searcher not None, radius, distance, positions, ratios, cancel=None):
    """
    Decode the rows of ``ratios``. The hard ``searcher`` corrects ``radius`` errors in a binary code
    whose distance is at least ``distance``.
    """
    if searcher.alphabet.size != 2 or searcher.takes_erasures:
        raise ValueError("searcher must decode the errors of a binary code")
    cdef _Call call = _Call(cancel)
    cdef Py_ssize_t i, count = len(ratios), length = searcher.length
    cdef const double* received = _ratios(ratios, length)
    cdef Outcome* outcome
    cdef HardDecoder hard = HardDecoder(<void*> searcher, searcher.start(call, &outcome))
    cdef Chase chase
    chase.length, chase.context, chase.outcome = length, &hard, outcome
    chase.search, chase.note_flip = _search_hard, _note_flip
    chase.positions = _number(positions, "positions", 0, min(length, 62) + 1)
    chase.distance = _number(distance, "distance", 1, length + 2)
    chase.radius = _number(radius, "radius", 0, length + 1)
    chase.weakest = <int32_t*> call.zeros(length, sizeof(int32_t))
    chase.differences = <uint64_t*> call.zeros(length // 64 + 1, sizeof(uint64_t))
    chase.best = <uint64_t*> call.zeros(length // 64 + 1, sizeof(uint64_t))
    codewords, failed = np.zeros((count, length), np.uint8), np.zeros((1, count), np.uint8)
    cdef uint8_t* words = <uint8_t*> _rows(codewords, length, False, True).first.symbols
    cdef uint8_t* failures = <uint8_t*> _rows(failed, count, False, True).first.symbols
    with nogil:
        for i in range(count):
            if call.watch.stopped:
                break
            failures[i] = decode_by_chase(&chase, received + i * length, words + i * length) != SUCCESS
    call.finish()
    return codewords, failed[0] != 0
