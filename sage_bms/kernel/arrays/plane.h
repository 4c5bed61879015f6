/*
 * The exponents of a run, cut into *rows* along the last variable.
 *
 * The *name* of a row is the exponent of its first point, and a row gets a number when it first
 * occurs. Each row stores its own part of the table and of the footprint. Only the rows that occur
 * take memory, whatever the number of variables.
 */
#pragma once

#include "lines.h"

/* The number of variables is limited because exponents are stored on the stack. */
enum { MAX_VARIABLES = 64, NO_SUCH_ROW = -1 };

typedef struct {
    int32_t at[MAX_VARIABLES];
} Exponent;

typedef struct {
    uint64_t hash;
    uint8_t *entries;  /* the table's entries on this row; an unknown entry is stored as 0 */
    uint8_t *is_known; /* whether each entry is known; NULL if all entries are known */
    int32_t length;    /* the number of entries */
    int32_t bytes;     /* the allocated size of `entries` */
    int32_t solid;     /* the number of initial entries that are all known */
    int32_t width;     /* the number of initial exponents that lie in the footprint */
    int32_t old_width; /* the width before the present step */
    int32_t needed;    /* the greatest length that any polynomial has had on this row */
    int32_t room;      /* the length that the current layout of polynomials reserves for this row */
    int64_t mark;      /* equals the run's `marks` if the present step has visited this row */
} PlaneRow;

/* A point, given by the number of its row and by its last coordinate. */
typedef struct {
    int32_t row, place;
} Point;

typedef struct {
    Scalars scalars;
    Heap heap;
    Watch *watch;
    int variables;
    const int64_t *weights; /* the matrix of the monomial order: [comparisons][variables] */
    int comparisons;
    PlaneRow *rows;
    int32_t *names; /* [rows][variables]; the last coordinate is 0 */
    OperandPair *operands; /* scratch space for one pair of operands for each row */
    int32_t *images;   /* scratch space for the row to which a shift maps each row */
    int32_t row_count, row_room, name_room, operand_room, image_room;
    int32_t *slots; /* a hash table of row numbers, with 2^slot_bits slots */
    int slot_bits;
    int64_t layout; /* a version number, which rises whenever the room of a row changes */
} Plane;

static inline const int32_t *name_of(const Plane *plane, int32_t row)
{
    return plane->names + (size_t)row * plane->variables;
}

static inline int32_t coordinate(const Plane *plane, Point point, int axis)
{
    return axis == plane->variables - 1 ? point.place : name_of(plane, point.row)[axis];
}

/* Set `difference` to the exponent `from` minus `point`, and return whether the monomial of `point`
 * divides that of `from`. If not, `difference` is incomplete. */
static inline bool quotient(const Plane *plane, const int32_t *from, Point point,
                            int32_t *difference)
{
    for (int axis = 0; axis < plane->variables; axis++)
        if ((difference[axis] = from[axis] - coordinate(plane, point, axis)) < 0)
            return false;
    return true;
}

static inline void write_point(const Plane *plane, Point point, int32_t *exponent)
{
    for (int axis = 0; axis < plane->variables; axis++)
        exponent[axis] = coordinate(plane, point, axis);
}

static bool comes_before(const Plane *plane, Point a, Point b)
{
    const int64_t *weights = plane->weights;
    for (int i = 0; i < plane->comparisons; i++) {
        int64_t gap = 0;
        for (int axis = 0; axis < plane->variables; axis++)
            gap += *weights++ * (coordinate(plane, b, axis) - coordinate(plane, a, axis));
        if (gap)
            return gap > 0;
    }
    return false;
}

/* The hash is linear, so shifting a row adds the hash of the shift. The factor is 2^64 divided by
 * the golden ratio. */
static inline uint64_t hash_of(const Plane *plane, const int32_t *exponent)
{
    uint64_t hash = 0;
    for (int axis = 0; axis < plane->variables - 1; axis++)
        hash = (hash + (uint64_t)exponent[axis]) * 0x9E3779B97F4A7C15u;
    return hash;
}

static const Exponent ORIGIN = {{0}};

/* Return the slot of the hash table that holds the row named `name` + `shift`, whose hash value is
 * `hash`. If there is no such row, return the free slot where it belongs. */
ALWAYS_INLINE int32_t *slot_of(const Plane *plane, const int32_t *name, const int32_t *shift,
                               uint64_t hash)
{
    const size_t mask = ((size_t)1 << plane->slot_bits) - 1;
    for (size_t i = hash >> (64 - plane->slot_bits);; i = (i + 1) & mask) {
        if (plane->slots[i] == NO_SUCH_ROW)
            return plane->slots + i;
        if (plane->rows[plane->slots[i]].hash != hash)
            continue;
        if (plane->variables <= 2) /* with two variables, the hash value identifies the row */
            return plane->slots + i;
        const int32_t *other = name_of(plane, plane->slots[i]);
        int axis = 0;
        while (axis < plane->variables - 1 && other[axis] == name[axis] + shift[axis])
            axis++;
        if (axis == plane->variables - 1)
            return plane->slots + i;
    }
}

static inline int32_t find_row(const Plane *plane, const int32_t *exponent)
{
    return *slot_of(plane, exponent, ORIGIN.at, hash_of(plane, exponent));
}

static inline int32_t width_at(const Plane *plane, const int32_t *exponent)
{
    const int32_t row = find_row(plane, exponent);
    return row == NO_SUCH_ROW ? 0 : plane->rows[row].width;
}

static bool double_slots(Plane *plane)
{
    const size_t old_bytes = plane->slots ? sizeof(int32_t) << plane->slot_bits : 0;
    const size_t bytes = sizeof(int32_t) << (plane->slot_bits + 1);
    plane->slots = enlarged(&plane->heap, plane->slots, old_bytes, bytes);
    if (plane->heap.failed)
        return false;
    plane->slot_bits++;
    memset(plane->slots, NO_SUCH_ROW, bytes);
    for (int32_t row = 0; row < plane->row_count; row++)
        *slot_of(plane, name_of(plane, row), ORIGIN.at, plane->rows[row].hash) = row;
    return true;
}

/* Return the number of the row that contains an exponent, and create that row if it is new. Return
 * NO_SUCH_ROW if memory has run out. */
static int32_t make_row(Plane *plane, const int32_t *exponent)
{
    int32_t row = find_row(plane, exponent);
    if (row != NO_SUCH_ROW)
        return row;
    const int32_t count = plane->row_count + 1;
    if (!RESERVE(&plane->heap, plane->rows, plane->row_room, count)
        || !RESERVE(&plane->heap, plane->operands, plane->operand_room, count)
        || !RESERVE(&plane->heap, plane->images, plane->image_room, count)
        || !RESERVE(&plane->heap, plane->names, plane->name_room, count * plane->variables)
        || (count > (1 << plane->slot_bits) / 4 && !double_slots(plane)))
        return NO_SUCH_ROW;
    row = plane->row_count++;
    memcpy(plane->names + (size_t)row * plane->variables, exponent,
           (plane->variables - 1) * sizeof(int32_t));
    plane->rows[row].hash = hash_of(plane, exponent);
    return *slot_of(plane, exponent, ORIGIN.at, plane->rows[row].hash) = row;
}

static inline bool must_end(const Plane *plane)
{
    return plane->heap.failed || plane->watch->stopped;
}

/* Create the row of the origin, and then the rows named in `first`, of shape [count][variables]. An
 * operation on a polynomial takes time for every row up to the last row that the polynomial uses,
 * so the rows that can lie in a small footprint should come first. */
static void start_plane(Plane *plane, const int32_t *first, size_t count)
{
    plane->slot_bits = 3;
    if (double_slots(plane))
        make_row(plane, ORIGIN.at);
    for (size_t i = 0; i < count && !plane->heap.failed; i++)
        make_row(plane, first + i * plane->variables);
}

/* Copy a table into the rows of a plane. The array `indices` has the shape [count][variables], and
 * `values` has the shape [count]. */
static void fill_plane(Plane *plane, const int32_t *indices, const Label *values, size_t count)
{
    const int variables = plane->variables;
    for (size_t i = 0; i < count && !plane->heap.failed; i++) {
        const int32_t *index = indices + i * variables, place = index[variables - 1];
        const int32_t number = make_row(plane, index);
        PlaneRow *row = number == NO_SUCH_ROW ? NULL : plane->rows + number;
        const int32_t bytes = (int32_t)bytes_of(&plane->scalars, place + 1) + SPARE_BYTES;
        if (!row || !RESERVE(&plane->heap, row->entries, row->bytes, bytes))
            return;
        add_element(&plane->scalars, row->entries, place, values[i]);
        row->length = place + 1; /* every monomial order visits a row from its start */
        row->solid += row->solid == place;
    }
    for (size_t i = 0; i < count && !plane->heap.failed; i++) {
        const int32_t *index = indices + i * variables;
        PlaneRow *row = plane->rows + find_row(plane, index);
        if (row->solid == row->length)
            continue;
        if (!row->is_known && !(row->is_known = enlarged(&plane->heap, NULL, 0, row->length)))
            return;
        row->is_known[index[variables - 1]] = true;
    }
}

static void free_plane(Plane *plane)
{
    for (int32_t row = 0; row < plane->row_count; row++) {
        free(plane->rows[row].entries);
        free(plane->rows[row].is_known);
    }
    free(plane->rows);
    free(plane->names);
    free(plane->operands);
    free(plane->images);
    free(plane->slots);
}
