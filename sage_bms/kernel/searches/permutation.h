/*
 * Permutation decoding, by the shifts of an abelian code.
 *
 * Some shift of a pattern of t errors has at most t k / n of them on the information set. So
 * for each shift of the word and each light pattern there, re-encode and count the differences
 * on the check positions. Lighter patterns go first, over all shifts.
 */
#pragma once

#include "../algebra/linear_map.h"
#include "../algebra/transform.h"
#include "../decoding/outcome.h"
#include "listing.h"

typedef struct {
    Lister lister;
    LinearMap map; /* the matrix of the lister, for whole messages */
    Grid grid;
    int length, radius;
    int distance;         /* a lower bound on that of the code */
    const int32_t *order; /* the information positions, then the check positions */
} Permuter;

/* The working space of one thread. */
typedef struct {
    const Permuter *permuter;
    Listing listing;
    Outcome outcome;
    MapSpace map;
    int32_t *sources; /* for each position of the shifted word, that of the word */
    Word message;     /* of the shifted word */
    Label *errors;    /* by position; all zero between uses */
    Pattern pattern;
} Shifts;

static int most_on_information_set(const Permuter *permuter, int weight)
{
    return (int)((int64_t)weight * permuter->lister.dimension / permuter->length);
}

/* Record the pattern of the present message. */
static void record_shifted(Listing *listing, int digits, int check_weight)
{
    Shifts *shifts = listing->context;
    const Lister *lister = listing->lister;
    const Field *f = &lister->field;
    const int32_t *order = shifts->permuter->order;
    /* The listing has summed the head alone. Its other sums are free until the next head. */
    for (int place = 0; place < digits; place++) {
        const Digit digit = listing->digits[place];
        const Log value = {(uint32_t)(digit % f->units)};
        set_digit(listing, place, digit / f->units, value);
        shifts->errors[shifts->sources[order[digit / f->units]]] = label_of(f, value);
    }
    for (int j = 0; j < lister->checks; j++)
        shifts->errors[shifts->sources[order[lister->dimension + j]]] =
            sum_after(listing, digits)[j];
    Pattern pattern = shifts->pattern;
    for (int position = 0; pattern.weight < digits + check_weight; position++)
        if (shifts->errors[position]) {
            pattern.errors[pattern.weight++] = (Error){position, shifts->errors[position]};
            shifts->errors[position] = 0;
        }
    record(&shifts->outcome, pattern);
    listing->limit = shifts->outcome.radius - digits;
    listing->is_done |= shifts->outcome.is_final || stop_after(listing->watch, 8 * lister->checks);
}

static void start_shifts(Shifts *shifts, const Permuter *permuter, Memory *memory, Watch *watch)
{
    const int most_digits = most_on_information_set(permuter, permuter->radius);
    *shifts = (Shifts){permuter, new_listing(&permuter->lister, most_digits, memory, watch)};
    shifts->listing.found = record_shifted;
    shifts->listing.context = shifts;
    shifts->outcome.distance = permuter->distance;
    shifts->outcome.nearest.errors = ALLOCATE(memory, Error, permuter->radius);
    shifts->pattern.errors = ALLOCATE(memory, Error, permuter->radius);
    shifts->map = new_map_space(&permuter->map, memory);
    shifts->sources = ALLOCATE(memory, int32_t, permuter->length);
    shifts->errors = ALLOCATE(memory, Label, permuter->length);
    shifts->message.symbols = ALLOCATE(memory, uint32_t, permuter->lister.dimension);
    shifts->message.is_wide = permuter->map.alphabet.size > 256;
}

/* Fill `sources` with each position plus `shift`, one axis at a time from the last. */
static void shift_positions(const Grid *grid, int32_t *sources, int shift)
{
    sources[0] = 0;
    for (int axis = grid->axes - 1; axis >= 0; axis--) {
        const int order = grid->orders[axis], width = grid->strides[axis];
        int moved = shift / width % order;
        /* The first slice is the pattern for the others, so it comes last. */
        for (int i = order - 1; i >= 0; i--) {
            moved = moved ? moved - 1 : order - 1;
            for (int j = 0; j < width; j++)
                sources[i * width + j] = sources[j] + moved * width;
        }
    }
}

/* Start the listing from the differences on the check positions when nothing else is wrong. */
static void re_encode(Shifts *shifts, Word word)
{
    const Permuter *permuter = shifts->permuter;
    const int dimension = permuter->lister.dimension;
    Label *differences = shifts->listing.sums;
    for (int i = 0; i < dimension; i++)
        set_symbol(shifts->message, i, symbol_at(word, shifts->sources[permuter->order[i]]));
    apply_map(&permuter->map, shifts->map, shifts->message, differences);
    for (int j = 0; j < permuter->lister.checks; j++) {
        Label received = symbol_at(word, shifts->sources[permuter->order[dimension + j]]);
        differences[j] = subtract(&permuter->lister.field, received, differences[j]);
    }
}

/* Fill `shifts->outcome` for a word. The word is not changed. */
static Status search_shifts(Shifts *shifts, Word word)
{
    const Permuter *permuter = shifts->permuter;
    Listing *listing = &shifts->listing;
    Outcome *outcome = &shifts->outcome;
    const int64_t work_to_re_encode = (int64_t)permuter->length * (1 + permuter->lister.checks / 8);
    start_outcome(outcome, permuter->radius);
    listing->is_done = false;
    for (int digits = 0; digits <= most_on_information_set(permuter, outcome->radius); digits++)
        for (int shift = 0; shift < permuter->length; shift++) {
            if (listing->is_done || stop_after(listing->watch, work_to_re_encode))
                goto done;
            shift_positions(&permuter->grid, shifts->sources, shift);
            re_encode(shifts, word);
            listing->limit = outcome->radius - digits;
            list_words(listing, 0, 0, digits);
        }
done:
    return listing->watch->stopped ? INTERRUPTED : status_of(outcome, NOTHING_NEAR);
}
