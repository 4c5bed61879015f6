/*
 * The connected-cluster search for a light word of a binary code with sparse checks.
 * distance/methods/_cluster_tree.py explains the search, and walks the same tree in Python.
 *
 * This is the cluster method of Dumer, Kovalev and Pryadko (2016). Branches are pruned by a
 * fractional form of the bound of Ott, Hetényi and Beverland (2025).
 */
#pragma once

#include "../algebra/runtime.h"

/* An array of lists. List i holds the entries from starts[i] to starts[i + 1] - 1. */
typedef struct {
    const int32_t *starts, *entries;
} Lists;

#define FOR_EACH(item, lists, i)                                                                  \
    for (const int32_t *item = (lists).entries + (lists).starts[i],                               \
                       *item##_end = (lists).entries + (lists).starts[(i) + 1];                   \
         item < item##_end; item++)


/* Fractions are stored as multiples of 1 / ONE. A position is *open* if it may still join the
 * cluster. CLOSED is added to the score of every other position, which makes that score
 * negative. */
enum { ONE = 1 << 20, CLOSED = -(1 << 30) };
enum { GAVE_UP = -1 };

typedef struct {
    int length, checks, stabilizer_count, automorphism_count, root_count;
    Lists positions_of, checks_of, stabilizers;
    int heaviest_column;
    const uint8_t *logical_syndromes; /* [length][syndrome_bytes]; empty without a subcode */
    int syndrome_bytes;
    const int32_t *orbits;        /* the number of the orbit of each position */
    const int32_t *roots;         /* the first positions, from distinct orbits: [root_count] */
    const int32_t *automorphisms; /* [automorphism_count][length] */
    int limit;                    /* the largest weight to search for */
    /* Once a cluster up to this size has been searched, its images under the automorphisms are
     * barred. */
    int largest_barred_cluster;
    /* The tree is shared among `count` tasks. Of the nodes at `depth`, this task takes those whose
     * serial number is `number` modulo `count`. */
    int depth, number, count;
    int64_t nodes_left;           /* the search gives up after this many more nodes */
    /* If `collects` is set, the search does not stop at a word. It appends the positions of every
     * word whose weight is `limit` to `collected`. */
    bool collects;
    Stack collected;
    Memory *memory;
    Watch *watch;

    int32_t *cluster;   /* the positions of the present cluster: [limit] */
    uint64_t *failing;  /* a bit mask of the checks that the cluster does not satisfy */
    int32_t *scores;    /* for each position, its number of failing checks, plus CLOSED */
    int32_t *closed;    /* the closed positions, in the order of closing: [length] */
    int closed_count;
    int32_t *fractions; /* item m is the fraction 1 / m, rounded down */
    /* The sets with a capacity, in the order of their creation. For each set, `rooms` is how many
     * more of its positions may join the cluster, and `starts` is where it begins in `members`.
     * `sets_with` lists the sets that contain each position. */
    Stack rooms, starts, members, *sets_with;
    int64_t met_at_depth, *nodes; /* `nodes` counts the visited nodes of each depth */
} Clusters;

static void push(Clusters *c, Stack *stack, int32_t item)
{
    push_item(c->memory, c->watch, stack, item);
}

ALWAYS_INLINE void close_position(Clusters *c, int position)
{
    if (c->scores[position] >= 0) {
        c->scores[position] += CLOSED;
        c->closed[c->closed_count++] = position;
    }
}

ALWAYS_INLINE void reopen_down_to(Clusters *c, int count)
{
    for (int i = count; i < c->closed_count; i++)
        c->scores[c->closed[i]] -= CLOSED;
    c->closed_count = count;
}

ALWAYS_INLINE void close_set(Clusters *c, int set)
{
    const Lists sets = {c->starts.items, c->members.items};
    FOR_EACH(member, sets, set)
        close_position(c, *member);
}

/* Add the constraint that the cluster, whose present size is `weight`, contains at most `capacity`
 * of the images of `positions` under the permutation `images`. If `images` is NULL, the permutation
 * is the identity. */
static void add_capacity(Clusters *c, const int32_t *positions, int size, const int32_t *images,
                         int capacity, int weight)
{
    const int set = c->rooms.count;
    for (int i = 0; i < size; i++) {
        const int member = images ? images[positions[i]] : positions[i];
        push(c, &c->members, member);
        push(c, c->sets_with + member, set);
        for (int j = 0; j < weight; j++)
            capacity -= c->cluster[j] == member;
    }
    push(c, &c->starts, c->members.count);
    push(c, &c->rooms, capacity);
    if (!capacity && !c->watch->stopped)
        close_set(c, set);
}

static void drop_capacities_down_to(Clusters *c, int count)
{
    while (c->members.count > c->starts.items[count])
        c->sets_with[c->members.items[--c->members.count]].count--;
    c->rooms.count = count, c->starts.count = count + 1;
}

/* Flip the checks of a position, as it joins the cluster or leaves it. */
ALWAYS_INLINE void flip_checks(const Clusters *c, int position)
{
    int32_t *restrict scores = c->scores;
    FOR_EACH(check, c->checks_of, position) {
        const uint64_t bit = (uint64_t)1 << *check % 64u;
        const int change = (c->failing[*check / 64u] ^= bit) & bit ? 1 : -1;
        FOR_EACH(neighbour, c->positions_of, *check)
            scores[*neighbour] += change;
    }
}

static bool is_outside(const Clusters *c, int weight)
{
    uint8_t sum = !c->syndrome_bytes;
    for (int j = 0; j < c->syndrome_bytes && !sum; j++)
        for (int i = 0; i < weight; i++)
            sum ^= c->logical_syndromes[(size_t)c->cluster[i] * c->syndrome_bytes + j];
    return sum;
}

/* Return the failing check with the fewest open positions. Among such checks, prefer the first one
 * that has an open position in the most failing checks. Return -1 if `room` more positions cannot
 * satisfy all failing checks. */
ALWAYS_INLINE int check_to_branch_on(const Clusters *c, int room)
{
    int64_t spare = (int64_t)room * ONE;
    int64_t least_rank = INT64_MAX;
    int best = -1;
    for (int limb = 0; 64 * limb < c->checks; limb++)
        for (uint64_t bits = c->failing[limb]; bits; bits &= bits - 1) {
            const int check = 64 * limb + __builtin_ctzll(bits);
            int open = 0, max_satisfied = 0;
            FOR_EACH(position, c->positions_of, check) {
                const int score = c->scores[*position];
                open += score >= 0;
                max_satisfied = score > max_satisfied ? score : max_satisfied;
            }
            if (!open || (spare -= c->fractions[max_satisfied]) < 0)
                return -1;
            const int64_t rank = ((int64_t)open << 32) - max_satisfied;
            best = rank < least_rank ? check : best;
            least_rank = rank < least_rank ? rank : least_rank;
        }
    return best;
}

static int branch(Clusters *c, int check, int weight, int failing);

/* Add an open `position` to a cluster of size `weight` with `failing` unsatisfied checks, and
 * search below it. Return the weight of the word found, which is left in `cluster`; or 0 if there
 * is none; or GAVE_UP. The position stays closed afterwards. */
ALWAYS_INLINE int visit(Clusters *c, int position, int weight, int failing)
{
    const int column = c->checks_of.starts[position + 1] - c->checks_of.starts[position];
    failing += column - 2 * c->scores[position];
    c->cluster[weight++] = position;
    close_position(c, position);
    const int room = c->limit - weight;
    if (failing > room * c->heaviest_column
        || (weight == c->depth && c->met_at_depth++ % c->count != c->number))
        return 0;
    const bool is_own = weight >= c->depth || !c->number; /* all tasks share the top of the tree */
    c->nodes[weight] += is_own;
    if ((c->nodes_left -= is_own) < 0)
        return GAVE_UP;
    if (!failing && !c->collects)
        return is_outside(c, weight) ? weight : 0;
    if (!failing) {
        if (is_own && !room && is_outside(c, weight))
            for (int i = 0; i < weight; i++)
                push(c, &c->collected, c->cluster[i]);
        return 0;
    }
    const int closed_count = c->closed_count;
    const Stack *sets = c->sets_with + position;
    for (int i = 0, count = sets->count; i < count; i++)
        if (!--c->rooms.items[sets->items[i]])
            close_set(c, sets->items[i]);
    flip_checks(c, position);
    const int check = check_to_branch_on(c, room);
    const int found = check < 0 ? 0 : branch(c, check, weight, failing);
    flip_checks(c, position);
    for (int i = 0, count = sets->count; i < count && !c->watch->stopped; i++)
        c->rooms.items[sets->items[i]]++;
    reopen_down_to(c, closed_count);
    return found;
}

/* Try each open position of a failing check in turn. */
static int branch(Clusters *c, int check, int weight, int failing)
{
    const int set_count = c->rooms.count;
    const int bars_images = weight < c->largest_barred_cluster ? c->automorphism_count : 0;
    FOR_EACH(position, c->positions_of, check) {
        if (c->scores[*position] < 0)
            continue;
        if (stop_after(c->watch, 64 + 4 * (int64_t)bars_images))
            return 0;
        const int found = visit(c, *position, weight, failing);
        if (found || c->watch->stopped)
            return found;
        for (int g = 0; g < bars_images; g++)
            add_capacity(c, c->cluster, weight + 1, c->automorphisms + (size_t)g * c->length,
                         weight, weight);
    }
    if (bars_images && !c->watch->stopped)
        drop_capacities_down_to(c, set_count);
    return 0;
}

static void start_clusters(Clusters *c)
{
    c->cluster = ALLOCATE(c->memory, int32_t, c->limit);
    c->failing = ALLOCATE(c->memory, uint64_t, c->checks / 64 + 1);
    c->scores = ALLOCATE(c->memory, int32_t, c->length);
    c->closed = ALLOCATE(c->memory, int32_t, c->length);
    c->fractions = ALLOCATE(c->memory, int32_t, c->heaviest_column + 1);
    c->sets_with = ALLOCATE(c->memory, Stack, c->length);
    c->nodes = ALLOCATE(c->memory, int64_t, c->limit + 1);
    push(c, &c->starts, 0);
}

/* Return the weight of the first word found, whose positions are left in `cluster`. Return 0 if
 * there is no such word, and GAVE_UP if the search ran out of nodes. */
static int search_clusters(Clusters *c)
{
    for (int m = 1; m <= c->heaviest_column; m++)
        c->fractions[m] = ONE / m;
    for (int s = 0; s < c->stabilizer_count; s++) {
        const int start = c->stabilizers.starts[s], size = c->stabilizers.starts[s + 1] - start;
        add_capacity(c, c->stabilizers.entries + start, size, NULL, size / 2, 0);
    }
    for (int i = 0; i < c->root_count && !c->watch->stopped; i++) {
        const int root = c->roots[i];
        const int found = c->scores[root] < 0 ? 0 : visit(c, root, 0, 0);
        if (found)
            return found;
        for (int position = 0; position < c->length; position++)
            if (c->orbits[position] == c->orbits[root])
                close_position(c, position);
    }
    return 0;
}
