/*
 * Polynomials on the rows of a plane.
 *
 * A polynomial is one block of memory, with a line for each row. All polynomials share the same
 * layout, so most updates are a single pass over two blocks. When a row needs more room, the layout
 * changes, and each polynomial is converted at its next update.
 */
#pragma once

#include "plane.h"

typedef struct {
    size_t start;   /* the offset of the line in the block, in bytes */
    /* The line is zero from this place on. In a reduced polynomial, the entry before this place is
     * nonzero. */
    int32_t length;
} Line;

typedef struct {
    uint8_t *block;
    Line *lines;    /* one line for each row */
    int32_t count;  /* the number of lines; the polynomial is zero on all later rows */
    int64_t layout; /* the version of the plane's layout for which the block was made */
    size_t bytes;   /* the total size of `block` and `lines` */
} Terms;

static inline void *line_at(const Terms *terms, int32_t row)
{
    return terms->block + terms->lines[row].start;
}

static void free_terms(Plane *plane, Terms *terms)
{
    plane->heap.bytes_left += (int64_t)terms->bytes;
    free(terms->block);
    free(terms->lines);
    *terms = (Terms){0};
}

/* Make sure that the layout has room for a line of this `length` on the row with this `number`.
 * Changing the layout is expensive, so all rows that are nearly full grow at the same time. */
static inline void need_room(Plane *plane, int32_t number, int32_t length)
{
    if (length <= plane->rows[number].needed)
        return;
    plane->rows[number].needed = length;
    if (length <= plane->rows[number].room)
        return;
    const int32_t unit = elements_per_unit(&plane->scalars);
    for (PlaneRow *row = plane->rows; row < plane->rows + plane->row_count; row++)
        if (row->needed + row->needed / 16 > row->room)
            row->room = (row->needed + row->needed / 8 + unit - 1) / unit * unit;
    plane->layout++;
    stop_after(plane->watch, plane->row_count);
}

/* Copy a polynomial's coefficients to the places that the present layout of the plane gives them.
 * Return false if the allocation fails. */
static bool follow_layout(Plane *plane, Terms *terms)
{
    if (terms->layout == plane->layout)
        return true;
    const Scalars *s = &plane->scalars;
    Terms moved = {.layout = plane->layout};
    size_t bytes = SPARE_BYTES;
    for (int32_t row = 0; row < plane->row_count; row++) {
        bytes += bytes_of(s, plane->rows[row].room);
        moved.count = plane->rows[row].room ? row + 1 : moved.count;
    }
    const int64_t bytes_left = plane->heap.bytes_left;
    moved.block = enlarged(&plane->heap, NULL, 0, bytes);
    moved.lines = enlarged(&plane->heap, NULL, 0, moved.count * sizeof(Line));
    moved.bytes = (size_t)(bytes_left - plane->heap.bytes_left);
    if (plane->heap.failed) {
        free_terms(plane, &moved);
        return false;
    }
    size_t start = 0;
    for (int32_t row = 0; row < moved.count; start += bytes_of(s, plane->rows[row++].room)) {
        moved.lines[row] = (Line){start, row < terms->count ? terms->lines[row].length : 0};
        if (moved.lines[row].length) {
            const size_t limbs = (bytes_of(s, moved.lines[row].length) + 7) / 8;
            memcpy(line_at(&moved, row), line_at(terms, row), limbs * sizeof(uint64_t));
        }
    }
    free_terms(plane, terms);
    *terms = moved;
    return true;
}

static void add_term(Plane *plane, Terms *terms, Point point, Label value)
{
    need_room(plane, point.row, point.place + 1);
    if (!follow_layout(plane, terms))
        return;
    add_element(&plane->scalars, line_at(terms, point.row), point.place, value);
    if (terms->lines[point.row].length <= point.place)
        terms->lines[point.row].length = point.place + 1;
}

/* Estimate the cost of a pass over some rows, in field operations. Starting a row costs about eight
 * operations, and sixteen packed bits cost about one. */
static inline int64_t work_of(const Plane *plane, size_t rows, size_t elements)
{
    return (int64_t)(8 * rows + (plane->scalars.kind == AS_BITS ? elements / 16 : elements));
}

/* Return the number of the row whose first exponent is that of `row` plus `shift`. The caller
 * passes `hash`, the precomputed hash value of `shift`. */
ALWAYS_INLINE int32_t shifted_row(const Plane *plane, int32_t row, const int32_t *shift,
                                  uint64_t hash)
{
    return *slot_of(plane, name_of(plane, row), shift, plane->rows[row].hash + hash);
}

/* For each nonempty line of `source`, store the row to which `shift` moves it in `plane->images`,
 * and make room on that row. If `keeps_rows` is set, the shift is along the last variable only. */
static void prepare_shift(Plane *plane, const Terms *source, const int32_t *shift, bool keeps_rows)
{
    const int last = plane->variables - 1;
    const uint64_t hash = hash_of(plane, shift);
    for (int32_t row = 0; row < source->count; row++) {
        if (!source->lines[row].length)
            continue;
        int32_t image = keeps_rows ? row : shifted_row(plane, row, shift, hash);
        if (image == NO_SUCH_ROW) {
            Exponent sum;
            for (int axis = 0; axis < last; axis++)
                sum.at[axis] = name_of(plane, row)[axis] + shift[axis];
            if ((image = make_row(plane, sum.at)) == NO_SUCH_ROW)
                return;
        }
        plane->images[row] = image;
        need_room(plane, image, source->lines[row].length + shift[last]);
    }
}

/* target += factor * X^shift * source */
static void add_shifted(Plane *plane, Terms *target, Label factor, const int32_t *shift,
                        Terms *source)
{
    const int32_t offset = shift[plane->variables - 1];
    const bool keeps_rows = !memcmp(shift, ORIGIN.at, (plane->variables - 1) * sizeof(int32_t));
    if (offset || !keeps_rows)
        prepare_shift(plane, source, shift, keeps_rows);
    if (plane->heap.failed || !follow_layout(plane, source) || !follow_layout(plane, target))
        return;
    size_t count = 0, elements = 0;
    int32_t last_row = NO_SUCH_ROW;
    for (int32_t row = 0; row < source->count; row++) {
        const int32_t length = source->lines[row].length;
        if (!length)
            continue;
        const int32_t image = keeps_rows ? row : plane->images[row];
        Line *line = target->lines + image;
        line->length = line->length > length + offset ? line->length : length + offset;
        if (!keeps_rows)
            plane->operands[count++] =
                (OperandPair){line_at(source, row), line_at(target, image), length, offset};
        elements += length, last_row = row;
    }
    if (keeps_rows && last_row != NO_SUCH_ROW) {
        const Line end = source->lines[last_row];
        const size_t before =
            plane->scalars.kind == AS_BITS ? 8 * end.start : end.start / sizeof(Label);
        plane->operands[count++] =
            (OperandPair){source->block, target->block, before + end.length, offset};
    }
    add_multiples(&plane->scalars, plane->operands, count, factor);
    stop_after(plane->watch, work_of(plane, source->count + 1, elements));
}

static bool meets_a_hole(const Plane *plane, OperandPair pair, const PlaneRow *row)
{
    if (pair.offset + pair.count > (uint32_t)row->length)
        return true;
    for (uint32_t i = 0; i < pair.count; i++)
        if (!row->is_known[pair.offset + i] && element_at(&plane->scalars, pair.line, i))
            return true;
    return false;
}

/* Set `sum` to Σ f_m u[m + shift], where f is a reduced polynomial and u is the table. Return false
 * if the table lacks an entry that the sum needs. */
static bool apply_to_table(Plane *plane, const Terms *f, const int32_t *shift, Label *sum)
{
    const uint64_t hash = hash_of(plane, shift);
    const int32_t offset = shift[plane->variables - 1];
    size_t count = 0, elements = 0;
    stop_after(plane->watch, work_of(plane, f->count + 1, 0));
    for (int32_t row = 0; row < f->count; row++) {
        const int32_t length = f->lines[row].length;
        if (!length)
            continue;
        const int32_t image = shifted_row(plane, row, shift, hash);
        if (image == NO_SUCH_ROW)
            return false;
        const PlaneRow *other = plane->rows + image;
        const OperandPair pair = {line_at(f, row), other->entries, length, offset};
        if (offset + length > other->solid && meets_a_hole(plane, pair, other))
            return false;
        plane->operands[count++] = pair;
        elements += length;
    }
    *sum = inner_products(&plane->scalars, plane->operands, count);
    stop_after(plane->watch, work_of(plane, 0, elements));
    return true;
}
