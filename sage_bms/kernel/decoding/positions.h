/*
 * The error positions, which are the common zeros of the polynomials. In one variable, this is the
 * search of Chien (1964).
 *
 * The polynomials filter the positions one after another, starting with the least leading monomial,
 * until only as many positions remain as the footprint has points. If the word can be decoded, the
 * remaining positions are those of the errors. If the word cannot be decoded, the final check
 * fails. In both cases, the remaining polynomials need not be evaluated.
 */
#pragma once

#include "digit_rows.h"
#include "rules.h"
#include "syndromes.h"

/* The monomials of a walk as functions of the positions. */
typedef struct {
    const uint32_t *exponents; /* the monomial of each row: [row][axis] */
    const uint32_t *offset;    /* a monomial that multiplies those of all rows: [axis] */
    /* If labels are bytes: for each row, the values of its monomial at all positions, or NULL if
     * the monomial cannot occur in a polynomial. The whole array is NULL if the table would be too
     * large. */
    const uint8_t **labels;
    /* For other fields, the same values are stored as rows of digits. `numbers` gives the number of
     * each monomial of the walk in that table, or -1 if the monomial is not stored. `numbers` is
     * NULL if there is no such table. */
    DigitRows digit_rows;
    int32_t *numbers;
    size_t stored; /* the number of monomials in either table */
} Monomials;

/* The working space of one thread. */
typedef struct {
    int32_t *positions; /* the positions that have passed all polynomials so far */
    int count;
    uint8_t *values; /* the values of the present polynomial, as bytes */
    Multiple *terms; /* the terms of the present polynomial, for `labels` */
    uint8_t *picked; /* for each term, its monomial's values at the remaining positions */
    StoredTerm *stored_terms; /* the terms of the present polynomial, for `digit_rows` */
    DigitSpace digits;
} Sieve;

/* Testing a single position costs as much as this many positions do in a pass over all positions.
 * The first constant is for the table of bytes, and the second is for the Fourier transform. */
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
    if (monomials->numbers) {
        sieve.stored_terms = ALLOCATE(memory, StoredTerm, points + 1);
        sieve.digits = new_digit_space(&monomials->digit_rows, &checks->field, monomials->stored,
                                       points + 1, memory);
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

/* This is half the limit of other tables, so that a decoder stays below 64 MB together with its
 * table for the syndromes. */
enum { MAX_DIGIT_ROW_BYTES = MAX_TABLE_BYTES / 2 };

static void tabulate_digits(Monomials *monomials, const Checks *checks, const Plan *plan,
                            Memory *memory)
{
    const Field *f = &checks->field;
    DigitRows *rows = &monomials->digit_rows;
    *rows = digit_rows_for(f, checks->length);
    const bool is_supported = f->characteristic == 2 || has_small_odd_characteristic(f);
    if (!is_supported || monomials->stored * rows->monomial_bytes > MAX_DIGIT_ROW_BYTES)
        return;
    rows->table = allocate_aligned(memory, monomials->stored * rows->monomial_bytes);
    monomials->numbers = ALLOCATE(memory, int32_t, plan->length + 1);
    Label *values = ALLOCATE(memory, Label, checks->length);
    for (Row row = 0, number = 0; row <= plan->length && !memory->failed; row++) {
        monomials->numbers[row] = row < plan->length && can_occur(plan, row) ? number++ : -1;
        if (monomials->numbers[row] < 0)
            continue;
        const uint32_t *exponents = monomials->exponents + (size_t)row * checks->axes;
        for (size_t p = 0; p < (size_t)checks->length; p++)
            values[p] = label_of(f, monomial_at(checks, exponents, p));
        store_monomial(rows, f, monomials->numbers[row], values);
    }
}

static void tabulate_monomials(Monomials *monomials, const Checks *checks, const Plan *plan,
                               Memory *memory)
{
    const size_t width = padded_width(checks->length);
    for (Row row = 0; row < plan->length; row++)
        monomials->stored += can_occur(plan, row);
    if (!checks->field.half_products)
        tabulate_digits(monomials, checks, plan, memory);
    if (!checks->field.half_products || monomials->stored * width > MAX_TABLE_BYTES)
        return;
    uint8_t *table = allocate_aligned(memory, monomials->stored * width);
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

/* Keep the positions at which the listed terms add up to zero, and return the number of these
 * positions. This version uses vector code on the table of bytes. */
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

/* Testing one position on its own costs about as much as summing this many bytes of digit rows, for
 * each term of the polynomial. */
enum { DIGIT_BYTES_PER_TEST = 400 };

/* Return whether the rows of digits are quicker than testing `count` positions one by one. */
static bool digits_pay(const Monomials *monomials, const Field *f, Row lead, size_t count)
{
    const DigitRows *rows = &monomials->digit_rows;
    const size_t bytes = f->degree * (rows->groups ? rows->groups : f->degree) * rows->width;
    return monomials->numbers && monomials->numbers[lead] >= 0
           && count * DIGIT_BYTES_PER_TEST > bytes;
}

/* Keep the positions at which a polynomial vanishes, and return the number of these positions. This
 * version uses the rows of digits. */
static int sift_digits(const Monomials *monomials, const Run *run, int polynomial, Sieve *sieve)
{
    const Field *f = &run->field;
    const DigitRows *rows = &monomials->digit_rows;
    const Log *rule = rule_of(run, polynomial);
    StoredTerm *end = sieve->stored_terms;
    *end++ = (StoredTerm){monomials->numbers[run->polynomials[polynomial].lead], f->minus_one};
    for (int m = 0; m < run->now.size; m++)
        if (!is_zero(f, rule[m]) && monomials->numbers[run->footprint[m]] >= 0)
            *end++ = (StoredTerm){monomials->numbers[run->footprint[m]], rule[m]};
    evaluate_by_digits(rows, f, sieve->stored_terms, end - sieve->stored_terms, &sieve->digits);
    if (sieve->count < 0)
        return list_zeros(rows, &sieve->digits, sieve->positions);
    int kept = 0;
    for (int i = 0; i < sieve->count; i++) {
        sieve->positions[kept] = sieve->positions[i];
        kept += is_zero_at(rows, &sieve->digits, sieve->positions[i]);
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

/* Keep the positions at which one polynomial vanishes, by the quickest available method. Before the
 * first polynomial, `sieve->count` is -1, which stands for all positions. */
static void sift(const Checks *checks, const Monomials *monomials, const Run *run, int polynomial,
                 Syndromes *syndromes, Sieve *sieve)
{
    const bool is_first = sieve->count < 0;
    const int64_t count = is_first ? checks->length : sieve->count;
    int32_t *positions = sieve->positions;
    int kept = 0;
    const Row lead = run->polynomials[polynomial].lead;
    if (monomials->labels && monomials->labels[lead]) {
        kept = sift_bytes(sieve, list_terms(monomials, run, polynomial, sieve), checks->length);
    } else if (digits_pay(monomials, &run->field, lead, count)) {
        kept = sift_digits(monomials, run, polynomial, sieve);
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

/* Store the common zeros of the polynomials in the sieve. Return whether their number is the size
 * of the footprint. */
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
