/*
 * The innermost loops, on 32 bytes at a time. vector.h says what each does.
 *
 * Only these functions are compiled for AVX2, or for the population counts of single words and of
 * AVX-512. Each runs only if the processor has what it needs.
 */
#pragma once

#include <immintrin.h>

#include "vector_portable.h"

#define AVX2 static __attribute__((target("avx2")))
#define LOAD(address) _mm256_loadu_si256((const __m256i *)(address))
#define STORE(address, value) _mm256_storeu_si256((__m256i *)(address), value)

AVX2 void avx2_pack_bits(uint8_t *digits, const uint8_t *bits, size_t count)
{
    const __m256i weights = _mm256_set1_epi32(0x08040201), ones = _mm256_set1_epi16(1);
    /* Packing works inside each half of a register; this puts the groups back in order. */
    const __m256i order = _mm256_setr_epi32(0, 4, 1, 5, 2, 6, 3, 7);
    for (; count >= 128; count -= 128, bits += 128, digits += 32) {
        __m256i sums[4];
        for (int i = 0; i < 4; i++)
            sums[i] = _mm256_madd_epi16(_mm256_maddubs_epi16(LOAD(bits + 32 * i), weights), ones);
        __m256i bytes = _mm256_packus_epi16(_mm256_packus_epi32(sums[0], sums[1]),
                                            _mm256_packus_epi32(sums[2], sums[3]));
        STORE(digits, _mm256_permutevar8x32_epi32(bytes, order));
    }
    portable_pack_bits(digits, bits, count);
}

/* Sum `vectors` registers of each row. A constant count lets the compiler keep the sums in
 * registers. */
AVX2 inline __attribute__((always_inline)) void xor_columns(uint8_t *sum, const uint8_t *table,
                                                            const uint8_t *digits, size_t count,
                                                            size_t width, int vectors)
{
    __m256i totals[4];
    for (int v = 0; v < vectors; v++)
        totals[v] = LOAD(sum + 32 * v);
#pragma GCC unroll 4
    for (size_t i = 0; i < count; i++, table += 16 * width)
        for (int v = 0; v < vectors; v++)
            totals[v] = _mm256_xor_si256(totals[v], LOAD(table + digits[i] * width + 32 * v));
    for (int v = 0; v < vectors; v++)
        STORE(sum + 32 * v, totals[v]);
}

AVX2 void avx2_xor_rows(uint8_t *sum, const uint8_t *table, const uint8_t *digits, size_t count,
                        size_t width)
{
    size_t start = 0;
    if (width == 32) { /* a constant width saves the multiplication in each address */
        xor_columns(sum, table, digits, count, 32, 1);
        return;
    }
    for (; start + 128 <= width; start += 128)
        xor_columns(sum + start, table + start, digits, count, width, 4);
    if (width - start == 96)
        xor_columns(sum + start, table + start, digits, count, width, 3);
    else if (width - start == 64)
        xor_columns(sum + start, table + start, digits, count, width, 2);
    else if (width - start == 32)
        xor_columns(sum + start, table + start, digits, count, width, 1);
}

/* A byte shuffle is a look-up in a table of 16, so two of them map 32 bytes. */
AVX2 inline __m256i low_halves(__m256i table, __m256i bytes)
{
    return _mm256_shuffle_epi8(table, _mm256_and_si256(bytes, _mm256_set1_epi8(15)));
}

AVX2 inline __m256i high_halves(__m256i table, __m256i bytes)
{
    return low_halves(table, _mm256_srli_epi16(bytes, 4));
}

AVX2 inline __m256i table_at(const uint8_t *entries)
{
    return _mm256_broadcastsi128_si256(_mm_loadu_si128((const __m128i *)entries));
}

AVX2 inline __attribute__((always_inline)) void
combine_columns(uint8_t *sum, const Multiple *terms, size_t count, size_t start, int vectors)
{
    __m256i totals[8] = {0};
    for (const Multiple *term = terms; term < terms + count; term++) {
        const __m256i low = table_at(term->half_products);
        const __m256i high = table_at(term->half_products + 16);
        for (int v = 0; v < vectors; v++) {
            __m256i bytes = LOAD(term->row + start + 32 * v);
            __m256i products = _mm256_xor_si256(low_halves(low, bytes), high_halves(high, bytes));
            totals[v] = _mm256_xor_si256(totals[v], products);
        }
    }
    for (int v = 0; v < vectors; v++)
        STORE(sum + start + 32 * v, totals[v]);
}

AVX2 void avx2_combine_rows(uint8_t *sum, const Multiple *terms, size_t count, size_t width)
{
    size_t start = 0;
    for (; start + 256 <= width; start += 256)
        combine_columns(sum, terms, count, start, 8);
    for (; start + 64 <= width; start += 64)
        combine_columns(sum, terms, count, start, 2);
    if (start < width)
        combine_columns(sum, terms, count, start, 1);
}

/* Few blocks of 32 bytes have more zeros than this, so this many are handled without a branch. */
enum { ZEROS_WITHOUT_BRANCH = 3 };

AVX2 int avx2_find_zeros(int32_t *places, const uint8_t *row, size_t count)
{
    const __m256i zero = _mm256_setzero_si256();
    int found = 0;
    for (size_t start = 0; start < count; start += 32) {
        uint32_t hits = (uint32_t)_mm256_movemask_epi8(_mm256_cmpeq_epi8(LOAD(row + start), zero));
        if (count - start < 32)
            hits &= (1u << (count - start)) - 1;
        /* Writing a position that may be discarded is cheaper than an unpredictable branch. */
        for (int i = 0; i < ZEROS_WITHOUT_BRANCH; i++, hits &= hits - 1) {
            places[found] = (int32_t)start + __builtin_ctzll(hits | (uint64_t)1 << 32);
            found += hits != 0;
        }
        for (; hits; hits &= hits - 1)
            places[found++] = (int32_t)start + __builtin_ctz(hits);
    }
    return found;
}

AVX2 void avx2_combine_residues(uint16_t *sum, const ResidueMultiple *terms, size_t count,
                                size_t width, uint16_t prime)
{
    sum_of_residues(sum, terms, count, width, prime);
}

AVX2 uint32_t avx2_dot_bits(const OperandPair *operands, size_t count)
{
    return dot_of_bits(operands, count);
}

AVX2 void avx2_add_bits(const OperandPair *operands, size_t count) { sum_of_bits(operands, count); }

AVX2 inline uint64_t sum_of_lanes(__m256i lanes)
{
    return (uint64_t)lanes[0] + (uint64_t)lanes[1] + (uint64_t)lanes[2] + (uint64_t)lanes[3];
}

AVX2 inline __m256i odd_lanes(__m256i lanes) { return _mm256_srli_epi64(lanes, 32); }

AVX2 uint32_t avx2_dot_residues(const OperandPair *operands, size_t count, uint32_t prime)
{
    __m256i wrapped = {0}, high = {0};
    for (const OperandPair *m = operands; m < operands + count; m++) {
        const uint32_t *line = m->line, *other = (const uint32_t *)m->other + m->offset;
        for (size_t i = 0, length = m->count; i < length; i += 8) {
            const __m256i a = LOAD(line + i), b = LOAD(other + i);
            const __m256i pairs = _mm256_add_epi64(_mm256_mul_epu32(a, b),
                                                   _mm256_mul_epu32(odd_lanes(a), odd_lanes(b)));
            wrapped = _mm256_add_epi64(wrapped, pairs);
            high = _mm256_add_epi64(high, odd_lanes(pairs));
        }
    }
    return reduce_sum(sum_of_lanes(wrapped), sum_of_lanes(high), prime);
}

/* Reduce numbers below twice the prime. If a number is below the prime, the subtraction wraps
 * around, and the minimum keeps the number. */
AVX2 inline __m256i reduced(__m256i lanes, __m256i primes)
{
    return _mm256_min_epu32(lanes, _mm256_sub_epi32(lanes, primes));
}

AVX2 void avx2_add_residues(const OperandPair *operands, size_t count, uint32_t factor,
                            uint32_t prime)
{
    const __m256i fraction = _mm256_set1_epi64x((int64_t)(((uint64_t)factor << 32) / prime));
    const __m256i factors = _mm256_set1_epi32((int)factor), primes = _mm256_set1_epi32((int)prime);
    for (const OperandPair *m = operands; m < operands + count; m++) {
        const uint32_t *line = m->line;
        uint32_t *other = (uint32_t *)m->other + m->offset;
        for (size_t i = 0, length = m->count; i < length; i += 8) {
            const __m256i a = LOAD(line + i);
            const __m256i quotients = _mm256_blend_epi32(odd_lanes(_mm256_mul_epu32(a, fraction)),
                                                         _mm256_mul_epu32(odd_lanes(a), fraction),
                                                         0xAA);
            const __m256i products = _mm256_sub_epi32(_mm256_mullo_epi32(a, factors),
                                                      _mm256_mullo_epi32(quotients, primes));
            const __m256i sums = _mm256_add_epi32(LOAD(other + i), reduced(products, primes));
            STORE(other + i, reduced(sums, primes));
        }
    }
}

AVX2 void avx2_dot_bytes(const OperandPair *operands, size_t count, uint32_t by_bit[8])
{
    __m256i totals[8] = {0};
    for (const OperandPair *m = operands; m < operands + count; m++) {
        const uint32_t *line = m->line, *other = (const uint32_t *)m->other + m->offset;
        for (size_t i = 0, length = m->count; i < length; i += 8) {
            const __m256i a = LOAD(line + i), b = LOAD(other + i);
            for (int bit = 0; bit < 8; bit++)
                totals[bit] ^= b & _mm256_srai_epi32(_mm256_slli_epi32(a, 31 - bit), 31);
        }
    }
    for (int bit = 0; bit < 8; bit++) {
        const __m256i pairs = totals[bit] ^ odd_lanes(totals[bit]);
        by_bit[bit] = (uint32_t)(pairs[0] ^ pairs[1] ^ pairs[2] ^ pairs[3]);
    }
}

AVX2 void avx2_add_bytes(const OperandPair *operands, size_t count, const uint8_t *half_products)
{
    const __m256i low = table_at(half_products), high = table_at(half_products + 16);
    for (const OperandPair *m = operands; m < operands + count; m++) {
        const uint32_t *line = m->line;
        uint32_t *other = (uint32_t *)m->other + m->offset;
        for (size_t i = 0, length = m->count; i < length; i += 8) {
            const __m256i a = LOAD(line + i);
            STORE(other + i, LOAD(other + i) ^ low_halves(low, a) ^ high_halves(high, a));
        }
    }
}

#define POPCOUNT static __attribute__((target("popcnt")))

POPCOUNT size_t popcount_skip_far(const Comparison *c, size_t start, int limit)
{
    return WITH_CONSTANT_SIZES(first_near, c, start, limit);
}

POPCOUNT void popcount_count_distances(const Comparison *c, size_t start, int64_t *counts)
{
    WITH_CONSTANT_SIZES(tally, c, start, counts);
}

POPCOUNT void popcount_block_distances(const Comparison *c, size_t start, int *distances)
{
    distances_in_block(c, start, distances);
}

AVX2 void avx2_add_row_where_set(uint64_t *bits, size_t stride, int limbs, int rows, int row,
                                 int column, uint64_t *masks)
{
    pivot_step(bits, stride, limbs, rows, row, column, masks);
}

/* Bits are counted by byte shuffles (Muła, Kurz and Lemire, 2018), and one test serves a block. */
AVX2 inline __attribute__((always_inline)) size_t
avx2_first_block(const Comparison *c, int limbs, int planes, size_t start, int limit)
{
    static const uint8_t bits_in[16] = {0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4};
    const __m256i table = table_at(bits_in), zero = {0}, limits = _mm256_set1_epi64x(limit);
    const int first_tested = first_limb_to_test(limbs, planes, limit);
    for (; start < c->count; start += WORDS_PER_BLOCK) {
        __m256i distances[4] = {0};
        bool is_near = true;
        for (int limb = 0; limb < limbs && is_near; limb++) {
            for (int v = 0; v < 4; v++) {
                __m256i differs = zero;
                for (int b = limb * planes; b < (limb + 1) * planes; b++)
                    differs |= _mm256_set1_epi64x((int64_t)c->head[b])
                               ^ LOAD(c->words + b * c->stride + start + 4 * v);
                const __m256i bytes =
                    _mm256_add_epi8(low_halves(table, differs), high_halves(table, differs));
                distances[v] = _mm256_add_epi64(distances[v], _mm256_sad_epu8(bytes, zero));
            }
            if (limb < first_tested)
                continue;
            const __m256i least = _mm256_min_epi32(_mm256_min_epi32(distances[0], distances[1]),
                                                   _mm256_min_epi32(distances[2], distances[3]));
            is_near = _mm256_movemask_epi8(_mm256_cmpgt_epi64(least, limits)) != -1;
        }
        if (is_near)
            break;
    }
    return start;
}

AVX2 size_t avx2_skip_far(const Comparison *c, size_t start, int limit)
{
    return WITH_CONSTANT_SIZES(avx2_first_block, c, start, limit);
}

#ifndef AVX512 /* a test runs this loop without the instructions */
#define AVX512 static __attribute__((target("avx512f,avx512vpopcntdq")))
#endif

AVX512 inline __attribute__((always_inline)) size_t
avx512_first_block(const Comparison *c, int limbs, int planes, size_t start, int limit)
{
    const __m512i zero = _mm512_setzero_si512(), limits = _mm512_set1_epi64(limit);
    const int first_tested = first_limb_to_test(limbs, planes, limit);
    for (; start < c->count; start += WORDS_PER_BLOCK) {
        __m512i distances[2] = {zero, zero};
        bool is_near = true;
        for (int limb = 0; limb < limbs && is_near; limb++) {
            for (int v = 0; v < 2; v++) {
                __m512i differs = zero;
                for (int b = limb * planes; b < (limb + 1) * planes; b++)
                    differs |= _mm512_set1_epi64((int64_t)c->head[b])
                               ^ _mm512_loadu_si512(c->words + b * c->stride + start + 8 * v);
                distances[v] = _mm512_add_epi64(distances[v], _mm512_popcnt_epi64(differs));
            }
            if (limb < first_tested)
                continue;
            is_near = _mm512_cmple_epi64_mask(_mm512_min_epi64(distances[0], distances[1]), limits);
        }
        if (is_near)
            break;
    }
    return start;
}

AVX512 size_t avx512_skip_far(const Comparison *c, size_t start, int limit)
{
    return WITH_CONSTANT_SIZES(avx512_first_block, c, start, limit);
}
