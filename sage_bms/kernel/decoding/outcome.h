/*
 * What a decoder finds for one word: the lightest error pattern, or all error patterns within its
 * radius.
 */
#pragma once

#include "../algebra/field.h"

typedef enum {
    SUCCESS,
    FOOTPRINT_TOO_LARGE,
    NO_AUXILIARY,
    CONTRADICTION,
    NO_MAJORITY,
    WRONG_NUMBER_OF_ZEROS,
    VALUES_OUTSIDE_FIELD,
    SYNDROMES_REMAIN,
    TOO_MANY_ERASURES,
    NOTHING_NEAR,
    TIE,
    INTERRUPTED,
} Status;

typedef struct {
    int32_t position;
    Label value; /* a nonzero label in the image of the alphabet */
} Error;

/* An error pattern, sorted by position. */
typedef struct {
    Error *errors;
    int weight;
} Pattern;

typedef struct {
    /* For list decoding, this callback gets every pattern, perhaps more than once. If it is NULL,
     * only the nearest pattern is kept. */
    void (*collect)(void *context, Pattern pattern);
    void *context;
    int distance;    /* a lower bound on the minimum distance, which can end a search early */
    int radius;      /* the largest weight of interest, which drops to that of `nearest` */
    Pattern nearest; /* the lightest pattern so far; its weight is -1 until one is found */
    bool is_tie;     /* whether another pattern has the same weight as `nearest` */
    bool is_final;   /* whether `distance` rules out any other pattern within `radius` */
} Outcome;

static inline void start_outcome(Outcome *outcome, int radius)
{
    outcome->radius = radius;
    outcome->nearest.weight = -1;
    outcome->is_tie = outcome->is_final = false;
}

static void record(Outcome *outcome, Pattern pattern)
{
    const size_t bytes = pattern.weight * sizeof(Error);
    if (pattern.weight > outcome->radius)
        return;
    if (outcome->collect) {
        outcome->collect(outcome->context, pattern);
    } else if (pattern.weight == outcome->nearest.weight) {
        outcome->is_tie |= memcmp(pattern.errors, outcome->nearest.errors, bytes) != 0;
    } else {
        memcpy(outcome->nearest.errors, pattern.errors, bytes);
        outcome->nearest.weight = outcome->radius = pattern.weight;
        outcome->is_tie = false;
    }
    /* Two patterns for one word differ by a codeword, so their weights add up to at least the
     * minimum distance. */
    outcome->is_final |= pattern.weight + outcome->radius < outcome->distance;
}

static inline Status status_of(const Outcome *outcome, Status if_nothing)
{
    return outcome->nearest.weight < 0 ? if_nothing : outcome->is_tie ? TIE : SUCCESS;
}

static void correct(const Field *f, const Alphabet *alphabet, Pattern pattern, Word word)
{
    for (const Error *error = pattern.errors; error < pattern.errors + pattern.weight; error++) {
        Label received = label_of(f, alphabet->logs[symbol_at(word, error->position)]);
        set_symbol(word, error->position, alphabet->symbols[subtract(f, received, error->value)]);
    }
}
