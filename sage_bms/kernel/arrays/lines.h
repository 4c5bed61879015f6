/*
 * Lines, which are one-dimensional arrays of field elements, and their arithmetic. Tables and
 * polynomials are stored as lines.
 *
 * The elements are labels. Over GF(2), 64 elements are packed into one limb. Over another prime
 * field, the arithmetic works on residues and needs no tables.
 */
#pragma once

#include "../algebra/field.h"
#include "../algebra/vector.h"

typedef enum { AS_BITS, AS_RESIDUES, BY_TABLES } ScalarKind;

typedef struct {
    ScalarKind kind;
    uint32_t prime; /* the size of the field, for AS_BITS and AS_RESIDUES */
    Field field;    /* the tables of the field, for BY_TABLES */
} Scalars;

static Label times(const Scalars *s, Label a, Label b)
{
    if (s->kind == BY_TABLES)
        return product(&s->field, s->field.log[a], s->field.log[b]);
    return (Label)((uint64_t)a * b % s->prime);
}

static Label plus(const Scalars *s, Label a, Label b)
{
    if (s->kind == BY_TABLES)
        return add(&s->field, a, b);
    return a + b >= s->prime ? a + b - s->prime : a + b;
}

static Label negated(const Scalars *s, Label a)
{
    return s->kind == BY_TABLES ? subtract(&s->field, 0, a) : a ? s->prime - a : 0;
}

static Label reciprocal(const Scalars *s, Label unit)
{
    if (s->kind == BY_TABLES)
        return label_of(&s->field, inverse(&s->field, s->field.log[unit]));
    Label result = 1;
    for (uint32_t exponent = s->prime - 2; exponent; exponent /= 2, unit = times(s, unit, unit))
        if (exponent % 2)
            result = times(s, result, unit);
    return result;
}

/* A budget for arrays that are resized and freed one by one. */
typedef struct {
    int64_t bytes_left;
    bool failed; /* whether a request was refused; its array was then left unchanged */
} Heap;

/* Return `array`, extended with zeros from `old_bytes` to `bytes`. If the budget or the memory does
 * not suffice, set `heap->failed` and return the old array. */
static void *enlarged(Heap *heap, void *array, size_t old_bytes, size_t bytes)
{
    const int64_t more = (int64_t)(bytes - old_bytes);
    char *larger = heap->failed || more > heap->bytes_left ? NULL : realloc(array, bytes);
    if (!larger) {
        heap->failed = true;
        return array;
    }
    heap->bytes_left -= more;
    memset(larger + old_bytes, 0, bytes - old_bytes);
    return larger;
}

/* Make sure that an array with room for `room` items can hold `wanted` items, and return whether
 * that succeeded. The array grows by an extra quarter, so that reallocations are rare. */
#define RESERVE(heap, array, room, wanted)                                                        \
    ((wanted) <= (room)                                                                           \
     || ((array) = enlarged(heap, array, (size_t)(room) * sizeof *(array),                        \
                            (size_t)((wanted) + (wanted) / 4) * sizeof *(array)),                 \
         !(heap)->failed && ((room) = (wanted) + (wanted) / 4, true)))

/* A line is allocated in whole units, which are limbs of 64 bits or vector registers of eight
 * labels. */
static inline int32_t elements_per_unit(const Scalars *s) { return s->kind == AS_BITS ? 64 : 8; }

static inline size_t bytes_of(const Scalars *s, size_t elements)
{
    return s->kind == AS_BITS ? (elements + 7) / 8 : elements * sizeof(Label);
}

static inline Label element_at(const Scalars *s, const void *line, int32_t place)
{
    if (s->kind == AS_BITS)
        return ((const uint64_t *)line)[place / 64] >> place % 64 & 1;
    return ((const Label *)line)[place];
}

static inline void add_element(const Scalars *s, void *line, int32_t place, Label value)
{
    if (s->kind == AS_BITS)
        ((uint64_t *)line)[place / 64] ^= (uint64_t)value << place % 64;
    else
        ((Label *)line)[place] = plus(s, element_at(s, line, place), value);
}

/* Return the length of a line without the zeros at its end. */
static inline int32_t trimmed(const Scalars *s, const void *line, int32_t length)
{
    if (s->kind != AS_BITS) {
        while (length && !element_at(s, line, length - 1))
            length--;
        return length;
    }
    const uint64_t *limbs = line;
    uint32_t used = ((uint32_t)length + 63) / 64;
    while (used && !limbs[used - 1])
        used--;
    return used ? 64 * (int32_t)used - __builtin_clzll(limbs[used - 1]) : 0;
}

static Label inner_products(const Scalars *s, const OperandPair *operands, size_t count)
{
    if (s->kind == AS_BITS)
        return vector_code.dot_bits(operands, count);
    if (s->kind == AS_RESIDUES)
        return vector_code.dot_residues(operands, count, s->prime);
    const Field f = s->field;
    Label total = 0;
    if (f.half_products && vector_code.dot_bytes) {
        Label by_bit[8];
        vector_code.dot_bytes(operands, count, by_bit);
        for (uint32_t bit = 0; bit < f.label_bits; bit++)
            total ^= times(s, 1u << bit, by_bit[bit]);
        return total;
    }
    for (const OperandPair *m = operands; m < operands + count; m++) {
        const Label *line = m->line, *other = (const Label *)m->other + m->offset;
        for (size_t i = 0; i < m->count; i++)
            total = add(&f, total, product(&f, f.log[line[i]], f.log[other[i]]));
    }
    return total;
}

/* In each pair of operands, add `factor` times the line to the other operand. The factor must not
 * be zero. */
static void add_multiples(const Scalars *s, const OperandPair *operands, size_t count, Label factor)
{
    const Field f = s->field;
    if (s->kind == AS_BITS)
        vector_code.add_bits(operands, count);
    else if (s->kind == AS_RESIDUES)
        vector_code.add_residues(operands, count, factor, s->prime);
    else if (f.half_products && vector_code.add_bytes)
        vector_code.add_bytes(operands, count, f.half_products + 32 * factor);
    else
        for (const OperandPair *m = operands; m < operands + count; m++) {
            const Label *line = m->line;
            Label *other = (Label *)m->other + m->offset;
            for (size_t i = 0; i < m->count; i++)
                other[i] = add(&f, other[i], product(&f, f.log[factor], f.log[line[i]]));
        }
}
