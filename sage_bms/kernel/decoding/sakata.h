/*
 * The step of the Berlekamp-Massey-Sakata algorithm: test the polynomials, and repair them.
 *
 * The code follows sakata/_engine.py, with three differences that make it faster. First, a
 * polynomial that cannot fail within the radius is not tested. Second, each span has its own
 * auxiliary polynomial, which is shifted and reduced only once. Third, a new polynomial is reduced
 * by the old polynomials, which are valid at enough indices for this purpose. The intermediate
 * states therefore differ from those in Python, but the final Gröbner basis is the same.
 *
 * The algorithm is Sakata's (1988 and 1990). Bernal and Simón (2024) show which entries suffice.
 * rules.h defines the sets Δ and Γ.
 */
#pragma once

#include "outcome.h"
#include "rules.h"

/* Restore earlier `sizes`, and remove the points that have joined Δ and Γ since then. */
static inline void shrink_to(Run *run, Sizes sizes)
{
    for (int m = sizes.size; m < run->now.size; m++)
        run->slots[run->footprint[m]] = OUTSIDE;
    for (int m = sizes.spanned; m < run->now.spanned; m++)
        run->spans[run->auxiliaries[m].span] = OUTSIDE;
    run->now = sizes;
}

/* Start a run with an empty footprint and the single polynomial 1. */
static void start_run(Run *run, int capacity)
{
    shrink_to(run, (Sizes){.count = 1, .settled = NO_ROW});
    run->capacity = capacity;
    run->polynomials[0] = (Polynomial){0};
    memcpy(run->rules, run->zeros, run->plan.points * sizeof(Log));
    renew_forms(run);
}

/* Set `settled` to the last row that must be processed if Γ grows no further. It is at least the
 * last row of Δ, because the error values are computed from the entries in Δ. */
static inline void find_settled(Run *run)
{
    const Entry *entries = run->plan.entries;
    Row lead = 0, span = 0, last = NO_ROW;
    for (int m = 0; m < run->now.size; m++)
        last = run->footprint[m] > last ? run->footprint[m] : last;
    for (int m = 0; m < run->now.spanned; m++)
        span = run->auxiliaries[m].span > span ? run->auxiliaries[m].span : span;
    for (int i = 0; i < run->now.count; i++)
        lead = run->polynomials[i].lead > lead ? run->polynomials[i].lead : lead;
    Row sum = run->now.spanned ? row_of(&run->plan, entries[lead].key + entries[span].key) : NO_ROW;
    run->now.settled = sum > last ? sum : last;
}

/* Start the search for errors from the polynomials that vanish on the erased points. The footprint
 * Δ is kept, and Γ is emptied. */
static void restart_from_erasures(Run *run, int capacity)
{
    shrink_to(run, (Sizes){.size = run->now.size, .count = run->now.count});
    run->capacity = capacity;
    find_settled(run);
}

/* Return whether all divisors of `span` can join Γ without exceeding its capacity. */
ALWAYS_INLINE bool fits(const Run *run, Row span)
{
    const Entry *entries = run->plan.entries;
    int needed = run->now.spanned + entries[span].box_size;
    if (is_spanned(run, span) || needed <= run->capacity)
        return true;
    if (run->now.spanned == run->capacity || entries[span].box_size > run->capacity)
        return false;
    for (int m = 0; m < run->now.spanned; m++)
        needed -= divides(&run->plan, entries[run->auxiliaries[m].span].key, entries[span].key);
    return needed <= run->capacity;
}

/* Classify each polynomial at `index` and compute its prediction, before the entry itself is
 * known. */
static inline void predict(Run *run, Row index)
{
    const Key key = run->plan.entries[index].key;
    for (int i = 0; i < run->now.count; i++) {
        Polynomial *p = run->polynomials + i;
        p->verdict = IDLE;
        if (!divides(&run->plan, p->key, key))
            continue;
        p->span = row_of(&run->plan, key - p->key);
        p->verdict = fits(run, p->span) ? TESTED : SAFE;
        if (p->verdict == TESTED)
            p->expected = apply_rule(run, rule_of(run, i), key - p->key);
    }
}

ALWAYS_INLINE Log *auxiliary_at(const Run *run, int place)
{
    return run->auxiliary_coefficients + (size_t)place * run->plan.points;
}

/*
 * The polynomial `source` has failed at `index`, with a span that is a multiple of `span`. Add the
 * divisors of `span` to Γ, each with its auxiliary polynomial. For each new point of Γ, append
 * `index` minus that point to Δ. Return false if Γ or Δ would become too large.
 */
static bool grow(Run *run, int *new_size, Key index, int source, Row span)
{
    const Field *f = &run->field;
    const Plan *plan = &run->plan;
    const Polynomial *failed = run->polynomials + source;
    const Row mirror = row_of(plan, index - plan->entries[span].key);
    if (run->now.spanned == run->capacity || *new_size == plan->points
        || plan->entries[mirror].box_size > plan->points || run->slots[mirror] != OUTSIDE)
        return false;
    /* The auxiliary polynomial is the multiple of the failed polynomial whose leading exponent is
     * the new point of Δ. */
    const int size = run->now.size, slot = (*new_size)++;
    const Key shift = plan->entries[mirror].key - failed->key;
    const Log *rule = rule_of(run, source), scale = inverse(f, failed->discrepancy);
    Log *coefficients = auxiliary_at(run, run->now.spanned);
    if (shift)
        shift_rule(run, coefficients, rule, shift);
    for (int m = 0; m < slot; m++) {
        const Log term = m >= size ? f->zero : shift ? coefficients[m] : rule[m];
        coefficients[m] = is_zero(f, term) ? term : unit_product(f, opposite(f, scale), term);
    }
    coefficients[slot] = scale;
    run->spans[span] = run->now.spanned;
    run->auxiliaries[run->now.spanned++] = (Auxiliary){span, slot + 1};
    run->footprint[slot] = mirror;
    run->footprint_keys[slot] = plan->entries[mirror].key;
    for (int j = 0; j < plan->variables; j++) {
        const Row lower = rows_below(plan, span)[j];
        if (lower != NO_ROW && !is_spanned(run, lower)
            && !grow(run, new_size, index, source, lower))
            return false;
    }
    return true;
}

/* Cancel the `discrepancy` of a rule by adding a multiple of the auxiliary polynomial of `span`,
 * which must be in Γ. */
ALWAYS_INLINE void cancel(const Run *run, Log *restrict rule, Log discrepancy, Row span)
{
    const Field f = run->field;
    const Log *restrict coefficients = auxiliary_at(run, run->spans[span]);
    for (int m = 0, size = run->auxiliaries[run->spans[span]].size; m < size; m++)
        rule[m] = f.log[add(&f, label_of(&f, rule[m]), product(&f, discrepancy, coefficients[m]))];
}

/* Return whether a row is a corner of the footprint. */
static inline bool is_corner(const Run *run, Row row)
{
    const Row *below = rows_below(&run->plan, row);
    bool rests = run->slots[row] == OUTSIDE && row != run->plan.length;
    for (int j = 0; j < run->plan.variables; j++)
        rests &= below[j] == NO_ROW || run->slots[below[j]] != OUTSIDE;
    return rests;
}

/* List the corners of the grown footprint in `new_polynomials`. Return their number, or -1 if there
 * are more than `max_corners`. */
static inline int find_corners(Run *run, int new_size)
{
    Polynomial *corners = run->new_polynomials;
    int count = 0;
    /* The new points get their slots only temporarily, because the rules still refer to the old
     * footprint. */
    for (int m = run->now.size; m < new_size; m++)
        run->slots[run->footprint[m]] = m;
    for (int i = 0; i < run->now.count; i++)
        if (run->slots[run->polynomials[i].lead] == OUTSIDE)
            corners[count++] = run->polynomials[i];
    const int kept = count;
    for (int m = run->now.size; m < new_size; m++)
        for (int j = 0; j < run->plan.variables && count >= 0; j++) {
            const Key key = run->footprint_keys[m] + variable_key(&run->plan, j);
            const Row row = row_of(&run->plan, key);
            bool is_new = is_corner(run, row);
            for (int i = kept; i < count; i++)
                is_new &= corners[i].lead != row;
            if (is_new && count == run->max_corners)
                count = -1;
            else if (is_new)
                corners[count++] = (Polynomial){.key = key, .lead = row};
        }
    for (int m = run->now.size; m < new_size; m++)
        run->slots[run->footprint[m]] = OUTSIDE;
    return count;
}

/* Write the rule of a polynomial that has the leading exponent `corner` and is valid at `index`.
 * Only the first `old_spanned` auxiliary polynomials, which existed before this step, may be used.
 * Return false if none of them fits. */
static inline bool make_rule(Run *run, Log *rule, Key corner, Key index, int old_spanned)
{
    const Plan *plan = &run->plan;
    const Polynomial *polynomials = run->polynomials;
    int chosen = -1;
    for (int i = 0; i < run->now.count; i++)
        if (divides(plan, polynomials[i].key, corner)
            && (chosen < 0 || polynomials[chosen].verdict == FAILED))
            chosen = i;
    if (chosen < 0)
        return false;
    const Polynomial *source = polynomials + chosen;
    memcpy(rule, rule_of(run, chosen), plan->points * sizeof(Log));
    if (source->key != corner)
        shift_rule(run, rule, rule_of(run, chosen), corner - source->key);
    if (source->verdict != FAILED || !divides(plan, corner, index))
        return true;
    const Row span = row_of(plan, index - corner);
    if (!is_spanned(run, span) || run->spans[span] >= old_spanned)
        return false;
    cancel(run, rule, source->discrepancy, span);
    return true;
}

/* Enlarge the footprint, and make a polynomial for each of its corners. This is needed when some
 * polynomial has failed with a span outside Γ. */
static Status rebuild(Run *run, Key index)
{
    const int old_spanned = run->now.spanned;
    int new_size = run->now.size;
    /* Two spans at the same index never divide each other, so their order does not matter. */
    for (int i = 0; i < run->now.count; i++) {
        const Polynomial *p = run->polynomials + i;
        if (p->verdict == FAILED && !is_spanned(run, p->span)
            && !grow(run, &new_size, index, i, p->span))
            return FOOTPRINT_TOO_LARGE;
    }
    const int count = find_corners(run, new_size);
    if (count < 0)
        return FOOTPRINT_TOO_LARGE;
    for (int i = 0; i < count; i++) {
        Log *rule = run->new_rules + (size_t)i * run->plan.points;
        if (!make_rule(run, rule, run->new_polynomials[i].key, index, old_spanned))
            return NO_AUXILIARY;
    }
    for (int m = run->now.size; m < new_size; m++)
        run->slots[run->footprint[m]] = m;
    Polynomial *old_polynomials = run->polynomials;
    Log *old_rules = run->rules;
    run->polynomials = run->new_polynomials, run->new_polynomials = old_polynomials;
    run->rules = run->new_rules, run->new_rules = old_rules;
    run->now.size = new_size;
    run->now.count = count;
    renew_forms(run);
    find_settled(run);
    return SUCCESS;
}

/*
 * Store the `entry` at `index`, and make the polynomials valid there. `predict` must have been
 * called for this index. `*passed` counts the successful tests since the last failure, but only
 * those whose failure would have enlarged Γ.
 */
ALWAYS_INLINE Status step(Run *run, Row index, Log entry, int *passed)
{
    const Field *f = &run->field;
    const Label label = label_of(f, entry);
    bool any_failed = false, grows = false;
    run->table[index] = entry;
    for (Polynomial *p = run->polynomials; p < run->polynomials + run->now.count; p++) {
        if (p->verdict != TESTED)
            continue;
        *passed += !is_spanned(run, p->span);
        if (p->expected != label) {
            p->discrepancy = f->log[subtract(f, label, p->expected)];
            p->verdict = FAILED;
            any_failed = true;
            grows |= !is_spanned(run, p->span);
        }
    }
    if (!any_failed)
        return SUCCESS;
    *passed = 0;
    if (grows)
        return rebuild(run, run->plan.entries[index].key);
    for (int i = 0; i < run->now.count; i++)
        if (run->polynomials[i].verdict == FAILED)
            cancel(run, rule_of(run, i), run->polynomials[i].discrepancy, run->polynomials[i].span);
    renew_forms(run);
    return SUCCESS;
}
