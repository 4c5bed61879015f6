/*
 * The entries of the array that are not syndromes. Such an entry is derived, extrapolated, voted on
 * or tried.
 *
 * Voting follows sakata/_voting.py, with one shortcut. A polynomial that cannot fail decides the
 * entry alone, because its prediction is the only value that keeps the footprint within the radius.
 *
 * The majority vote is that of Feng and Rao (1993). Sakata, Jensen and Høholdt (1995) combined it
 * with the algorithm.
 */
#pragma once

#include "sakata.h"

typedef struct {
    Label value;
    int votes;
} Candidate;

/* The values that an unknown entry can still have. */
typedef struct {
    Candidate *candidates; /* room for one candidate from each polynomial */
    int count;
    bool any_value; /* whether there are so few voters that no value is ruled out */
} Ballot;

/* Return the sum of the terms of a DERIVED row. The term of the row `skipped` is left out of the
 * sum, and its coefficient is stored in `skipped_coefficient`. */
static inline Label derived_entry(const Run *run, Row row, Row skipped, Log *skipped_coefficient)
{
    const Field *f = &run->field;
    const Entry *entry = run->plan.entries + row;
    Label total = 0;
    for (int i = entry[0].first_term; i < entry[1].first_term; i++) {
        const Term term = run->plan.terms[i];
        if (term.row == skipped)
            *skipped_coefficient = term.coefficient;
        else
            total = add(f, total, product(f, term.coefficient, run->table[term.row]));
    }
    return total;
}

/* Return an EXTRAPOLATED entry, whose exponent lies outside the walk. The entry is computed from
 * the normal form of its monomial, for which `form` is scratch space. */
static Label extrapolated_entry(Run *run, Row row, Log *form)
{
    const int32_t *origin = run->plan.origins + (size_t)row * run->plan.variables;
    const int size = run->now.size;
    for (int m = 0; m < size; m++)
        form[m] = run->footprint[m] == 0 ? LOG_OF_ONE : run->field.zero;
    for (int j = 0; j < run->plan.variables; j++)
        for (int e = 0; e < origin[j] && !stop_after(run->watch, 1); e++)
            shift_rule(run, form, form, variable_key(&run->plan, j));
    return apply_rule(run, form, 0);
}

/* Return whether all entries that a shifted rule reads come before `index`. */
static inline bool reads_known_entries(const Run *run, const Log *rule, Key shift, Row index)
{
    bool all_known = true;
    for (int m = 0; m < run->now.size; m++) {
        const Row row = row_of(&run->plan, run->footprint_keys[m] + shift);
        all_known &= row < index || is_zero(&run->field, rule[m]);
    }
    return all_known;
}

/* Return the entry that a SAFE polynomial predicts, at `index` or its twin. If the shifted
 * polynomial would read entries outside the walk, the shift is first reduced to its normal form,
 * which takes quadratic time. */
static Label safe_prediction(Run *run, int polynomial, Row index)
{
    const Field *f = &run->field;
    const Row span = run->polynomials[polynomial].span;
    const Log *rule = rule_of(run, polynomial);
    const Key span_key = run->plan.entries[span].key;
    const bool is_erased = run->slots[span] >= 0;
    if (is_erased || reads_known_entries(run, rule, span_key, index))
        return apply_rule(run, rule, span_key);
    const Log *shift = normal_form(run, span);
    Label total = 0;
    for (int m = 0; m < run->now.size; m++)
        if (!is_zero(f, shift[m])) {
            Label part = apply_rule(run, rule, run->footprint_keys[m]);
            total = add(f, total, product(f, shift[m], f->log[part]));
        }
    stop_after(run->watch, (int64_t)run->now.size * run->now.size);
    return total;
}

/* Convert a value of the `twin` entry into the corresponding value of the entry at `index`. The
 * twin is a multiple of the entry at `index` plus a combination of earlier entries. */
static inline Label value_from_twin(const Run *run, Row index, Row twin, Label value)
{
    const Field *f = &run->field;
    Log coefficient = LOG_OF_ONE;
    Label earlier = derived_entry(run, twin, index, &coefficient);
    return product(f, f->log[subtract(f, value, earlier)], inverse(f, coefficient));
}

static inline void add_vote(Ballot *ballot, Label value)
{
    int i = 0;
    while (i < ballot->count && ballot->candidates[i].value != value)
        i++;
    if (i == ballot->count)
        ballot->candidates[ballot->count++] = (Candidate){value, 0};
    ballot->candidates[i].votes++;
}

/*
 * After `predict`, compute `expected` for the polynomials whose lead divides the twin but not
 * `index`. A polynomial whose lead divides both predicts the same at both. Return whether one
 * polynomial has `decided` the entry alone.
 */
static bool predict_at_twin(Run *run, Row index, Row twin, Label *decided)
{
    const Plan *plan = &run->plan;
    const Key key = plan->entries[twin].key;
    for (int i = 0; i < run->now.count; i++) {
        Polynomial *p = run->polynomials + i;
        /* A polynomial with the leading monomial of the curve has no voter, and would read the
         * unknown entry. */
        if (p->verdict != IDLE || !divides(plan, p->key, key)
            || !plan->entries[p->lead].is_standard)
            continue;
        p->span = row_of(plan, key - p->key);
        if (!fits(run, p->span)) {
            *decided = value_from_twin(run, index, twin, safe_prediction(run, i, index));
            return true;
        }
        p->expected =
            value_from_twin(run, index, twin, apply_rule(run, rule_of(run, i), key - p->key));
    }
    return false;
}

/* Add a vote for each pair of standard monomials whose product is the row `at`, provided that the
 * first monomial is outside Δ and the second is outside Γ. */
static void add_votes(Run *run, Ballot *ballot, Row at)
{
    const Plan *plan = &run->plan;
    const Key key = plan->entries[at].key;
    const bool is_twin = plan->entries[at].source == DERIVED;
    for (Row point = 0; point <= at; point++) {
        const Entry *voter = plan->entries + point;
        if (!divides(plan, voter->key, key) || run->slots[point] >= 0)
            continue;
        const Row partner = row_of(plan, key - voter->key);
        if (is_spanned(run, partner)
            || (is_twin && !(voter->is_standard && plan->entries[partner].is_standard)))
            continue;
        for (int i = 0; i < run->now.count; i++)
            if (divides(plan, run->polynomials[i].key, voter->key)) {
                add_vote(ballot, run->polynomials[i].expected);
                break;
            }
    }
    stop_after(run->watch, at);
}

/* Put on the ballot the values that the entry at `index` can have. A value is possible if Γ has
 * room for all voters that disagree with it. `predict` must have been called for this index. */
static void hold_vote(Run *run, Ballot *ballot, Row index)
{
    const Row twin = run->plan.entries[index].twin;
    Label *decided = &ballot->candidates[0].value;
    ballot->count = 1;
    ballot->any_value = false;
    for (int i = 0; i < run->now.count; i++)
        if (run->polynomials[i].verdict == SAFE) {
            *decided = safe_prediction(run, i, index);
            return;
        }
    if (twin != NO_ROW && predict_at_twin(run, index, twin, decided))
        return;
    ballot->count = 0;
    add_votes(run, ballot, index);
    if (twin != NO_ROW)
        add_votes(run, ballot, twin);
    int voters = 0, kept = 0, room = run->capacity - run->now.spanned;
    for (int i = 0; i < ballot->count; i++)
        voters += ballot->candidates[i].votes;
    for (int i = 0; i < ballot->count; i++)
        if (voters - ballot->candidates[i].votes <= room)
            ballot->candidates[kept++] = ballot->candidates[i];
    ballot->count = kept;
    ballot->any_value = voters <= room;
}
