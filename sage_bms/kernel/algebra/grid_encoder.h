/*
 * Systematic encoding of an abelian code, without a generator matrix.
 *
 * In one variable, the first k symbols determine the other symbols. These are computed by a
 * division by the generator polynomial or by the recurrence of the check polynomial, whichever
 * polynomial has the lower degree.
 *
 * In several variables, cut the word into slices across the first axis, and Fourier-transform each
 * slice. At a fixed point of the other axes, the transforms of the slices form a word of a cyclic
 * code, whose zeros are the *fibre* of the defining set over that point. If this cyclic code has
 * dimension k, its word is determined by the first k slices. So the transform of each later slice
 * is prescribed at some points. Subtracting a particular slice with those values leaves the same
 * encoding problem in one variable fewer.
 *
 * The information set is that of Imai (1977).
 */
#pragma once

#include "transform.h"

/* The working space for the slices across one axis. Each array is as long as a slice. */
typedef struct {
    Label *spectra;      /* the transforms of all slices, and so `order` times as long */
    int32_t *dimensions; /* the dimension of the cyclic code at each point */
    uint8_t *prescribed; /* the points at which the present slice has a prescribed value */
    uint8_t *wanted;     /* the points at which the present slice's transform is needed later */
    Label *particular;   /* a slice with the prescribed values */
} SliceSpace;

typedef struct {
    const Field *field;
    const Grid *grid;
    TransformSpace transform;
    SliceSpace *slices; /* one for each axis */
    /* Each of these arrays has one more item than the longest axis has positions. */
    Label *line, *polynomial;
    Log *line_logs, *polynomial_logs;
} GridEncoder;

static GridEncoder new_grid_encoder(const Field *f, const Grid *grid, Memory *memory, Watch *watch)
{
    GridEncoder e = {f, grid, new_transform_space(f, grid, memory, watch)};
    size_t longest = 0;
    e.slices = ALLOCATE(memory, SliceSpace, grid->axes);
    for (int axis = 0; e.slices && axis < grid->axes; axis++) {
        size_t order = grid->orders[axis], width = grid->strides[axis];
        longest = order > longest ? order : longest;
        e.slices[axis] =
            (SliceSpace){ALLOCATE(memory, Label, order * width), ALLOCATE(memory, int32_t, width),
                         ALLOCATE(memory, uint8_t, width), ALLOCATE(memory, uint8_t, width),
                         ALLOCATE(memory, Label, width)};
    }
    e.line = ALLOCATE(memory, Label, longest + 1);
    e.polynomial = ALLOCATE(memory, Label, longest + 1);
    e.line_logs = ALLOCATE(memory, Log, longest + 1);
    e.polynomial_logs = ALLOCATE(memory, Log, longest + 1);
    return e;
}

/* Set `e->polynomial` to the product of the factors 1 - X / root^z, over all z at which the fibre
 * has this `mark`. The mark 1 selects the zeros, and the mark 0 selects the other indices. */
static void multiply_out(GridEncoder *e, int axis, const uint8_t *fibre, uint8_t mark)
{
    const Field *f = e->field;
    const Log root = inverse(f, e->grid->roots[axis]);
    size_t degree = 0;
    e->polynomial[0] = 1;
    e->polynomial_logs[0] = LOG_OF_ONE;
    for (size_t z = 0; z < (size_t)e->grid->orders[axis]; z++) {
        if (fibre[z * e->grid->strides[axis]] != mark || stop_after(e->transform.watch, degree))
            continue;
        e->polynomial[++degree] = 0;
        add_multiple(f, e->polynomial + 1, opposite(f, power(f, root, z)), e->polynomial_logs,
                     degree);
        take_logs(f, e->polynomial_logs, e->polynomial, degree + 1);
    }
}

/* Fill in a word of a cyclic code along `axis`, from its first `dimension` symbols. */
static void complete_line(GridEncoder *e, int axis, Label *word, const uint8_t *fibre,
                          size_t dimension)
{
    const Field f = *e->field;
    const size_t order = e->grid->orders[axis], step = e->grid->strides[axis];
    const size_t zeros = order - dimension;
    Watch *watch = e->transform.watch;
    Label *line = e->line;
    for (size_t i = 0; i < order; i++)
        line[i] = i < dimension ? word[i * step] : 0;
    if (zeros <= dimension) {
        /* Divide from the constant term up. The remainder beyond the message is minus the check
         * symbols. */
        multiply_out(e, axis, fibre, 1);
        for (size_t i = 0; i < dimension && !stop_after(watch, zeros); i++)
            if (line[i])
                add_multiple(&f, line + i + 1, opposite(&f, f.log[line[i]]), e->polynomial_logs + 1,
                             zeros);
        for (size_t i = dimension; i < order; i++)
            word[i * step] = subtract(&f, 0, line[i]);
        return;
    }
    multiply_out(e, axis, fibre, 0);
    take_logs(&f, e->line_logs, line, dimension);
    for (size_t i = dimension; i < order && !stop_after(watch, dimension); i++) {
        Label sum = 0;
        for (size_t j = 1; j <= dimension; j++)
            sum = add(&f, sum, product(&f, e->polynomial_logs[j], e->line_logs[i - j]));
        word[i * step] = subtract(&f, 0, sum);
        e->line_logs[i] = f.log[word[i * step]];
    }
}

static void complete_word(GridEncoder *e, int axis, Label *word, const uint8_t *zeros);

/* Fill in a slice so that its transform agrees with `spectrum` at the prescribed points. */
static void complete_slice(GridEncoder *e, int axis, Label *slice, const Label *spectrum)
{
    const Field *f = e->field;
    const SliceSpace *space = e->slices + axis;
    const size_t width = e->grid->strides[axis];
    Label width_in_field = 0;
    for (size_t point = 0; point < width; point++)
        width_in_field = add(f, width_in_field, 1);
    const Log scale = inverse(f, f->log[width_in_field]);
    for (size_t point = 0; point < width; point++)
        space->particular[point] =
            space->prescribed[point] ? product(f, scale, f->log[spectrum[point]]) : 0;
    transform(&e->transform, e->grid, axis + 1, space->particular, NULL, true);
    for (size_t p = 0; p < width; p++)
        slice[p] = subtract(f, slice[p], space->particular[p]);
    complete_word(e, axis + 1, slice, space->prescribed);
    for (size_t p = 0; p < width; p++)
        slice[p] = add(f, slice[p], space->particular[p]);
}

/* Overwrite the check symbols of a word on the axes from `axis` on, so that the transform of the
 * word vanishes wherever the mask `zeros` is 1. */
static void complete_word(GridEncoder *e, int axis, Label *word, const uint8_t *zeros)
{
    const size_t order = e->grid->orders[axis], width = e->grid->strides[axis];
    const SliceSpace *space = e->slices + axis;
    memset(space->dimensions, 0, width * sizeof(int32_t));
    for (size_t z = 0; z < order; z++)
        for (size_t point = 0; point < width; point++)
            space->dimensions[point] += !zeros[z * width + point];
    if (axis + 1 == e->grid->axes) {
        complete_line(e, axis, word, zeros, space->dimensions[0]);
        return;
    }
    for (size_t i = 0; i < order && !stop_after(e->transform.watch, width); i++) {
        Label *slice = word + i * width, *spectrum = space->spectra + i * width;
        bool any_prescribed = false, any_wanted = false;
        for (size_t point = 0; point < width; point++) {
            size_t dimension = space->dimensions[point];
            if (dimension == i)
                complete_line(e, axis, space->spectra + point, zeros + point, dimension);
            any_prescribed |= space->prescribed[point] = dimension <= i;
            any_wanted |= space->wanted[point] = i < dimension && dimension < order;
        }
        if (any_prescribed)
            complete_slice(e, axis, slice, spectrum);
        if (any_wanted) {
            memcpy(spectrum, slice, width * sizeof(Label));
            transform(&e->transform, e->grid, axis + 1, spectrum, space->wanted, false);
        }
    }
}

/* Encode `message` onto the `information` positions. `word` is scratch space for one word. For a
 * constacyclic code, the product of the codeword with the `twist` vanishes on the zeros. */
static void encode_on_grid(GridEncoder *e, const Alphabet *alphabet, const Log *twist,
                           const uint8_t *zeros, const int32_t *information, size_t dimension,
                           Label *word, Word message, Word codeword)
{
    const size_t length = (size_t)e->grid->orders[0] * e->grid->strides[0];
    memset(word, 0, length * sizeof(Label));
    for (size_t i = 0; i < dimension; i++)
        word[information[i]] = product(e->field, alphabet->logs[symbol_at(message, i)],
                                       twist_at(twist, information[i]));
    complete_word(e, 0, word, zeros);
    for (size_t p = 0; twist && p < length; p++)
        word[p] = product(e->field, e->field->log[word[p]], inverse(e->field, twist[p]));
    for (size_t p = 0; p < length; p++)
        set_symbol(codeword, p, (uint32_t)alphabet->symbols[word[p]]);
}
