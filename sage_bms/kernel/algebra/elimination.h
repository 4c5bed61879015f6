/*
 * Gaussian elimination on a matrix of labels, for error values and for systematic forms.
 */
#pragma once

#include "field.h"

/*
 * Bring a matrix of shape [rows][columns] into reduced echelon form, and return its rank. The
 * columns of the pivots are stored in `pivots`. The array `row_logs` is scratch space for one row.
 */
static int echelonize(const Field *f, Watch *watch, Label *matrix, size_t rows, size_t columns,
                      int32_t *pivots, Log *row_logs)
{
    size_t rank = 0;
    for (size_t column = 0; column < columns && rank < rows; column++) {
        size_t found = rank, rest = columns - column;
        while (found < rows && !matrix[found * columns + column])
            found++;
        if (found == rows)
            continue;
        Label *source = matrix + found * columns + column, *top = matrix + rank * columns + column;
        const Log scale = inverse(f, f->log[source[0]]);
        for (size_t j = 0; j < rest; j++) {
            Label scaled = product(f, scale, f->log[source[j]]);
            source[j] = top[j];
            top[j] = scaled;
            row_logs[j] = f->log[scaled];
        }
        for (size_t i = 0; i < rows; i++) {
            Label *row = matrix + i * columns + column;
            if (i != rank && row[0])
                add_multiple(f, row, opposite(f, f->log[row[0]]), row_logs, rest);
        }
        pivots[rank++] = (int32_t)column;
        if (stop_after(watch, rows * rest))
            break;
    }
    return (int)rank;
}

/* Bring a binary matrix of shape [rows][limbs], with 64 columns in each limb, into reduced echelon
 * form, and return its rank. The columns of the pivots are stored in `pivots`. */
static int echelonize_bits(Watch *watch, uint64_t *matrix, size_t rows, size_t limbs,
                           int32_t *pivots)
{
    size_t rank = 0;
    for (size_t column = 0; column < 64 * limbs && rank < rows; column++) {
        const size_t first = column / 64;
        const uint64_t bit = (uint64_t)1 << column % 64;
        size_t found = rank;
        while (found < rows && !(matrix[found * limbs + first] & bit))
            found++;
        if (found == rows)
            continue;
        uint64_t *top = matrix + rank * limbs, *source = matrix + found * limbs;
        for (size_t j = first; j < limbs; j++) {
            const uint64_t limb = source[j];
            source[j] = top[j];
            top[j] = limb;
        }
        for (uint64_t *row = matrix; row < matrix + rows * limbs; row += limbs)
            if (row != top && row[first] & bit)
                for (size_t j = first; j < limbs; j++)
                    row[j] ^= top[j];
        pivots[rank++] = (int32_t)column;
        if (stop_after(watch, rows * (limbs - first)))
            break;
    }
    return (int)rank;
}
