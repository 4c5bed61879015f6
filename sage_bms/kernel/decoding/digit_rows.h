/*
 * The values of one polynomial at all positions, by vector code, over a field whose labels are
 * too large for the byte tables of positions.h or whose characteristic p is odd.
 *
 * The values of each monomial are stored as m rows, one for each base-p digit of the labels.
 * Multiplying by a coefficient is a linear map on these digits, so each digit of the polynomial's
 * values is a sum of multiples of the stored rows.
 *
 * Let x generate the field. An element y is zero exactly if the lowest digit of x^b y is zero for
 * every b below m. Digit k of a monomial's value contributes to test b the lowest digit of
 * c x^(b + k), where c is the coefficient. So 2m - 1 products give the whole map of a term.
 */
#pragma once

#include "../algebra/linear_map.h"

/* A polynomial's term. Its monomial has the `number` under which its rows are stored. */
typedef struct {
    int32_t number;
    Log coefficient;
} StoredTerm;

/*
 * In odd characteristic, `table` has the shape [monomials][m][width], with 16 bits for a digit. In
 * characteristic 2 a digit is one bit, and the table holds all 16 sums of each group of four rows,
 * in the shape [monomials][groups][16][width].
 */
typedef struct {
    uint8_t *table;
    size_t length, width, groups, monomial_bytes;
} DigitRows;

/* The working space of one thread. */
typedef struct {
    uint8_t *sum;           /* one row */
    uint8_t *nonzero;       /* one row, which is nonzero where some test has failed */
    uint8_t *lowest_digits; /* of shape [terms][2m - 1] */
    uint8_t *choices;       /* in characteristic 2, the sum that is taken from each group */
    ResidueMultiple *multiples;
} DigitSpace;

/* Return the sizes of the table, without allocating it. */
static DigitRows digit_rows_for(const Field *f, size_t length)
{
    const bool is_binary = f->characteristic == 2;
    const size_t width = padded_width(is_binary ? (length + 7) / 8 : 2 * length);
    const size_t groups = is_binary ? (f->degree + 3) / 4 : 0;
    return (DigitRows){NULL, length, width, groups, (is_binary ? 16 * groups : f->degree) * width};
}

/* Store the `values` of one monomial at all positions. */
static void store_monomial(const DigitRows *rows, const Field *f, size_t number,
                           const Label *values)
{
    uint8_t *start = rows->table + number * rows->monomial_bytes;
    const size_t width = rows->width;
    if (!rows->groups) {
        for (size_t p = 0; p < rows->length; p++)
            write_digits(f, (uint16_t *)start + p, width / 2, values[p]);
        return;
    }
    for (size_t bit = 0; bit < f->degree; bit++) {
        uint8_t *row = start + (16 * (bit / 4) + ((size_t)1 << bit % 4)) * width;
        for (size_t p = 0; p < rows->length; p++)
            row[p / 8] |= (values[p] >> bit & 1) << p % 8;
    }
    fill_sums_of_four(start, rows->groups, width);
}

static DigitSpace new_digit_space(const DigitRows *rows, const Field *f, size_t monomials,
                                  size_t terms, Memory *memory)
{
    return (DigitSpace){
        allocate_uninitialised(memory, rows->width), allocate_uninitialised(memory, rows->width),
        allocate_uninitialised(memory, terms * 2 * f->degree),
        allocate_uninitialised(memory, monomials * rows->groups),
        allocate_uninitialised(memory, terms * f->degree * sizeof(ResidueMultiple))};
}

/* Put the values of test `b` into `space->sum`, in characteristic 2. */
static void test_bits(const DigitRows *rows, size_t m, const StoredTerm *terms, size_t count,
                      size_t b, const DigitSpace *space)
{
    size_t used = 0;
    for (size_t t = 0; t < count; t++)
        used = (size_t)terms[t].number < used ? used : (size_t)terms[t].number + 1;
    memset(space->choices, 0, used * rows->groups);
    for (size_t t = 0; t < count; t++) {
        const uint8_t *digits = space->lowest_digits + t * 2 * m + b;
        uint32_t chosen = 0;
        for (size_t k = 0; k < m; k++)
            chosen |= (uint32_t)digits[k] << k;
        for (size_t group = 0; group < rows->groups; group++)
            space->choices[terms[t].number * rows->groups + group] = chosen >> 4 * group & 15;
    }
    memset(space->sum, 0, rows->width);
    vector_code.xor_rows(space->sum, rows->table, space->choices, used * rows->groups, rows->width);
}

/* Put the values of test `b` into `space->sum`, in odd characteristic. */
static void test_residues(const DigitRows *rows, const Field *f, const StoredTerm *terms,
                          size_t count, size_t b, const DigitSpace *space)
{
    const size_t m = f->degree;
    ResidueMultiple *end = space->multiples;
    for (size_t t = 0; t < count; t++)
        for (size_t k = 0; k < m; k++) {
            const uint8_t *row = rows->table + (terms[t].number * m + k) * rows->width;
            *end =
                (ResidueMultiple){(const uint16_t *)row, space->lowest_digits[t * 2 * m + b + k]};
            end += end->factor != 0;
        }
    vector_code.combine_residues((uint16_t *)space->sum, space->multiples, end - space->multiples,
                                 rows->width, (uint16_t)f->characteristic);
}

/* Evaluate the sum of `count` terms with distinct monomials, into `space->nonzero`. */
static void evaluate_by_digits(const DigitRows *rows, const Field *f, const StoredTerm *terms,
                               size_t count, const DigitSpace *space)
{
    const size_t m = f->degree, width = rows->width;
    const uint32_t p = f->characteristic;
    const Log x = m > 1 ? f->log[p] : LOG_OF_ONE;
    for (size_t t = 0; t < count; t++) {
        Log multiple = terms[t].coefficient;
        for (size_t j = 0; j < 2 * m - 1; j++, multiple = unit_product(f, multiple, x)) {
            const Label label = label_of(f, multiple);
            space->lowest_digits[t * 2 * m + j] = (uint8_t)(p == 2 ? label & 1 : label % p);
        }
    }
    uint8_t *restrict nonzero = space->nonzero;
    memset(nonzero, 0, width);
    for (size_t b = 0; b < m; b++) {
        if (rows->groups)
            test_bits(rows, m, terms, count, b, space);
        else
            test_residues(rows, f, terms, count, b, space);
        const uint8_t *sum = space->sum;
        for (size_t i = 0; i < width; i++)
            nonzero[i] |= sum[i];
    }
}

ALWAYS_INLINE bool is_zero_at(const DigitRows *rows, const DigitSpace *space, size_t position)
{
    return rows->groups ? !(space->nonzero[position / 8] >> position % 8 & 1)
                        : !((const uint16_t *)space->nonzero)[position];
}

/* List the zeros of the polynomial that was evaluated last, and return their number. The list must
 * have room for one more item than there are positions. */
static int list_zeros(const DigitRows *rows, const DigitSpace *space, int32_t *positions)
{
    const size_t length = rows->length;
    int count = 0;
    if (!rows->groups) {
        const uint16_t *nonzero = (const uint16_t *)space->nonzero;
        uint8_t *restrict bytes = space->sum;
        for (size_t p = 0; p < length; p++)
            bytes[p] = (uint8_t)nonzero[p];
        return vector_code.find_zeros(positions, bytes, length);
    }
    for (size_t start = 0; start < length; start += 64) {
        uint64_t limb = ~little_endian_limb(space->nonzero + start / 8);
        for (; limb && start + __builtin_ctzll(limb) < length; limb &= limb - 1)
            positions[count++] = (int32_t)start + __builtin_ctzll(limb);
    }
    return count;
}
