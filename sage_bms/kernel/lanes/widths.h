/*
 * Compiles planes.h and run.h once for each register width, and chooses among the copies.
 *
 * The portable copy has 16-byte planes, which the compiler maps to SSE2 on x86-64 and to NEON on
 * ARM. Every name in the two files gets the width as a suffix, by the macros below.
 */
#pragma once

#include "../algebra/vector.h"
#include "plan.h"

#define JOINED(name, bytes) name##_##bytes
#define SUFFIXED(name, bytes) JOINED(name, bytes)
#define Plane SUFFIXED(Plane, PLANE_BYTES)
#define any_lane SUFFIXED(any_lane, PLANE_BYTES)
#define copy_where SUFFIXED(copy_where, PLANE_BYTES)
#define apply_bit_map SUFFIXED(apply_bit_map, PLANE_BYTES)
#define transpose_limbs SUFFIXED(transpose_limbs, PLANE_BYTES)
#define add_products_of_degree SUFFIXED(add_products_of_degree, PLANE_BYTES)
#define add_products SUFFIXED(add_products, PLANE_BYTES)
#define multiply_lanes SUFFIXED(multiply_lanes, PLANE_BYTES)
#define invert_lanes SUFFIXED(invert_lanes, PLANE_BYTES)
#define entry_at SUFFIXED(entry_at, PLANE_BYTES)
#define polynomial_at SUFFIXED(polynomial_at, PLANE_BYTES)
#define auxiliary_at SUFFIXED(auxiliary_at, PLANE_BYTES)
#define footprint_row SUFFIXED(footprint_row, PLANE_BYTES)
#define find_discrepancy SUFFIXED(find_discrepancy, PLANE_BYTES)
#define update_row SUFFIXED(update_row, PLANE_BYTES)
#define update_pair SUFFIXED(update_pair, PLANE_BYTES)
#define step_lanes SUFFIXED(step_lanes, PLANE_BYTES)
#define walk_lanes SUFFIXED(walk_lanes, PLANE_BYTES)
#define evaluate_lanes SUFFIXED(evaluate_lanes, PLANE_BYTES)
#define locate_in_lanes SUFFIXED(locate_in_lanes, PLANE_BYTES)

#define UNROLLED _Pragma("GCC unroll 32")
#define LANES_FUNCTION static PLANE_TARGET
#define LANES_INLINE ALWAYS_INLINE PLANE_TARGET

#define PLANE_BYTES 16
#define PLANE_TARGET
#include "planes.h"
#include "run.h"
#undef PLANE_BYTES
#undef PLANE_TARGET

#if defined(__x86_64__)
#define PLANE_BYTES 32
#define PLANE_TARGET __attribute__((target("avx2")))
#include "planes.h"
#include "run.h"
#undef PLANE_BYTES
#undef PLANE_TARGET

#define PLANE_BYTES 64
#define PLANE_TARGET __attribute__((target("avx512f")))
#include "planes.h"
#include "run.h"
#undef PLANE_BYTES
#undef PLANE_TARGET
#endif

typedef struct {
    size_t plane_bytes;
    void (*locate)(const LaneSpace *space);
} LaneCode;

/* Return the copy that fits the vector code in use. */
static LaneCode lane_code(void)
{
#if defined(__x86_64__)
    if (vector_bits >= 512)
        return (LaneCode){64, locate_in_lanes_64};
    if (vector_bits >= 256)
        return (LaneCode){32, locate_in_lanes_32};
#endif
    return (LaneCode){16, locate_in_lanes_16};
}
