/*
 * The error values, computed from the entries in the footprint.
 *
 * The monomials of the footprint are a basis of the functions on the error positions, so the
 * entries at these monomials give a square linear system for the error values. If the monomials are
 * the powers of one variable, the system is a Vandermonde system, which the method of Björck and
 * Pereyra solves in quadratic time.
 */
#pragma once

#include "../algebra/elimination.h"
#include "positions.h"

/* The working space of one thread. */
typedef struct {
    Label *values; /* the error value at each position that passed the sieve */
    Label *system; /* the augmented matrix: [points][points + 1] */
    Label *nodes;
    Log *row_logs;
    int32_t *pivots;
} Solver;

static Solver new_solver(size_t points, Memory *memory)
{
    return (Solver){ALLOCATE(memory, Label, points),
                    allocate_uninitialised(memory, points * (points + 1) * sizeof(Label)),
                    ALLOCATE(memory, Label, points), ALLOCATE(memory, Log, points + 1),
                    ALLOCATE(memory, int32_t, points)};
}

/* Return the key of the variable whose powers make up the footprint, or 0 if there is none. */
static Key only_variable(const Run *run)
{
    Key all = 0;
    for (int m = 0; m < run->now.size; m++)
        all |= run->footprint_keys[m];
    for (int j = 0; j < run->plan.variables; j++) {
        Key variable = variable_key(&run->plan, j);
        if (all && all % variable == 0 && all / variable >> (run->plan.key_bits - 1) == 0)
            return variable;
    }
    return 0;
}

/* Solve Σ_j v[j] nodes[j]^i = w[i] for all i below `size`, and overwrite w with the solution v.
 * Return false if two nodes are equal. */
static bool solve_vandermonde(const Field *field, Watch *watch, Label *w, const Label *nodes,
                              int size)
{
    const Field f = *field;
    for (int k = 0; k < size - 1 && !stop_after(watch, size); k++) {
        const Log node = f.log[nodes[k]];
        for (int i = size - 1; i > k; i--)
            w[i] = subtract(&f, w[i], product(&f, node, f.log[w[i - 1]]));
    }
    for (int k = size - 1; k > 0 && !stop_after(watch, 2 * size); k--) {
        for (int i = k; i < size; i++) {
            const Label difference = subtract(&f, nodes[i], nodes[i - k]);
            if (!difference)
                return false;
            w[i] = product(&f, f.log[w[i]], inverse(&f, f.log[difference]));
        }
        for (int i = k - 1; i < size - 1; i++)
            w[i] = subtract(&f, w[i], w[i + 1]);
    }
    return true;
}

static bool solve_system(const Checks *checks, const Monomials *monomials, const Run *run,
                         const int32_t *positions, Solver *solver)
{
    const Field *f = &run->field;
    const size_t size = run->now.size, width = size + 1;
    for (size_t m = 0; m < size; m++) {
        Label *equation = solver->system + m * width;
        for (size_t j = 0; j < size; j++)
            equation[j] = label_of(f, value_at(checks, monomials, run->footprint[m], positions[j]));
        equation[size] = label_of(f, run->table[run->footprint[m]]);
    }
    size_t rank =
        echelonize(f, run->watch, solver->system, size, width, solver->pivots, solver->row_logs);
    for (size_t j = 0; j < size; j++)
        solver->values[j] = solver->system[j * width + size];
    return rank == size && (!size || solver->pivots[size - 1] == (int32_t)size - 1);
}

/* Store the error values at the `positions` in `solver->values`. The value at an erased position
 * may be zero. Without erasures, the errors of a binary code are all 1 and need no computation. */
static Status find_values(const Checks *checks, const Monomials *monomials, const Run *run,
                          const int32_t *positions, Solver *solver)
{
    const Field *f = &run->field;
    const int size = run->now.size;
    if (checks->alphabet.size == 2 && run->now.spanned == size) {
        for (int j = 0; j < size; j++)
            solver->values[j] = 1;
        return SUCCESS;
    }
    const Key variable = only_variable(run);
    for (int j = 0; variable && j < size; j++) {
        Row first_power = row_of(&run->plan, variable);
        Row power_j = row_of(&run->plan, j * variable);
        solver->nodes[j] = label_of(f, value_at(checks, monomials, first_power, positions[j]));
        solver->values[j] = label_of(f, run->table[power_j]);
    }
    if (variable ? !solve_vandermonde(f, run->watch, solver->values, solver->nodes, size)
                 : !solve_system(checks, monomials, run, positions, solver))
        return WRONG_NUMBER_OF_ZEROS;
    for (int j = 0; j < size; j++) {
        Log scale = check_at(checks, monomials->offset, positions[j]);
        if (is_zero(f, scale))
            return VALUES_OUTSIDE_FIELD;
        solver->values[j] = product(f, f->log[solver->values[j]], inverse(f, scale));
        if (checks->alphabet.symbols[solver->values[j]] < 0)
            return VALUES_OUTSIDE_FIELD;
    }
    return SUCCESS;
}
