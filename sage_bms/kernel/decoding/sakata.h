/*
 * The step of the Berlekamp-Massey-Sakata algorithm: test the polynomials, and repair them.
 *
 * It follows sakata/_engine.py, with two differences that make it quicker. A polynomial that
 * cannot fail within the radius is not tested. And a new polynomial is reduced by the old ones,
 * which are valid as far as is needed. So the states in between differ, and the Gröbner basis
 * at the end is the same.
 */
#pragma once

#include "outcome.h"
#include "rules.h"

/* Take back the points that joined after the run had these sizes. */
static inline void shrink_to(Run *run, Sizes sizes)
{
    for (int m = sizes.size; m < run->now.size; m++)
        run->slots[run->footprint[m]] = OUTSIDE;
    for (int m = sizes.spanned; m < run->now.spanned; m++)
        run->is_spanned[run->spanned_points[m]] = false;
    run->now = sizes;
}

/* Start from the polynomial 1. */
static void start_run(Run *run, int capacity)
{
    shrink_to(run, (Sizes){.count = 1, .settled = NO_ROW});
    run->capacity = capacity;
    run->polynomials[0] = (Polynomial){0};
    for (int m = 0; m < run->plan.points; m++)
        run->rules[m] = run->field.zero;
    renew_forms(run);
}

/* Find the last row that is needed if Γ grows no further. The error values need all of Δ. */
static inline void find_settled(Run *run)
{
    const Entry *entries = run->plan.entries;
    Row lead = 0, span = 0, last = NO_ROW;
    for (int m = 0; m < run->now.size; m++)
        last = run->footprint[m] > last ? run->footprint[m] : last;
    for (int m = 0; m < run->now.spanned; m++)
        span = run->spanned_points[m] > span ? run->spanned_points[m] : span;
    for (int i = 0; i < run->now.count; i++)
        lead = run->polynomials[i].lead > lead ? run->polynomials[i].lead : lead;
    Row sum = run->now.spanned ? row_of(&run->plan, entries[lead].key + entries[span].key) : NO_ROW;
    run->now.settled = sum > last ? sum : last;
}

/* Keep the polynomials, which vanish on the erased points, and look for further points. */
static void restart_from_erasures(Run *run, int capacity)
{
    shrink_to(run, (Sizes){.size = run->now.size, .count = run->now.count});
    run->capacity = capacity;
    find_settled(run);
}

/* Tell whether Γ can take all points under `span`. */
ALWAYS_INLINE bool fits(const Run *run, Row span)
{
    const Entry *entries = run->plan.entries;
    int needed = run->now.spanned + entries[span].box_size;
    if (run->is_spanned[span] || needed <= run->capacity)
        return true;
    if (run->now.spanned == run->capacity || entries[span].box_size > run->capacity)
        return false;
    for (int m = 0; m < run->now.spanned; m++)
        needed -= divides(&run->plan, entries[run->spanned_points[m]].key, entries[span].key);
    return needed <= run->capacity;
}

/* Give each polynomial its verdict at `index`, short of comparing with the entry. */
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

/* Add the points under `span` to Γ, and mark `index` minus each as joining Δ. */
static bool grow(Run *run, int *new_size, Key index, Row span)
{
    const Plan *plan = &run->plan;
    if (span == NO_ROW || run->is_spanned[span])
        return true;
    const Row mirror = row_of(plan, index - plan->entries[span].key);
    if (run->now.spanned == run->capacity || *new_size == plan->points
        || plan->entries[mirror].box_size > plan->points || run->slots[mirror] != OUTSIDE)
        return false;
    run->is_spanned[span] = true;
    run->spanned_points[run->now.spanned++] = span;
    run->slots[mirror] = JOINING;
    run->footprint[*new_size] = mirror;
    run->footprint_keys[(*new_size)++] = plan->entries[mirror].key;
    for (int j = 0; j < plan->variables; j++)
        if (!grow(run, new_size, index, rows_below(plan, span)[j]))
            return false;
    return true;
}

/* List the corners of the grown footprint in `new_polynomials`. Return their number, or -1. */
static inline int find_corners(Run *run, int new_size)
{
    const Plan *plan = &run->plan;
    Polynomial *corners = run->new_polynomials;
    int count = 0;
    for (int i = 0; i < run->now.count; i++)
        if (run->slots[run->polynomials[i].lead] == OUTSIDE)
            corners[count++] = run->polynomials[i];
    const int kept = count;
    for (int m = run->now.size; m < new_size; m++)
        for (int j = 0; j < plan->variables; j++) {
            const Key key = run->footprint_keys[m] + variable_key(plan, j);
            const Row row = row_of(plan, key), *below = rows_below(plan, row);
            bool is_new = run->slots[row] == OUTSIDE && row != plan->length;
            for (int k = 0; k < plan->variables; k++)
                is_new &= below[k] == NO_ROW || run->slots[below[k]] != OUTSIDE;
            for (int i = kept; i < count; i++)
                is_new &= corners[i].lead != row;
            if (is_new && count == run->most_corners)
                return -1;
            if (is_new)
                corners[count++] = (Polynomial){.key = key, .lead = row};
        }
    return count;
}

/* Write a rule for `corner` that is valid at `index`. The array `sum` is space for one. */
static inline bool make_rule(Run *run, Log *rule, Label *sum, Key corner, Key index)
{
    const Field *f = &run->field;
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
    const Log *old_rule = rule_of(run, chosen);
    const bool needs_repair = source->verdict == FAILED && divides(plan, corner, index);
    memcpy(rule, old_rule, plan->points * sizeof(Log));
    if (source->key == corner && !needs_repair)
        return true;
    for (int m = 0; m < run->now.size; m++)
        sum[m] = source->key == corner ? label_of(f, old_rule[m]) : 0;
    if (source->key != corner)
        add_shifted(run, sum, LOG_OF_ONE, old_rule, corner - source->key);
    if (needs_repair) {
        int g = run->now.auxiliaries - 1;
        while (g >= 0 && !divides(plan, index - corner, run->auxiliaries[g].span))
            g--;
        if (g < 0)
            return false;
        const Auxiliary *auxiliary = run->auxiliaries + g;
        const Key shift = auxiliary->span - (index - corner);
        const Log factor = unit_product(f, source->discrepancy, auxiliary->inverse_discrepancy);
        add_monomial(run, sum, factor, row_of(plan, auxiliary->lead + shift));
        add_shifted(run, sum, opposite(f, factor), run->auxiliary_rules + (size_t)g * plan->points,
                    shift);
    }
    take_logs(f, rule, sum, run->now.size);
    return true;
}

/* Replace the polynomials that failed at `index`. */
static Status repair(Run *run, Label *sum, Key index)
{
    const size_t points = run->plan.points;
    int new_size = run->now.size, auxiliaries = run->now.auxiliaries, count = -1;
    bool has_room = true;
    /* Two spans of one index never lie under each other, so their order plays no part. */
    for (int i = 0; i < run->now.count && has_room; i++) {
        const Polynomial *p = run->polynomials + i;
        if (p->verdict != FAILED || run->is_spanned[p->span])
            continue;
        if (!(has_room = grow(run, &new_size, index, p->span)))
            break;
        memcpy(run->auxiliary_rules + auxiliaries * points, rule_of(run, i), points * sizeof(Log));
        run->auxiliaries[auxiliaries++] =
            (Auxiliary){p->key, index - p->key, inverse(&run->field, p->discrepancy)};
    }
    if (has_room)
        count = find_corners(run, new_size);
    Status status = count < 0 ? FOOTPRINT_TOO_LARGE : DECODED;
    for (int i = 0; i < count && status == DECODED; i++)
        if (!make_rule(run, run->new_rules + i * points, sum, run->new_polynomials[i].key, index))
            status = NO_AUXILIARY;

    const bool has_grown = new_size > run->now.size;
    for (int m = run->now.size; m < new_size; m++)
        run->slots[run->footprint[m]] = m;
    run->now.size = new_size;
    if (status != DECODED)
        return status;
    Polynomial *old_polynomials = run->polynomials;
    Log *old_rules = run->rules;
    run->polynomials = run->new_polynomials, run->new_polynomials = old_polynomials;
    run->rules = run->new_rules, run->new_rules = old_rules;
    run->now.count = count;
    run->now.auxiliaries = auxiliaries;
    renew_forms(run);
    if (has_grown)
        find_settled(run);
    return DECODED;
}

/*
 * After `predict`, enter the `entry` at `index` and make the polynomials valid there.
 * `passed` counts the tests since the last failure that could have made Γ grow.
 */
ALWAYS_INLINE Status step(Run *run, Label *sum, Row index, Log entry, int *passed)
{
    const Field *f = &run->field;
    const Label label = label_of(f, entry);
    bool any_failed = false;
    run->table[index] = entry;
    for (Polynomial *p = run->polynomials; p < run->polynomials + run->now.count; p++) {
        if (p->verdict != TESTED)
            continue;
        *passed += !run->is_spanned[p->span];
        if (p->expected != label) {
            p->discrepancy = f->log[subtract(f, label, p->expected)];
            p->verdict = FAILED;
            any_failed = true;
        }
    }
    if (!any_failed)
        return DECODED;
    *passed = 0;
    return repair(run, sum, run->plan.entries[index].key);
}
