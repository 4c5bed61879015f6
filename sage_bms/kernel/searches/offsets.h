/*
 * The search for the offset at which a shape of indices needs the fewest zeros. Each index needs
 * its whole orbit, so the total for an offset is the size of the union of the orbits that the shape
 * meets.
 *
 * The shape is cut into rows along the last axis. Moving the offset along that axis changes only
 * the two ends of each row, so the number of indices in each orbit is updated incrementally.
 */
#pragma once

#include "../algebra/transform.h"

typedef struct {
    Grid grid;
    const int32_t *orbits; /* the number of the orbit of each position */
    const int32_t *sizes;  /* the size of each orbit */
    int rows;
    const int32_t *row_starts; /* the position of the first index of each row, at offset 0 */
    const int32_t *row_lengths;
    int32_t *meetings;     /* the number of the shape's indices in each orbit; zero between uses */
    const int32_t **lines; /* scratch space: for each row, the orbits along its line of the grid */
} Shape;

static int sum_of_positions(const Grid *grid, int a, int b)
{
    int sum = 0;
    for (int axis = 0; axis < grid->axes; axis++) {
        const int order = grid->orders[axis], width = grid->strides[axis];
        sum += (a / width % order + b / width % order) % order * width;
    }
    return sum;
}

/* Return the position of the first offset with the least total. `floor` is a lower bound on the
 * total, so the search stops when it reaches that bound. */
static int best_offset(Shape *shape, Watch *watch, int64_t floor)
{
    const Grid *grid = &shape->grid;
    const int length = grid->orders[0] * grid->strides[0], order = grid->orders[grid->axes - 1];
    const int32_t *sizes = shape->sizes;
    int32_t *meetings = shape->meetings;
    int64_t least = INT64_MAX;
    int best = 0;
    for (int line = 0; line < length && least > floor; line += order) {
        int64_t total = 0;
        for (int r = 0; r < shape->rows; r++) {
            shape->lines[r] = shape->orbits + sum_of_positions(grid, line, shape->row_starts[r]);
            for (int i = 0; i < shape->row_lengths[r]; i++)
                total += meetings[shape->lines[r][i]]++ ? 0 : sizes[shape->lines[r][i]];
        }
        for (int along = 0; along < order; along++) {
            if (stop_after(watch, 2 * shape->rows))
                return best;
            if (total < least)
                least = total, best = line + along;
            for (int r = 0; r < shape->rows; r++) {
                const int end = along + shape->row_lengths[r];
                const int leaving = shape->lines[r][along];
                const int entering = shape->lines[r][end < order ? end : end - order];
                total -= (--meetings[leaving] == 0) * sizes[leaving];
                total += (meetings[entering]++ == 0) * sizes[entering];
            }
        }
        /* After a full period, the shape is back at the start of the line. */
        for (int r = 0; r < shape->rows; r++)
            for (int i = 0; i < shape->row_lengths[r]; i++)
                meetings[shape->lines[r][i]] = 0;
    }
    return best;
}
