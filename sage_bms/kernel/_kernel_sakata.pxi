# The Berlekamp-Massey-Sakata algorithm with voting: the twin of sakata/_engine.py.
#
# A monomial is its row in the walk. Monomials multiply by adding their ``codes``, and
# ``monomial`` turns a code back into a row. Within the radius, every product that is formed
# lies on the walk. Beyond it a wrong row may come back, but never one out of range, and the
# final check rejects what follows.
#
# A point of the footprint has a *slot*. A polynomial X^s - Σ c_m X^m is held as its *rule*:
# the logs of the c_m, by slot. Unlike its twin, a step reduces by the old polynomials, which
# are valid as far as is needed. The result at the end is the same Gröbner basis.

cdef enum:  # what a polynomial does at an index
    IDLE    # its leading exponent is not under the index
    SAFE    # a failure would make the footprint too large, so it needs no test
    TESTED
    FAILED


cdef inline int monomial(const Plan* plan, int code) noexcept nogil:
    return plan.rows[code & plan.code_mask]


cdef inline bint divides(const Plan* plan, int a, int b) noexcept nogil:
    cdef int j, excess = 0
    for j in range(plan.steps):
        excess |= plan.indices[b * plan.steps + j] - plan.indices[a * plan.steps + j]
    return excess >= 0


cdef inline int below(const Plan* plan, int a, int step) noexcept nogil:
    """Return the neighbour of ``a`` that is one lower in a variable, or -1."""
    if plan.indices[a * plan.steps + step] == 0:
        return -1
    return monomial(plan, plan.codes[a] - plan.weights[step])


cdef inline int* form_of(const Plan* plan, Work* work, int a) noexcept nogil:
    return work.forms + <size_t> a * plan.radius


cdef const int* normal_form(const Plan* plan, Work* work, int a) noexcept nogil:
    """Return the rule for a monomial outside the footprint; it is kept until the next change."""
    cdef int* form = form_of(plan, work, a)
    cdef int j, lower
    if work.stamps[a] != work.version:
        work.stamps[a] = work.version
        fill(form, 0, work.size)
        for j in reversed(range(plan.steps)):
            lower = below(plan, a, j)
            if lower >= 0 and work.slots[lower] < 0:
                add_shifted(plan, work, form, 0, normal_form(plan, work, lower), plan.weights[j])
                break
        take_logs(plan.field, form, work.size)
    return form


cdef inline void add_monomial(
    const Plan* plan, Work* work, int* labels, int factor, int a
) noexcept nogil:
    cdef int slot = work.slots[a]
    if slot >= 0:
        labels[slot] = add(plan.field, labels[slot], plan.field.exp[factor])
    else:
        add_multiple(plan.field, labels, factor, normal_form(plan, work, a), work.size)


cdef void add_shifted(
    const Plan* plan, Work* work, int* labels, int factor, const int* rule, int shift
) noexcept nogil:
    """Add the normal form of factor * X^shift * rule."""
    cdef Field f = plan.field
    cdef int m
    for m in range(work.size):
        if rule[m] < f.units:
            add_monomial(
                plan, work, labels, times(f, factor, rule[m]), monomial(plan, work.codes[m] + shift)
            )


cdef inline int apply_rule(const Plan* plan, Work* work, const int* rule, int shift) noexcept nogil:
    """Return Σ c_m u[m + shift]."""
    cdef Field f = plan.field
    cdef int m, total = 0
    for m in range(work.size):
        total = add(f, total, f.exp[rule[m] + work.table[monomial(plan, work.codes[m] + shift)]])
    return total


cdef inline bint fits(const Plan* plan, Work* work, int span) noexcept nogil:
    """Tell whether the footprint can hold all points under ``span`` within the radius."""
    cdef int m, size = work.size + plan.box_sizes[span]
    if work.slots[span] >= 0 or size <= plan.radius:
        return True
    if work.size == plan.radius or plan.box_sizes[span] > plan.radius:
        return False
    for m in range(work.size):
        size -= divides(plan, work.footprint[m], span)
    return size <= plan.radius


cdef void predict(const Plan* plan, Work* work, int index) noexcept nogil:
    """Find the entry at ``index`` that each polynomial asks for, unless it cannot fail."""
    cdef int i, lead, shift
    for i in range(work.count):
        lead = work.leads[i]
        work.states[i] = IDLE
        if divides(plan, lead, index):
            shift = plan.codes[index] - plan.codes[lead]
            work.spans[i] = monomial(plan, shift)
            work.states[i] = SAFE
            if fits(plan, work, work.spans[i]):
                work.states[i] = TESTED
                work.expected[i] = apply_rule(plan, work, form_of(plan, work, lead), shift)


cdef int vote(const Plan* plan, Work* work, int index) noexcept nogil:
    """Return the label with most votes."""
    cdef int i, j, point, total, most = 0, winner = 0
    for i in range(work.count):
        if work.states[i] == SAFE:
            return safe_prediction(plan, work, i)
    fill(work.votes, 0, work.count)
    for point in range(index + 1):
        if work.slots[point] >= 0 or not divides(plan, point, index):
            continue
        if work.slots[monomial(plan, plan.codes[index] - plan.codes[point])] < 0:
            for i in range(work.count):
                if work.states[i] == TESTED and divides(plan, work.leads[i], point):
                    work.votes[i] += 1
                    break
    for i in range(work.count):
        if work.votes[i]:
            total = 0
            for j in range(i, work.count):
                if work.expected[j] == work.expected[i]:
                    total += work.votes[j]
            if total > most:
                most, winner = total, work.expected[i]
    return winner


cdef int safe_prediction(const Plan* plan, Work* work, int i) noexcept nogil:
    """
    Return the entry that a polynomial which cannot fail asks for; it would win the vote.

    Its shift may need entries off the walk, so the shift is reduced into the footprint first.
    """
    cdef Field f = plan.field
    cdef const int* shift = normal_form(plan, work, work.spans[i])
    cdef const int* rule = form_of(plan, work, work.leads[i])
    cdef int m, total = 0
    for m in range(work.size):
        if shift[m] < f.units:
            total = add(
                f, total, f.exp[shift[m] + f.log[apply_rule(plan, work, rule, work.codes[m])]]
            )
    return total


cdef int skipped_entry(const Plan* plan, Work* work, const int* origin) noexcept nogil:
    """Return an earlier entry off the walk, from the normal form of its monomial."""
    cdef int* power = work.scratch
    cdef int* product = work.scratch + plan.radius
    cdef int j, _
    fill(power, 0, work.size)
    add_monomial(plan, work, power, 0, 0)
    take_logs(plan.field, power, work.size)
    for j in range(plan.steps):
        for _ in range(origin[j]):
            fill(product, 0, work.size)
            add_shifted(plan, work, product, 0, power, plan.weights[j])
            take_logs(plan.field, product, work.size)
            power, product = product, power
    return apply_rule(plan, work, power, 0)


cdef bint join_footprint(const Plan* plan, Work* work, int point) noexcept nogil:
    """Mark the points under ``point`` as joining the footprint; fail past the radius."""
    cdef int j
    if point < 0 or work.slots[point] != OUTSIDE:
        return True
    if work.new_size == plan.radius:
        return False
    work.slots[point] = JOINING
    work.footprint[work.new_size] = point
    work.codes[work.new_size] = plan.codes[point]
    work.auxiliary_leads[work.new_size] = -1
    work.new_size += 1
    for j in range(plan.steps):
        if not join_footprint(plan, work, below(plan, point, j)):
            return False
    return True


cdef int find_corners(const Plan* plan, Work* work) noexcept nogil:
    """Put the corners of the grown footprint into ``new_leads``; return their number."""
    cdef int i, j, m, point, lower, count = 0
    cdef bint is_new
    for i in range(work.count):
        if work.slots[work.leads[i]] == OUTSIDE:
            work.new_leads[count] = work.leads[i]
            count += 1
    for m in range(work.size, work.new_size):
        for j in range(plan.steps):
            point = monomial(plan, work.codes[m] + plan.weights[j])
            is_new = work.slots[point] == OUTSIDE and count < plan.max_corners
            for i in range(plan.steps):
                lower = below(plan, point, i)
                is_new &= lower < 0 or work.slots[lower] != OUTSIDE
            for i in range(count):
                is_new &= work.new_leads[i] != point
            if is_new:
                work.new_leads[count] = point
                count += 1
    return count


cdef bint make_rule(const Plan* plan, Work* work, int* rule, int corner, int index) noexcept nogil:
    """Write a rule for ``corner`` that is valid at ``index``; fail if there is none."""
    cdef Field f = plan.field
    cdef int i, lead, gap, slot, shift, factor, chosen = -1
    for i in range(work.count):
        if divides(plan, work.leads[i], corner) and (chosen < 0 or work.states[chosen] == FAILED):
            chosen = i
    if chosen < 0:
        return False
    lead = work.leads[chosen]
    fill(rule, 0, work.new_size)
    add_shifted(
        plan, work, rule, 0, form_of(plan, work, lead), plan.codes[corner] - plan.codes[lead]
    )
    if work.states[chosen] == FAILED and divides(plan, corner, index):
        gap = monomial(plan, plan.codes[index] - plan.codes[corner])
        for slot in reversed(range(work.size)):
            if work.auxiliary_leads[slot] >= 0 and divides(plan, gap, work.footprint[slot]):
                break
        else:
            return False
        shift = work.codes[slot] - plan.codes[gap]
        factor = times(f, work.discrepancies[chosen], work.auxiliary_scales[slot])
        add_monomial(
            plan, work, rule, factor, monomial(plan, plan.codes[work.auxiliary_leads[slot]] + shift)
        )
        factor = times(f, factor, f.minus_one)
        add_shifted(plan, work, rule, factor, work.auxiliary_rules + slot * plan.radius, shift)
    take_logs(f, rule, work.new_size)
    return True


cdef int repair(const Plan* plan, Work* work, int index) noexcept nogil:
    """Replace the polynomials that failed at ``index``."""
    cdef int i, slot, count, radius = plan.radius
    work.new_size = work.size
    for i in range(work.count):
        if work.states[i] == FAILED and not join_footprint(plan, work, work.spans[i]):
            return FOOTPRINT_TOO_LARGE
    count = find_corners(plan, work)
    for i in range(count):
        if not make_rule(plan, work, work.new_rules + i * radius, work.new_leads[i], index):
            return NO_AUXILIARY

    for slot in range(work.size, work.new_size):
        work.slots[work.footprint[slot]] = slot
    for i in range(work.count):
        if work.states[i] == FAILED and work.slots[work.spans[i]] >= work.size:
            slot = work.slots[work.spans[i]]
            work.auxiliary_leads[slot] = work.leads[i]
            work.auxiliary_scales[slot] = inverse(plan.field, work.discrepancies[i])
            fill(work.auxiliary_rules + slot * radius, plan.field.zero, radius)
            memcpy(
                work.auxiliary_rules + slot * radius,
                form_of(plan, work, work.leads[i]),
                work.size * sizeof(int),
            )
    work.size, work.count = work.new_size, count
    work.version += 1
    for i in range(count):
        work.leads[i] = work.new_leads[i]
        work.stamps[work.leads[i]] = work.version
        memcpy(
            form_of(plan, work, work.leads[i]), work.new_rules + i * radius, work.size * sizeof(int)
        )
    return DECODED


cdef int last_index(const Plan* plan, Work* work) noexcept nogil:
    """Return the last index at which a polynomial can fail."""
    cdef int i, lead = 0, point = 0
    if work.size < plan.radius:
        return plan.length - 1
    for i in range(work.count):
        lead = max(lead, work.leads[i])
    for i in range(work.size):
        point = max(point, work.footprint[i])
    return monomial(plan, plan.codes[lead] + plan.codes[point])


cdef int find_relations(const Plan* plan, Work* work) noexcept nogil:
    """Walk the window, from the syndromes in ``found``."""
    cdef Field f = plan.field
    cdef int i, entry, status, index = 0, last = plan.length - 1
    cdef bint failed
    work.size = 0
    if plan.length == 0:
        return DECODED
    fill(work.slots, OUTSIDE, plan.length)
    fill(work.stamps, 0, plan.length)
    work.count = work.version = work.stamps[0] = 1
    work.leads[0] = 0
    while index <= last:
        predict(plan, work, index)
        if plan.actions[index] == VOTE:
            work.found[plan.sources[index]] = f.log[vote(plan, work, index)]
        elif plan.actions[index] == EXTRAPOLATE:
            entry = skipped_entry(plan, work, plan.origins + index * plan.steps)
            work.found[plan.sources[index]] = f.log[entry]
        entry = work.found[plan.sources[index]]
        if entry < f.units and plan.exponents[index] != 1:
            entry = character(f, &entry, plan.exponents + index, 1)
        work.table[index] = entry

        failed = False
        for i in range(work.count):
            if work.states[i] == TESTED and work.expected[i] != f.exp[entry]:
                work.discrepancies[i] = f.log[subtract(f, f.exp[entry], work.expected[i])]
                work.states[i] = FAILED
                failed = True
        if failed:
            status = repair(plan, work, index)
            if status != DECODED:
                return status
            last = last_index(plan, work)
        index += 1
    return DECODED
