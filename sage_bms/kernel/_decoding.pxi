# The hard-decision decoders. Each kind decodes one word at a time, and they share the batch loop.

#: The most bits in the key of a monomial, which packs its exponents with one spare bit for each.
MAX_KEY_BITS = 64

#: The name of each result of a decoder.
STATUSES = {
    SUCCESS: "SUCCESS",
    FOOTPRINT_TOO_LARGE: "FOOTPRINT_TOO_LARGE",
    NO_AUXILIARY: "NO_AUXILIARY",
    CONTRADICTION: "CONTRADICTION",
    NO_MAJORITY: "NO_MAJORITY",
    WRONG_NUMBER_OF_ZEROS: "WRONG_NUMBER_OF_ZEROS",
    VALUES_OUTSIDE_FIELD: "VALUES_OUTSIDE_FIELD",
    SYNDROMES_REMAIN: "SYNDROMES_REMAIN",
    TOO_MANY_ERASURES: "TOO_MANY_ERASURES",
    NOTHING_NEAR: "NOTHING_NEAR",
    TIE: "TIE",
}
#: The number of each source of an entry, by its name.
SOURCES = {
    "READ": READ, "DERIVED": DERIVED, "VOTED": VOTED, "TRIED": TRIED, "EXTRAPOLATED": EXTRAPOLATED
}


cdef class _Searcher(_Owner):
    """The base class of the decoders. A subclass implements ``start`` and ``search``."""

    cdef const CField* field
    cdef const Alphabet* alphabet
    cdef Py_ssize_t length
    cdef bint takes_erasures

    cdef void* start(self, _Call call, Outcome** outcome) except NULL:
        """Return the working space of one call, and point at the outcome in it."""
        raise NotImplementedError

    cdef Status search(self, void* space, Word word, Word erased) noexcept nogil:
        return NOTHING_NEAR

    cdef void note_flip(self, void* space, size_t position) noexcept nogil:
        """
        Note that the next binary word differs from the previous one at ``position``, which may save
        work.
        """

    cdef Words read_batch(self, words, erased, Words* masks) except *:
        """Check the words and their erasures. Without erasures, ``masks`` gets no symbols."""
        cdef Words given = _words(words, self.length, self.alphabet.size, True)
        masks[0] = Words(Word(NULL, False), given.count)
        if erased is not None:
            masks[0] = _words(erased, self.length, 2, False)
        if masks.count != given.count or self.takes_erasures != (erased is not None):
            raise ValueError("erased must have a row for each word, if the decoder takes erasures")
        return given

    def decode(self, words, erased=None, cancel=None):
        """
        Replace each row of ``words`` by the nearest codeword, if there is exactly one.

        Return two rows: the results, as in ``STATUSES``, and the numbers of changed symbols.
        """
        cdef Words masks
        cdef Words given = self.read_batch(words, erased, &masks)
        report = np.zeros((2, given.count), dtype=np.uint32)
        cdef int32_t* results = <int32_t*> _rows(report, given.count, True, True).first.symbols
        cdef _Call call = _Call(cancel)
        cdef Outcome* outcome
        cdef void* space = self.start(call, &outcome)
        cdef Py_ssize_t i
        cdef Word word, mask = masks.first
        with nogil:
            for i in range(given.count):
                word = word_after(given.first, i * self.length)
                if self.takes_erasures:
                    mask = word_after(masks.first, i * self.length)
                results[i] = self.search(space, word, mask)
                if results[i] == INTERRUPTED:
                    break
                if results[i] == SUCCESS:
                    correct(self.field, self.alphabet, outcome.nearest, word)
                    results[given.count + i] = outcome.nearest.weight
        call.finish()
        return report

    def codewords_near(self, word):
        """Return the codewords within the radius of ``word`` as rows, in no order."""
        if self.takes_erasures:
            raise ValueError("a decoder for erasures makes no lists")
        rows = np.array(word, ndmin=2)
        cdef Words given = _words(rows, self.length, self.alphabet.size, False)
        if given.count != 1:
            raise ValueError("word must be a single word")
        cdef _Collector collector = _Collector()
        cdef Outcome* outcome
        cdef void* space = self.start(collector, &outcome)
        collector.searcher, collector.word, collector.found = self, rows, set()
        outcome.collect, outcome.context = _collect, <void*> collector
        with nogil:
            self.search(space, given.first, Word(NULL, False))
        collector.finish()
        return np.frombuffer(b"".join(collector.found), rows.dtype).reshape(-1, self.length)


cdef class _Collector(_Call):
    cdef _Searcher searcher
    cdef object word
    cdef set found

    cdef void add(self, Pattern pattern) noexcept:
        cdef const Alphabet* alphabet = self.searcher.alphabet
        try:
            codeword = self.word.copy()
            words = _words(codeword, self.searcher.length, alphabet.size, True)
            correct(self.searcher.field, alphabet, pattern, words.first)
            self.found.add(codeword.tobytes())
        except BaseException as error:
            self.error, self.watch.stopped = error, True


cdef void _collect(void* context, Pattern pattern) noexcept nogil:
    with gil:
        (<_Collector> context).add(pattern)


cdef class Decoder(_Searcher):
    """
    The Berlekamp-Massey-Sakata decoder for one plan; ``sakata/_plan.py`` explains the tables.

    - ``indices`` -- the walk, of shape (rows, variables), closed downwards
    - ``monomials``, ``offset`` -- the same indices as exponents on the axes of the ``checks``
    - ``sources``, ``slots``, ``exponents``, ``choices``, ``origins``, ``standard`` -- by row
    - ``twins`` -- by row, another row or -1
    - ``terms`` -- triples of a derived row, an earlier row and its coefficient, sorted
    - ``points`` -- the most points of a footprint; with ``erasures``, the distance less 1
    - ``guesses`` -- the most errors that are guessed before a run
    - ``distance`` -- a lower bound on the minimum distance of the code
    """

    cdef CDecoder decoder
    cdef Checks checks

    def __cinit__(
        self, Checks checks not None, *, indices, monomials, offset, sources, slots, exponents,
        choices, origins, standard, twins, terms, points, guesses, distance, bint erasures,
    ):
        cdef CDecoder* decoder = &self.decoder
        self.checks, decoder.checks = checks, checks.checks
        self.field, self.alphabet = &decoder.checks.field, &decoder.checks.alphabet
        self.length, self.takes_erasures = decoder.checks.length, erasures
        decoder.guesses = _number(guesses, "guesses", 0, 1 if erasures else self.length + 1)
        decoder.distance = _number(distance, "distance", 1, self.length + 2)
        indices = _checked(indices, "indices", (-1, -1), 0, 2**30)
        cdef Entry* entries = self.set_walk(indices, points, standard)
        self.set_sources(entries, sources, slots, exponents, choices, twins, terms)
        origins = _checked(origins, "origins", indices.shape, 0, MAX_SIZE)
        decoder.plan.origins = <int32_t*> self.keep(origins, np.int32)
        monomials = checks.read_exponents(monomials, "monomials", len(indices))
        offset = checks.read_exponents([offset], "offset", 1)
        # An extra last row stands for every index that is outside the walk.
        monomials = np.vstack([monomials, offset])
        decoder.monomials.exponents = <uint32_t*> self.keep(monomials, np.uint32)
        decoder.monomials.offset = <uint32_t*> self.keep(offset, np.uint32)
        tabulate_monomials(&decoder.monomials, &decoder.checks, &decoder.plan, &self.memory)
        self.check_memory()

    cdef Entry* set_walk(self, indices, points, standard) except NULL:
        cdef Plan* plan = &self.decoder.plan
        length, variables = indices.shape
        plan.points = points = _number(points, "points", 0, min(length, self.length) + 1)
        key_bits = int(indices.max(initial=1)).bit_length() + 1
        has_room = length * points <= MAX_KERNEL_COEFFICIENTS
        if not has_room or not 0 < key_bits * variables <= MAX_KEY_BITS:
            raise ValueError("the walk must be small enough for the kernel")
        places = np.uint64(1) << np.arange(0, key_bits * variables, key_bits, dtype=np.uint64)
        keys = indices.astype(np.uint64) @ places
        lower = (keys[:, None] - places)[indices > 0]
        if len(np.unique(keys)) < length or keys[:1].any() or not np.isin(lower, keys).all():
            raise ValueError("indices must be distinct, start at 0 and be closed downwards")
        plan.length, plan.variables, plan.key_bits = length, variables, key_bits
        plan.spare_bits = int(places.sum()) << (key_bits - 1)
        standard = _checked(standard, "standard", (length,), 0, 2)
        sizes = np.where(standard, np.minimum((indices + 1.0).prod(axis=1), points + 1), points + 1)
        cdef Entry* entries = <Entry*> self.zeros(length + 1, sizeof(Entry))
        cdef Py_ssize_t row
        columns = keys.tolist(), sizes.astype(int).tolist(), standard.tolist()
        for row, values in enumerate(zip(*columns)):
            entries[row].key, entries[row].box_size, entries[row].is_standard = values
        entries[plan.length].box_size = points + 1
        plan.entries = entries
        index_plan(plan, &self.memory)
        self.check_memory()
        return entries

    cdef set_sources(self, Entry* entries, sources, slots, exponents, choices, twins, terms):
        cdef Plan* plan = &self.decoder.plan
        cdef Entry* entry
        cdef Py_ssize_t row
        shape, size, checks = (plan.length,), int(self.field.units) + 1, self.decoder.checks.count
        plan.slots = checks + plan.length
        sources = _checked(sources, "sources", shape, 0, len(SOURCES))
        choices = _checked(choices, "choices", shape, 1, size + 1)
        if (choices[sources == TRIED] < 2).any():
            raise ValueError("choices must be the sizes of subfields")
        plan.tried = np.count_nonzero(sources == TRIED)
        terms = _checked(terms, "terms", (-1, 3), 0, max(size, plan.length))
        derived = _checked(terms[:, :2], "the rows in terms", (-1, 2), 0, plan.length)
        logs = self.checks.field.logs_of(terms[:, 2], "the coefficients in terms", (-1,))
        if (np.diff(derived[:, 0]) < 0).any() or not terms[:, 2].all():
            raise ValueError("terms must be sorted, and have nonzero coefficients")
        plan.terms = <Term*> self.keep(np.column_stack([derived[:, 1], logs]), np.uint32)
        columns = [
            sources,
            _checked(slots, "slots", shape, 0, plan.slots),
            _checked(exponents, "exponents", shape, 1, size),
            choices,
            _checked(twins, "twins", shape, -1, plan.length),
            np.searchsorted(derived[:, 0], np.arange(plan.length)),
        ]
        for row, values in enumerate(np.column_stack(columns).tolist()):
            entry = entries + row
            entry.source, entry.slot, entry.exponent, entry.choices = values[:4]
            entry.twin, entry.first_term = values[4:]
        entries[plan.length].first_term = len(terms)

    cdef void* start(self, _Call call, Outcome** outcome) except NULL:
        cdef Work* work = <Work*> call.zeros(1, sizeof(Work))
        start_work(work, &self.decoder, &call.memory, &call.watch)
        call.check_memory()
        outcome[0] = &work.outcome
        return work

    cdef Status search(self, void* space, Word word, Word erased) noexcept nogil:
        return search_word(<Work*> space, word, erased)

    cdef void note_flip(self, void* space, size_t position) noexcept nogil:
        note_flip(&self.decoder.checks, &(<Work*> space).syndromes, position)
