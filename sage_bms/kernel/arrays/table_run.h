/*
 * The Berlekamp-Massey-Sakata algorithm on a table (Sakata, 1988 and 1990). As in Bernal and Simón
 * (2024), a polynomial passes a test if the table lacks an entry that the test needs.
 *
 * Unlike decoding/sakata.h, this code needs no bound on the footprint. A short table has several
 * minimal sets of relations, and the trace that Python records must end in the set that the user
 * was given. Therefore this code makes every choice in the same way as sakata/_engine.py.
 */
#pragma once

#include "../decoding/outcome.h"
#include "terms.h"

typedef struct {
    Point lead;
    Terms tail;        /* all terms but the leading one, whose coefficient is 1 */
    Label discrepancy; /* the discrepancy at the present index; 0 if the test passed */
    bool is_changed;   /* whether the present step has created or changed the relation */
} Relation;

/* An auxiliary polynomial: an earlier relation that failed at the index lead + `span`. */
typedef struct {
    Point span;
    Terms terms;
    Label scale; /* minus the inverse of its discrepancy */
} TableAuxiliary;

typedef struct {
    Plane plane;
    int64_t size, capacity; /* the size of the footprint, and the largest size allowed */
    int64_t marks;
    Relation *relations;    /* sorted by increasing lead */
    /* The relations whose leads have just joined the footprint, sorted in the same way. */
    Relation *absorbed;
    TableAuxiliary *auxiliaries;     /* the set G of the paper, with the newest first */
    int32_t *grown;         /* the rows in which the footprint has just grown */
    int32_t relation_count, absorbed_count, auxiliary_count, grown_count;
    int32_t relation_room, absorbed_room, auxiliary_room, grown_room;
} TableRun;

static void start_table_run(TableRun *run)
{
    if (RESERVE(&run->plane.heap, run->relations, run->relation_room, 1))
        run->relation_count = 1; /* the zeroed first relation is the polynomial 1 */
}

static void free_table_run(TableRun *run)
{
    for (int i = 0; i < run->relation_count; i++)
        free_terms(&run->plane, &run->relations[i].tail);
    for (int i = 0; i < run->absorbed_count; i++)
        free_terms(&run->plane, &run->absorbed[i].tail);
    for (int i = 0; i < run->auxiliary_count; i++)
        free_terms(&run->plane, &run->auxiliaries[i].terms);
    free(run->relations);
    free(run->absorbed);
    free(run->auxiliaries);
    free(run->grown);
    free_plane(&run->plane);
}

/* Reduce `terms` to its normal form. Each step cancels the greatest term outside the footprint.
 * Among the relations whose leads divide that term, the step uses the one with the least lead. */
static void reduce_terms(TableRun *run, Terms *terms)
{
    Plane *plane = &run->plane;
    while (!must_end(plane)) {
        Point top = {NO_SUCH_ROW};
        for (int32_t row = 0; row < terms->count; row++) {
            Line *line = terms->lines + row;
            line->length = trimmed(&plane->scalars, line_at(terms, row), line->length);
            const Point last = {row, line->length - 1};
            if (last.place >= plane->rows[row].width
                && (top.row == NO_SUCH_ROW || comes_before(plane, top, last)))
                top = last;
        }
        if (top.row == NO_SUCH_ROW)
            return;
        Exponent exponent, shift;
        write_point(plane, top, exponent.at);
        Relation *divisor = run->relations;
        while (!quotient(plane, exponent.at, divisor->lead, shift.at))
            divisor++;
        const Scalars *s = &plane->scalars;
        const Label factor = negated(s, element_at(s, line_at(terms, top.row), top.place));
        add_element(s, line_at(terms, top.row), top.place, factor);
        add_shifted(plane, terms, factor, shift.at, &divisor->tail);
    }
}

typedef enum { UNTESTED, CONFIRMED, REFUTED } Finding;

/* Compute the discrepancy of a relation at an entry, and merge the outcome with the earlier finding
 * `found`. */
static Finding test_relation(Plane *plane, Relation *f, const int32_t *index, Label value,
                             Finding found)
{
    Exponent shift;
    Label sum;
    f->discrepancy = 0;
    stop_after(plane->watch, 1);
    if (!quotient(plane, index, f->lead, shift.at)
        || !apply_to_table(plane, &f->tail, shift.at, &sum))
        return found;
    f->discrepancy = plus(&plane->scalars, value, sum);
    return f->discrepancy || found == REFUTED ? REFUTED : CONFIRMED;
}

/* Add the divisors of `span` to the footprint. Fail if the footprint exceeds its capacity. */
static Status cover(TableRun *run, const int32_t *span)
{
    Plane *plane = &run->plane;
    const int last = plane->variables - 1;
    Exponent name = ORIGIN;
    for (int axis = 0; axis >= 0;) {
        const int32_t number = make_row(plane, name.at);
        if (number == NO_SUCH_ROW
            || !RESERVE(&plane->heap, run->grown, run->grown_room, run->grown_count + 1))
            return INTERRUPTED;
        PlaneRow *row = plane->rows + number;
        if (row->width <= span[last]) {
            if (row->width == row->old_width)
                run->grown[run->grown_count++] = number;
            run->size += span[last] + 1 - row->width;
            row->width = span[last] + 1;
        }
        if (run->size > run->capacity)
            return FOOTPRINT_TOO_LARGE;
        for (axis = last - 1; axis >= 0 && ++name.at[axis] > span[axis]; axis--)
            name.at[axis] = 0;
    }
    return SUCCESS;
}

/* Return whether the new points of the footprint are symmetric: a point is new exactly if `index`
 * minus that point is new. The symmetry can fail only if a hole in the table has hidden a
 * discrepancy. */
static bool grew_symmetrically(const TableRun *run, const int32_t *index)
{
    const Plane *plane = &run->plane;
    const int32_t end = index[plane->variables - 1] + 1;
    for (int i = 0; i < run->grown_count; i++) {
        Exponent mirrored;
        quotient(plane, index, (Point){run->grown[i], 0}, mirrored.at);
        const int32_t number = find_row(plane, mirrored.at);
        const PlaneRow *row = plane->rows + run->grown[i];
        if (number == NO_SUCH_ROW || plane->rows[number].old_width != end - row->width
            || plane->rows[number].width != end - row->old_width)
            return false;
    }
    return true;
}

/* If the first point outside the footprint on a row is a new corner, create a relation for it. */
static void offer_corner(TableRun *run, int32_t *name)
{
    Plane *plane = &run->plane;
    const int32_t width = width_at(plane, name);
    for (int axis = 0; axis < plane->variables - 1; axis++)
        if (name[axis]) {
            name[axis]--;
            const int32_t below = width_at(plane, name);
            name[axis]++;
            if (below <= width)
                return;
        }
    const Point corner = {make_row(plane, name), width};
    if (corner.row == NO_SUCH_ROW || plane->rows[corner.row].mark == run->marks
        || !RESERVE(&plane->heap, run->relations, run->relation_room, run->relation_count + 1))
        return;
    plane->rows[corner.row].mark = run->marks;
    Relation *slot = run->relations + run->relation_count++;
    for (; slot > run->relations && comes_before(plane, corner, slot[-1].lead); slot--)
        slot[0] = slot[-1];
    *slot = (Relation){corner, .is_changed = true};
}

/* Set aside the relations whose leads have joined the footprint, and create an empty relation for
 * each new corner. */
static void renew_corners(TableRun *run)
{
    Plane *plane = &run->plane;
    if (!RESERVE(&plane->heap, run->absorbed, run->absorbed_room, run->relation_count))
        return;
    const int count = run->relation_count;
    run->relation_count = 0;
    run->marks++;
    for (int i = 0; i < count; i++) {
        const Relation f = run->relations[i];
        if (f.lead.place < plane->rows[f.lead.row].width) {
            run->absorbed[run->absorbed_count++] = f;
        } else {
            run->relations[run->relation_count++] = f;
            plane->rows[f.lead.row].mark = run->marks;
        }
    }
    for (int i = 0; i < run->grown_count; i++) {
        Exponent name;
        write_point(plane, (Point){run->grown[i], 0}, name.at);
        offer_corner(run, name.at);
        for (int axis = 0; axis < plane->variables - 1; axis++) {
            name.at[axis]++;
            offer_corner(run, name.at);
            name.at[axis]--;
        }
    }
}

/* Initialize a new relation as a multiple of an absorbed relation, preferring one without a
 * discrepancy. */
static void inherit(TableRun *run, Relation *f)
{
    Exponent corner, shift;
    write_point(&run->plane, f->lead, corner.at);
    Relation *source = NULL;
    for (Relation *old = run->absorbed; old < run->absorbed + run->absorbed_count; old++)
        if (quotient(&run->plane, corner.at, old->lead, shift.at)
            && (!source || (source->discrepancy && !old->discrepancy)))
            source = old;
    quotient(&run->plane, corner.at, source->lead, shift.at);
    add_shifted(&run->plane, &f->tail, 1, shift.at, &source->tail);
    f->discrepancy = source->discrepancy;
}

/* Cancel the discrepancy that a relation has at the index lead + `gap`, with the first auxiliary
 * polynomial whose span is a multiple of `gap`. Return false if there is none. */
static bool cancel_by_auxiliary(TableRun *run, Relation *f, const int32_t *gap)
{
    Plane *plane = &run->plane;
    for (TableAuxiliary *g = run->auxiliaries; g < run->auxiliaries + run->auxiliary_count; g++) {
        Exponent shift;
        int axis = 0;
        while (axis < plane->variables
               && (shift.at[axis] = coordinate(plane, g->span, axis) - gap[axis]) >= 0)
            axis++;
        if (axis == plane->variables) {
            const Label factor = times(&plane->scalars, f->discrepancy, g->scale);
            add_shifted(plane, &f->tail, factor, shift.at, &g->terms);
            return f->is_changed = true;
        }
    }
    return false;
}

/* Turn the absorbed relations that failed at `index` into auxiliary polynomials, and discard each
 * older auxiliary polynomial whose span divides a new span. */
static void renew_auxiliaries(TableRun *run, const int32_t *index)
{
    Plane *plane = &run->plane;
    for (; run->absorbed_count; run->absorbed_count--) {
        Relation *f = run->absorbed + run->absorbed_count - 1;
        if (!f->discrepancy) {
            free_terms(plane, &f->tail);
            continue;
        }
        if (!RESERVE(&plane->heap, run->auxiliaries, run->auxiliary_room, run->auxiliary_count + 1))
            return;
        Exponent span, rest;
        quotient(plane, index, f->lead, span.at);
        int kept = 0;
        for (int i = 0; i < run->auxiliary_count; i++)
            if (quotient(plane, span.at, run->auxiliaries[i].span, rest.at))
                free_terms(plane, &run->auxiliaries[i].terms);
            else
                run->auxiliaries[kept++] = run->auxiliaries[i];
        memmove(run->auxiliaries + 1, run->auxiliaries, kept * sizeof(TableAuxiliary));
        run->auxiliary_count = kept + 1;
        add_term(plane, &f->tail, f->lead, 1);
        run->auxiliaries[0] = (TableAuxiliary){
            {find_row(plane, span.at), span.at[plane->variables - 1]},
            f->tail,
            negated(&plane->scalars, reciprocal(&plane->scalars, f->discrepancy)),
        };
    }
}

/* Repair the relations after some of them have failed at `index`, so that all are valid there. */
static Status repair(TableRun *run, const int32_t *index)
{
    Plane *plane = &run->plane;
    Exponent span;
    for (const Relation *f = run->relations; f < run->relations + run->relation_count; f++)
        if (f->discrepancy && quotient(plane, index, f->lead, span.at)
            && span.at[plane->variables - 1] >= width_at(plane, span.at)) {
            const Status status = cover(run, span.at);
            if (status != SUCCESS)
                return status;
        }
    if (!grew_symmetrically(run, index))
        return CONTRADICTION;
    if (run->grown_count)
        renew_corners(run);
    for (; run->grown_count; run->grown_count--) {
        PlaneRow *row = plane->rows + run->grown[run->grown_count - 1];
        row->old_width = row->width;
    }
    Relation *const end = run->relations + run->relation_count;
    for (Relation *f = run->relations; f < end && !must_end(plane); f++) {
        if (f->is_changed)
            inherit(run, f);
        if (f->discrepancy && quotient(plane, index, f->lead, span.at)
            && !cancel_by_auxiliary(run, f, span.at))
            return NO_AUXILIARY;
        /* Only relations with smaller leads can reduce the tail, and they are already repaired. */
        if (f->is_changed)
            reduce_terms(run, &f->tail);
        f->is_changed = false;
    }
    renew_auxiliaries(run, index);
    return SUCCESS;
}

/*
 * Run the algorithm on a table. The array `indices` has the shape [count][variables], and is in
 * increasing order. Afterwards `findings` tells for each entry whether the final relations confirm
 * it; an entry in the footprint counts as confirmed. If the run fails, `*place` is the number of
 * the entry at which it failed.
 */
static Status run_table(TableRun *run, const int32_t *indices, const Label *values, size_t count,
                        uint8_t *findings, size_t *place)
{
    Plane *plane = &run->plane;
    size_t outdated = 0;
    for (*place = 0; *place < count; ++*place) {
        const int32_t *index = indices + *place * plane->variables;
        Finding found = UNTESTED;
        for (int i = 0; i < run->relation_count; i++)
            found = test_relation(plane, run->relations + i, index, values[*place], found);
        findings[*place] = found;
        const Status status = found == REFUTED ? repair(run, index) : SUCCESS;
        outdated = found == REFUTED ? *place + 1 : outdated;
        if (must_end(plane) || status != SUCCESS)
            return must_end(plane) ? INTERRUPTED : status;
    }
    /* Test the final relations on the entries up to the last repair. The outer loop is over the
     * relations, so that each relation stays in the processor's cache. */
    memset(findings, UNTESTED, outdated);
    for (Relation *f = run->relations; f < run->relations + run->relation_count; f++)
        for (size_t i = 0; i < outdated && !must_end(plane); i++)
            findings[i] =
                test_relation(plane, f, indices + i * plane->variables, values[i], findings[i]);
    for (size_t i = 0; i < count; i++) {
        const int32_t *index = indices + i * plane->variables;
        if (index[plane->variables - 1] < width_at(plane, index))
            findings[i] = CONFIRMED;
    }
    return must_end(plane) ? INTERRUPTED : SUCCESS;
}
