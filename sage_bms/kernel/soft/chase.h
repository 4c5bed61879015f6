/*
 * Chase's second decoder (1972). It flips the least reliable signs in every possible way, decodes
 * each of these test words with a hard decoder, and returns the first codeword of the least cost.
 *
 * Two rules skip test words without changing the result. First, a test word within the unique
 * decoding radius of the best codeword would only decode to that codeword again. Second, the search
 * ends as soon as the minimum distance shows that no other codeword can cost less.
 */
#pragma once

#include "../decoding/outcome.h"
#include "ratios.h"

/* The working space of one thread. */
typedef struct {
    int length, positions;
    int distance, radius; /* a lower bound on the minimum distance, and the hard decoder's radius */
    Status (*search)(void *context, Word word); /* the hard decoder, which fills the `outcome` */
    /* Tells the hard decoder that the next test word differs from the previous one at a
     * position. */
    void (*note_flip)(void *context, size_t position);
    void *context;
    const Outcome *outcome;
    int32_t *weakest;             /* the positions, with the least reliable first: [length] */
    /* Bit masks of the positions at which the present codeword, and the best codeword so far,
     * differ from the signs. */
    uint64_t *differences, *best;
} Chase;

/* Return whether no other codeword can cost less than the best one, which differs from the signs at
 * `count` positions. Any other codeword differs from the signs in at least `distance - count`
 * further positions. Only the first `known` items of `weakest` have been computed. */
static bool is_likeliest(const Chase *c, const double *ratios, double cost, int count, int known)
{
    double least = 0;
    for (int i = 0; i < known && count < c->distance; i++)
        if (!has_bit(c->best, c->weakest[i]))
            least += fabs(ratios[c->weakest[i]]), count++;
    return cost * ROUNDING_MARGIN <= least;
}

static void flip_weakest(const Chase *c, uint8_t *word, uint64_t pattern)
{
    for (; pattern; pattern &= pattern - 1)
        word[c->weakest[__builtin_ctzll(pattern)]] ^= 1;
}

/* Write the decoded codeword to `word`. If no test word can be decoded, `word` holds the signs. */
static Status decode_by_chase(Chase *c, const double *ratios, uint8_t *word)
{
    const int wanted = c->distance > c->positions ? c->distance : c->positions;
    const int known = wanted < c->length ? wanted : c->length, limbs = c->length / 64 + 1;
    const int near = 2 * c->radius < c->distance ? c->radius : (c->distance - 1) / 2;
    write_signs(word, ratios, c->length);
    find_weakest(ratios, c->length, c->weakest, known);
    bool is_found = false;
    double best_cost = 0;
    uint64_t best_pattern = 0; /* the differences of the best codeword on the flipped positions */
    int best_others = 0;       /* the number of its differences on all other positions */
    for (uint64_t pattern = 0, tested = 0; !(pattern >> c->positions); pattern++) {
        if (is_found && best_others + __builtin_popcountll(pattern ^ best_pattern) <= near)
            continue;
        for (uint64_t bits = pattern ^ tested; bits; bits &= bits - 1)
            c->note_flip(c->context, c->weakest[__builtin_ctzll(bits)]);
        tested = pattern;
        flip_weakest(c, word, pattern);
        const Status status = c->search(c->context, (Word){word, false});
        flip_weakest(c, word, pattern);
        if (status == INTERRUPTED)
            return status;
        if (status != SUCCESS)
            continue;
        memset(c->differences, 0, limbs * sizeof(uint64_t));
        for (uint64_t bits = pattern; bits; bits &= bits - 1)
            flip_bit(c->differences, c->weakest[__builtin_ctzll(bits)]);
        for (int i = 0; i < c->outcome->nearest.weight; i++)
            flip_bit(c->differences, c->outcome->nearest.errors[i].position);
        const double cost = cost_of(ratios, c->differences, c->length);
        if (is_found && cost >= best_cost)
            continue;
        uint64_t *spare = c->best;
        c->best = c->differences, c->differences = spare;
        is_found = true, best_cost = cost, best_pattern = 0;
        int count = 0;
        for (int limb = 0; limb < limbs; limb++)
            count += __builtin_popcountll(c->best[limb]);
        for (int i = 0; i < c->positions; i++)
            best_pattern |= (uint64_t)has_bit(c->best, c->weakest[i]) << i;
        best_others = count - __builtin_popcountll(best_pattern);
        if (is_likeliest(c, ratios, cost, count, known))
            break;
    }
    if (is_found)
        flip_where(word, c->best, c->length);
    return is_found ? SUCCESS : NOTHING_NEAR;
}
