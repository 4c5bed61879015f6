/*
 * Systematic encoding by the matrix that gives the check symbols from the message.
 */
#pragma once

#include "linear_map.h"

/* A run of consecutive information positions, to which consecutive message symbols are copied. */
typedef struct {
    int32_t start, length;
} Stretch;

typedef struct {
    LinearMap map; /* from a message to its check symbols, over the field of the symbols */
    const Stretch *stretches;
    int stretch_count;
    const int32_t *check_positions;
} MatrixEncoder;

/* Write the codeword of a message. The array `checks` is scratch space for the check symbols. */
static void encode_by_matrix(const MatrixEncoder *encoder, MapSpace space, Label *checks,
                             Word message, Word codeword)
{
    const int32_t *positions = encoder->check_positions;
    apply_map(&encoder->map, space, message, checks);
    for (int j = 0, count = encoder->map.outputs; j < count; j++)
        set_symbol(codeword, positions[j], checks[j]);
    for (int i = 0; i < encoder->stretch_count; i++) {
        const Stretch stretch = encoder->stretches[i];
        memcpy(word_after(codeword, stretch.start).symbols, message.symbols,
               (size_t)stretch.length * (message.is_wide ? 4 : 1));
        message = word_after(message, stretch.length);
    }
}
