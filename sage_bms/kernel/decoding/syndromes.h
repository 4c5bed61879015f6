/*
 * The first and the last stage of decoding a word: computing its syndromes, and checking that an
 * error pattern explains them.
 *
 * The positions of a code are points, and its parity checks are monomials. A syndrome is the sum of
 * the symbols, each multiplied by the value of one monomial at the symbol's point. Syndromes are
 * computed from a lookup table if that is fast, otherwise by a Fourier transform if the points form
 * a grid, and otherwise from the definition.
 */
#pragma once

#include "../algebra/linear_map.h"
#include "../algebra/transform.h"
#include "outcome.h"

typedef struct {
    Field field;
    Alphabet alphabet;
    /* The number of positions, the number of coordinates of a position, and the number of
     * checks. */
    int length, axes, count;
    const Log *coordinates;    /* the points of the positions: [length][axes] */
    const uint32_t *exponents; /* the monomials of the checks: [count][axes] */
    const Log *twist;          /* a factor of all checks for each position, or NULL */
    bool has_map;
    LinearMap map;
    /* If the points form a grid, then the exponent of a monomial is also a position in that
     * grid. */
    bool has_grid;
    Grid grid;
    const int32_t *check_positions; /* the position of each check's exponent: [count] */
    const uint8_t *check_mask;      /* 1 at each of the `check_positions`: [length] */
} Checks;

/* The working space of one thread. */
typedef struct {
    Label *values; /* the syndromes of the last word */
    MapSpace map;
    bool is_updated;    /* whether `map.image` already holds the syndromes of the next word */
    uint8_t *remainder; /* space for packed syndromes */
    Label *dense;       /* on a grid: space for a whole word */
    TransformSpace transform;
} Syndromes;

static Syndromes new_syndromes(const Checks *checks, Memory *memory, Watch *watch)
{
    Syndromes s = {ALLOCATE(memory, Label, checks->count)};
    s.transform.watch = watch;
    if (checks->has_map) {
        s.map = new_map_space(&checks->map, memory);
        s.remainder = ALLOCATE(memory, uint8_t, checks->map.width);
    }
    if (checks->has_grid) {
        s.dense = allocate_uninitialised(memory, checks->length * sizeof(Label));
        s.transform = new_transform_space(&checks->field, &checks->grid, memory, watch);
    }
    return s;
}

ALWAYS_INLINE Log monomial_at(const Checks *checks, const uint32_t *exponents, size_t position)
{
    const Log *point = checks->coordinates + position * checks->axes;
    uint64_t sum = 0;
    for (int axis = 0; axis < checks->axes; axis++) {
        if (is_zero(&checks->field, point[axis]) && exponents[axis])
            return checks->field.zero;
        sum += (uint64_t)exponents[axis] * point[axis].value;
    }
    return (Log){(uint32_t)(sum % checks->field.units)};
}

/* Return the entry of the parity-check matrix for a monomial and a position. */
ALWAYS_INLINE Log check_at(const Checks *checks, const uint32_t *exponents, size_t position)
{
    const Log value = monomial_at(checks, exponents, position);
    return checks->twist ? unit_product(&checks->field, value, checks->twist[position]) : value;
}

/* Add the contribution of one `symbol` at a `position` to all `syndromes`. */
static inline void add_symbol(const Checks *checks, Label *syndromes, size_t position, Log symbol)
{
    const Field *f = &checks->field;
    for (size_t j = 0; j < (size_t)checks->count; j++) {
        Log monomial = check_at(checks, checks->exponents + j * checks->axes, position);
        syndromes[j] = add(f, syndromes[j], product(f, symbol, monomial));
    }
}

/* Build a lookup table for the syndromes, if a table is the quickest method and is not too
 * large. */
static void tabulate_checks(Checks *checks, Memory *memory)
{
    const size_t length = checks->length, count = checks->count;
    MapKind kind = best_map_kind(&checks->field, checks->alphabet.size, length, count);
    bool bytes_pay = kind == BY_BYTES && !checks->has_grid && length * count <= MAX_TABLE_BYTES;
    bool is_quicker = kind == BY_DIGITS || kind == BY_RESIDUES || bytes_pay;
    Log *matrix = is_quicker ? malloc(length * count * sizeof(Log) + 1) : NULL;
    if (!matrix)
        return;
    for (size_t p = 0; p < length; p++)
        for (size_t j = 0; j < count; j++)
            matrix[p * count + j] = check_at(checks, checks->exponents + j * checks->axes, p);
    build_map(&checks->map, memory, &checks->field, &checks->alphabet, matrix, length, count);
    checks->has_map = true;
    free(matrix);
}

/* Return whether the syndromes of a word come as packed bits, in characteristic 2. */
static inline bool has_packed_syndromes(const Checks *checks)
{
    return checks->has_map && checks->map.kind == BY_DIGITS;
}

/* Update the syndromes, given that the next binary word differs from the previous one at
 * `position`. */
static inline void note_flip(const Checks *checks, Syndromes *s, size_t position)
{
    if ((s->is_updated = has_packed_syndromes(checks)))
        add_packed(&checks->map, s->map.image, position, 1);
}

/* Store the syndromes of a word in `s->values`, and return whether any of them is nonzero. */
static bool find_syndromes(const Checks *checks, Syndromes *s, Word word)
{
    const Log *logs = checks->alphabet.logs;
    const size_t length = checks->length, count = checks->count;
    if (s->is_updated) {
        unpack_image(&checks->map, s->map, s->values);
        s->is_updated = false;
    } else if (checks->has_map) {
        apply_map(&checks->map, s->map, word, s->values);
    } else if (checks->has_grid) {
        for (size_t p = 0; p < length; p++)
            s->dense[p] =
                product(&checks->field, logs[symbol_at(word, p)], twist_at(checks->twist, p));
        transform(&s->transform, &checks->grid, 0, s->dense, checks->check_mask, false);
        for (size_t j = 0; j < count; j++)
            s->values[j] = s->dense[checks->check_positions[j]];
    } else {
        memset(s->values, 0, count * sizeof(Label));
        for (size_t p = 0; p < length && !stop_after(s->transform.watch, count * checks->axes); p++)
            if (symbol_at(word, p))
                add_symbol(checks, s->values, p, logs[symbol_at(word, p)]);
    }
    stop_after(s->transform.watch, length);
    return extent(s->values, count) > 0;
}

/* Return whether `pattern` has the syndromes of the last word. */
static bool explains_syndromes(const Checks *checks, Syndromes *s, Pattern pattern)
{
    const Field *f = &checks->field;
    const Error *end = pattern.errors + pattern.weight;
    if (has_packed_syndromes(checks)) {
        memset(s->remainder, 0, checks->map.width);
        for (const Error *error = pattern.errors; error < end; error++)
            add_packed(&checks->map, s->remainder, error->position,
                       checks->alphabet.symbols[error->value]);
        return !memcmp(s->remainder, s->map.image, checks->map.width);
    }
    if (checks->has_map && checks->map.kind == BY_RESIDUES) {
        ResidueMultiple *terms = s->map.residue_terms;
        for (const Error *error = pattern.errors; error < end; error++)
            terms = list_digits(&checks->map, terms, error->position,
                                checks->alphabet.symbols[error->value]);
        sum_listed_digits(&checks->map, s->map, terms, s->remainder);
        return !memcmp(s->remainder, s->map.image, checks->map.width);
    }
    for (size_t j = 0; j < (size_t)checks->count; j++) {
        const uint32_t *exponents = checks->exponents + j * checks->axes;
        Label sum = 0;
        for (const Error *error = pattern.errors; error < end; error++) {
            Log monomial = check_at(checks, exponents, error->position);
            sum = add(f, sum, product(f, f->log[error->value], monomial));
        }
        if (sum != s->values[j] || stop_after(s->transform.watch, 4 * pattern.weight))
            return false;
    }
    return true;
}
