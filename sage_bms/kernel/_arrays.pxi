# The Berlekamp-Massey-Sakata algorithm on a user's table.

MAX_VARIABLES = C_MAX_VARIABLES
#: With these two limits, the weight of a monomial fits into 64 bits.
MAX_COORDINATE = 2**22
MAX_ORDER_WEIGHT = 2**31


cdef class TableRun(_Owner):
    """
    The run on a table, and its relations.

    - ``field`` -- a ``Field``, or a prime
    - ``indices`` -- distinct, in increasing order, of shape (entries, variables); rows of entries
      along the last axis should be long
    - ``values`` -- the label of each entry
    - ``weights`` -- the matrix of the monomial order
    - ``capacity`` -- the most points of the footprint

    The attribute ``status`` is one of ``STATUSES``. After a failure, ``place`` is the number of the
    entry at which the run failed. After a success, ``doubtful`` has a row for each entry that the
    relations do not confirm: the number of the entry, and whether the relations contradict it.
    """

    cdef CTableRun run
    cdef object field
    cdef readonly object status, place, doubtful

    def __cinit__(self, field, indices, values, weights, capacity):
        cdef Plane* plane = &self.run.plane
        self.field = field
        if isinstance(field, Field):
            plane.scalars.kind, plane.scalars.field = BY_TABLES, (<Field> field).field
            size = plane.scalars.field.units + 1
        else:
            plane.scalars.prime = size = _number(field, "field", 2, 2**31)  # a sum must fit
            plane.scalars.kind = AS_BITS if size == 2 else AS_RESIDUES
        indices = _checked(indices, "indices", (-1, -1), 0, MAX_COORDINATE)
        if not 0 < indices.shape[1] <= MAX_VARIABLES:
            raise ValueError(f"indices must have 1 to {MAX_VARIABLES} coordinates")
        plane.variables = indices.shape[1]
        values = _checked(values, "values", (len(indices),), 0, size)
        shape = (-1, plane.variables)
        weights = _checked(weights, "weights", shape, 1 - MAX_ORDER_WEIGHT, MAX_ORDER_WEIGHT)
        _check_order(indices, weights)
        plane.weights, plane.comparisons = <int64_t*> self.keep(weights, np.int64), len(weights)
        plane.heap.bytes_left = MAX_MATRIX_BYTES
        self.run.capacity = _number(capacity, "capacity", 0, 2**23)

        cdef _Call call = _Call()
        cdef const int32_t* entries = <int32_t*> call.keep(indices, np.int32)
        cdef const Label* labels = <Label*> call.keep(values, np.uint32)
        cdef size_t count = len(indices), place = 0
        cdef uint8_t* findings = <uint8_t*> call.zeros(count + 1, 1)
        cdef Status status = INTERRUPTED
        plane.watch = &call.watch
        starts = indices[indices[:, plane.variables - 1] == 0]
        starts = starts[np.argsort(np.log1p(starts).sum(axis=1), kind="stable")]  # by their boxes
        start_plane(plane, <int32_t*> call.keep(starts, np.int32), len(starts))
        with nogil:
            fill_plane(plane, entries, labels, count)
            start_table_run(&self.run)
            if not plane.heap.failed:
                status = run_table(&self.run, entries, labels, count, findings, &place)
        self.finish(call)
        self.status, self.place = status, place
        found = np.asarray(<uint8_t[:count + 1]> findings)[:count]
        numbers = np.flatnonzero(found != CONFIRMED)
        self.doubtful = np.column_stack([numbers, found[numbers] == REFUTED])

    def __dealloc__(self):
        free_table_run(&self.run)

    cdef _Call start(self):
        if self.status != SUCCESS:
            raise ValueError("the run must have been a success")
        cdef _Call call = _Call()
        self.run.plane.watch = &call.watch
        return call

    cdef int finish(self, _Call call) except -1:
        cdef bint is_out_of_memory = self.run.plane.heap.failed
        self.run.plane.heap.failed = False
        call.finish()
        if is_out_of_memory:
            raise TooLarge("the relations of this table are past the limit of 2 GB")
        return 0

    def rows(self):
        """Return the footprint: the first exponent of each row, and how many points it has."""
        self.start()
        cdef const Plane* plane = &self.run.plane
        starts = np.array(<int32_t[:plane.row_count, :plane.variables]> plane.names, np.int64)
        return starts, np.array([plane.rows[row].width for row in range(plane.row_count)])

    def leads(self):
        """Return the leading exponents, in increasing order."""
        self.start()
        leads = np.zeros((self.run.relation_count, self.run.plane.variables), dtype=np.int32)
        cdef int32_t[:, ::1] view = leads
        for i in range(self.run.relation_count):
            write_point(&self.run.plane, self.run.relations[i].lead, &view[i, 0])
        return leads

    cdef object coefficients(self, const Terms* terms):
        cdef uint32_t[::1] labels = np.zeros(self.run.size + 1, dtype=np.uint32)
        write_coefficients(&self.run.plane, terms, &labels[0])
        return np.asarray(labels)[:self.run.size]

    def tail(self, number):
        """Return the coefficients of one relation on the footprint, in the order of ``rows``."""
        self.start()
        cdef int i = _number(number, "number", 0, self.run.relation_count)
        return self.coefficients(&self.run.relations[i].tail)

    def power(self, digits):
        """
        Return the normal form of a monomial in the order of ``rows``, and the table entry that it
        predicts, or ``None``.

        The ``digits`` are the binary digits of the exponent, the most significant first.
        """
        digits = _checked(digits, "digits", (-1, self.run.plane.variables), 0, 2)
        cdef _Call call = self.start()
        cdef const int32_t* bits = <int32_t*> call.keep(digits, np.int32)
        cdef size_t count = len(digits)
        cdef Terms power = normal_form_of_power(&self.run, bits, count)
        cdef int32_t* no_shift = <int32_t*> call.zeros(MAX_VARIABLES, sizeof(int32_t))
        cdef Label entry = 0
        try:
            is_known = apply_to_table(&self.run.plane, &power, no_shift, &entry)
            self.finish(call)
            return self.coefficients(&power), entry if is_known else None
        finally:
            free_terms(&self.run.plane, &power)

    def is_groebner(self):
        cdef _Call call = self.start()
        result = is_groebner_basis(&self.run)
        self.finish(call)
        return result

    def holds_all_sums(self):
        """Return whether the table holds (footprint ∪ corners) + footprint."""
        cdef _Call call = self.start()
        result = holds_all_sums(&self.run)
        self.finish(call)
        return result


def _signs(rows):
    """Return the sign of the first nonzero entry of each row."""
    return np.sign(rows[np.arange(len(rows)), (rows != 0).argmax(axis=1)])


def _check_order(indices, weights):
    variables = indices.shape[1]
    if len(weights) < variables or (_signs(weights.T) <= 0).any():
        raise ValueError("weights must give a monomial order")
    if (_signs(np.diff(indices, axis=0) @ weights.T) <= 0).any():
        raise ValueError("indices must be in increasing order")
