/*
 * The innermost loops for 64-bit ARM, on 16 bytes at a time. vector.h says what each loop does.
 *
 * Every such processor has NEON, so the compiler also uses NEON in the portable loops. The loops on
 * rows of bits therefore need no second version.
 */
#pragma once

#include <arm_neon.h>

#include "vector_portable.h"

/* Sum `vectors` registers of each row. A constant count lets the compiler keep the sums in
 * registers. */
ALWAYS_INLINE void xor_columns(uint8_t *sum, const uint8_t *table, const uint8_t *digits,
                               size_t count, size_t width, int vectors)
{
    uint8x16_t totals[8];
    for (int v = 0; v < vectors; v++)
        totals[v] = vld1q_u8(sum + 16 * v);
    for (size_t i = 0; i < count; i++, table += 16 * width)
        for (int v = 0; v < vectors; v++)
            totals[v] ^= vld1q_u8(table + digits[i] * width + 16 * v);
    for (int v = 0; v < vectors; v++)
        vst1q_u8(sum + 16 * v, totals[v]);
}

static void neon_xor_rows(uint8_t *sum, const uint8_t *table, const uint8_t *digits, size_t count,
                          size_t width)
{
    size_t start = 0;
    for (; start + 128 <= width; start += 128)
        xor_columns(sum + start, table + start, digits, count, width, 8);
    for (; start < width; start += 32)
        xor_columns(sum + start, table + start, digits, count, width, 2);
}

/* Multiply 16 labels by one element, with a look-up for each half of a byte. */
ALWAYS_INLINE uint8x16_t products_of(uint8x16_t labels, uint8x16_t low, uint8x16_t high)
{
    return vqtbl1q_u8(low, labels & vdupq_n_u8(15)) ^ vqtbl1q_u8(high, vshrq_n_u8(labels, 4));
}

ALWAYS_INLINE void combine_columns(uint8_t *sum, const Multiple *terms, size_t count, size_t start,
                                   int vectors)
{
    uint8x16_t totals[8] = {0};
    for (const Multiple *term = terms; term < terms + count; term++) {
        const uint8x16_t low = vld1q_u8(term->half_products);
        const uint8x16_t high = vld1q_u8(term->half_products + 16);
        for (int v = 0; v < vectors; v++)
            totals[v] ^= products_of(vld1q_u8(term->row + start + 16 * v), low, high);
    }
    for (int v = 0; v < vectors; v++)
        vst1q_u8(sum + start + 16 * v, totals[v]);
}

static void neon_combine_rows(uint8_t *sum, const Multiple *terms, size_t count, size_t width)
{
    size_t start = 0;
    for (; start + 128 <= width; start += 128)
        combine_columns(sum, terms, count, start, 8);
    for (; start < width; start += 32)
        combine_columns(sum, terms, count, start, 2);
}

static int neon_find_zeros(int32_t *places, const uint8_t *row, size_t count)
{
    int found = 0;
    for (size_t start = 0; start < count; start += 16) {
        /* Narrowing leaves four bits for each byte of the comparison, of which one is kept. */
        const uint16x8_t is_zero = vreinterpretq_u16_u8(vceqzq_u8(vld1q_u8(row + start)));
        uint64_t hits = vget_lane_u64(vreinterpret_u64_u8(vshrn_n_u16(is_zero, 4)), 0);
        hits &= 0x1111111111111111;
        if (count - start < 16)
            hits &= ((uint64_t)1 << 4 * (count - start)) - 1;
        for (; hits; hits &= hits - 1)
            places[found++] = (int32_t)start + __builtin_ctzll(hits) / 4;
    }
    return found;
}

static uint32_t neon_dot_residues(const OperandPair *operands, size_t count, uint32_t prime)
{
    uint64x2_t wrapped = {0}, high = {0};
    for (const OperandPair *m = operands; m < operands + count; m++) {
        const uint32_t *line = m->line, *other = (const uint32_t *)m->other + m->offset;
        for (size_t i = 0, length = m->count; i < length; i += 4) {
            const uint32x4_t a = vld1q_u32(line + i), b = vld1q_u32(other + i);
            const uint64x2_t pairs =
                vmlal_high_u32(vmull_u32(vget_low_u32(a), vget_low_u32(b)), a, b);
            wrapped += pairs;
            high = vsraq_n_u64(high, pairs, 32);
        }
    }
    return reduce_sum(vaddvq_u64(wrapped), vaddvq_u64(high), prime);
}

/* Reduce numbers below twice the prime. If a number is below the prime, the subtraction wraps
 * around, and the minimum keeps the number. */
ALWAYS_INLINE uint32x4_t reduced(uint32x4_t lanes, uint32x4_t primes)
{
    return vminq_u32(lanes, lanes - primes);
}

static void neon_add_residues(const OperandPair *operands, size_t count, uint32_t factor,
                              uint32_t prime)
{
    const uint32_t fraction = (uint32_t)(((uint64_t)factor << 32) / prime);
    const uint32x4_t primes = vdupq_n_u32(prime);
    for (const OperandPair *m = operands; m < operands + count; m++) {
        const uint32_t *line = m->line;
        uint32_t *other = (uint32_t *)m->other + m->offset;
        for (size_t i = 0, length = m->count; i < length; i += 4) {
            const uint32x4_t a = vld1q_u32(line + i);
            const uint32x4_t quotients =
                vuzp2q_u32(vreinterpretq_u32_u64(vmull_n_u32(vget_low_u32(a), fraction)),
                           vreinterpretq_u32_u64(vmull_high_n_u32(a, fraction)));
            const uint32x4_t products = vmlsq_u32(vmulq_n_u32(a, factor), quotients, primes);
            vst1q_u32(other + i, reduced(vld1q_u32(other + i) + reduced(products, primes), primes));
        }
    }
}

static void neon_dot_bytes(const OperandPair *operands, size_t count, uint32_t by_bit[8])
{
    uint32x4_t totals[8] = {0};
    for (const OperandPair *m = operands; m < operands + count; m++) {
        const uint32_t *line = m->line, *other = (const uint32_t *)m->other + m->offset;
        for (size_t i = 0, length = m->count; i < length; i += 4) {
            const uint32x4_t a = vld1q_u32(line + i), b = vld1q_u32(other + i);
            for (int bit = 0; bit < 8; bit++)
                totals[bit] ^= b & vtstq_u32(a, vdupq_n_u32(1u << bit));
        }
    }
    for (int bit = 0; bit < 8; bit++)
        by_bit[bit] = totals[bit][0] ^ totals[bit][1] ^ totals[bit][2] ^ totals[bit][3];
}

static void neon_add_bytes(const OperandPair *operands, size_t count, const uint8_t *half_products)
{
    const uint8x16_t low = vld1q_u8(half_products), high = vld1q_u8(half_products + 16);
    for (const OperandPair *m = operands; m < operands + count; m++) {
        const uint8_t *line = m->line;
        uint8_t *other = (uint8_t *)((uint32_t *)m->other + m->offset);
        for (size_t i = 0, bytes = 4 * (size_t)m->count; i < bytes; i += 16)
            vst1q_u8(other + i, vld1q_u8(other + i) ^ products_of(vld1q_u8(line + i), low, high));
    }
}

/* Return the distances in one `limb` of the WORDS_PER_BLOCK words from `start` on, as bytes. */
ALWAYS_INLINE uint8x16_t limb_distances(const Comparison *c, int limb, int planes, size_t start)
{
    uint8x16_t bits[8];
    for (int v = 0; v < 8; v++) {
        uint64x2_t differs = {0};
        for (int b = limb * planes; b < (limb + 1) * planes; b++)
            differs |=
                vdupq_n_u64(c->head[b]) ^ vld1q_u64(c->words + b * c->stride + start + 2 * v);
        bits[v] = vcntq_u8(vreinterpretq_u8_u64(differs));
    }
    return vpaddq_u8(vpaddq_u8(vpaddq_u8(bits[0], bits[1]), vpaddq_u8(bits[2], bits[3])),
                     vpaddq_u8(vpaddq_u8(bits[4], bits[5]), vpaddq_u8(bits[6], bits[7])));
}

/* Compute the distances over all limbs of the WORDS_PER_BLOCK words from `start` on, as 32-bit
 * integers. */
ALWAYS_INLINE void wide_distances(const Comparison *c, int limbs, int planes, size_t start,
                                  int *distances)
{
    uint32x4_t totals[4] = {0};
    for (int limb = 0; limb < limbs; limb++) {
        const uint8x16_t bytes = limb_distances(c, limb, planes, start);
        const uint16x8_t halves[2] = {vmovl_u8(vget_low_u8(bytes)), vmovl_high_u8(bytes)};
        for (int h = 0; h < 2; h++) {
            totals[2 * h] = vaddw_u16(totals[2 * h], vget_low_u16(halves[h]));
            totals[2 * h + 1] = vaddw_high_u16(totals[2 * h + 1], halves[h]);
        }
    }
    for (int v = 0; v < 4; v++)
        vst1q_s32(distances + 4 * v, vreinterpretq_s32_u32(totals[v]));
}

/* The sums saturate at 255, so this function is valid only for a smaller limit. */
ALWAYS_INLINE size_t neon_first_block(const Comparison *c, int limbs, int planes, size_t start,
                                      int limit)
{
    const int first_tested = first_limb_to_test(limbs, planes, limit);
    for (; start < c->count; start += WORDS_PER_BLOCK) {
        uint8x16_t distances = {0};
        bool is_near = true;
        for (int limb = 0; limb < limbs && is_near; limb++) {
            distances = vqaddq_u8(distances, limb_distances(c, limb, planes, start));
            is_near = limb < first_tested || vminvq_u8(distances) <= limit;
        }
        if (is_near)
            break;
    }
    return start;
}

static size_t neon_skip_far(const Comparison *c, size_t start, int limit)
{
    if (limit >= UINT8_MAX)
        return portable_skip_far(c, start, limit);
    return WITH_CONSTANT_SIZES(neon_first_block, c, start, limit);
}

ALWAYS_INLINE void tally_blocks(const Comparison *given, int limbs, int planes, size_t start,
                                int64_t *restrict counts)
{
    const Comparison c = *given; /* a copy, which the stores below cannot change */
    for (int distances[WORDS_PER_BLOCK]; start + WORDS_PER_BLOCK <= c.count;
         start += WORDS_PER_BLOCK) {
        wide_distances(&c, limbs, planes, start, distances);
        for (int i = 0; i < WORDS_PER_BLOCK; i++)
            counts[2 * distances[i] + i % 2]++;
    }
    tally(&c, limbs, planes, start, counts);
}

static void neon_count_distances(const Comparison *c, size_t start, int64_t *counts)
{
    WITH_CONSTANT_SIZES(tally_blocks, c, start, counts);
}

static void neon_block_distances(const Comparison *c, size_t start, int *distances)
{
    wide_distances(c, c->limbs, 1, start, distances);
}
