/*
 * Arithmetic in a finite field, on tables.
 *
 * An element is held as a Label for adding, or as a Log for multiplying. The two types do not
 * mix: a Log is a struct, so the compiler refuses one for the other.
 *
 * The log of zero is twice the number of units, and `exp` is 0 from there on. So a product is
 * exp[log + log], with no test and no reduction.
 */
#pragma once

#include "runtime.h"

/* The integer whose digits in base p are the coordinates of the element. */
typedef uint32_t Label;

/* The logarithm to the base of a primitive element g. */
typedef struct {
    uint32_t value;
} Log;

static const Log LOG_OF_ONE = {0};

typedef enum { ADD_BITS, ADD_MODULO_P, ADD_BY_ZECH } Addition;

typedef struct {
    const Label *exp; /* g^i for i below 2 * units, then zeros up to 4 * units */
    const Log *log;   /* by label */
    const Log *zech;  /* zech[units + i] is the log of 1 + g^i, for -units <= i < units */
    /* For a field of 2 to 256 elements and characteristic 2, else NULL: for each label, its
     * products with the 16 low halves of a byte, then with the 16 high halves. */
    const uint8_t *half_products;
    uint32_t characteristic, degree;
    uint32_t units;      /* the number of nonzero elements */
    uint32_t label_bits; /* the bits of the largest label */
    Log zero, minus_one;
    Addition addition;
} Field;

/* The field of the symbols, inside the Field in which a stage computes. */
typedef struct {
    const Log *logs;        /* the logarithm of the image of each symbol */
    const int32_t *symbols; /* by label, the symbol with that image, or -1 */
    uint32_t size;
} Alphabet;

/* A word in the caller's memory. Symbols are bytes if they fit, else 32-bit integers. */
typedef struct {
    void *symbols;
    bool is_wide;
} Word;

ALWAYS_INLINE uint32_t symbol_at(Word word, size_t position)
{
    return word.is_wide ? ((uint32_t *)word.symbols)[position]
                        : ((uint8_t *)word.symbols)[position];
}

ALWAYS_INLINE void set_symbol(Word word, size_t position, uint32_t symbol)
{
    if (word.is_wide)
        ((uint32_t *)word.symbols)[position] = symbol;
    else
        ((uint8_t *)word.symbols)[position] = (uint8_t)symbol;
}

/* Advance the pointer of a word by a number of `symbols`, as to reach the next row of a batch. */
ALWAYS_INLINE Word word_after(Word word, size_t symbols)
{
    return (Word){(char *)word.symbols + symbols * (word.is_wide ? 4 : 1), word.is_wide};
}

static uint32_t largest_symbol(Word word, size_t length)
{
    uint32_t wide = 0;
    uint8_t narrow = 0;
    if (word.is_wide)
        for (size_t i = 0; i < length; i++)
            wide = symbol_at(word, i) > wide ? symbol_at(word, i) : wide;
    else
        for (const uint8_t *at = word.symbols, *end = at + length; at < end; at++)
            narrow = *at > narrow ? *at : narrow;
    return wide | narrow;
}

ALWAYS_INLINE bool is_zero(const Field *f, Log a) { return a.value >= f->units; }

ALWAYS_INLINE Label label_of(const Field *f, Log a) { return f->exp[a.value]; }

ALWAYS_INLINE Label product(const Field *f, Log a, Log b) { return f->exp[a.value + b.value]; }

/* Neither factor may be zero. */
ALWAYS_INLINE Log unit_product(const Field *f, Log a, Log b)
{
    uint32_t sum = a.value + b.value;
    return (Log){sum >= f->units ? sum - f->units : sum};
}

ALWAYS_INLINE Log inverse(const Field *f, Log unit)
{
    return (Log){unit.value ? f->units - unit.value : 0};
}

ALWAYS_INLINE Log opposite(const Field *f, Log unit) { return unit_product(f, unit, f->minus_one); }

/* Return the factor of a position in a constacyclic code. A NULL `twist` means that all factors are
 * 1. */
ALWAYS_INLINE Log twist_at(const Log *twist, size_t position)
{
    return twist ? twist[position] : LOG_OF_ONE;
}

/* The exponent must be positive if the base is zero. */
ALWAYS_INLINE Log power(const Field *f, Log base, uint64_t exponent)
{
    return is_zero(f, base) ? base : (Log){(uint32_t)(base.value * exponent % f->units)};
}

ALWAYS_INLINE Label add(const Field *f, Label a, Label b)
{
    if (f->addition == ADD_BITS)
        return a ^ b;
    if (f->addition == ADD_MODULO_P)
        return a + b > f->units ? a + b - f->units - 1 : a + b;
    if (!a || !b)
        return a | b;
    return product(f, f->log[a], f->zech[f->units + f->log[b].value - f->log[a].value]);
}

ALWAYS_INLINE Label subtract(const Field *f, Label a, Label b)
{
    return f->addition == ADD_BITS ? a ^ b : add(f, a, product(f, f->log[b], f->minus_one));
}

/* sums += factor * terms */
ALWAYS_INLINE void add_multiple(const Field *field, Label *restrict sums, Log factor,
                                const Log *restrict terms, size_t count)
{
    const Field f = *field; /* a copy, which the stores below cannot change */
    const Label *multiples = f.exp + factor.value;
    if (f.addition == ADD_BITS)
        for (size_t i = 0; i < count; i++)
            sums[i] ^= multiples[terms[i].value];
    else
        for (size_t i = 0; i < count; i++)
            sums[i] = add(&f, sums[i], multiples[terms[i].value]);
}

/* Return the number of labels up to the last that is not zero. */
static inline size_t extent(const Label *labels, size_t count)
{
    while (count && !labels[count - 1])
        count--;
    return count;
}

ALWAYS_INLINE void take_logs(const Field *f, Log *restrict logs, const Label *restrict labels,
                             size_t count)
{
    const Log *table = f->log;
    for (size_t i = 0; i < count; i++)
        logs[i] = table[labels[i]];
}
