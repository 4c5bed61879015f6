/*
 * Enumeration of the codewords by the weight of their messages. This is the inner loop of the
 * minimum distance, of listing light words and of permutation decoding.
 *
 * The code is systematic, so only the check symbols are computed. A message is an increasing
 * sequence of *digits*, each of which is a position with a nonzero value. The first digits, the
 * *head*, are chosen by recursion. For all choices of the last few digits, the *tail*, the negated
 * check symbols are stored in a table. A word therefore costs a single comparison, because its
 * check symbols are nonzero exactly where those of the head differ from the table entry of the
 * tail.
 *
 * Enumerating by the weight of the message comes from the method of Brouwer and Zimmermann, as
 * Bouyuklieva and Bouyukliev (2021) describe it.
 */
#pragma once

#include "../algebra/field.h"
#include "../algebra/vector.h"

/* A digit is encoded as position * units + the logarithm of the value. */
typedef int64_t Digit;

enum { MAX_TAIL = 6 };

/* The table of all tails with a given number of digits, in lexicographic order. */
typedef struct {
    size_t count;
    size_t *starts;   /* for each position, the first tail that starts there or later */
    Digit *digits;    /* the digits of the tails: [count][number of digits] */
    size_t stride;
    uint64_t *planes; /* the negated check symbols: [limbs][planes][stride] */
} Tails;

typedef struct {
    Field field;
    int dimension, checks;
    const Log *matrix; /* from a message to its check symbols: [dimension][checks] */
    int limbs, planes;
    uint64_t *rows;    /* over GF(2), `matrix` as bits: [dimension][limbs]; otherwise NULL */
    int longest_tail;
    Tails tails[MAX_TAIL + 1]; /* indexed by the number of digits */
} Enumerator;

/* The working space of one thread. */
typedef struct Enumeration {
    const Enumerator *enumerator;
    Watch *watch;
    Digit *digits;    /* the digits of the present message */
    /* The check symbols of the first i digits, for each i. Over GF(2), only `planes` is kept up to
     * date. */
    Label *sums;      /* [digits + 1][checks] */
    uint64_t *planes; /* [digits + 1][limbs][planes] */

    int limit;        /* `found` gets the words with at most this many nonzero check symbols */
    void (*found)(struct Enumeration *enumeration, int digits, int check_weight);
    void *context;
    bool is_done; /* `found` may end the enumeration */
} Enumeration;

static Enumeration new_enumeration(const Enumerator *enumerator, int max_digits, Memory *memory,
                                   Watch *watch)
{
    return (Enumeration){
        enumerator, watch, ALLOCATE(memory, Digit, max_digits),
        ALLOCATE(memory, Label, (size_t)(max_digits + 1) * enumerator->checks),
        ALLOCATE(memory, uint64_t,
                 (size_t)(max_digits + 1) * enumerator->limbs * enumerator->planes)};
}

static inline Label *sum_after(const Enumeration *enumeration, int digits)
{
    return enumeration->sums + (size_t)digits * enumeration->enumerator->checks;
}

static inline uint64_t *planes_after(const Enumeration *enumeration, int digits)
{
    return enumeration->planes
           + (size_t)digits * enumeration->enumerator->limbs * enumeration->enumerator->planes;
}

/* Add the digit at one `place` of the message to the check symbols of the digits before it, and
 * store the sum as labels. */
static inline void sum_digit(Enumeration *enumeration, int place, size_t position, Log value)
{
    const Enumerator *enumerator = enumeration->enumerator;
    const size_t checks = enumerator->checks;
    memcpy(sum_after(enumeration, place + 1), sum_after(enumeration, place),
           checks * sizeof(Label));
    add_multiple(&enumerator->field, sum_after(enumeration, place + 1), value,
                 enumerator->matrix + position * checks, checks);
}

/* Set the digit at one `place` of the message, and update the check symbols: as bits over GF(2),
 * and otherwise as labels. */
ALWAYS_INLINE void set_digit(Enumeration *enumeration, int place, size_t position, Log value)
{
    const Enumerator *enumerator = enumeration->enumerator;
    enumeration->digits[place] = (Digit)position * enumerator->field.units + value.value;
    if (!enumerator->rows) {
        sum_digit(enumeration, place, position, value);
        return;
    }
    uint64_t *before = planes_after(enumeration, place),
             *row = enumerator->rows + position * enumerator->limbs;
    for (int limb = 0, limbs = enumerator->limbs; limb < limbs; limb++)
        before[limbs + limb] = before[limb] ^ row[limb];
}

static inline void pack_planes(const Enumerator *enumerator, uint64_t *planes, const Label *labels)
{
    for (int start = 0; start < enumerator->checks; start += 64) {
        const int count = enumerator->checks - start < 64 ? enumerator->checks - start : 64;
        for (int b = 0; b < enumerator->planes; b++) {
            uint64_t limb = 0;
            for (int i = 0; i < count; i++)
                limb |= (uint64_t)(labels[start + i] >> b & 1) << i;
            *planes++ = limb;
        }
    }
}

/* Append to `tails` all tails that begin with the first `placed` digits of the enumeration, and
 * whose other digits have positions from `first` on. */
static void fill_tails(Enumeration *enumeration, Tails *tails, int length, int placed, int first)
{
    const Enumerator *enumerator = enumeration->enumerator;
    const Field *f = &enumerator->field;
    if (placed == length) {
        uint64_t *planes = planes_after(enumeration, placed);
        if (!enumerator->rows) {
            Label *negated = sum_after(enumeration, placed + 1);
            for (int j = 0; j < enumerator->checks; j++)
                negated[j] = subtract(f, 0, sum_after(enumeration, placed)[j]);
            pack_planes(enumerator, planes, negated);
        }
        for (int b = 0; b < enumerator->limbs * enumerator->planes; b++)
            tails->planes[b * tails->stride + tails->count] = planes[b];
        memcpy(tails->digits + tails->count++ * length, enumeration->digits,
               length * sizeof(Digit));
        return;
    }
    for (int position = first; position <= enumerator->dimension; position++) {
        if (!placed)
            tails->starts[position] = tails->count;
        for (uint32_t log = 0; position < enumerator->dimension && log < f->units; log++) {
            set_digit(enumeration, placed, position, (Log){log});
            fill_tails(enumeration, tails, length, placed + 1, position + 1);
        }
    }
}

static void build_tails(Enumerator *enumerator, Memory *memory)
{
    enumerator->limbs = (enumerator->checks + 63) / 64;
    enumerator->planes = enumerator->field.label_bits;
    Enumeration enumeration =
        new_enumeration(enumerator, enumerator->longest_tail + 1, memory, NULL);
    if (enumerator->field.units == 1)
        enumerator->rows =
            ALLOCATE(memory, uint64_t, (size_t)enumerator->dimension * enumerator->limbs);
    for (int i = 0; enumerator->rows && !memory->failed && i < enumerator->dimension; i++) {
        sum_digit(&enumeration, 0, i, LOG_OF_ONE);
        pack_planes(enumerator, enumerator->rows + (size_t)i * enumerator->limbs,
                    sum_after(&enumeration, 1));
    }
    size_t count = 1;
    for (int length = 0; length <= enumerator->longest_tail; length++) {
        Tails *tails = enumerator->tails + length;
        tails->starts = ALLOCATE(memory, size_t, enumerator->dimension + 1);
        tails->digits = ALLOCATE(memory, Digit, count * length);
        tails->stride = count + WORDS_PER_BLOCK;
        tails->planes =
            ALLOCATE(memory, uint64_t, tails->stride * enumerator->limbs * enumerator->planes);
        if (memory->failed)
            return;
        fill_tails(&enumeration, tails, length, 0, 0);
        count = count * (enumerator->dimension - length) / (length + 1) * enumerator->field.units;
    }
}

/* The head of the message has `placed` digits. Compute the weight of the check symbols of the head
 * plus each tabulated tail with `length` digits, from the tail `start` on, and report the words
 * within the limit. */
ALWAYS_INLINE void scan(Enumeration *enumeration, int placed, int length, size_t start)
{
    const Enumerator *enumerator = enumeration->enumerator;
    const Tails *tails = enumerator->tails + length;
    const Comparison c = {planes_after(enumeration, placed),
                          tails->planes,
                          tails->count,
                          tails->stride,
                          enumerator->limbs,
                          enumerator->planes};
    while (!enumeration->is_done
           && (start = vector_code.skip_far(&c, start, enumeration->limit)) < c.count)
        for (size_t end = start + WORDS_PER_BLOCK; start < end && start < c.count; start++) {
            const int weight = distance_to(&c, c.limbs, c.planes, start);
            if (weight <= enumeration->limit && !enumeration->is_done) {
                memcpy(enumeration->digits + placed, tails->digits + start * length,
                       length * sizeof(Digit));
                enumeration->found(enumeration, placed + length, weight);
            }
        }
}

/* Enumerate the messages that continue the first `placed` digits with `left` more digits, at the
 * positions from `first` on. */
static void enumerate_words(Enumeration *enumeration, int placed, int first, int left)
{
    const Enumerator *enumerator = enumeration->enumerator;
    if (left <= enumerator->longest_tail) {
        const Tails *tails = enumerator->tails + left;
        const size_t start = tails->starts[first];
        if (!enumerator->rows)
            pack_planes(enumerator, planes_after(enumeration, placed),
                        sum_after(enumeration, placed));
        scan(enumeration, placed, left, start);
        size_t work = (tails->count - start + 64) * (enumerator->limbs * enumerator->planes + 1);
        enumeration->is_done |= stop_after(enumeration->watch, work / 4);
        return;
    }
    for (int position = first; position + left <= enumerator->dimension; position++)
        for (uint32_t log = 0; log < enumerator->field.units && !enumeration->is_done; log++) {
            set_digit(enumeration, placed, position, (Log){log});
            enumerate_words(enumeration, placed + 1, position + 1, left - 1);
        }
}

/* Enumerate the messages of this `weight` that start with `head`. */
static void enumerate_after(Enumeration *enumeration, const Digit *head, int length, int weight)
{
    const uint32_t units = enumeration->enumerator->field.units;
    for (int place = 0; place < length; place++)
        set_digit(enumeration, place, head[place] / units, (Log){(uint32_t)(head[place] % units)});
    enumerate_words(enumeration, length, length ? (int)(head[length - 1] / units) + 1 : 0,
                    weight - length);
}

/* The context of `keep_message`. If there are logical `syndromes`, a word counts only if its
 * message times that matrix is nonzero. */
typedef struct {
    const Log *syndromes; /* [dimension][syndrome_length] */
    int syndrome_length;
    bool collects;
    Memory *memory;
    Stack kept; /* the position and the logarithm of each digit of the messages */
} Keeper;

static bool is_logical(Enumeration *enumeration, const Keeper *keeper, int digits)
{
    const Field *f = &enumeration->enumerator->field;
    Label sum = !keeper->syndrome_length;
    for (int j = 0; j < keeper->syndrome_length && !sum; j++)
        for (const Digit *digit = enumeration->digits; digit < enumeration->digits + digits;
             digit++) {
            const Log entry = keeper->syndromes[*digit / f->units * keeper->syndrome_length + j];
            sum = add(f, sum, product(f, (Log){(uint32_t)(*digit % f->units)}, entry));
        }
    enumeration->is_done |= stop_after(enumeration->watch, 8 * digits * keeper->syndrome_length);
    return sum;
}

/* A `found` callback that keeps the first message of the least weight. If the keeper `collects`,
 * it keeps all messages whose check symbols have exactly the weight `limit`. */
static void keep_message(Enumeration *enumeration, int digits, int check_weight)
{
    Keeper *keeper = enumeration->context;
    const uint32_t units = enumeration->enumerator->field.units;
    if ((keeper->collects && check_weight < enumeration->limit)
        || !is_logical(enumeration, keeper, digits))
        return;
    if (!keeper->collects)
        keeper->kept.count = 0, enumeration->limit = check_weight - 1;
    for (const Digit *digit = enumeration->digits; digit < enumeration->digits + digits; digit++) {
        push_item(keeper->memory, enumeration->watch, &keeper->kept, (int32_t)(*digit / units));
        push_item(keeper->memory, enumeration->watch, &keeper->kept, (int32_t)(*digit % units));
    }
}

/* Count the distances from each of the `heads` to all words of a comparison. `heads` has the shape
 * [head_count][limbs][planes], and `counts` is laid out as for `count_distances` in vector.h. */
static void count_all_distances(Comparison c, const uint64_t *heads, size_t head_count,
                                int64_t *counts, Watch *watch)
{
    const size_t size = (size_t)c.limbs * c.planes;
    for (size_t i = 0; i < head_count && !stop_after(watch, c.count * size); i++) {
        c.head = heads + i * size;
        vector_code.count_distances(&c, 0, counts);
    }
}
