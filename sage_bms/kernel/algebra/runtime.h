/*
 * What all C code needs from its caller: memory, and a way to be interrupted.
 *
 * The kernel is one translation unit. Each stage is a header of static functions, which trust
 * their arguments; the Cython files check them.
 */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#define ALWAYS_INLINE static inline __attribute__((always_inline))

/* Read eight bytes, of which the first is the lowest. Compilers turn this into one load. */
ALWAYS_INLINE uint64_t little_endian_limb(const uint8_t *b)
{
    return (uint64_t)b[0] | (uint64_t)b[1] << 8 | (uint64_t)b[2] << 16 | (uint64_t)b[3] << 24
           | (uint64_t)b[4] << 32 | (uint64_t)b[5] << 40 | (uint64_t)b[6] << 48
           | (uint64_t)b[7] << 56;
}

/* A set of arrays that are freed all at once. Each array is a separate block, so that the address
 * sanitizer notices an access beyond its end. */
typedef struct {
    void **last; /* the newest block; the first word of each block points to the one before */
    bool failed; /* whether some allocation returned NULL */
} Memory;

/* The size of a cache line, in bytes. */
enum { CACHE_LINE = 64 };

static void *link_block(Memory *memory, void **block)
{
    if (!block) {
        memory->failed = true;
        return NULL;
    }
    *block = memory->last;
    memory->last = block;
    return block + 2; /* keeps the alignment of malloc */
}

static void *allocate_zeros(Memory *memory, size_t bytes)
{
    return link_block(memory, calloc(1, 2 * sizeof(void *) + bytes));
}

/* Use this for a large array of which a run touches only a small part. */
static void *allocate_uninitialised(Memory *memory, size_t bytes)
{
    return link_block(memory, malloc(2 * sizeof(void *) + bytes));
}

/* Allocate zeros at the start of a cache line. Use this for a table that vector code reads, because
 * a load that crosses two cache lines takes twice as long. */
static void *allocate_aligned(Memory *memory, size_t bytes)
{
    char *start = allocate_zeros(memory, bytes + CACHE_LINE);
    return start ? start + (-(uintptr_t)start & (CACHE_LINE - 1)) : NULL;
}

#define ALLOCATE(memory, type, count) ((type *)allocate_zeros(memory, sizeof(type) * (count)))

static void release(Memory *memory)
{
    while (memory->last) {
        void **block = memory->last;
        memory->last = *block;
        free(block);
    }
}

/* A long loop reports its work to a Watch, and stops early if the user has pressed Ctrl-C. */
typedef struct {
    bool (*should_stop)(void *context); /* looks for Ctrl-C */
    void *context;
    int64_t work; /* the field operations since the last call of `should_stop` */
    bool stopped;
} Watch;

/* About ten milliseconds of work. Polling takes Python's global lock, so it must be rare. */
enum { WORK_BETWEEN_POLLS = 1 << 23 };

/* A list that grows at its end. */
typedef struct {
    int32_t *items;
    int32_t count, room;
} Stack;

/* Append an item to a stack. If memory runs out, stop the computation through the `watch`. */
static inline void push_item(Memory *memory, Watch *watch, Stack *stack, int32_t item)
{
    if (stack->count == stack->room) {
        memory->failed |= stack->room >= 1 << 29;
        int32_t *items =
            memory->failed ? NULL : ALLOCATE(memory, int32_t, 2 * (size_t)stack->room + 16);
        if (!items) {
            watch->stopped = true;
            return;
        }
        if (stack->count)
            memcpy(items, stack->items, stack->count * sizeof(int32_t));
        *stack = (Stack){items, stack->count, 2 * stack->room + 16};
    }
    stack->items[stack->count++] = item;
}

static inline bool stop_after(Watch *watch, int64_t work)
{
    if ((watch->work += work) > WORK_BETWEEN_POLLS) {
        watch->work = 0;
        watch->stopped = watch->stopped || watch->should_stop(watch->context);
    }
    return watch->stopped;
}
