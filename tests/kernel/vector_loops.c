/*
 * Each vector loop against the portable one, on seeded random input of awkward lengths.
 *
 * The first argument is the width of the registers to test, in bits; the status is 77 if the
 * processor lacks them.
 */
#include <stdio.h>

#ifdef STAND_IN
#include "avx512_stand_in.h"
#endif
#include "lanes/widths.h"

enum { LONGEST = 1024, TERMS = 20, STRIDE = 320, MOST_LIMBS = 9, MOST_PLANES = 3 };

static VectorCode codes[2]; /* portable, and under test */
static uint64_t state = 1;
static uint64_t noise[16 * TERMS * LONGEST / 8];

static uint64_t random_bits(void) /* Marsaglia's xorshift */
{
    state ^= state << 13, state ^= state >> 7, state ^= state << 17;
    return state;
}

static size_t below(size_t bound) { return (random_bits() >> 8) % bound; }

static size_t size(size_t largest) { return 1 + below(largest); }

static uint64_t *some_noise(void) { return noise + below(1000); }

#define BOTH(call) for (int k = 0; k < 2; k++) call
#define CHECK(condition)                                                                          \
    if (!(condition))                                                                             \
    printf("%s, line %d: %s\n", __func__, __LINE__, #condition), exit(1)
#define CHECK_SAME(results) CHECK(!memcmp(&results[0], &results[1], sizeof results[0]))

static void test_rows(void)
{
    const size_t count = size(LONGEST), width = padded_width(count), terms = size(TERMS);
    uint8_t bits[LONGEST], sparse[LONGEST], digits[TERMS], sums[2][LONGEST + 32] = {{0}};
    Multiple multiples[TERMS];
    for (size_t i = 0, period = size(40); i < LONGEST; i++)
        bits[i] = (uint8_t)below(2), sparse[i] = (uint8_t)(below(period) * 5);
    for (size_t i = 0; i < terms; i++) {
        digits[i] = (uint8_t)below(16);
        multiples[i] = (Multiple){(uint8_t *)some_noise() + i, (uint8_t *)some_noise()};
    }
    BOTH(codes[k].pack_bits(sums[k], bits, count));
    CHECK_SAME(sums);
    BOTH(codes[k].xor_rows(sums[k], (uint8_t *)noise, digits, terms, width));
    CHECK_SAME(sums);
    BOTH(codes[k].combine_rows(sums[k], multiples, terms, width));
    CHECK_SAME(sums);
    int32_t places[2][LONGEST + 1], found[2];
    BOTH(found[k] = codes[k].find_zeros(places[k], sparse, count));
    CHECK(found[0] == found[1] && !memcmp(places[0], places[1], found[0] * sizeof(int32_t)));
}

/* Two lines of labels below `bound` and, for each kind of code, the same others to pair them with. */
enum { LINE = 256, OTHER = LINE + 48 };
static _Alignas(8) uint32_t lines[2][LINE], others[2][2][OTHER];
static OperandPair pairs[2][2];

static void fill_pairs(uint64_t bound, size_t elements_per_label)
{
    memset(lines, 0, sizeof lines);
    for (int n = 0; n < 2; n++) {
        const size_t count = size(LINE), offset = below(40 * elements_per_label - 8);
        for (size_t i = 0; i < OTHER; i++)
            others[0][n][i] = others[1][n][i] = (uint32_t)(below(8) ? below(bound) : bound - 1);
        for (size_t i = 0; i < count; i++)
            lines[n][i] = (uint32_t)(below(8) ? below(bound) : bound - 1);
        BOTH(pairs[k][n] = ((OperandPair){lines[n], others[k][n],
                                          (uint32_t)(count * elements_per_label), (uint32_t)offset}));
    }
}

static void test_bits_and_residues(void)
{
    static const uint32_t primes[] = {3, 257, 65521, 1073741827, 2147483647};
    const uint32_t prime = primes[below(5)], factor = (uint32_t)below(prime);
    uint32_t products[2];
    fill_pairs((uint64_t)1 << 32, 32);
    BOTH(products[k] = codes[k].dot_bits(pairs[k], 2));
    BOTH(codes[k].add_bits(pairs[k], 2));
    CHECK_SAME(products);
    CHECK_SAME(others);
    fill_pairs(prime, 1);
    BOTH(products[k] = codes[k].dot_residues(pairs[k], 2, prime));
    BOTH(codes[k].add_residues(pairs[k], 2, factor, prime));
    CHECK_SAME(products);
    CHECK_SAME(others);
}

/* These two have no portable version, so they meet their definitions. */
static void test_bytes(void)
{
    uint32_t by_bit[2][8] = {{0}};
    uint8_t half_products[32];
    memcpy(half_products, some_noise(), 32);
    half_products[0] = half_products[16] = 0;
    fill_pairs(256, 1);
    for (const OperandPair *m = pairs[0]; m < pairs[0] + 2; m++)
        for (size_t i = 0; i < m->count; i++) {
            const uint32_t label = ((const uint32_t *)m->line)[i];
            uint32_t *other = (uint32_t *)m->other + m->offset + i;
            for (int bit = 0; bit < 8; bit++)
                by_bit[0][bit] ^= (label >> bit & 1) * *other;
            *other ^= half_products[label & 15] ^ half_products[16 + (label >> 4)];
        }
    codes[1].dot_bytes(pairs[1], 2, by_bit[1]);
    codes[1].add_bytes(pairs[1], 2, half_products);
    CHECK_SAME(by_bit);
    CHECK_SAME(others);
}

static void test_rows_of_residues(void)
{
    static const uint16_t primes[] = {3, 31, 127};
    const uint16_t prime = primes[below(3)];
    const size_t width = padded_width(size(2 * LINE)), count = size(TERMS);
    uint16_t rows[TERMS][LINE], sum[LINE];
    ResidueMultiple terms[TERMS];
    for (size_t k = 0; k < count; k++) {
        terms[k] = (ResidueMultiple){rows[k], (uint16_t)below(prime)};
        for (size_t i = 0; i < width / 2; i++)
            rows[k][i] = (uint16_t)(below(2) ? below(prime) : prime - 1u);
    }
    codes[1].combine_residues(sum, terms, count, width, prime);
    for (size_t i = 0; i < width / 2; i++) {
        uint32_t expected = 0;
        for (size_t k = 0; k < count; k++)
            expected += (uint32_t)terms[k].factor * rows[k][i];
        CHECK(sum[i] == expected % prime);
    }
}

/* A product of planes equals the product of the polynomials in one of their lanes. */
static void test_planes(void)
{
    const int m = 2 + (int)below(MAX_LANE_DEGREE - 1), limb = (int)below(2), lane = (int)below(64);
    Plane_16 planes[3][MAX_LANE_DEGREE];
    uint32_t elements[3] = {0}, product = 0;
    memcpy(planes, some_noise(), sizeof planes);
    multiply_lanes_16(m, planes[2], planes[0], planes[1]);
    for (int k = 0; k < 3; k++)
        for (int bit = 0; bit < m; bit++)
            elements[k] |= (uint32_t)(planes[k][bit][limb] >> lane & 1) << bit;
    for (int bit = m - 1; bit >= 0; bit--)
        product = product << 1 ^ (product >> (m - 1)) * lane_modulus(m) ^
                  (elements[0] >> bit & 1) * elements[1];
    CHECK(product == elements[2]);
}

static void test_distances(void)
{
    const int limbs = (int)size(MOST_LIMBS), planes = (int)size(MOST_PLANES);
    const size_t count = size(STRIDE - WORDS_PER_BLOCK), start = size(count) - 1;
    const Comparison c = {some_noise(), some_noise() + 1000, count, STRIDE, limbs, planes};
    /* A limit at the distance of some word, or just under it, tests the very edge. */
    const int limit = distance_to(&c, limbs, planes, below(count)) - (int)below(3) * limbs;
    size_t stops[2];
    BOTH(stops[k] = codes[k].skip_far(&c, start, limit));
    CHECK(stops[0] == count || (stops[1] <= stops[0] && stops[0] < stops[1] + WORDS_PER_BLOCK));
    CHECK(stops[0] < count || stops[1] + WORDS_PER_BLOCK > count);
    int64_t counts[2][2 * (64 * MOST_LIMBS + 1)] = {{0}};
    BOTH(codes[k].count_distances(&c, start, counts[k]));
    for (int d = 0; d <= 64 * limbs; d++)
        CHECK(counts[0][2 * d] + counts[0][2 * d + 1] == counts[1][2 * d] + counts[1][2 * d + 1]);
    int distances[2][WORDS_PER_BLOCK];
    const Comparison binary = {c.head, c.words, count, STRIDE, limbs, 1};
    BOTH(codes[k].block_distances(&binary, start, distances[k]));
    CHECK_SAME(distances);
}

static void test_pivot_step(void)
{
    const int limbs = (int)size(3), rows = (int)size(64);
    const int row = (int)below(rows), column = (int)below(64 * limbs);
    uint64_t matrices[2][3 * 64], masks[64], *given = some_noise();
    BOTH(memcpy(matrices[k], given, sizeof matrices[k]));
    BOTH(codes[k].add_row_where_set(matrices[k], 64, limbs, rows, row, column, masks));
    CHECK_SAME(matrices);
}

int main(int count, char **arguments)
{
    CHECK(count == 2);
    choose_vector_code(0);
    codes[0] = vector_code;
    if (choose_vector_code(atoi(arguments[1])) != atoi(arguments[1]))
        return 77;
    codes[1] = vector_code;
    for (size_t i = 0; i < sizeof noise / sizeof *noise; i++)
        noise[i] = random_bits();
    for (int round = 0; round < 5000; round++) {
        test_rows();
        test_bits_and_residues();
        if (codes[1].dot_bytes)
            test_bytes();
        test_rows_of_residues();
        test_planes();
        test_distances();
        test_pivot_step();
    }
    return 0;
}
