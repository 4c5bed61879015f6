/*
 * The innermost loops, in portable C. vector.h says what each does.
 */
#pragma once

#include "runtime.h"

/* A row of labels times a field element. The element is given by its part of the Field's table
 * `half_products`. */
typedef struct {
    const uint8_t *row;
    const uint8_t *half_products;
} Multiple;

/* A row of residues modulo a small prime, times a residue. */
typedef struct {
    const uint16_t *row;
    uint16_t factor;
} ResidueMultiple;

/* Below this prime, a 16-bit sum has room for at least four products between two reductions. */
enum { MAX_SMALL_PRIME = 128 };

/*
 * A `line` of `count` > 0 elements, paired with the elements of `other` from `offset` on. Elements
 * are bits in 64-bit limbs, or labels of 32 bits. A loop may read on to the end of a register, so
 * the line is padded with zeros to a whole limb or to eight labels, and `other` is followed by
 * SPARE_BYTES.
 */
typedef struct {
    const void *line;
    void *other;
    uint32_t count, offset;
} OperandPair;

enum { SPARE_BYTES = 32 };

static void portable_pack_bits(uint8_t *restrict digits, const uint8_t *restrict bits, size_t count)
{
    for (size_t i = 0; i < count / 4; i++, bits += 4)
        digits[i] = bits[0] | bits[1] << 1 | bits[2] << 2 | bits[3] << 3;
    if (count % 4) {
        digits[count / 4] = 0;
        for (size_t i = 0; i < count % 4; i++)
            digits[count / 4] |= bits[i] << i;
    }
}

static void portable_xor_rows(uint8_t *restrict sum, const uint8_t *restrict table,
                           const uint8_t *restrict digits, size_t count, size_t width)
{
    for (size_t start = 0; start < width; start += 32) {
        uint64_t total[4], row[4];
        memcpy(total, sum + start, sizeof total);
        for (size_t i = 0; i < count; i++) {
            memcpy(row, table + (16 * i + digits[i]) * width + start, sizeof row);
            for (int j = 0; j < 4; j++)
                total[j] ^= row[j];
        }
        memcpy(sum + start, total, sizeof total);
    }
}

static void portable_combine_rows(uint8_t *restrict sum, const Multiple *terms, size_t count,
                               size_t width)
{
    memset(sum, 0, width);
    for (const Multiple *term = terms; term < terms + count; term++) {
        const uint8_t *low = term->half_products, *high = low + 16, *row = term->row;
        for (size_t i = 0; i < width; i++)
            sum[i] ^= low[row[i] & 15] ^ high[row[i] >> 4];
    }
}

typedef uint16_t Residues __attribute__((vector_size(32), aligned(2), may_alias));
typedef uint32_t WideResidues __attribute__((vector_size(64)));

/* Sum `vectors` registers of each row, from the entry `start` on. A constant number of registers
 * lets the compiler keep the sums in them. */
ALWAYS_INLINE void sum_residue_columns(uint16_t *sum, const ResidueMultiple *terms, size_t count,
                                       size_t start, int vectors, uint16_t prime)
{
    const size_t per_reduction = (65535 - 2 * prime) / ((prime - 1) * (prime - 1));
    const uint32_t reciprocal = 65536 / prime;
    Residues totals[4] = {0};
    for (size_t i = 0; i < count;) {
        for (size_t end = count - i < per_reduction ? count : i + per_reduction; i < end; i++)
            for (int v = 0; v < vectors; v++)
                totals[v] += ((const Residues *)(terms[i].row + start))[v] * terms[i].factor;
        /* Barrett's estimate of the quotient is low by at most 1, so less than 2p remains. */
        for (int v = 0; v < vectors; v++) {
            const WideResidues quotients =
                __builtin_convertvector(totals[v], WideResidues) * reciprocal >> 16;
            totals[v] -= __builtin_convertvector(quotients, Residues) * prime;
        }
    }
    for (int v = 0; v < vectors; v++) {
        /* Subtracting the prime sets the top bit exactly if the total is already reduced. */
        const Residues difference = totals[v] - prime;
        ((Residues *)(sum + start))[v] = difference + (difference >> 15) * prime;
    }
}

ALWAYS_INLINE void sum_of_residues(uint16_t *sum, const ResidueMultiple *terms, size_t count,
                                   size_t width, uint16_t prime)
{
    size_t start = 0;
    for (; start + 64 <= width / 2; start += 64)
        sum_residue_columns(sum, terms, count, start, 4, prime);
    for (; start + 32 <= width / 2; start += 32)
        sum_residue_columns(sum, terms, count, start, 2, prime);
    if (start < width / 2)
        sum_residue_columns(sum, terms, count, start, 1, prime);
}

static void portable_combine_residues(uint16_t *sum, const ResidueMultiple *terms, size_t count,
                                      size_t width, uint16_t prime)
{
    sum_of_residues(sum, terms, count, width, prime);
}

static int portable_find_zeros(int32_t *restrict places, const uint8_t *restrict row, size_t count)
{
    int found = 0;
    for (size_t i = 0; i < count; i++)
        if (!row[i])
            places[found++] = (int32_t)i;
    return found;
}

/* The compiler vectorizes the next two functions, for the instruction set of their caller. */
ALWAYS_INLINE uint32_t dot_of_bits(const OperandPair *operands, size_t count)
{
    uint64_t total = 0;
    for (const OperandPair *m = operands; m < operands + count; m++) {
        const uint64_t *line = m->line, *other = (const uint64_t *)m->other + m->offset / 64;
        const unsigned shift = m->offset % 64;
        for (size_t i = 0, limbs = (m->count + 63) / 64; i < limbs; i++)
            total ^= line[i] & (other[i] >> shift | other[i + 1] << 1 << (63 - shift));
    }
    return (uint32_t)__builtin_parityll(total);
}

ALWAYS_INLINE void sum_of_bits(const OperandPair *operands, size_t count)
{
    for (const OperandPair *m = operands; m < operands + count; m++) {
        const uint64_t *restrict line = m->line;
        uint64_t *restrict other = (uint64_t *)m->other + m->offset / 64;
        const unsigned shift = m->offset % 64;
        const size_t limbs = (m->count + 63) / 64;
        other[0] ^= line[0] << shift;
        for (size_t i = 1; i < limbs; i++)
            other[i] ^= line[i] << shift | line[i - 1] >> 1 >> (63 - shift);
        other[limbs] ^= line[limbs - 1] >> 1 >> (63 - shift);
    }
}

static uint32_t portable_dot_bits(const OperandPair *operands, size_t count)
{
    return dot_of_bits(operands, count);
}

static void portable_add_bits(const OperandPair *operands, size_t count)
{
    sum_of_bits(operands, count);
}

/* Reduce a sum of products modulo a prime. The sum is given by its value modulo 2^64, and by the
 * sum of the high halves of the products. */
static inline uint32_t reduce_sum(uint64_t wrapped, uint64_t high, uint32_t prime)
{
    const uint64_t low = wrapped - (high << 32);
    return (uint32_t)(((high % prime << 32) + low % prime) % prime);
}

static uint32_t portable_dot_residues(const OperandPair *operands, size_t count, uint32_t prime)
{
    uint64_t wrapped = 0, high = 0;
    for (const OperandPair *m = operands; m < operands + count; m++) {
        const uint32_t *line = m->line, *other = (const uint32_t *)m->other + m->offset;
        for (size_t i = 0; i < m->count; i++) {
            const uint64_t product = (uint64_t)line[i] * other[i];
            wrapped += product, high += product >> 32;
        }
    }
    return reduce_sum(wrapped, high, prime);
}

/* This uses Shoup's multiplication. The ratio factor / prime is precomputed as a multiple of 2^-32,
 * which gives each quotient with an error of at most 1. */
static void portable_add_residues(const OperandPair *operands, size_t count, uint32_t factor,
                                  uint32_t prime)
{
    const uint64_t fraction = ((uint64_t)factor << 32) / prime;
    for (const OperandPair *m = operands; m < operands + count; m++) {
        const uint32_t *restrict line = m->line;
        uint32_t *restrict other = (uint32_t *)m->other + m->offset;
        for (size_t i = 0, length = m->count; i < length; i++) {
            const uint32_t product =
                line[i] * factor - (uint32_t)(line[i] * fraction >> 32) * prime;
            const uint32_t sum = other[i] + (product >= prime ? product - prime : product);
            other[i] = sum >= prime ? sum - prime : sum;
        }
    }
}

/*
 * An array of words that are compared with one `head`. Symbols are stored in bit planes: a limb of
 * plane b holds bit b of 64 labels. A loop may read up to WORDS_PER_BLOCK words past `count`.
 */
typedef struct {
    const uint64_t *head;  /* [limbs][planes] */
    const uint64_t *words; /* [limbs][planes][stride] */
    size_t count, stride;
    int limbs, planes;
} Comparison;

enum { WORDS_PER_BLOCK = 16 };

/* Constant sizes let the compiler unroll a loop, so the most common sizes get their own copies. */
#define WITH_CONSTANT_SIZES(loop, c, ...)                                                         \
    ((c)->limbs == 1 && (c)->planes == 1   ? loop(c, 1, 1, __VA_ARGS__)                           \
     : (c)->limbs == 2 && (c)->planes == 1 ? loop(c, 2, 1, __VA_ARGS__)                           \
     : (c)->limbs == 1 && (c)->planes == 2 ? loop(c, 1, 2, __VA_ARGS__)                           \
     : (c)->planes == 1                    ? loop(c, (c)->limbs, 1, __VA_ARGS__)                  \
                                           : loop(c, (c)->limbs, (c)->planes, __VA_ARGS__))

/* The vector code abandons a block as soon as all its words exceed the limit. Testing this too
 * early wastes time, so return the first limb at which the test is likely to succeed. Each limb
 * adds about 26 to the distance of the nearest of 16 random binary words, and about 36 over larger
 * fields. */
ALWAYS_INLINE int first_limb_to_test(int limbs, int planes, int limit)
{
    const int limb = limit / (planes == 1 ? 26 : 36);
    return limb < limbs ? limb : limbs - 1;
}

ALWAYS_INLINE int distance_to(const Comparison *c, int limbs, int planes, size_t word)
{
    int distance = 0;
    for (int limb = 0; limb < limbs; limb++) {
        uint64_t differs = 0;
        for (int b = limb * planes; b < (limb + 1) * planes; b++)
            differs |= c->head[b] ^ c->words[b * c->stride + word];
        distance += __builtin_popcountll(differs);
    }
    return distance;
}

ALWAYS_INLINE size_t first_near(const Comparison *c, int limbs, int planes, size_t start, int limit)
{
    while (start < c->count && distance_to(c, limbs, planes, start) > limit)
        start++;
    return start;
}

/* Most words have one of a few distances. Two counters for each distance halve the stalls on one
 * counter. */
ALWAYS_INLINE void tally(const Comparison *given, int limbs, int planes, size_t start,
                         int64_t *restrict counts)
{
    const Comparison c = *given; /* a copy, which the stores below cannot change */
    for (; start + 1 < c.count; start += 2) {
        counts[2 * distance_to(&c, limbs, planes, start)]++;
        counts[2 * distance_to(&c, limbs, planes, start + 1) + 1]++;
    }
    if (start < c.count)
        counts[2 * distance_to(&c, limbs, planes, start)]++;
}

static size_t portable_skip_far(const Comparison *c, size_t start, int limit)
{
    return WITH_CONSTANT_SIZES(first_near, c, start, limit);
}

static void portable_count_distances(const Comparison *c, size_t start, int64_t *counts)
{
    WITH_CONSTANT_SIZES(tally, c, start, counts);
}

ALWAYS_INLINE void distances_in_block(const Comparison *c, size_t start, int *restrict distances)
{
    memset(distances, 0, WORDS_PER_BLOCK * sizeof(int));
    for (int limb = 0; limb < c->limbs; limb++)
        for (int i = 0; i < WORDS_PER_BLOCK; i++)
            distances[i] +=
                __builtin_popcountll(c->head[limb] ^ c->words[limb * c->stride + start + i]);
}

static void portable_block_distances(const Comparison *c, size_t start, int *distances)
{
    distances_in_block(c, start, distances);
}

/* The compiler turns this into vector code too. */
ALWAYS_INLINE void pivot_step(uint64_t *restrict bits, size_t stride, int limbs, int rows, int row,
                              int column, uint64_t *restrict masks)
{
    const size_t count = ((size_t)rows + 7) / 8 * 8;
    for (size_t i = 0; i < count; i++)
        masks[i] = -(bits[column / 64 * stride + i] >> column % 64 & 1);
    masks[row] = 0;
    for (int limb = 0; limb < limbs; limb++, bits += stride) {
        const uint64_t added = bits[row] & ~((uint64_t)(limb == column / 64) << column % 64);
        for (size_t i = 0; added && i < count; i++)
            bits[i] ^= masks[i] & added;
    }
}

static void portable_add_row_where_set(uint64_t *bits, size_t stride, int limbs, int rows, int row,
                                       int column, uint64_t *masks)
{
    pivot_step(bits, stride, limbs, rows, row, column, masks);
}
