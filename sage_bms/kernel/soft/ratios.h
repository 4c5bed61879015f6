/*
 * A received word as log-likelihood ratios. A positive ratio means that the bit is probably 0, and
 * the absolute value of a ratio is its *reliability*.
 *
 * The *cost* of a codeword is the sum of the reliabilities at the positions where the codeword
 * differs from the signs of the ratios. Costs are always summed in the order of the positions, so
 * that the NumPy versions of the decoders get the same rounding errors.
 */
#pragma once

#include <math.h>

#include "../algebra/runtime.h"

/* A lower bound is summed in a different order than a cost. It therefore rules out a codeword only
 * if it exceeds the best cost by more than the rounding error. */
#define ROUNDING_MARGIN (1 + 1e-9)

/* Of two equally reliable positions, the later one counts as the less reliable. */
ALWAYS_INLINE bool is_weaker(const double *ratios, int32_t a, int32_t b)
{
    return fabs(ratios[a]) < fabs(ratios[b]) || (fabs(ratios[a]) == fabs(ratios[b]) && a > b);
}

/* Put `position` into the hole at `place` of a heap whose root is its most reliable position. */
static void sift_down(const double *ratios, int32_t *heap, int size, int place, int32_t position)
{
    for (int child; (child = 2 * place + 1) < size; place = child) {
        child += child + 1 < size && is_weaker(ratios, heap[child], heap[child + 1]);
        if (!is_weaker(ratios, position, heap[child]))
            break;
        heap[place] = heap[child];
    }
    heap[place] = position;
}

static void find_weakest_by_heapsort(const double *ratios, int length, int32_t *heap, int count)
{
    for (int place = count - 1; place >= 0; place--)
        sift_down(ratios, heap, count, place, place);
    for (int position = count; position < length; position++)
        if (is_weaker(ratios, position, heap[0]))
            sift_down(ratios, heap, count, 0, position);
    for (int size = count - 1; size > 0; size--) {
        const int32_t last = heap[size];
        heap[size] = heap[0];
        sift_down(ratios, heap, size, 0, last);
    }
}

/* Insertion sort takes quadratic time, but is faster than heapsort up to about this count. */
enum { MAX_INSERTION_SORT = 256 };

/* Write the `count` least reliable positions into `weakest`, sorted by `is_weaker`. */
static void find_weakest(const double *ratios, int length, int32_t *weakest, int count)
{
    if (count > MAX_INSERTION_SORT) {
        find_weakest_by_heapsort(ratios, length, weakest, count);
        return;
    }
    for (int position = length - 1, found = 0; position >= 0 && count; position--) {
        const double reliability = fabs(ratios[position]);
        if (found == count && reliability >= fabs(ratios[weakest[count - 1]]))
            continue;
        int place = found < count ? found++ : count - 1;
        for (; place && fabs(ratios[weakest[place - 1]]) > reliability; place--)
            weakest[place] = weakest[place - 1];
        weakest[place] = position;
    }
}

/* Return the cost of a codeword. `differences` is the bit mask of the positions at which the
 * codeword differs from the signs. */
static double cost_of(const double *ratios, const uint64_t *differences, int length)
{
    double cost = 0;
    for (int limb = 0; 64 * limb < length; limb++)
        for (uint64_t bits = differences[limb]; bits; bits &= bits - 1)
            cost += fabs(ratios[64 * limb + __builtin_ctzll(bits)]);
    return cost;
}

ALWAYS_INLINE void flip_bit(uint64_t *bits, int position)
{
    bits[position / 64] ^= (uint64_t)1 << position % 64;
}

ALWAYS_INLINE bool has_bit(const uint64_t *bits, int position)
{
    return bits[position / 64] >> position % 64 & 1;
}

static void write_signs(uint8_t *restrict word, const double *restrict ratios, int length)
{
    for (int position = 0; position < length; position++)
        word[position] = ratios[position] < 0;
}

static void flip_where(uint8_t *word, const uint64_t *differences, int length)
{
    for (int limb = 0; 64 * limb < length; limb++)
        for (uint64_t bits = differences[limb]; bits; bits &= bits - 1)
            word[64 * limb + __builtin_ctzll(bits)] ^= 1;
}
