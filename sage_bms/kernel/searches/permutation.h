/*
 * Permutation decoding (Prange, 1962; MacWilliams, 1964) on several information sets. A few errors
 * on the information set are allowed, as in Kasami (1964).
 *
 * A *stage* has one information set and one weight. For each permutation of the word, and each
 * error pattern of that weight on the information set, the stage re-encodes the word and counts the
 * differences on the check positions. distance/_information_sets.py says which stages find every
 * error pattern within a radius.
 */
#pragma once

#include "../algebra/linear_map.h"
#include "../decoding/outcome.h"
#include "enumeration.h"

typedef struct {
    Enumerator enumerator;
    LinearMap map;        /* the enumerator's matrix, in the form for encoding a whole message */
    const int32_t *order; /* the information positions, then the check positions */
} InformationSet;

typedef struct {
    int32_t set, weight;
    int32_t unseen; /* the earlier stages have found every pattern lighter than this */
} Stage;

typedef struct {
    const InformationSet *sets;
    const Stage *stages;
    /* `moves` holds permutations, and has the shape [moves][length]. The decoder starts from the
     * identity, and each item of `steps` is the number of the move that leads to the next
     * permutation. */
    const int32_t *moves, *steps;
    /* The factors by which each move multiplies the symbols: [moves][length]. NULL if all factors
     * are 1. */
    const Log *multipliers;
    int stage_count, step_count, heaviest_stage;
    int length, radius;
    int distance; /* a lower bound on the minimum distance */
} Permuter;

/* The working space of one thread. */
typedef struct {
    const Permuter *permuter;
    const InformationSet *set; /* the information set of the present stage */
    Enumeration enumeration;
    Outcome outcome;
    MapSpace map;
    int32_t *sources; /* for each position of the permuted word, its source in the word */
    int32_t *spare;   /* scratch space of the same length */
    Log *scales, *spare_scales; /* for each position of the permuted word, its multiplier */
    Word message;     /* the information symbols of the permuted word */
    Label *errors;    /* the error value at each position; all zero between uses */
    Pattern pattern;
} PermutedWord;

ALWAYS_INLINE Label permuted_symbol(const PermutedWord *work, Word word, int position)
{
    const Field *f = &work->set->enumerator.field;
    const Label symbol = symbol_at(word, work->sources[position]);
    return work->scales ? product(f, f->log[symbol], work->scales[position]) : symbol;
}

/* Record an error of the permuted word at the corresponding position of the received word. */
ALWAYS_INLINE void set_error(PermutedWord *work, int position, Label value)
{
    const Field *f = &work->set->enumerator.field;
    work->errors[work->sources[position]] =
        work->scales ? product(f, f->log[value], inverse(f, work->scales[position])) : value;
}

/* Record the error pattern whose part on the information set is the present message of the
 * enumeration. */
static void record_permuted(Enumeration *enumeration, int digits, int check_weight)
{
    PermutedWord *work = enumeration->context;
    const Enumerator *enumerator = enumeration->enumerator;
    const Field *f = &enumerator->field;
    const int32_t *order = work->set->order;
    /* The enumeration has computed the partial sums of the head at most, so the later sums can be
     * overwritten. */
    for (int place = 0; place < digits; place++) {
        const Digit digit = enumeration->digits[place];
        const Log value = {(uint32_t)(digit % f->units)};
        sum_digit(enumeration, place, digit / f->units, value);
        set_error(work, order[digit / f->units], label_of(f, value));
    }
    for (int j = 0; j < enumerator->checks; j++)
        set_error(work, order[enumerator->dimension + j], sum_after(enumeration, digits)[j]);
    Pattern pattern = work->pattern;
    for (int position = 0; pattern.weight < digits + check_weight; position++)
        if (work->errors[position]) {
            pattern.errors[pattern.weight++] = (Error){position, work->errors[position]};
            work->errors[position] = 0;
        }
    record(&work->outcome, pattern);
    enumeration->limit = work->outcome.radius - digits;
    enumeration->is_done |=
        work->outcome.is_final || stop_after(enumeration->watch, 8 * enumerator->checks);
}

/* Allocate the working space. All information sets have the same size, so the first set gives the
 * sizes of the arrays. */
static void start_permuted(PermutedWord *work, const Permuter *permuter, Memory *memory,
                           Watch *watch)
{
    const InformationSet *first = permuter->sets;
    *work = (PermutedWord){
        permuter, first,
        new_enumeration(&first->enumerator, permuter->heaviest_stage, memory, watch)};
    work->enumeration.found = record_permuted;
    work->enumeration.context = work;
    work->outcome.distance = permuter->distance;
    work->outcome.nearest.errors = ALLOCATE(memory, Error, permuter->radius);
    work->pattern.errors = ALLOCATE(memory, Error, permuter->radius);
    work->map = new_map_space(&first->map, memory);
    work->sources = ALLOCATE(memory, int32_t, permuter->length);
    work->spare = ALLOCATE(memory, int32_t, permuter->length);
    if (permuter->multipliers) {
        work->scales = ALLOCATE(memory, Log, permuter->length);
        work->spare_scales = ALLOCATE(memory, Log, permuter->length);
    }
    work->errors = ALLOCATE(memory, Label, permuter->length);
    work->message.symbols = ALLOCATE(memory, uint32_t, first->enumerator.dimension);
    work->message.is_wide = first->map.alphabet.size > 256;
}

/* Compute the permutation with this `number` from the previous permutation. Number 0 is the
 * identity. */
static void permute(PermutedWord *work, int number)
{
    const Permuter *permuter = work->permuter;
    const size_t length = permuter->length;
    int32_t *before = work->sources, *after = work->spare;
    const int32_t *move = number ? permuter->moves + permuter->steps[number - 1] * length : NULL;
    for (size_t i = 0; i < length; i++)
        after[i] = move ? before[move[i]] : (int32_t)i;
    work->sources = after, work->spare = before;
    if (!work->scales)
        return;
    const Field *f = &work->set->enumerator.field;
    const Log *multipliers = move ? permuter->multipliers + (move - permuter->moves) : NULL;
    Log *earlier = work->scales, *scales = work->spare_scales;
    for (size_t i = 0; i < length; i++)
        scales[i] = move ? unit_product(f, multipliers[i], earlier[move[i]]) : LOG_OF_ONE;
    work->scales = scales, work->spare_scales = earlier;
}

/* Initialize the enumeration with the differences on the check positions, for an error-free
 * information set. */
static void re_encode(PermutedWord *work, Word word)
{
    const InformationSet *set = work->set;
    const int dimension = set->enumerator.dimension;
    Label *differences = work->enumeration.sums;
    for (int i = 0; i < dimension; i++)
        set_symbol(work->message, i, permuted_symbol(work, word, set->order[i]));
    apply_map(&set->map, work->map, work->message, differences);
    for (int j = 0; j < set->enumerator.checks; j++) {
        Label received = permuted_symbol(work, word, set->order[dimension + j]);
        differences[j] = subtract(&set->enumerator.field, received, differences[j]);
    }
    if (set->enumerator.rows)
        pack_planes(&set->enumerator, work->enumeration.planes, differences);
}

/* Search for the errors of a word, and store the result in `work->outcome`. The word is not
 * changed. */
static Status search_permuted(PermutedWord *work, Word word)
{
    const Permuter *permuter = work->permuter;
    const Stage *const end = permuter->stages + permuter->stage_count;
    Enumeration *enumeration = &work->enumeration;
    Outcome *outcome = &work->outcome;
    const int64_t work_to_re_encode =
        (int64_t)permuter->length * (1 + enumeration->enumerator->checks / 8);
    start_outcome(outcome, permuter->radius);
    enumeration->is_done = false;
    for (const Stage *stage = permuter->stages; stage < end && stage->unseen <= outcome->radius;
         stage++) {
        work->set = permuter->sets + stage->set;
        enumeration->enumerator = &work->set->enumerator;
        for (int number = 0; number <= permuter->step_count && !enumeration->is_done; number++) {
            permute(work, number);
            re_encode(work, word);
            enumeration->limit = outcome->radius - stage->weight;
            enumerate_words(enumeration, 0, 0, stage->weight);
            enumeration->is_done |= stop_after(enumeration->watch, work_to_re_encode);
        }
    }
    return enumeration->watch->stopped ? INTERRUPTED : status_of(outcome, NOTHING_NEAR);
}
