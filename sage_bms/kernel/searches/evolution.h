/*
 * The search for a light word of a binary code, on information sets that evolve from round to
 * round. distance/methods/_evolution.py explains the search, and takes the same course in Python.
 *
 * Each round is a round of the method of Lee and Brickell (1988), with messages of weight 1 and 2.
 */
#pragma once

#include "../algebra/information_set.h"

/* The sum of one or two generator rows, which are named by their information positions. For a
 * single row, `first` is -1. */
typedef struct {
    int weight, first, second;
} RowSum;

typedef struct {
    MovingSet set; /* its extra bits are the logical syndromes, if there is a subcode */
    Watch *watch;
    uint64_t random;
    int32_t *shuffled, *order; /* two permutations of all positions */
    /* the present and the lightest word, with a byte for each position */
    uint8_t *present, *best;
    uint64_t *head;            /* space for the check bits of a row */
} Evolution;

static Evolution new_evolution(MovingSet set, uint64_t seed, Memory *memory, Watch *watch)
{
    const size_t length = set.rows + set.checks;
    return (Evolution){set, watch, seed,
                       ALLOCATE(memory, int32_t, length), ALLOCATE(memory, int32_t, length),
                       ALLOCATE(memory, uint8_t, length), ALLOCATE(memory, uint8_t, length),
                       ALLOCATE(memory, uint64_t, set.limbs)};
}

/* Return a number below `bound`, by the generator SplitMix64 of Steele, Lea and Flood (2014). */
ALWAYS_INLINE int random_below(Evolution *e, int bound)
{
    uint64_t mixed = e->random += 0x9E3779B97F4A7C15;
    mixed = (mixed ^ mixed >> 30) * 0xBF58476D1CE4E5B9;
    mixed = (mixed ^ mixed >> 27) * 0x94D049BB133111EB;
    return (int)((mixed >> 32) * bound >> 32);
}

/* Shuffle the positions, and put three quarters or more of the present word's support first. */
static void next_order(Evolution *e, int weight)
{
    const int length = e->set.rows + e->set.checks;
    for (int i = 1; i < length; i++) {
        const int j = random_below(e, i + 1), other = e->shuffled[j];
        e->shuffled[j] = e->shuffled[i], e->shuffled[i] = other;
    }
    const int first = weight - random_below(e, weight / 4 + 1);
    for (int i = 0, front = 0, back = first; i < length; i++)
        e->order[e->present[e->shuffled[i]] && front < first ? front++ : back++] = e->shuffled[i];
}

/* Replace `best` by the sum of the rows `other` and `row`, if that sum is outside the subcode and
 * lighter. Of two sums with the same weight, the one with the smaller positions wins. */
ALWAYS_INLINE void consider(const MovingSet *s, RowSum *best, int weight, int other, int row)
{
    uint64_t syndrome = !s->extra_limbs;
    for (int limb = s->limbs; limb < s->limbs + s->extra_limbs; limb++)
        syndrome |= limb_of_row(s, row, limb) ^ (other < 0 ? 0 : limb_of_row(s, other, limb));
    if (!syndrome || weight > best->weight)
        return;
    const int a = other < 0 ? -1 : s->row_positions[other], b = s->row_positions[row];
    const RowSum sum = {weight, a < b ? a : b, a < b ? b : a};
    if (weight < best->weight || sum.first < best->first
        || (sum.first == best->first && sum.second < best->second))
        *best = sum;
}

/* Return the lightest sum of one or two rows whose weight is at most `limit`. If there is no such
 * sum, the positions of the result are INT32_MAX. */
static RowSum lightest_row_sum(Evolution *e, int limit)
{
    const MovingSet *s = &e->set;
    const Comparison c = {e->head, s->bits, s->rows, s->stride, s->limbs, 1};
    RowSum best = {limit, INT32_MAX, INT32_MAX};
    for (int other = -1; other < s->rows; other++) {
        const int on_set = other < 0 ? 1 : 2;
        for (int limb = 0; limb < s->limbs; limb++)
            e->head[limb] = other < 0 ? 0 : limb_of_row(s, other, limb);
        size_t row = other + 1;
        while ((row = vector_code.skip_far(&c, row, best.weight - on_set)) < c.count) {
            int weights[WORDS_PER_BLOCK];
            vector_code.block_distances(&c, row, weights);
            for (int i = 0; i < WORDS_PER_BLOCK && row < c.count; i++, row++)
                if (on_set + weights[i] <= best.weight)
                    consider(s, &best, on_set + weights[i], other, (int)row);
        }
    }
    return best;
}

static void add_row_at(const MovingSet *s, uint8_t *word, int position)
{
    word[position] = 1;
    for (int limb = 0; limb < s->limbs; limb++)
        for (uint64_t bits = limb_of_row(s, s->places[position], limb); bits; bits &= bits - 1)
            word[s->check_positions[64 * limb + __builtin_ctzll(bits)]] ^= 1;
}

/* Run at least `least` and at most `most` rounds, and return their number. Between these limits,
 * stop after `patience` rounds without progress. The search starts from the `present` word unless
 * that word is zero, and leaves the first word of the least weight in `best`. */
static int64_t evolve(Evolution *e, int64_t least, int64_t most, int patience)
{
    const int length = e->set.rows + e->set.checks, none = length + 1;
    int weight = 0, best_weight = none, idle = 0;
    int64_t rounds = 0;
    for (int i = 0; i < length; i++)
        e->shuffled[i] = i, weight += e->present[i];
    weight = weight ? weight : none;
    for (; rounds < most && (rounds < least || idle < patience); rounds++) {
        if (stop_after(e->watch, 16 * length + (int64_t)length * e->set.rows * e->set.limbs / 8))
            break;
        if (idle == patience) {
            memset(e->present, 0, length);
            weight = none;
        }
        next_order(e, weight == none ? 0 : weight);
        move_to_last_set(&e->set, e->order);
        const RowSum sum = lightest_row_sum(e, weight);
        idle = sum.weight < weight ? 0 : idle + 1;
        if (sum.second == INT32_MAX)
            continue;
        weight = sum.weight;
        memset(e->present, 0, length);
        add_row_at(&e->set, e->present, sum.second);
        if (sum.first >= 0)
            add_row_at(&e->set, e->present, sum.first);
        if (weight < best_weight) {
            memcpy(e->best, e->present, length);
            best_weight = weight;
        }
    }
    return rounds;
}
