# The two ends of the path: from a word to its syndromes, and from relations to its errors.

cdef bint find_syndromes(const Plan* plan, Work* work, const int* word) noexcept nogil:
    """
    Put the logs of the syndromes into ``found``; tell whether any syndrome is nonzero.

    Each axis in turn is summed away. The zeros are sorted, so each shares the first of these
    sums with the one before it.
    """
    cdef Field f = plan.field
    cdef int i, z, axis, width
    cdef const int* logs
    cdef int* level
    cdef bint stale, nonzero = False
    for i in range(plan.size):
        work.levels[i] = plan.symbol_logs[word[i]]
    for z in range(plan.zeros):
        logs = plan.zero_logs + z * plan.axes
        level, stale = work.levels, z == 0
        for axis in range(plan.axes):
            width = plan.strides[axis]
            stale = stale or logs[axis] != logs[axis - plan.axes]
            if stale:
                sum_axis(f, level, plan.orders[axis], width, logs[axis])
            level += plan.orders[axis] * width
        work.found[z] = level[0]
        nonzero |= level[0] != f.zero
    return nonzero


cdef inline void sum_axis(Field f, int* rows, int count, int width, int ratio) noexcept nogil:
    """Write the logs of Σ g^(ratio * i) * rows[i] behind the last row."""
    cdef int* total = rows + count * width
    cdef int i, single = 0, factor = 0
    if width == 1:
        for i in range(count):
            single = add(f, single, f.exp[factor + rows[i]])
            factor = times(f, factor, ratio)
        total[0] = f.log[single]
        return
    fill(total, 0, width)
    for i in range(count):
        add_multiple(f, total, factor, rows + i * width, width)
        factor = times(f, factor, ratio)
    take_logs(f, total, width)


cdef inline int at_point(const Plan* plan, int a, const int* point) noexcept nogil:
    """Return the log of the monomial ``a`` at the position with these coordinates."""
    return character(plan.field, plan.monomial_logs + a * plan.axes, point, plan.axes)


cdef bint is_common_zero(const Plan* plan, Work* work, const int* point, int sieve) noexcept nogil:
    cdef Field f = plan.field
    cdef const int* rule
    cdef int i, m, total
    for m in range(work.size):
        work.scratch[m] = at_point(plan, work.footprint[m], point)
    for i in range(work.count):
        if work.leads[i] != sieve:
            rule, total = form_of(plan, work, work.leads[i]), 0
            for m in range(work.size):
                total = add(f, total, f.exp[rule[m] + work.scratch[m]])
            if total != f.exp[at_point(plan, work.leads[i], point)]:
                return False
    return True


cdef int gather_terms(const Plan* plan, Work* work, int lead) noexcept nogil:
    """List the terms of a polynomial, sorted by their ratio along the last axis; count them."""
    cdef const int* rule = form_of(plan, work, lead)
    cdef Term term
    cdef int m, i, count = 0
    for m in range(-1, work.size):
        term.monomial = lead if m < 0 else work.footprint[m]
        term.coefficient = plan.field.minus_one if m < 0 else rule[m]
        term.ratio = plan.monomial_logs[(term.monomial + 1) * plan.axes - 1]
        if term.coefficient < plan.field.units:
            i = count
            while i and work.terms[i - 1].ratio > term.ratio:
                work.terms[i] = work.terms[i - 1]
                i -= 1
            work.terms[i] = term
            count += 1
    return count


cdef void evaluate_row(const Plan* plan, Work* work, int terms, const int* start) noexcept nogil:
    """Put into ``row`` the values of the listed terms along the last axis, from ``start``."""
    cdef Field f = plan.field
    cdef int* row = work.row
    cdef int i, p, power, ratio, total = 0, width = plan.orders[plan.axes - 1]
    fill(row, 0, width)
    for i in range(terms):
        power = work.terms[i].coefficient + at_point(plan, work.terms[i].monomial, start)
        total, ratio = add(f, total, f.exp[power]), work.terms[i].ratio
        # Terms with one ratio add up to one geometric progression.
        if total and (i + 1 == terms or work.terms[i + 1].ratio != ratio):
            power, total = f.log[total], 0
            for p in range(width):
                row[p] = add(f, row[p], f.exp[power])
                power = times(f, power, ratio)


cdef int find_positions(const Plan* plan, Work* work) noexcept nogil:
    """Find the common zeros: sieve all positions with the least polynomial, then test the rest."""
    cdef int last = plan.axes - 1, width = plan.orders[plan.axes - 1]
    cdef int* point = work.point
    cdef int i, p, axis, terms, start = 0, count = 0, sieve = work.leads[0]
    for i in range(work.count):
        sieve = min(sieve, work.leads[i])
    terms = gather_terms(plan, work, sieve)
    fill(point, 0, plan.axes)
    while start < plan.size:
        point[last] = 0
        evaluate_row(plan, work, terms, point)
        for p in range(width):
            if work.row[p] == 0:
                point[last] = p
                if is_common_zero(plan, work, point, sieve):
                    work.positions[count] = start + p
                    memcpy(work.points + count * plan.axes, point, plan.axes * sizeof(int))
                    count += 1
                    # An ideal has no more zeros than its footprint has points.
                    if count == work.size:
                        return DECODED
        start += width
        for axis in reversed(range(last)):
            point[axis] += 1
            if point[axis] < plan.orders[axis]:
                break
            point[axis] = 0
    return WRONG_NUMBER_OF_ZEROS


cdef int find_values(const Plan* plan, Work* work) noexcept nogil:
    """Solve for the logs of the error values, from the entries in the footprint."""
    cdef Field f = plan.field
    cdef int size = work.size, width = work.size + 1
    cdef int* system = work.system
    cdef int* pivot = work.scratch
    cdef int i, j, k, scale
    if plan.symbols == 2:
        fill(work.values, 0, size)
        return DECODED
    for i in range(size):
        for j in range(size):
            system[i * width + j] = f.exp[
                at_point(plan, work.footprint[i], work.points + j * plan.axes)
            ]
        system[i * width + size] = f.exp[work.table[work.footprint[i]]]
    for j in range(size):
        for i in range(j, size):
            if system[i * width + j]:
                break
        else:
            return WRONG_NUMBER_OF_ZEROS
        scale = inverse(f, f.log[system[i * width + j]])
        for k in range(j, width):
            pivot[k] = f.log[f.exp[scale + f.log[system[i * width + k]]]]
            system[i * width + k] = system[j * width + k]
            system[j * width + k] = f.exp[pivot[k]]
        for i in range(size):
            if i != j and system[i * width + j]:
                scale = times(f, f.log[system[i * width + j]], f.minus_one)
                add_multiple(f, system + i * width + j, scale, pivot + j, width - j)
    for j in range(size):
        scale = inverse(f, character(f, plan.offset_logs, work.points + j * plan.axes, plan.axes))
        work.values[j] = f.log[f.exp[scale + f.log[system[j * width + size]]]]
        if plan.symbol_of[f.exp[work.values[j]]] < 0:
            return VALUES_OUTSIDE_FIELD
    return DECODED


cdef bint explains_syndromes(const Plan* plan, Work* work) noexcept nogil:
    cdef Field f = plan.field
    cdef int z, j, power, total
    for z in range(plan.zeros):
        total = 0
        for j in range(work.size):
            power = character(
                f, plan.zero_logs + z * plan.axes, work.points + j * plan.axes, plan.axes
            )
            total = add(f, total, f.exp[work.values[j] + power])
        if f.log[total] != work.found[z]:
            return False
    return True


cdef int decode_word(const Plan* plan, Work* work, int* word, int* errors) noexcept nogil:
    """Correct ``word`` in place, or leave it as it is and return the reason."""
    cdef Field f = plan.field
    cdef int j, status, received
    errors[0] = 0
    if not find_syndromes(plan, work, word):
        return DECODED
    status = find_relations(plan, work)
    if status == DECODED and work.size:
        status = find_positions(plan, work)
    if status == DECODED:
        status = find_values(plan, work)
    if status != DECODED:
        return status
    if not explains_syndromes(plan, work):
        return SYNDROMES_REMAIN
    for j in range(work.size):
        received = f.exp[plan.symbol_logs[word[work.positions[j]]]]
        word[work.positions[j]] = plan.symbol_of[subtract(f, received, f.exp[work.values[j]])]
    errors[0] = work.size
    return DECODED
