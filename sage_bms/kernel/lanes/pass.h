/*
 * The bit-sliced pass, which decodes a block of 128 to 512 words at once in characteristic 2.
 *
 * Each word of a block has a *lane*: one bit of every vector register. A field element of all
 * words then takes m registers, and a product takes m^2 ANDs and XORs, as in Bernstein, Chou and
 * Schwabe (2013). The syndromes are computed word by word, the relations and their zeros in the
 * lanes (run.h), and the values and the final check word by word again.
 *
 * The pass is optimistic: it allows only the footprints that random errors usually have. A word is
 * corrected only if errors within the radius explain all its syndromes, which proves that the
 * exact decoder would give the same codeword. Every other word is left to that decoder.
 */
#pragma once

#include "../decoding/decoder.h"
#include "widths.h"

/* After a block that has corrected too few errors to pay, this many blocks are left to the exact
 * decoder untried. So a batch of unusual errors loses only a sixteenth of the time of the pass. */
enum { BLOCKS_TO_SKIP = 15 };

/* A word that has not been corrected has this number of changed symbols. */
enum { LEFT = -1 };

/* The zeros of this many positions are listed at a time, so that the list stays in the cache. */
enum { POSITIONS_PER_LIST = 128 };

/* Some lanes of one limb of the planes `nonzero`, in which that position is a common zero. */
typedef struct {
    uint64_t lanes;
    uint32_t place; /* the position times the limbs of a plane, plus the number of the limb */
} Zeros;

typedef struct {
    LaneSpace space;
    LaneCode code;
    Work *work;
    /* A copy of the exact decoder's run with its own footprint, from which the values follow. */
    Run run;
    Word words, erased;
    int32_t *changes;   /* for each word, the number of changed symbols, or LEFT */
    size_t *numbers;    /* for each lane, the number of its word */
    int32_t *weights;   /* for each lane, the number of its zeros */
    int32_t *positions; /* those zeros, of shape [lanes][radius + 1] */
    Zeros *zeros;
    uint8_t *digits; /* of the words whose syndromes are being computed */
} Pass;

static Pass new_pass(const LanePlan *plan, Work *work, Memory *memory)
{
    const Checks *checks = &work->decoder->checks;
    Pass pass = {{plan, work->run.watch, checks->field.degree, checks->length, checks->map.width},
                 lane_code(), work, work->run};
    LaneSpace *space = &pass.space;
    const size_t bytes = pass.code.plane_bytes, lanes = 8 * bytes;
    const size_t m = space->m, rows = plan->rows, cap = plan->cap, size = polynomial_planes(space);
    size_t sums = table_entries(&plan->to_entries);
    sums = sums < table_entries(&plan->to_lines) ? table_entries(&plan->to_lines) : sums;
    sums = sums < table_entries(&plan->along_line) ? table_entries(&plan->along_line) : sums;
    space->images = allocate_aligned(memory, lanes * space->image_bytes);
    space->syndromes = allocate_aligned(memory, 8 * space->image_bytes * bytes);
    space->sums = allocate_aligned(memory, sums * bytes);
    space->entries = allocate_aligned(memory, plan->to_entries.outputs * bytes);
    space->polynomials = allocate_aligned(memory, rows * size * bytes);
    space->auxiliaries = allocate_aligned(memory, rows * 2 * cap * rows * m * bytes);
    space->footprint = allocate_aligned(memory, rows * (2 * cap + 1) * bytes);
    space->discrepancies = allocate_aligned(memory, rows * m * bytes);
    space->scratch = allocate_aligned(memory, (2 * size + 4 * cap + 2 * rows) * bytes);
    space->degrees = ALLOCATE(memory, int32_t, rows);
    space->on_lines = allocate_aligned(memory, plan->to_lines.outputs * bytes);
    space->values = allocate_aligned(memory, plan->along_line.outputs * bytes);
    space->nonzero = allocate_aligned(memory, space->length * bytes);
    pass.run.footprint = ALLOCATE(memory, Row, plan->radius);
    pass.run.footprint_keys = ALLOCATE(memory, Key, plan->radius);
    pass.numbers = ALLOCATE(memory, size_t, lanes);
    pass.weights = ALLOCATE(memory, int32_t, lanes);
    pass.positions = ALLOCATE(memory, int32_t, lanes * (plan->radius + 1));
    pass.zeros =
        allocate_uninitialised(memory, (POSITIONS_PER_LIST * bytes / 8 + 1) * sizeof(Zeros));
    pass.digits = allocate_uninitialised(memory, WORDS_AT_ONCE * checks->map.digits);
    return pass;
}

/* Sort the common zeros by lane. Whether a limb has a zero is unpredictable, so the loops take no
 * branch on it: they always store an item, and advance only if that item counts. */
static void list_zeros_by_lane(Pass *pass)
{
    const size_t limbs = pass->code.plane_bytes / 8, end = pass->space.length * limbs;
    const int radius = pass->space.plan->radius, shift = __builtin_ctzll(limbs);
    const Limb *nonzero = pass->space.nonzero;
    int32_t *restrict weights = pass->weights, *restrict positions = pass->positions;
    Zeros *restrict zeros = pass->zeros;
    memset(weights, 0, 64 * limbs * sizeof(int32_t));
    for (size_t start = 0; start < end; start += POSITIONS_PER_LIST * limbs) {
        size_t count = 0;
        for (size_t i = start, stop = smaller(end, start + POSITIONS_PER_LIST * limbs); i < stop;
             i++) {
            zeros[count] = (Zeros){~nonzero[i], (uint32_t)i};
            count += ~nonzero[i] != 0;
        }
        /* Each round takes the lowest lane out of every item. */
        for (size_t kept; count; count = kept) {
            kept = 0;
            for (size_t i = 0; i < count; i++) {
                Zeros item = zeros[i];
                const size_t lane = 64 * (item.place & (limbs - 1)) + __builtin_ctzll(item.lanes);
                positions[lane * (radius + 1) + smaller(weights[lane]++, radius)] =
                    item.place >> shift;
                item.lanes &= item.lanes - 1;
                zeros[kept] = item;
                kept += item.lanes != 0;
            }
        }
    }
}

/* Give `pass->run` the footprint of a lane and the entries on it. Return false unless that footprint
 * has `size` points, at all of which the entry follows from the syndromes. */
static bool read_footprint(Pass *pass, size_t lane, int size)
{
    const LanePlan *lanes = pass->space.plan;
    const Checks *checks = &pass->work->decoder->checks;
    const Syndromes *syndromes = &pass->work->syndromes;
    const size_t limbs = pass->code.plane_bytes / 8;
    Run *run = &pass->run;
    int count = 0;
    unpack_image(&checks->map, syndromes->map, syndromes->values);
    for (int y = 0; y < lanes->rows; y++) {
        const Limb *row = (const Limb *)pass->space.footprint + y * (2 * lanes->cap + 1) * limbs;
        for (int x = 0; x < 2 * lanes->cap && row[x * limbs + lane / 64] >> lane % 64 & 1; x++) {
            if (count == size || (x | y) >> (run->plan.key_bits - 1))
                return false;
            const Key key = x + (y ? y * variable_key(&run->plan, 1) : 0);
            const Row point = row_of(&run->plan, key);
            const Entry *entry = run->plan.entries + point;
            if (point == run->plan.length || entry->source != READ || entry->slot >= checks->count)
                return false;
            const Log syndrome = run->field.log[syndromes->values[entry->slot]];
            run->table[point] =
                entry->exponent == 1 ? syndrome : power(&run->field, syndrome, entry->exponent);
            run->footprint[count] = point, run->footprint_keys[count++] = key;
        }
    }
    return count == size;
}

/* Return the number of errors that the decoder corrects outside the erasures of a word, which is
 * negative if there are too many erasures. */
static int capacity_of(const Pass *pass, size_t number)
{
    if (!pass->erased.symbols)
        return pass->space.plan->radius;
    const size_t length = pass->space.length;
    const uint8_t *mask = word_after(pass->erased, number * length).symbols;
    int room = pass->run.plan.points;
    for (size_t p = 0; p < length; p++)
        room -= mask[p];
    return room < 0 ? -1 : room / 2;
}

/* The words have left the cache by the time they are corrected, so their wrong symbols are fetched
 * this many lanes ahead. */
enum { LANES_AHEAD = 2 };

static inline void prefetch_errors(const Pass *pass, size_t lane)
{
    const int radius = pass->space.plan->radius;
    const uint8_t *word = word_after(pass->words, pass->numbers[lane] * pass->space.length).symbols;
    for (int i = 0; i < smaller(pass->weights[lane], radius); i++)
        __builtin_prefetch(word + pass->positions[lane * (radius + 1) + i], 1);
}

/* Correct the word of a lane if its zeros explain its syndromes. */
static void finish_lane(Pass *pass, size_t lane)
{
    Work *work = pass->work;
    const Checks *checks = &work->decoder->checks;
    const size_t number = pass->numbers[lane], start = number * pass->space.length;
    const int weight = pass->weights[lane], radius = pass->space.plan->radius;
    if (weight > radius)
        return;
    memcpy(work->syndromes.map.image, pass->space.images + lane * checks->map.width,
           checks->map.width);
    if (checks->alphabet.size > 2 && !read_footprint(pass, lane, weight))
        return;
    pass->run.now.size = pass->run.now.spanned = weight;
    pass->run.capacity = capacity_of(pass, number);
    work->erased = pass->erased.symbols ? word_after(pass->erased, start) : pass->erased;
    start_outcome(&work->outcome, radius);
    if (finish_at(work, &pass->run, pass->positions + lane * (radius + 1)) == SUCCESS) {
        correct(&checks->field, &checks->alphabet, work->outcome.nearest,
                word_after(pass->words, start));
        pass->changes[number] = work->outcome.nearest.weight;
    }
}

/* Give the lanes to the words from `*next` on that have a nonzero syndrome, until the lanes are
 * full or the `count` words are used up. Return the number of lanes in use. */
static size_t fill_lanes(Pass *pass, size_t *next, size_t count)
{
    const LinearMap *map = &pass->work->decoder->checks.map;
    const size_t lanes = 8 * pass->code.plane_bytes;
    size_t used = 0;
    while (*next < count && used < lanes) {
        const size_t free_lanes = smaller(lanes - used, WORDS_AT_ONCE);
        const size_t group = count - *next < free_lanes ? count - *next : free_lanes;
        uint8_t *image = pass->space.images + used * map->width;
        apply_to_words(map, pass->digits, word_after(pass->words, *next * map->inputs).symbols,
                       group, image);
        for (const size_t end = *next + group; *next < end; ++*next, image += map->width) {
            uint64_t any = 0;
            for (size_t byte = 0; byte < map->width; byte += 8)
                any |= little_endian_limb(image + byte);
            if (any) {
                memmove(pass->space.images + used * map->width, image, map->width);
                pass->numbers[used++] = *next;
            } else if (capacity_of(pass, *next) >= 0) {
                pass->changes[*next] = 0;
            }
        }
        if (stop_after(pass->space.watch, group * map->inputs))
            return 0;
    }
    /* An unused lane gets the syndromes of a codeword, so that it has no zeros to list. */
    memset(pass->space.images + used * map->width, 0, (lanes - used) * map->width);
    return used;
}

/* Correct those of `count` words for which the pass finds a proof. `changes` receives for each word
 * the number of changed symbols, or LEFT. `erased` has no symbols unless the decoder takes erasures. */
static void run_lanes(const LanePlan *plan, Work *work, Memory *memory, Word words, Word erased,
                      size_t count, int32_t *changes)
{
    Pass pass = new_pass(plan, work, memory);
    pass.words = words, pass.erased = erased, pass.changes = changes;
    for (size_t number = 0; number < count; number++)
        changes[number] = LEFT;
    for (size_t next = 0; next < count && !memory->failed && !pass.space.watch->stopped;) {
        const size_t used = fill_lanes(&pass, &next, count);
        if (!used || used * plan->radius < (size_t)plan->least_errors)
            break;
        pass.code.locate(&pass.space);
        list_zeros_by_lane(&pass);
        int corrected = 0;
        for (size_t lane = 0; lane < used && !stop_after(pass.space.watch, 16 * plan->radius);
             lane++) {
            if (lane + LANES_AHEAD < used)
                prefetch_errors(&pass, lane + LANES_AHEAD);
            finish_lane(&pass, lane);
            corrected += changes[pass.numbers[lane]] == LEFT ? 0 : changes[pass.numbers[lane]];
        }
        if (corrected < plan->least_errors)
            next += BLOCKS_TO_SKIP * 8 * pass.code.plane_bytes;
    }
}
