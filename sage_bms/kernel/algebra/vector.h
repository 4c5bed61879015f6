/*
 * The innermost loops: one interface, with a portable version and vector code behind it.
 *
 * The choice is made at run time, so one build serves every processor. A `width` is a multiple
 * of 32 bytes, and every row is allocated up to such a multiple.
 */
#pragma once

#include "vector_portable.h"

#if defined(__x86_64__)
#include "vector_avx2.h"
#elif defined(__aarch64__) && !defined(__ARM_BIG_ENDIAN)
#include "vector_neon.h"
#define HAS_NEON
#endif

typedef struct {
    /* Turn `count` bytes that are 0 or 1 into digits of four bits, the first bit lowest. */
    void (*pack_bits)(uint8_t *digits, const uint8_t *bits, size_t count);
    /* XOR into `sum` the rows table[i][digits[i]] of a table of shape [count][16][width]. */
    void (*xor_rows)(uint8_t *sum, const uint8_t *table, const uint8_t *digits, size_t count,
                     size_t width);
    /* Set `sum` to the sum of `count` multiples of rows, in characteristic 2. */
    void (*combine_rows)(uint8_t *sum, const Multiple *terms, size_t count, size_t width);
    /* List the places of the zeros among the first `count` bytes, and return their number.
     * The list must have room for one more place than that. */
    int (*find_zeros)(int32_t *places, const uint8_t *row, size_t count);
    /* The dot functions return the sum of the inner products of the operand pairs. The add
     * functions add each line, times a factor, to its partner. They work over GF(2), and modulo a
     * prime below 2^31. */
    uint32_t (*dot_bits)(const OperandPair *operands, size_t count);
    void (*add_bits)(const OperandPair *operands, size_t count);
    uint32_t (*dot_residues)(const OperandPair *operands, size_t count, uint32_t prime);
    void (*add_residues)(const OperandPair *operands, size_t count, uint32_t factor,
                         uint32_t prime);
    /* The same two operations for a field with `half_products`. `by_bit[b]` receives the sum of the
     * partner's entries at which the line has the bit b. Both are NULL on processors where the
     * tables of logarithms are faster. */
    void (*dot_bytes)(const OperandPair *operands, size_t count, uint32_t by_bit[8]);
    void (*add_bytes)(const OperandPair *operands, size_t count, const uint8_t *half_products);
    /* Skip the words from `start` on that differ from the head in more than `limit` symbols. The
     * first word within the limit is among the WORDS_PER_BLOCK words that start at the result. */
    size_t (*skip_far)(const Comparison *comparison, size_t start, int limit);
    /* Count the words from `start` on by their distance d from the head, in counts[2d] and
     * counts[2d + 1]. */
    void (*count_distances)(const Comparison *comparison, size_t start, int64_t *counts);
    /* Write the distances of the WORDS_PER_BLOCK binary words from `start` on. */
    void (*block_distances)(const Comparison *comparison, size_t start, int *distances);
    /* In a binary matrix of shape [limbs][stride], add one `row`, without its bit at `column`, to
     * the other rows that have this bit. `masks` is space for a limb of each row. */
    void (*add_row_where_set)(uint64_t *bits, size_t stride, int limbs, int rows, int row,
                              int column, uint64_t *masks);
    /* Set `sum` to the sum of `count` multiples of rows, modulo a prime below MAX_SMALL_PRIME.
     * A row has `width` bytes, and so half as many residues. */
    void (*combine_residues)(uint16_t *sum, const ResidueMultiple *terms, size_t count,
                             size_t width, uint16_t prime);
} VectorCode;

static VectorCode vector_code;
static int vector_bits; /* the register width that `choose_vector_code` has selected */

static inline size_t padded_width(size_t bytes) { return (bytes + 31) / 32 * 32; }

/* Select the best vector code that the processor supports, with registers of at most `bits` bits.
 * Return the register width, or 0 for the portable code. */
static int choose_vector_code(int bits)
{
    vector_code = (VectorCode){portable_pack_bits,    portable_xor_rows,     portable_combine_rows,
                               portable_find_zeros,   portable_dot_bits,     portable_add_bits,
                               portable_dot_residues, portable_add_residues, NULL, NULL,
                               portable_skip_far,     portable_count_distances,
                               portable_block_distances, portable_add_row_where_set,
                               portable_combine_residues};
#if defined(__x86_64__)
    if (bits < 64 || !__builtin_cpu_supports("popcnt"))
        return vector_bits = 0;
    vector_code.skip_far = popcount_skip_far;
    vector_code.count_distances = popcount_count_distances;
    vector_code.block_distances = popcount_block_distances;
    if (bits < 256 || !__builtin_cpu_supports("avx2"))
        return vector_bits = 64;
    vector_code = (VectorCode){avx2_pack_bits,    avx2_xor_rows,     avx2_combine_rows,
                               avx2_find_zeros,   avx2_dot_bits,     avx2_add_bits,
                               avx2_dot_residues, avx2_add_residues, avx2_dot_bytes,
                               avx2_add_bytes,    avx2_skip_far,     popcount_count_distances,
                               popcount_block_distances, avx2_add_row_where_set,
                               avx2_combine_residues};
    if (bits < 512 || !__builtin_cpu_supports("avx512f")
        || !__builtin_cpu_supports("avx512vpopcntdq"))
        return vector_bits = 256;
    vector_code.skip_far = avx512_skip_far;
    return vector_bits = 512;
#elif defined(HAS_NEON)
    if (bits < 128)
        return vector_bits = 0;
    vector_code = (VectorCode){portable_pack_bits, neon_xor_rows,    neon_combine_rows,
                               neon_find_zeros,   portable_dot_bits, portable_add_bits,
                               neon_dot_residues, neon_add_residues, neon_dot_bytes,
                               neon_add_bytes,    neon_skip_far,     neon_count_distances,
                               neon_block_distances, portable_add_row_where_set,
                               portable_combine_residues};
    return vector_bits = 128;
#else
    (void)bits;
    return vector_bits = 0;
#endif
}
