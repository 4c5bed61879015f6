/*
 * Ordered-statistics decoding of a binary code (Fossorier and Lin, 1995).
 *
 * Take the most reliable information set, and re-encode its hard decisions with a few of them
 * flipped. The test patterns are ordered by their number of flips, and then with the least reliable
 * flips first. Two lower bounds skip the patterns that cannot beat the best codeword so far: the
 * cost of the flips alone, and that cost plus the least possible cost of the differences on the
 * check positions.
 */
#pragma once

#include "../algebra/information_set.h"
#include "ratios.h"

/* The working space of one thread. */
typedef struct {
    MovingSet set;
    int order;
    Watch *watch;
    const double *ratios;
    int32_t *sorted;       /* all positions, the least reliable first */
    int32_t *positions;    /* the information positions, the least reliable first */
    uint64_t *rows;        /* the check bits of their generator rows: [limbs][stride] */
    double *least_costs;   /* item m is the sum of the m least reliabilities of check positions */
    uint64_t *sums;        /* the check bits that differ after each flip: [order + 1][limbs] */
    int32_t *flips;        /* the numbers of the flipped rows: [order] */
    /* Bit masks of the positions at which the present codeword, and the best codeword so far,
     * differ from the signs. */
    uint64_t *differences, *best;
    double best_cost;
} OrderedStatistics;

static OrderedStatistics new_ordered_statistics(MovingSet set, int order, Memory *memory,
                                                Watch *watch)
{
    const size_t length = set.rows + set.checks;
    return (OrderedStatistics){set,
                               order,
                               watch,
                               NULL,
                               ALLOCATE(memory, int32_t, length),
                               ALLOCATE(memory, int32_t, set.rows),
                               ALLOCATE(memory, uint64_t, set.limbs *set.stride),
                               ALLOCATE(memory, double, set.checks + 1),
                               ALLOCATE(memory, uint64_t, (order + 1) * set.limbs),
                               ALLOCATE(memory, int32_t, order),
                               ALLOCATE(memory, uint64_t, length / 64 + 1),
                               ALLOCATE(memory, uint64_t, length / 64 + 1)};
}

/* Compute the cost of the codeword that the first `flips` flips give. Keep that codeword if it is
 * the first one, or if it costs less than the best so far. */
static void offer_pattern(OrderedStatistics *d, int flips)
{
    const MovingSet *s = &d->set;
    const int length = s->rows + s->checks;
    memset(d->differences, 0, (length / 64 + 1) * sizeof(uint64_t));
    for (int i = 0; i < flips; i++)
        flip_bit(d->differences, d->positions[d->flips[i]]);
    for (int limb = 0; limb < s->limbs; limb++)
        for (uint64_t bits = d->sums[flips * s->limbs + limb]; bits; bits &= bits - 1)
            flip_bit(d->differences, s->check_positions[64 * limb + __builtin_ctzll(bits)]);
    const double cost = cost_of(d->ratios, d->differences, length);
    if (!flips || cost < d->best_cost) {
        uint64_t *spare = d->best;
        d->best = d->differences, d->differences = spare, d->best_cost = cost;
    }
}

ALWAYS_INLINE void set_flip(OrderedStatistics *d, int place, int row)
{
    const int limbs = d->set.limbs;
    d->flips[place] = row;
    for (int limb = 0; limb < limbs; limb++)
        d->sums[(place + 1) * limbs + limb] =
            d->sums[place * limbs + limb] ^ d->rows[limb * d->set.stride + row];
}

ALWAYS_INLINE double reliability_of_row(const OrderedStatistics *d, int row)
{
    return fabs(d->ratios[d->positions[row]]);
}

ALWAYS_INLINE bool may_win(const OrderedStatistics *d, double least_cost)
{
    return least_cost < d->best_cost * ROUNDING_MARGIN;
}

/* Try each row from `first` on as the last flip. The earlier `placed` flips have the total
 * `cost`. */
static void try_last_flip(OrderedStatistics *d, int placed, int first, double cost)
{
    const MovingSet *s = &d->set;
    const Comparison c = {d->sums + placed * s->limbs, d->rows, s->rows, s->stride, s->limbs, 1};
    const double least = cost + reliability_of_row(d, first);
    int most = 0; /* the most differences on the checks that can still win; found by bisection */
    for (int too_many = s->checks + 1; most + 1 < too_many;) {
        const int middle = (most + too_many) / 2;
        *(may_win(d, least + d->least_costs[middle]) ? &most : &too_many) = middle;
    }
    stop_after(d->watch, 32 + (s->rows - first) * s->limbs);
    for (size_t row = first; (row = vector_code.skip_far(&c, row, most)) < c.count;) {
        int distances[WORDS_PER_BLOCK];
        vector_code.block_distances(&c, row, distances);
        for (int i = 0; i < WORDS_PER_BLOCK && row < c.count; i++, row++)
            if (may_win(d, cost + reliability_of_row(d, (int)row) + d->least_costs[distances[i]])) {
                set_flip(d, placed, (int)row);
                offer_pattern(d, placed + 1);
                stop_after(d->watch, s->checks);
            }
    }
}

/* Try the patterns with `left` further flips, from the row `first` on. */
static void try_flips(OrderedStatistics *d, int placed, int first, double cost, int left)
{
    for (int row = first; row + left <= d->set.rows && !d->watch->stopped; row++) {
        /* Each later flip costs at least as much as this flip. */
        if (!may_win(d, cost + left * reliability_of_row(d, row)))
            return;
        if (left == 1) {
            try_last_flip(d, placed, row, cost);
            return;
        }
        set_flip(d, placed, row);
        try_flips(d, placed + 1, row + 1, cost + reliability_of_row(d, row), left - 1);
    }
}

static void decode_by_ordered_statistics(OrderedStatistics *d, const double *ratios, uint8_t *word)
{
    MovingSet *s = &d->set;
    const int length = s->rows + s->checks;
    d->ratios = ratios;
    write_signs(word, ratios, length);
    find_weakest(ratios, length, d->sorted, length);
    move_to_last_set(s, d->sorted);
    memset(d->sums, 0, s->limbs * sizeof(uint64_t));
    for (int i = 0, row = 0, check = 0; i < length; i++) {
        const int position = d->sorted[i], place = s->places[position];
        if (place < 0) {
            d->sums[~place / 64] ^= (uint64_t)word[position] << ~place % 64;
            d->least_costs[check + 1] = d->least_costs[check] + fabs(ratios[position]);
            check++;
            continue;
        }
        for (int limb = 0; limb < s->limbs; limb++) {
            d->rows[limb * s->stride + row] = limb_of_row(s, place, limb);
            d->sums[limb] ^= -(uint64_t)word[position] & limb_of_row(s, place, limb);
        }
        d->positions[row++] = position;
    }
    offer_pattern(d, 0);
    for (int flips = 1; flips <= d->order; flips++)
        try_flips(d, 0, 0, 0, flips);
    flip_where(word, d->best, length);
    stop_after(d->watch, (int64_t)length * length * (1 + s->rows / 256));
}
