/*
 * A binary code in systematic form, whose information set moves by exchanges of one position.
 *
 * Row i is the codeword whose only nonzero information bit is at `row_positions[i]`. Each row
 * stores its check bits, followed by extra bits that are linear functions of the word. The same
 * limb of all rows is contiguous in memory, as in a Comparison, so an exchange takes one pass of
 * vector code for each limb.
 */
#pragma once

#include "vector.h"

typedef struct {
    int rows, checks;
    int limbs, extra_limbs; /* the limbs of a row for the check bits, and for the extra bits */
    size_t stride;
    uint64_t *bits;         /* [limbs + extra_limbs][stride] */
    int32_t *row_positions, *check_positions;
    int32_t *places;        /* the row of an information position, or ~j for the check bit j */
    uint64_t *masks;        /* scratch space with one limb for each row */
    uint64_t *is_free, *is_late; /* scratch space with one bit for each check position */
} MovingSet;

/* `given` has the shape [rows][limbs + extra_limbs]. `positions` lists the information positions,
 * and then the check positions. */
static MovingSet new_moving_set(const uint64_t *given, const int32_t *positions, int rows,
                                int checks, int limbs, int extra_limbs, Memory *memory)
{
    const size_t stride = ((size_t)rows + 2 * WORDS_PER_BLOCK) / 8 * 8, all = limbs + extra_limbs;
    MovingSet s = {rows, checks, limbs, extra_limbs, stride,
                   allocate_aligned(memory, all * stride * sizeof(uint64_t)),
                   ALLOCATE(memory, int32_t, rows + checks), NULL,
                   ALLOCATE(memory, int32_t, rows + checks),
                   allocate_aligned(memory, stride * sizeof(uint64_t)),
                   ALLOCATE(memory, uint64_t, limbs), ALLOCATE(memory, uint64_t, limbs)};
    if (memory->failed)
        return s;
    s.check_positions = s.row_positions + rows;
    for (int i = 0; i < rows + checks; i++) {
        s.row_positions[i] = positions[i];
        s.places[positions[i]] = i < rows ? i : ~(i - rows);
    }
    for (size_t row = 0; row < (size_t)rows; row++)
        for (size_t limb = 0; limb < all; limb++)
            s.bits[limb * stride + row] = given[row * all + limb];
    return s;
}

ALWAYS_INLINE uint64_t limb_of_row(const MovingSet *s, int row, int limb)
{
    return s->bits[limb * s->stride + row];
}

/* Exchange the information position of `row` with a check position at which that row is 1. */
static void exchange(MovingSet *s, int row, int check)
{
    vector_code.add_row_where_set(s->bits, s->stride, s->limbs + s->extra_limbs, s->rows, row,
                                  check, s->masks);
    const int32_t leaving = s->row_positions[row], entering = s->check_positions[check];
    s->row_positions[row] = entering, s->places[entering] = row;
    s->check_positions[check] = leaving, s->places[leaving] = ~check;
}

/* Return a check bit at which `row` is 1 and that is not yet settled, preferring one that comes
 * late in the order. Return -1 if there is none. */
ALWAYS_INLINE int check_to_give_up(const MovingSet *s, int row)
{
    int check = -1;
    for (int limb = 0; limb < s->limbs; limb++) {
        const uint64_t free = limb_of_row(s, row, limb) & s->is_free[limb];
        if (free & s->is_late[limb])
            return 64 * limb + __builtin_ctzll(free & s->is_late[limb]);
        check = free ? 64 * limb + __builtin_ctzll(free) : check;
    }
    return check;
}

/* Move to the information set that comes last in an `order` of all positions. The positions are
 * taken in that order, and each becomes a *settled* check position, unless its column of the
 * parity-check matrix depends on the columns before it. */
static void move_to_last_set(MovingSet *s, const int32_t *order)
{
    memset(s->is_free, 0xFF, s->limbs * sizeof(uint64_t));
    memset(s->is_late, 0, s->limbs * sizeof(uint64_t));
    /* A check position that comes late in the order is unlikely to be needed again, so it is the
     * best one to give up in an exchange. */
    for (int i = s->checks; i < s->rows + s->checks; i++) {
        const int check = ~s->places[order[i]];
        if (check >= 0)
            s->is_late[check / 64] |= (uint64_t)1 << check % 64;
    }
    for (int i = 0, settled = 0; settled < s->checks; i++) {
        const int place = s->places[order[i]];
        const int check = place < 0 ? ~place : check_to_give_up(s, place);
        if (check < 0)
            continue;
        if (place >= 0)
            exchange(s, place, check);
        s->is_free[check / 64] &= ~((uint64_t)1 << check % 64);
        settled++;
    }
}
