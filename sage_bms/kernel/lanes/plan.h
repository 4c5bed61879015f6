/*
 * The tables and the working space of the bit-sliced pass. pass.h describes that pass, and
 * decoding/bms/_lanes.py builds the tables.
 */
#pragma once

#include "../algebra/runtime.h"

enum { MAX_LANE_DEGREE = 16 };

/* The lanes compute in GF(2^m) modulo this irreducible polynomial, whatever modulus the user chose.
 * It has as few terms as possible, since each term costs m - 1 operations in every product. */
ALWAYS_INLINE uint32_t lane_modulus(int m)
{
    const uint32_t moduli[MAX_LANE_DEGREE + 1] = {
        0, 0, 0x7, 0xB, 0x13, 0x25, 0x43, 0x83, 0x11B, 0x203, 0x409, 0x805, 0x1009, 0x201B, 0x4021,
        0x8003, 0x1002B};
    return moduli[m];
}

/* A BitMap computes this many outputs together, so that their sums stay in registers. */
enum { OUTPUTS_AT_ONCE = 8 };

/*
 * A fixed matrix over GF(2), which is applied by the method of the four Russians. The inputs are
 * cut into groups of `group_bits`, and all sums within each group are tabulated. An output is then
 * the sum of one table entry from each group on which it depends.
 */
typedef struct {
    int inputs, outputs, group_bits; /* `outputs` is a multiple of OUTPUTS_AT_ONCE */
    const int32_t *counts;           /* for each block of outputs, the number of its groups */
    const uint16_t *lookups;         /* the table entries, by block, then by group and output */
} BitMap;

static inline size_t table_entries(const BitMap *map)
{
    return (size_t)((map->inputs + map->group_bits - 1) / map->group_bits) << map->group_bits;
}

/*
 * The array has the indices (x, y), with y = 0 in one variable. Its entries are stored by their
 * total degree x + y, which is below 2 * cap, and then by y, which is below 2 * rows.
 */
typedef struct {
    int radius;       /* the most errors that are accepted in a word */
    int cap;          /* the largest total degree of a leading monomial */
    int rows;         /* the number of polynomials: one for each exponent of y up to the cap */
    int tested_rows;  /* the first polynomials, whose common zeros are taken as the errors */
    int least_errors; /* a block that corrects fewer errors is slower than the exact decoder */
    const uint8_t *is_known; /* for each entry, whether it follows from the syndromes */
    BitMap to_entries;       /* from the packed syndromes to the known entries */
    /* A polynomial is evaluated in two stages. `to_lines` maps its coefficients to the inputs of
     * `along_line` for each of the `lines`. That map gives `tests` bits for each point of a line,
     * which are all zero at a zero of the polynomial. */
    BitMap to_lines, along_line;
    int lines, points_per_line, tests;
    const int32_t *positions; /* of shape [lines][points_per_line] */
} LanePlan;

/*
 * The working space of one thread. A *plane* is a vector register with one bit of each word, and a
 * field element takes m planes. Each `void` pointer below is an array of planes.
 */
typedef struct {
    const LanePlan *plan;
    Watch *watch;
    int m;
    size_t length, image_bytes;
    uint8_t *images; /* the packed syndromes of the words, of shape [lanes][image_bytes] */
    void *syndromes; /* the same bits as planes */
    void *sums;      /* the table of a BitMap */
    void *entries;   /* elements, of shape [2 * cap][2 * rows] */
    /* For each row j, the polynomial f_j in the shape [cap + 1][rows], and the auxiliary polynomial
     * g_j in the shape [2 * cap][rows]. run.h explains the two indices. */
    void *polynomials, *auxiliaries;
    void *footprint;     /* of shape [rows][2 * cap + 1]: the lanes in which (x, j) is a point */
    void *discrepancies; /* an element for each row */
    void *scratch;       /* space for two polynomials, two rows of the footprint and the masks */
    int32_t *degrees;    /* for each row, the largest total degree of its lead in any lane */
    void *on_lines, *values; /* the outputs of `to_lines` and `along_line` */
    void *nonzero;           /* for each position, the lanes in which it is no common zero */
} LaneSpace;

/* 64 lanes of a plane. */
typedef uint64_t Limb __attribute__((may_alias));

ALWAYS_INLINE int smaller(int a, int b) { return a < b ? a : b; }

ALWAYS_INLINE size_t polynomial_planes(const LaneSpace *space)
{
    return (size_t)(space->plan->cap + 1) * space->plan->rows * space->m;
}
