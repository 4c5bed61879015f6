/*
 * The discrete Fourier transform on a grid: the values of a polynomial at all points α^z.
 *
 * Long abelian codes use it for syndromes, for the search for error positions, and for encoding.
 * The axes are transformed one after another, each on whole slices at a time. For each axis the
 * cheapest of three methods is used: summing over the few nonzero input slices, computing only the
 * few wanted output slices, or the mixed-radix FFT of Cooley and Tukey.
 */
#pragma once

#include "field.h"

typedef struct {
    int axes;
    const int32_t *orders;
    const int32_t *strides; /* the size of a slice across each axis */
    const Log *roots;
} Grid;

/* The working space of one thread. Each array is as long as the grid. */
typedef struct {
    const Field *field;
    Watch *watch;
    Label *copy;
    Log *logs;
} TransformSpace;

static TransformSpace new_transform_space(const Field *f, const Grid *grid, Memory *memory,
                                          Watch *watch)
{
    size_t length = (size_t)grid->orders[0] * grid->strides[0];
    return (TransformSpace){f, watch, allocate_uninitialised(memory, length * sizeof(Label)),
                            allocate_uninitialised(memory, length * sizeof(Log))};
}

static size_t least_prime_factor(size_t n)
{
    for (size_t p = 2; p * p <= n; p++)
        if (n % p == 0)
            return p;
    return n;
}

static size_t sum_of_prime_factors(size_t n)
{
    size_t sum = 0;
    for (size_t p; n > 1; n /= p)
        sum += p = least_prime_factor(n);
    return sum;
}

static inline bool is_wanted(const uint8_t *wanted, size_t slice, size_t width)
{
    return !wanted
           || (width == 1 ? wanted[slice] : memchr(wanted + slice * width, 1, width) != NULL);
}

/* sum = Σ_i ratio^i * slices[i] */
ALWAYS_INLINE void sum_slices(const Field *field, Label *sum, Log ratio, const Log *slices,
                              size_t count, size_t width)
{
    const Field f = *field;
    Log factor = LOG_OF_ONE;
    if (width == 1) {
        Label total = 0;
        for (size_t i = 0; i < count; i++, factor = unit_product(&f, factor, ratio))
            total = add(&f, total, product(&f, factor, slices[i]));
        *sum = total;
        return;
    }
    memset(sum, 0, width * sizeof(Label));
    for (size_t i = 0; i < count; i++, factor = unit_product(&f, factor, ratio))
        add_multiple(&f, sum, factor, slices + i * width, width);
}

/* Transform `count` slices of `width` labels, whose starts are `step` labels apart in `in`. The
 * `root` has the order `count`. */
static void mixed_radix(TransformSpace *space, Label *out, const Label *in, size_t count,
                        size_t step, size_t width, Log root)
{
    const Field *f = space->field;
    const size_t radix = least_prime_factor(count), rest = count / radix;
    for (size_t j = 0; j < radix; j++)
        if (rest == 1)
            memcpy(out + j * width, in + j * step, width * sizeof(Label));
        else
            mixed_radix(space, out + j * rest * width, in + j * step, rest, step * radix, width,
                        power(f, root, radix));
    const Log turn = power(f, root, rest);
    Log start = LOG_OF_ONE;
    for (size_t k = 0; k < rest; k++, start = unit_product(f, start, root)) {
        for (size_t j = 0; j < radix; j++)
            take_logs(f, space->logs + j * width, out + (j * rest + k) * width, width);
        Log ratio = start;
        for (size_t j = 0; j < radix; j++, ratio = unit_product(f, ratio, turn)) {
            if (stop_after(space->watch, radix * width))
                return;
            sum_slices(f, out + (j * rest + k) * width, ratio, space->logs, radix, width);
        }
    }
}

/* Transform along one axis by the definition, skipping the slices that are zero. Each nonzero slice
 * adds a geometric progression of its multiples to the slices of the result. */
static void from_nonzero_slices(TransformSpace *space, Label *data, size_t order, size_t width,
                                Log root)
{
    const Field f = *space->field;
    memcpy(space->copy, data, order * width * sizeof(Label));
    memset(data, 0, order * width * sizeof(Label));
    for (size_t i = 0; i < order; i++) {
        size_t used = extent(space->copy + i * width, width);
        if (!used || stop_after(space->watch, order * used))
            continue;
        take_logs(&f, space->logs, space->copy + i * width, used);
        Log ratio = power(&f, root, i), factor = LOG_OF_ONE;
        if (width == 1)
            for (size_t z = 0; z < order; z++, factor = unit_product(&f, factor, ratio))
                data[z] = add(&f, data[z], product(&f, factor, space->logs[0]));
        else
            for (size_t z = 0; z < order; z++, factor = unit_product(&f, factor, ratio))
                add_multiple(&f, data + z * width, factor, space->logs, used);
    }
}

/*
 * Transform `data` in place, along `axis` and all later axes. If `backward` is set, the inverses of
 * the roots are used. Afterwards, only the values at which the mask `wanted` is 1 are correct. If
 * `wanted` is NULL, all values are computed.
 */
static void transform(TransformSpace *space, const Grid *grid, int axis, Label *data,
                      const uint8_t *wanted, bool backward)
{
    const Field *f = space->field;
    const size_t order = grid->orders[axis], width = grid->strides[axis];
    const Log root = backward ? inverse(f, grid->roots[axis]) : grid->roots[axis];
    size_t nonzero_slices = 0, wanted_slices = 0;
    for (size_t i = 0; i < order; i++) {
        nonzero_slices += extent(data + i * width, width) > 0;
        wanted_slices += is_wanted(wanted, i, width);
    }
    if (!nonzero_slices || stop_after(space->watch, order * width))
        return;
    /* Each method takes about this many passes over the data. The FFT has the largest overhead. */
    const size_t fast_passes = 2 * sum_of_prime_factors(order);
    if (nonzero_slices <= wanted_slices && nonzero_slices <= fast_passes) {
        from_nonzero_slices(space, data, order, width, root);
    } else if (wanted_slices <= fast_passes) {
        take_logs(f, space->logs, data, order * width);
        for (size_t z = 0; z < order; z++)
            if (is_wanted(wanted, z, width) && !stop_after(space->watch, order * width))
                sum_slices(f, data + z * width, power(f, root, z), space->logs, order, width);
    } else {
        memcpy(space->copy, data, order * width * sizeof(Label));
        mixed_radix(space, data, space->copy, order, width, width, root);
    }
    for (size_t z = 0; axis + 1 < grid->axes && z < order; z++)
        if (is_wanted(wanted, z, width))
            transform(space, grid, axis + 1, data + z * width, wanted ? wanted + z * width : NULL,
                      backward);
}
