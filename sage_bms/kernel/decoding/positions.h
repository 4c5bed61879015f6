/*
 * The error positions: the common zeros of the polynomials. In one variable, this is the
 * search of Chien (1964).
 *
 * The polynomials filter the positions, starting with the least leading monomial, until only as
 * many positions remain as the footprint has points. If the word can be decoded, these are the
 * error positions. If it cannot, the final check fails, so the remaining polynomials need not be
 * evaluated.
 */
#pragma once

#include "rules.h"
#include "syndromes.h"

/* The monomials of a walk as functions of the positions. */
typedef struct {
    const uint32_t *exponents; /* [row][axis], in the coordinates of the positions */
    const uint32_t *offset;    /* [axis]: the monomial of every entry is multiplied by this one */
    /* If labels are bytes: for each row, the values of its monomial at all positions, or NULL if
     * the monomial cannot occur in a polynomial. The whole array is NULL if the table would be too
     * large. */
    const uint8_t **labels;
} Monomials;

/* The working space of one thread. */
typedef struct {
    int32_t *positions; /* the positions that have passed all polynomials so far */
    int count;
    uint8_t *values; /* of one polynomial, as bytes */
    Multiple *terms; /* of that polynomial */
    uint8_t *picked; /* by term, the labels of its monomial at the positions that are left */
} Sieve;

/* Testing one position on its own costs as much as this many positions in a pass over all of
 * them. */
enum { POSITIONS_PER_PICK_IN_BYTES = 16, POSITIONS_PER_TEST_ON_GRID = 4 };

static Sieve new_sieve(const Checks *checks, const Monomials *monomials, size_t points,
                       Memory *memory)
{
    Sieve sieve = {allocate_uninitialised(memory, (checks->length + 1) * sizeof(int32_t))};
    if (monomials->labels) {
        const size_t most_picked = padded_width(checks->length / POSITIONS_PER_PICK_IN_BYTES);
        sieve.values = allocate_aligned(memory, padded_width(checks->length));
        sieve.terms = ALLOCATE(memory, Multiple, points + 1);
        sieve.picked = allocate_aligned(memory, (points + 1) * most_picked);
    }
    return sieve;
}

/* Return whether a row can be a point or a corner of a footprint. */
static bool can_occur(const Plan *plan, Row row)
{
    for (int j = 0; j < plan->variables; j++) {
        Row lower = rows_below(plan, row)[j];
        if (lower != NO_ROW && plan->entries[lower].box_size > plan->points)
            return false;
    }
    return true;
}

static void tabulate_monomials(Monomials *monomials, const Checks *checks, const Plan *plan,
                               Memory *memory)
{
    const size_t width = padded_width(checks->length);
    size_t count = 0;
    for (Row row = 0; row < plan->length; row++)
        count += can_occur(plan, row);
    if (!checks->field.half_products || count * width > MAX_TABLE_BYTES)
        return;
    uint8_t *table = allocate_aligned(memory, count * width);
    monomials->labels = ALLOCATE(memory, const uint8_t *, plan->length + 1);
    for (Row row = 0; row < plan->length && !memory->failed; row++) {
        if (!can_occur(plan, row))
            continue;
        const uint32_t *exponents = monomials->exponents + (size_t)row * checks->axes;
        for (size_t p = 0; p < (size_t)checks->length; p++)
            table[p] = (uint8_t)label_of(&checks->field, monomial_at(checks, exponents, p));
        monomials->labels[row] = table;
        table += width;
    }
}

/* Return the value of the monomial in a row at a position, without the offset. */
ALWAYS_INLINE Log value_at(const Checks *checks, const Monomials *monomials, Row row,
                           size_t position)
{
    if (monomials->labels && monomials->labels[row])
        return checks->field.log[monomials->labels[row][position]];
    return monomial_at(checks, monomials->exponents + (size_t)row * checks->axes, position);
}

/* List the nonzero terms of a polynomial in the sieve, and return their number. */
static size_t list_terms(const Monomials *monomials, const Run *run, int polynomial, Sieve *sieve)
{
    const Field *f = &run->field;
    const Log *rule = rule_of(run, polynomial);
    const uint8_t *lead = monomials->labels[run->polynomials[polynomial].lead];
    size_t count = 0;
    sieve->terms[count++] = (Multiple){lead, f->half_products + 32};
    for (int m = 0; m < run->now.size; m++) {
        const Label coefficient = label_of(f, rule[m]);
        sieve->terms[count] =
            (Multiple){monomials->labels[run->footprint[m]], f->half_products + 32 * coefficient};
        count += coefficient != 0;
    }
    return count;
}

/* Keep the positions at which the listed terms cancel, by vector code. Return their number. */
static int sift_bytes(Sieve *sieve, size_t terms, int length)
{
    int32_t *restrict positions = sieve->positions;
    const int count = sieve->count;
    const bool picks = count >= 0 && count <= length / POSITIONS_PER_PICK_IN_BYTES;
    const size_t width = padded_width(picks ? count : length);
    for (size_t term = 0; picks && term < terms; term++) {
        const uint8_t *restrict row = sieve->terms[term].row;
        uint8_t *restrict picked = sieve->picked + term * width;
        for (int i = 0; i < count; i++)
            picked[i] = row[positions[i]];
        sieve->terms[term].row = picked;
    }
    vector_code.combine_rows(sieve->values, sieve->terms, terms, width);
    if (count < 0)
        return vector_code.find_zeros(positions, sieve->values, length);
    int kept = 0;
    for (int i = 0; i < count; i++) {
        positions[kept] = positions[i];
        kept += !sieve->values[picks ? i : positions[i]];
    }
    return kept;
}

/* Evaluate a polynomial at all points of a grid, into `syndromes->dense`. */
static void evaluate_on_grid(const Checks *checks, const Monomials *monomials, const Run *run,
                             int polynomial, Syndromes *syndromes)
{
    const Field *f = &run->field;
    Label *dense = syndromes->dense;
    memset(dense, 0, checks->length * sizeof(Label));
    for (int m = 0; m <= run->now.size; m++) {
        const bool is_lead = m == run->now.size;
        const Row row = is_lead ? run->polynomials[polynomial].lead : run->footprint[m];
        const uint32_t *exponents = monomials->exponents + (size_t)row * checks->axes;
        size_t place = 0;
        for (int axis = 0; axis < checks->axes; axis++)
            place += (size_t)exponents[axis] * checks->grid.strides[axis];
        Log coefficient = is_lead ? f->minus_one : rule_of(run, polynomial)[m];
        dense[place] = add(f, dense[place], label_of(f, coefficient));
    }
    transform(&syndromes->transform, &checks->grid, 0, dense, NULL, false);
}

static inline bool vanishes_at(const Checks *checks, const Monomials *monomials, const Run *run,
                               int polynomial, size_t position)
{
    const Field *f = &run->field;
    const Log *rule = rule_of(run, polynomial);
    Label total = 0;
    for (int m = 0; m < run->now.size; m++)
        if (!is_zero(f, rule[m])) {
            Log monomial = value_at(checks, monomials, run->footprint[m], position);
            total = add(f, total, product(f, rule[m], monomial));
        }
    Row lead = run->polynomials[polynomial].lead;
    return total == label_of(f, value_at(checks, monomials, lead, position));
}

/* Keep the positions at which one polynomial vanishes. A count of -1 stands for all positions. */
static void sift(const Checks *checks, const Monomials *monomials, const Run *run, int polynomial,
                 Syndromes *syndromes, Sieve *sieve)
{
    const bool is_first = sieve->count < 0;
    const int64_t count = is_first ? checks->length : sieve->count;
    int32_t *positions = sieve->positions;
    int kept = 0;
    if (monomials->labels && monomials->labels[run->polynomials[polynomial].lead]) {
        kept = sift_bytes(sieve, list_terms(monomials, run, polynomial, sieve), checks->length);
    } else if (checks->has_grid && count * POSITIONS_PER_TEST_ON_GRID > checks->length) {
        evaluate_on_grid(checks, monomials, run, polynomial, syndromes);
        for (int i = 0; i < count; i++)
            if (!syndromes->dense[is_first ? i : positions[i]])
                positions[kept++] = is_first ? i : positions[i];
    } else {
        for (int i = 0; i < count && !stop_after(run->watch, 4 * run->now.size); i++)
            if (vanishes_at(checks, monomials, run, polynomial, is_first ? i : positions[i]))
                positions[kept++] = is_first ? i : positions[i];
    }
    stop_after(run->watch, count);
    sieve->count = kept;
}

/* Return whether exactly as many positions are left as the footprint has points. */
static bool find_positions(const Checks *checks, const Monomials *monomials, const Run *run,
                           Syndromes *syndromes, Sieve *sieve)
{
    const Polynomial *polynomials = run->polynomials;
    sieve->count = run->now.size ? -1 : 0;
    for (Row done = NO_ROW; sieve->count < 0 || sieve->count > run->now.size;) {
        int next = -1;
        for (int i = 0; i < run->now.count; i++)
            if (polynomials[i].lead > done
                && (next < 0 || polynomials[i].lead < polynomials[next].lead))
                next = i;
        if (next < 0)
            return false;
        sift(checks, monomials, run, next, syndromes, sieve);
        done = polynomials[next].lead;
    }
    return sieve->count == run->now.size;
}
