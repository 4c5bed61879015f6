/*
 * Queries on the relations at the end of a run. sakata/_basis.py has their Python versions.
 */
#pragma once

#include "table_run.h"

static void write_lcm(const Plane *plane, Point a, Point b, int32_t *lcm)
{
    for (int axis = 0; axis < plane->variables; axis++) {
        const int32_t first = coordinate(plane, a, axis), second = coordinate(plane, b, axis);
        lcm[axis] = first > second ? first : second;
    }
}

/* Return whether the S-polynomial of the relations with the leads `a` and `b` need not be tested,
 * because it follows from two pairs with smaller least common multiples. This is Buchberger's
 * second criterion. */
static bool follows_by_chain(const TableRun *run, Point a, Point b, const int32_t *lcm)
{
    const Plane *plane = &run->plane;
    const size_t bytes = plane->variables * sizeof(int32_t);
    for (const Relation *f = run->relations; f < run->relations + run->relation_count; f++) {
        Exponent with_a, with_b;
        if (!quotient(plane, lcm, f->lead, with_a.at))
            continue;
        write_lcm(plane, a, f->lead, with_a.at);
        write_lcm(plane, b, f->lead, with_b.at);
        if (memcmp(with_a.at, lcm, bytes) && memcmp(with_b.at, lcm, bytes))
            return true;
    }
    return false;
}

static bool is_groebner_basis(TableRun *run)
{
    Plane *plane = &run->plane;
    bool is_zero = true;
    for (Relation *f = run->relations; f < run->relations + run->relation_count; f++)
        for (Relation *g = run->relations; g < f && is_zero && !must_end(plane); g++) {
            Exponent lcm, shift;
            write_lcm(plane, f->lead, g->lead, lcm.at);
            stop_after(plane->watch, run->relation_count);
            if (follows_by_chain(run, f->lead, g->lead, lcm.at))
                continue;
            Terms difference = {0};
            quotient(plane, lcm.at, f->lead, shift.at);
            add_shifted(plane, &difference, 1, shift.at, &f->tail);
            quotient(plane, lcm.at, g->lead, shift.at);
            add_shifted(plane, &difference, negated(&plane->scalars, 1), shift.at, &g->tail);
            reduce_terms(run, &difference);
            for (int32_t row = 0; row < difference.count; row++)
                is_zero &= !difference.lines[row].length;
            free_terms(plane, &difference);
        }
    return is_zero;
}

/* Return whether the table contains the footprint shifted by `point`, and also the footprint
 * shifted by each earlier point of the same row. */
static bool holds_shifts_by(const Plane *plane, Point point)
{
    const int32_t *shift = name_of(plane, point.row);
    stop_after(plane->watch, plane->row_count);
    for (int32_t row = 0; row < plane->row_count; row++) {
        if (!plane->rows[row].width)
            continue;
        const int32_t sum = shifted_row(plane, row, shift, plane->rows[point.row].hash);
        if (sum == NO_SUCH_ROW || plane->rows[sum].solid < plane->rows[row].width + point.place)
            return false;
    }
    return true;
}

/* Return whether the table contains every sum of a point of the footprint with another such point
 * or with a corner. */
static bool holds_all_sums(const TableRun *run)
{
    const Plane *plane = &run->plane;
    for (int32_t row = 0; row < plane->row_count && !must_end(plane); row++)
        if (plane->rows[row].width
            && !holds_shifts_by(plane, (Point){row, plane->rows[row].width - 1}))
            return false;
    for (int i = 0; i < run->relation_count; i++)
        if (!holds_shifts_by(plane, run->relations[i].lead))
            return false;
    return true;
}

/* Return the normal form of a monomial, computed by repeated squaring. The array `digits`, of shape
 * [bits][variables], holds the binary digits of the exponent, with the highest digit first. The
 * caller frees the result. */
static Terms normal_form_of_power(TableRun *run, const int32_t *digits, size_t bits)
{
    Plane *plane = &run->plane;
    Terms power = {0};
    add_term(plane, &power, (Point){0, 0}, 1);
    reduce_terms(run, &power);
    for (size_t bit = 0; bit < bits; bit++, digits += plane->variables) {
        Terms square = {0};
        for (int32_t row = 0; row < power.count; row++)
            for (int32_t place = 0; place < power.lines[row].length && !must_end(plane); place++) {
                const Label coefficient = element_at(&plane->scalars, line_at(&power, row), place);
                Exponent shift;
                for (int axis = 0; axis < plane->variables; axis++)
                    shift.at[axis] = coordinate(plane, (Point){row, place}, axis) + digits[axis];
                if (coefficient)
                    add_shifted(plane, &square, coefficient, shift.at, &power);
            }
        reduce_terms(run, &square);
        free_terms(plane, &power);
        power = square;
    }
    return power;
}

/* Write the coefficients of a reduced polynomial on the footprint, row after row. */
static void write_coefficients(const Plane *plane, const Terms *terms, Label *coefficients)
{
    for (int32_t row = 0; row < terms->count; coefficients += plane->rows[row++].width)
        for (int32_t place = 0; place < terms->lines[row].length; place++)
            coefficients[place] = element_at(&plane->scalars, line_at(terms, row), place);
}
