/*
 * Long division and Euclid's algorithm, in quadratic time.
 *
 * A polynomial is an array of coefficients that starts with the constant term. Its last coefficient
 * is not zero.
 */
#pragma once

#include "field.h"

/*
 * Divide `a` by `b` in place. The first `b_length - 1` entries of `a` become the remainder, and the
 * other entries become the quotient. The array `b_logs` is scratch space for the logarithms of the
 * coefficients of `b`.
 */
static void divide(const Field *f, Watch *watch, Label *a, size_t a_length, const Label *b,
                   size_t b_length, Log *b_logs)
{
    const size_t degree = b_length - 1;
    take_logs(f, b_logs, b, b_length);
    const Log scale = inverse(f, b_logs[degree]);
    for (size_t top = a_length; top-- > degree && !stop_after(watch, b_length);)
        if (a[top]) {
            const Log factor = unit_product(f, f->log[a[top]], scale);
            add_multiple(f, a + top - degree, opposite(f, factor), b_logs, degree);
            a[top] = label_of(f, factor);
        }
}

static void make_monic(const Field *f, Label *a, size_t length)
{
    /* All entries are divided by the leading coefficient, which is changed last. */
    for (size_t i = 0; i < length; i++)
        a[i] = product(f, f->log[a[i]], inverse(f, f->log[a[length - 1]]));
}

/* Leave a greatest common divisor in `a`, and return its length. `b` is overwritten. */
static size_t find_gcd(const Field *f, Watch *watch, Label *a, size_t a_length, Label *b,
                       size_t b_length, Log *b_logs)
{
    Label *const result = a;
    while (b_length && !watch->stopped) {
        divide(f, watch, a, a_length, b, b_length, b_logs);
        Label *remainder = a;
        const size_t length = extent(remainder, a_length < b_length ? a_length : b_length - 1);
        a = b, a_length = b_length;
        b = remainder, b_length = length;
    }
    memmove(result, a, a_length * sizeof(Label));
    return a_length;
}
