/*
 * The plan of a run, as C arrays. sakata/_plan.py explains what a plan is.
 *
 * A monomial is identified by its Row, which is its number in the walk, so rows compare as the
 * monomials do. A monomial also has a Key, which packs its exponents into one integer, with a spare
 * bit above each exponent. Multiplying monomials adds their keys, and one subtraction tests whether
 * one monomial divides another.
 *
 * If the errors are within the radius, every product of monomials that a run forms lies on the
 * walk. Otherwise a product may lie outside the walk. Such a product is mapped to an extra last
 * row, whose entry is zero, and the final check rejects the result of the run.
 */
#pragma once

#include "../algebra/field.h"

typedef int32_t Row;
typedef uint64_t Key;

enum { NO_ROW = -1 };

typedef enum { READ, DERIVED, VOTED, TRIED, EXTRAPOLATED } Source;

typedef struct {
    Key key;
    int32_t source;      /* a Source */
    int32_t slot;        /* the entry is a power of the value in this slot */
    uint32_t exponent;   /* the exponent of that power */
    uint32_t choices;    /* TRIED: the size of the subfield in which the value lies */
    int32_t first_term;  /* DERIVED: the terms run from here up to `first_term` of the next row */
    /* VOTED or TRIED on a curve: the DERIVED entry that is voted on together with this entry.
     * Otherwise NO_ROW. */
    Row twin;
    /* The number of divisors of the monomial, or a number above `points` if no footprint can
     * contain the monomial. */
    int32_t box_size;
    int32_t is_standard; /* whether the monomial is in the footprint of the set of all positions */
} Entry;

typedef struct {
    Row row;
    Log coefficient;
} Term;

typedef struct {
    int length; /* the number of rows of the walk; `entries` and `below` have one more */
    int variables;
    int points;   /* the largest size of a footprint */
    int key_bits; /* the bits of a key for each variable, including the spare bit */
    int slots;    /* the number of syndromes, plus the number of values that a run finds */
    int tried;    /* the number of TRIED entries */
    Key spare_bits;
    const Entry *entries;
    const Row *below;       /* [row][variable]: the monomial divided by the variable, or NO_ROW */
    const int32_t *origins; /* [row][variable]: the exponent of an EXTRAPOLATED entry */
    const Term *terms;      /* the terms of all DERIVED entries */
    /* The map from keys to rows. Short keys index it directly, and long keys are hashed with linear
     * probing. */
    const Row *rows;
    int hash_bits; /* the hash table has 2^hash_bits slots; 0 for short keys */
} Plan;

/* Knuth's multiplicative hash. The factor is 2^64 divided by the golden ratio. */
static inline size_t hash_key(Key key, int bits)
{
    return key * 0x9E3779B97F4A7C15u >> (64 - bits);
}

static Row hashed_row(const Plan *plan, Key key)
{
    size_t place = hash_key(key, plan->hash_bits), mask = ((size_t)1 << plan->hash_bits) - 1;
    while (plan->rows[place] != plan->length && plan->entries[plan->rows[place]].key != key)
        place = (place + 1) & mask;
    return plan->rows[place];
}

/* Return the row of a key, or the extra last row if the monomial is not on the walk. The key must
 * be the sum of at most two keys of the walk. */
ALWAYS_INLINE Row row_of(const Plan *plan, Key key)
{
    return plan->hash_bits ? hashed_row(plan, key) : plan->rows[key];
}

ALWAYS_INLINE bool divides(const Plan *plan, Key a, Key b)
{
    return (((b | plan->spare_bits) - a) & plan->spare_bits) == plan->spare_bits;
}

ALWAYS_INLINE Key variable_key(const Plan *plan, int variable)
{
    return (Key)1 << variable * plan->key_bits;
}

ALWAYS_INLINE const Row *rows_below(const Plan *plan, Row row)
{
    return plan->below + (size_t)row * plan->variables;
}

/* Up to this many bits, a table with a place for every key fits the processor's cache. */
enum { SHORT_KEY_BITS = 18 };

/* Fill in `rows` and `below`, from the keys of the entries. */
static void index_plan(Plan *plan, Memory *memory)
{
    int bits = plan->variables * plan->key_bits;
    plan->hash_bits = 0;
    if (bits > SHORT_KEY_BITS) {
        /* The hash table is at most a quarter full, so a search takes few probes. */
        for (bits = 2; (1 << bits) < 4 * plan->length; bits++)
            ;
        plan->hash_bits = bits;
    }
    const size_t size = (size_t)1 << bits;
    Row *rows = ALLOCATE(memory, Row, size);
    Row *below = ALLOCATE(memory, Row, (size_t)(plan->length + 1) * plan->variables);
    if (memory->failed)
        return;
    plan->rows = rows;
    plan->below = below;
    for (size_t place = 0; place < size; place++)
        rows[place] = plan->length;
    for (Row row = 0; row < plan->length; row++) {
        Key key = plan->entries[row].key;
        size_t place = plan->hash_bits ? hash_key(key, bits) : key;
        while (rows[place] != plan->length)
            place = (place + 1) % size;
        rows[place] = row;
    }
    for (Row row = 0; row <= plan->length; row++)
        for (int j = 0; j < plan->variables; j++, below++) {
            Key key = plan->entries[row].key, step = variable_key(plan, j);
            *below =
                row < plan->length && divides(plan, step, key) ? row_of(plan, key - step) : NO_ROW;
        }
}
