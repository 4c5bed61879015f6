/*
 * Arithmetic on planes: fixed matrices over GF(2), and products in GF(2^m).
 *
 * pass.h includes this file once for each register width, so it has no include guard.
 */

typedef uint64_t Plane __attribute__((vector_size(PLANE_BYTES), may_alias));

LANES_INLINE bool any_lane(Plane plane)
{
    uint64_t all = 0;
    UNROLLED for (int limb = 0; limb < PLANE_BYTES / 8; limb++)
        all |= plane[limb];
    return all != 0;
}

/* In the lanes `where`, replace `count` planes by those of `from`. */
LANES_INLINE void copy_where(Plane *to, Plane where, const Plane *from, size_t count)
{
    for (size_t i = 0; i < count; i++)
        to[i] ^= (to[i] ^ from[i]) & where;
}

LANES_FUNCTION void apply_bit_map(const BitMap *map, const Plane *in, Plane *out, Plane *sums)
{
    const int group_bits = map->group_bits;
    Plane *group = sums;
    for (int first = 0; first < map->inputs; first += group_bits, group += 1 << group_bits) {
        group[0] = (Plane){0};
        for (int k = 0; k < group_bits && first + k < map->inputs; k++) {
            const Plane input = in[first + k];
            Plane *upper = group + (1 << k);
#pragma GCC unroll 4
            for (int low = 0; low < 1 << k; low++)
                upper[low] = group[low] ^ input;
        }
    }
    const uint16_t *lookups = map->lookups;
    for (int block = 0, blocks = map->outputs / OUTPUTS_AT_ONCE; block < blocks; block++) {
        Plane totals[OUTPUTS_AT_ONCE] = {0};
        for (int left = map->counts[block]; left; left--, lookups += OUTPUTS_AT_ONCE)
            UNROLLED for (int j = 0; j < OUTPUTS_AT_ONCE; j++)
                totals[j] ^= sums[lookups[j]];
        UNROLLED for (int j = 0; j < OUTPUTS_AT_ONCE; j++)
            *out++ = totals[j];
    }
}

/* Transpose each of the 64 by 64 bit matrices that one limb of 64 planes forms. */
LANES_FUNCTION void transpose_limbs(Plane *planes)
{
    uint64_t mask = 0xFFFFFFFF;
    for (int step = 32; step; step /= 2, mask ^= mask << step)
        for (int i = 0; i < 64; i = (i + step + 1) & ~step) {
            const Plane moved = (planes[i] >> step ^ planes[i + step]) & mask;
            planes[i] ^= moved << step;
            planes[i + step] ^= moved;
        }
}

/* The degree m must be a constant here, so that the compiler unrolls every loop over the bits. */
LANES_INLINE void add_products_of_degree(int m, Plane *sum, const Plane *a, const Plane *b,
                                         int count, ptrdiff_t a_step, ptrdiff_t b_step)
{
    Plane wide[2 * MAX_LANE_DEGREE - 1];
    UNROLLED for (int k = 0; k < 2 * m - 1; k++)
        wide[k] = k < m ? sum[k] : (Plane){0};
    for (int term = 0; term < count; term++) {
        const Plane *left = a + term * a_step, *right = b + term * b_step;
        UNROLLED for (int i = 0; i < m; i++)
            UNROLLED for (int j = 0; j < m; j++)
                wide[i + j] ^= left[i] & right[j];
    }
    UNROLLED for (int k = 2 * m - 2; k >= m; k--)
        UNROLLED for (int i = 0; i < m; i++)
            if (lane_modulus(m) >> i & 1)
                wide[k - m + i] ^= wide[k];
    UNROLLED for (int k = 0; k < m; k++)
        sum[k] = wide[k];
}

/* Add to `sum` the products of `count` pairs of elements, which lie a step of planes apart. */
LANES_FUNCTION __attribute__((noinline)) void add_products(int m, Plane *sum, const Plane *a,
                                                           const Plane *b, int count,
                                                           ptrdiff_t a_step, ptrdiff_t b_step)
{
#define DEGREE(constant)                                                                           \
    case constant:                                                                                 \
        add_products_of_degree(constant, sum, a, b, count, a_step, b_step);                        \
        break;
    switch (m) {
        DEGREE(2) DEGREE(3) DEGREE(4) DEGREE(5) DEGREE(6) DEGREE(7) DEGREE(8) DEGREE(9) DEGREE(10)
        DEGREE(11) DEGREE(12) DEGREE(13) DEGREE(14) DEGREE(15) DEGREE(16)
    }
#undef DEGREE
}

/* The product may overwrite one of its factors. */
LANES_FUNCTION void multiply_lanes(int m, Plane *result, const Plane *a, const Plane *b)
{
    Plane sum[MAX_LANE_DEGREE];
    memset(sum, 0, m * sizeof(Plane));
    add_products(m, sum, a, b, 1, 0, 0);
    memcpy(result, sum, m * sizeof(Plane));
}

/* The inverse is the power 2^m - 2 = 2 + 4 + ... + 2^(m - 1). Zero gives zero. */
LANES_FUNCTION void invert_lanes(int m, Plane *result, const Plane *a)
{
    Plane square[MAX_LANE_DEGREE];
    multiply_lanes(m, square, a, a);
    memcpy(result, square, m * sizeof(Plane));
    for (int i = 2; i < m; i++) {
        multiply_lanes(m, square, square, square);
        multiply_lanes(m, result, result, square);
    }
}
