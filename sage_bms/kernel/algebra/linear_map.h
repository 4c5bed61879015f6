/*
 * A word times a fixed matrix: syndromes, check symbols, and the re-encoding of a shifted word.
 *
 * There are four ways to hold the matrix, from the quickest to the most general.
 *
 * BY_DIGITS, in characteristic 2. The map is linear in the bits of the word. Cut these into
 *     digits of four, and tabulate the image of each value of each digit, packed into bits.
 *     The image of the word is the XOR of one row for each digit.
 * BY_RESIDUES, in a small odd characteristic p. The map is linear in the base-p digits of the
 *     labels. Vector code adds a multiple of one row for each digit of the word.
 * BY_BYTES, in a field of characteristic 2 whose labels are bytes. Each symbol adds a multiple
 *     of its row, by vector code.
 * BY_LOGS, in any field. Each symbol adds a multiple of its row, with one look-up for each entry.
 */
#pragma once

#include "field.h"
#include "vector.h"

typedef enum { BY_DIGITS, BY_RESIDUES, BY_BYTES, BY_LOGS } MapKind;

typedef struct {
    Field field;
    Alphabet alphabet;
    int inputs, outputs;
    MapKind kind;
    size_t digits; /* for BY_DIGITS the digits of a word, and for BY_RESIDUES those of a symbol */
    size_t width;  /* the bytes of a row of `table` */
    /* The shape is [digits][16][width] for BY_DIGITS, [inputs][digits][width] for BY_RESIDUES, and
     * [inputs][width] for BY_BYTES. */
    uint8_t *table;
    Log *logs; /* for BY_LOGS, of shape [inputs][outputs] */
} LinearMap;

/* The working space of one thread. */
typedef struct {
    uint8_t *digits;                /* for BY_DIGITS, the digits of the word */
    uint8_t *image;                 /* the image of the last word, as a row of the table */
    Multiple *terms;                /* for BY_BYTES, one for each symbol */
    ResidueMultiple *residue_terms; /* for BY_RESIDUES, one for each digit of the word */
} MapSpace;

/* Larger tables fall out of the processor's last cache, and take long to fill. */
enum { MAX_TABLE_BYTES = 1 << 25 };

/* A digit holds four binary symbols, one symbol of up to four bits, or half of a larger one. */
static size_t count_digits(uint32_t symbols, size_t inputs)
{
    return symbols == 2 ? (inputs + 3) / 4 : symbols <= 16 ? inputs : 2 * inputs;
}

static size_t packed_width(const Field *f, size_t outputs)
{
    return padded_width((outputs * f->label_bits + 7) / 8);
}

/* Return the number of base-p digits in the label of a symbol. */
static size_t digits_of_symbol(const Field *f, uint32_t symbols)
{
    size_t digits = 0;
    for (; symbols > 1; symbols /= f->characteristic)
        digits++;
    return digits;
}

static bool has_small_odd_characteristic(const Field *f)
{
    return f->characteristic > 2 && f->characteristic < MAX_SMALL_PRIME;
}

/* Write the base-p digits of a label, with the lowest first, to places that are `step` apart. */
static inline void write_digits(const Field *f, uint16_t *digits, size_t step, Label label)
{
    for (; label; label /= f->characteristic, digits += step)
        *digits = (uint16_t)(label % f->characteristic);
}

static MapKind best_map_kind(const Field *f, uint32_t symbols, size_t inputs, size_t outputs)
{
    size_t table_bytes = count_digits(symbols, inputs) * 16 * packed_width(f, outputs);
    if (f->addition == ADD_BITS && symbols <= 256 && table_bytes <= MAX_TABLE_BYTES)
        return BY_DIGITS;
    table_bytes = inputs * digits_of_symbol(f, symbols) * padded_width(2 * outputs * f->degree);
    if (has_small_odd_characteristic(f) && table_bytes <= MAX_TABLE_BYTES)
        return BY_RESIDUES;
    return f->half_products ? BY_BYTES : BY_LOGS;
}

/* Return the row of the table for a word whose only nonzero `symbol` has one bit. */
static uint8_t *row_of_bit(const LinearMap *map, size_t position, uint32_t symbol)
{
    size_t digit = position, value = symbol;
    if (map->alphabet.size == 2)
        digit = position / 4, value = symbol << position % 4;
    else if (map->alphabet.size > 16)
        digit = 2 * position + (symbol > 15), value = symbol > 15 ? symbol >> 4 : symbol;
    return map->table + (16 * digit + value) * map->width;
}

/* In a table of shape [groups][16][width], the rows 1, 2, 4 and 8 of each group are given. Fill
 * each other row with the sum of the rows at the bits of its number. */
static void fill_sums_of_four(uint8_t *table, size_t groups, size_t width)
{
    for (uint8_t *rows = table; rows < table + groups * 16 * width; rows += 16 * width)
        for (size_t value = 3; value < 16; value++) {
            size_t rest = value & (value - 1);
            for (size_t b = 0; rest && b < width; b++)
                rows[value * width + b] = rows[rest * width + b] ^ rows[(value - rest) * width + b];
        }
}

static void fill_digit_table(LinearMap *map, const Log *matrix)
{
    for (size_t i = 0; i < (size_t)map->inputs; i++)
        for (uint32_t symbol = 1; symbol < map->alphabet.size; symbol *= 2) {
            uint8_t *row = row_of_bit(map, i, symbol);
            for (size_t j = 0; j < (size_t)map->outputs; j++) {
                size_t bit = j * map->field.label_bits;
                Log factor = map->alphabet.logs[symbol];
                uint32_t bits = product(&map->field, factor, matrix[i * map->outputs + j])
                                << bit % 8;
                for (size_t byte = bit / 8; bits; byte++, bits >>= 8)
                    row[byte] |= (uint8_t)bits;
            }
        }
    fill_sums_of_four(map->table, map->digits, map->width);
}

/* A row holds the lowest digits of all outputs, then their second digits, and so on. */
static void fill_residue_table(LinearMap *map, const Log *matrix)
{
    const Field *f = &map->field;
    const size_t outputs = map->outputs;
    uint16_t *row = (uint16_t *)map->table;
    for (size_t i = 0; i < (size_t)map->inputs; i++, matrix += outputs)
        for (uint32_t symbol = 1; symbol < map->alphabet.size; symbol *= f->characteristic) {
            for (size_t j = 0; j < outputs; j++)
                write_digits(f, row + j, outputs,
                             product(f, map->alphabet.logs[symbol], matrix[j]));
            row += map->width / 2;
        }
}

/* Build the table of a map. The `matrix` has the shape [inputs][outputs], and the caller may free
 * it afterwards. */
static void build_map(LinearMap *map, Memory *memory, const Field *f, const Alphabet *alphabet,
                      const Log *matrix, int inputs, int outputs)
{
    size_t entries = (size_t)inputs * outputs;
    *map = (LinearMap){.field = *f, .alphabet = *alphabet, .inputs = inputs, .outputs = outputs};
    map->kind = best_map_kind(f, alphabet->size, inputs, outputs);
    if (map->kind == BY_DIGITS) {
        map->digits = count_digits(alphabet->size, inputs);
        map->width = packed_width(f, outputs);
        if ((map->table = allocate_aligned(memory, map->digits * 16 * map->width)))
            fill_digit_table(map, matrix);
    } else if (map->kind == BY_RESIDUES) {
        map->digits = digits_of_symbol(f, alphabet->size);
        map->width = padded_width(2 * (size_t)outputs * f->degree);
        if ((map->table = allocate_aligned(memory, inputs * map->digits * map->width)))
            fill_residue_table(map, matrix);
    } else if (map->kind == BY_BYTES) {
        map->width = padded_width(outputs);
        if ((map->table = allocate_aligned(memory, inputs * map->width)))
            for (size_t i = 0; i < (size_t)inputs; i++)
                for (size_t j = 0; j < (size_t)outputs; j++)
                    map->table[i * map->width + j] = (uint8_t)label_of(f, matrix[i * outputs + j]);
    } else if ((map->logs = ALLOCATE(memory, Log, entries))) {
        memcpy(map->logs, matrix, entries * sizeof(Log));
    }
}

static MapSpace new_map_space(const LinearMap *map, Memory *memory)
{
    const size_t residue_terms = map->kind == BY_RESIDUES ? map->inputs * map->digits : 0;
    /* The image has three spare bytes, because unpacking an output reads four bytes and may start
     * at the last byte of the row. */
    return (MapSpace){ALLOCATE(memory, uint8_t, map->digits),
                      ALLOCATE(memory, uint8_t, map->width + 3),
                      ALLOCATE(memory, Multiple, map->kind == BY_BYTES ? map->inputs : 0),
                      allocate_uninitialised(memory, residue_terms * sizeof(ResidueMultiple))};
}

/* For BY_DIGITS: return the digits of a word, which are either its symbols or are put in `buffer`. */
static inline const uint8_t *digits_of_word(const LinearMap *map, uint8_t *restrict buffer,
                                            const uint8_t *restrict symbols)
{
    if (map->alphabet.size == 2)
        vector_code.pack_bits(buffer, symbols, map->inputs);
    else if (map->alphabet.size <= 16)
        return symbols;
    else
        for (size_t i = 0, count = map->inputs; i < count; i++)
            buffer[2 * i] = symbols[i] & 15, buffer[2 * i + 1] = symbols[i] >> 4;
    return buffer;
}

/* A part of the table with TABLE_BYTES_AT_ONCE bytes stays in the processor's second-level cache.
 * It is applied to WORDS_AT_ONCE words before the next part is read. */
enum { TABLE_BYTES_AT_ONCE = 1 << 16, WORDS_AT_ONCE = 128 };

/* For BY_DIGITS: write the packed `images` of up to WORDS_AT_ONCE words. `buffer` must have room for
 * their digits. */
static void apply_to_words(const LinearMap *map, uint8_t *buffer, const uint8_t *words,
                           size_t count, uint8_t *restrict images)
{
    const size_t width = map->width, part = TABLE_BYTES_AT_ONCE / (16 * width) + 1;
    const uint8_t *digits[WORDS_AT_ONCE];
    for (size_t i = 0; i < count; i++)
        digits[i] = digits_of_word(map, buffer + i * map->digits, words + i * map->inputs);
    memset(images, 0, count * width);
    for (size_t start = 0; start < map->digits; start += part)
        for (size_t i = 0; i < count; i++)
            vector_code.xor_rows(images + i * width, map->table + start * 16 * width,
                                 digits[i] + start,
                                 map->digits - start < part ? map->digits - start : part, width);
}

/* BY_DIGITS only: add the image of one symbol to a packed `image`. */
static inline void add_packed(const LinearMap *map, uint8_t *restrict image, size_t position,
                              uint32_t symbol)
{
    const size_t width = map->width;
    for (uint32_t half = 15; symbol; symbol &= ~half, half <<= 4) {
        const uint8_t *restrict row = row_of_bit(map, position, symbol & half);
        for (size_t b = 0; b < width; b++)
            image[b] ^= row[b];
    }
}

/* BY_DIGITS only: read `space.image` as labels. */
static inline void unpack_image(const LinearMap *map, MapSpace space, Label *restrict image)
{
    const size_t outputs = map->outputs, bits = map->field.label_bits, mask = map->field.units;
    for (size_t j = 0, bit = 0; j < outputs; j++, bit += bits) {
        const uint8_t *at = space.image + bit / 8;
        uint32_t window = at[0] | at[1] << 8 | at[2] << 16 | (uint32_t)at[3] << 24;
        image[j] = window >> bit % 8 & mask;
    }
}

/* For BY_RESIDUES: append the terms of one symbol to a list, and return the new end of the list.
 * The list must have room for all digits of the symbol, although zero digits are left out. */
ALWAYS_INLINE ResidueMultiple *list_digits(const LinearMap *map, ResidueMultiple *end,
                                           size_t position, uint32_t symbol)
{
    const uint32_t p = map->field.characteristic;
    const uint16_t *row = (const uint16_t *)(map->table + position * map->digits * map->width);
    for (size_t digit = 1; digit < map->digits; digit++, symbol /= p, row += map->width / 2) {
        *end = (ResidueMultiple){row, (uint16_t)(symbol % p)};
        end += symbol % p != 0;
    }
    *end = (ResidueMultiple){row, (uint16_t)symbol};
    return end + (symbol != 0);
}

/* For BY_RESIDUES: sum the terms of `space` up to `end`, into a row like those of the table. */
static inline void sum_listed_digits(const LinearMap *map, MapSpace space,
                                     const ResidueMultiple *end, uint8_t *image)
{
    vector_code.combine_residues((uint16_t *)image, space.residue_terms, end - space.residue_terms,
                                 map->width, (uint16_t)map->field.characteristic);
}

static void apply_by_residues(const LinearMap *given, MapSpace space, Word word,
                              Label *restrict image)
{
    const LinearMap map = *given; /* a copy, which the stores below cannot change */
    const size_t outputs = map.outputs;
    ResidueMultiple *end = space.residue_terms;
    for (size_t i = 0; i < (size_t)map.inputs; i++)
        end = list_digits(&map, end, i, symbol_at(word, i));
    sum_listed_digits(&map, space, end, space.image);
    const uint16_t *digits = (const uint16_t *)space.image;
    memset(image, 0, outputs * sizeof(Label));
    for (size_t digit = map.field.degree; digit--;)
        for (size_t j = 0; j < outputs; j++)
            image[j] = image[j] * map.field.characteristic + digits[digit * outputs + j];
}

static void apply_map(const LinearMap *map, MapSpace space, Word word, Label *restrict image)
{
    const Field *f = &map->field;
    const size_t inputs = map->inputs, outputs = map->outputs;
    if (map->kind == BY_DIGITS) {
        const uint8_t *digits = digits_of_word(map, space.digits, word.symbols);
        memset(space.image, 0, map->width);
        vector_code.xor_rows(space.image, map->table, digits, map->digits, map->width);
        unpack_image(map, space, image);
    } else if (map->kind == BY_RESIDUES) {
        apply_by_residues(map, space, word, image);
    } else if (map->kind == BY_BYTES) {
        size_t count = 0;
        for (size_t i = 0; i < inputs; i++) {
            Label factor = label_of(f, map->alphabet.logs[symbol_at(word, i)]);
            if (factor)
                space.terms[count++] =
                    (Multiple){map->table + i * map->width, f->half_products + 32 * factor};
        }
        vector_code.combine_rows(space.image, space.terms, count, map->width);
        for (size_t j = 0; j < outputs; j++)
            image[j] = space.image[j];
    } else {
        memset(image, 0, outputs * sizeof(Label));
        for (size_t i = 0; i < inputs; i++)
            if (symbol_at(word, i))
                add_multiple(f, image, map->alphabet.logs[symbol_at(word, i)],
                             map->logs + i * outputs, outputs);
    }
}
