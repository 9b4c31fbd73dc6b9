/* A B-tree of falling sizes. Only the smallest is ever removed, so nodes never need merging. */
#include "online/index/holdings.h"

#include "base/bits.h"
#include "number/real.h"

enum { LEAF_SIZES = 64, FAN = 16 };

struct leaf {
    size_t count;
    double sizes[]; /* LEAF_SIZES, or the capacity if that is less */
};

/* An inner node of the tree. */
struct fork {
    size_t count;
    double sum, scale; /* of all branches but the last */
    struct branch branches[FAN];
};

static const struct weights *weights_for(struct arena *arena, uint64_t capacity)
{
    const uint32_t most = capacity < LEAF_SIZES ? (uint32_t)capacity : LEAF_SIZES;
    struct weights *const weights =
        arena_take(arena, 1, sizeof *weights + (most + 1) * sizeof(double));
    const double step = 1 + 1.0 / (double)capacity;
    const struct sum log_step = real_long_log(step);

    weights->capacity = capacity;
    weights->step = step;
    weights->log_step = log_step;
    weights->last = real_power(log_step, (double)(capacity - 1));
    weights->total = (real_power(log_step, (double)capacity) - 1) / (step - 1);
    for (uint32_t j = 0; j <= most; j++)
        weights->powers[j] = real_power(log_step, j);
    return weights;
}

struct holdings *holdings_for(struct arena *arena, const struct market *market)
{
    struct holdings *const all = arena_take(arena, market->working, sizeof *all);
    const struct weights *weights = NULL;

    for (uint32_t rank = 0; rank < market->working; rank++) {
        const struct machine *const machine = &market->machines[rank];
        if (machine->capacity == UNLIMITED)
            continue;
        if (!weights || weights->capacity != machine->capacity)
            weights = weights_for(arena, machine->capacity);
        all[rank] = (struct holdings){weights, arena, .counted = machine->terms->flat};
    }
    return all;
}

static void *new_node(struct holdings *holdings, bool fork)
{
    const uint64_t capacity = holdings->weights->capacity;
    const size_t sizes = capacity < LEAF_SIZES ? (size_t)capacity : LEAF_SIZES;
    void *const node = holdings->spare[fork];

    if (node) {
        memcpy(&holdings->spare[fork], node, sizeof node);
        return node;
    }
    return arena_take(holdings->arena, 1,
                      fork ? sizeof(struct fork) : sizeof(struct leaf) + sizes * sizeof(double));
}

/* The weighted sum of the sizes. Four partial sums give speed, with the same result everywhere. */
static double weigh(const struct weights *weights, const double *sizes, size_t count)
{
    const double *const weight = weights->powers;
    double sums[4] = {0};
    size_t i = 0;

    for (; i + 4 <= count; i += 4)
#pragma GCC unroll 4
        for (size_t j = 0; j < 4; j++)
            sums[j] += weight[i + j] * sizes[i + j];
    for (; i < count; i++)
        sums[0] += weight[i] * sizes[i];
    return (sums[0] + sums[1]) + (sums[2] + sums[3]);
}

static inline struct branch of_leaf(const struct holdings *holdings, struct leaf *leaf, double sum)
{
    return (struct branch){sum, holdings->weights->powers[leaf->count],
                           leaf->sizes[leaf->count - 1], leaf};
}

static inline struct branch of_fork(struct fork *fork)
{
    const struct branch *const last = &fork->branches[fork->count - 1];
    return (struct branch){fork->sum + fork->scale * last->sum, fork->scale * last->scale,
                           last->least, fork};
}

static inline struct branch summarize(const struct holdings *holdings, void *node, uint32_t height)
{
    struct leaf *const leaf = node;
    struct fork *const fork = node;
    double sum = 0, scale = 1;

    if (height == 0)
        return of_leaf(holdings, leaf, weigh(holdings->weights, leaf->sizes, leaf->count));
    for (size_t i = 0; i + 1 < fork->count; i++) {
        sum += scale * fork->branches[i].sum;
        scale *= fork->branches[i].scale;
    }
    fork->sum = sum;
    fork->scale = scale;
    return of_fork(fork);
}

static size_t sizes_above(const struct leaf *leaf, double size)
{
    size_t at = 0;

    for (size_t left = leaf->count; left > 1; left -= left / 2)
        at += bits_of(leaf->sizes[at + left / 2]) > bits_of(size) ? left / 2 : 0;
    return at + (leaf->count > 0 && leaf->sizes[at] > size);
}

static inline size_t branch_for(const struct fork *fork, double size)
{
    size_t index = 0;

    for (size_t i = 0; i + 1 < fork->count; i++)
        index += bits_of(fork->branches[i].least) > bits_of(size);
    for (size_t line = 0; line < 8; line++) /* prefetch 8 cache lines, about one node */
        PREFETCH((const char *)fork->branches[index].node + 64 * line);
    return index;
}

/* Inserts a size. If the node fills, it splits, and the half with the smaller sizes is returned. */
static void *insert(struct holdings *holdings, struct branch *branch, uint32_t height, double size)
{
    void *smaller = NULL;

    if (height == 0) {
        struct leaf *const leaf = branch->node;
        const size_t at = sizes_above(leaf, size);
        memmove(leaf->sizes + at + 1, leaf->sizes + at, (leaf->count++ - at) * sizeof size);
        leaf->sizes[at] = size;
        if (leaf->count == LEAF_SIZES) {
            struct leaf *const half = smaller = new_node(holdings, false);
            half->count = leaf->count = LEAF_SIZES / 2;
            memcpy(half->sizes, leaf->sizes + LEAF_SIZES / 2, LEAF_SIZES / 2 * sizeof size);
        }
    } else {
        struct fork *const fork = branch->node;
        const size_t at = branch_for(fork, size) + 1;
        void *const fresh = insert(holdings, &fork->branches[at - 1], height - 1, size);
        if (fresh) {
            memmove(fork->branches + at + 1, fork->branches + at,
                    (fork->count++ - at) * sizeof *branch);
            fork->branches[at] = summarize(holdings, fresh, height - 1);
        }
        if (fork->count == FAN) {
            struct fork *const half = smaller = new_node(holdings, true);
            half->count = fork->count = FAN / 2;
            memcpy(half->branches, fork->branches + FAN / 2, FAN / 2 * sizeof *branch);
        }
    }
    *branch = summarize(holdings, branch->node, height);
    return smaller;
}

/* Removes the smallest size. True if that empties the branch, whose node is then kept for reuse. */
static bool remove_least(struct holdings *holdings, struct branch *branch, uint32_t height)
{
    struct leaf *const leaf = branch->node;
    struct fork *const fork = branch->node;

    if (height == 0 && --leaf->count > 0) {
        /* Taking off the least term loses no accuracy, and the next insertion sums afresh. */
        *branch = of_leaf(holdings, leaf,
                          branch->sum - holdings->weights->powers[leaf->count] * branch->least);
        return false;
    }
    if (height > 0 && !remove_least(holdings, &fork->branches[fork->count - 1], height - 1)) {
        *branch = of_fork(fork);
        return false;
    }
    if (height > 0 && --fork->count > 0) {
        *branch = summarize(holdings, fork, height);
        return false;
    }
    memcpy(branch->node, &holdings->spare[height > 0], sizeof(void *));
    holdings->spare[height > 0] = branch->node;
    return true;
}

static void add_to_tree(struct holdings *holdings, double size)
{
    struct branch *const root = &holdings->root;

    if (holdings->count < holdings->weights->capacity)
        holdings->count++;
    else if (remove_least(holdings, root, holdings->height))
        root->node = NULL;
    while (root->node && holdings->height > 0 && ((const struct fork *)root->node)->count == 1) {
        *root = ((const struct fork *)root->node)->branches[0];
        holdings->height--;
    }
    if (!root->node) {
        holdings->height = 0;
        struct leaf *const leaf = root->node = new_node(holdings, false);
        leaf->count = 0;
    }
    void *const smaller = insert(holdings, root, holdings->height, size);
    if (smaller) {
        struct fork *const top = new_node(holdings, true);
        *top = (struct fork){.count = 2,
                             .branches = {*root, summarize(holdings, smaller, holdings->height)}};
        *root = summarize(holdings, top, ++holdings->height);
    }
}

/* A flat-priced machine only counts its sizes while they are equal, and builds a tree if not. */
void holdings_add(struct holdings *holdings, double size)
{
    struct branch *const root = &holdings->root;
    const double only = root->least;

    if (holdings->counted && (holdings->count == 0 || size == only)) {
        root->sum += size * real_power(holdings->weights->log_step, (double)holdings->count++);
        root->least = size;
        return;
    }
    if (holdings->counted) {
        const uint64_t count = holdings->count;
        *holdings = (struct holdings){holdings->weights, .arena = holdings->arena};
        while (holdings->count < count)
            add_to_tree(holdings, only);
    }
    if (holdings->weights)
        add_to_tree(holdings, size);
}

/* The sizes below the new one move down one place, which multiplies their weights by `step`. */
double holdings_price_with(const struct holdings *holdings, double size)
{
    const struct weights *const weights = holdings->weights;
    const void *node = holdings->root.node;
    double above = 0, scale = 1;

    if (!weights)
        return 0;
    if (holdings->counted && size < holdings->root.least) {
        above = holdings->root.sum;
        scale = real_power(weights->log_step, (double)holdings->count);
    }
    for (uint32_t height = holdings->height; height > 0; height--) {
        const struct fork *const fork = node;
        const size_t at = branch_for(fork, size);
        for (size_t i = 0; i < at; i++) {
            above += scale * fork->branches[i].sum;
            scale *= fork->branches[i].scale;
        }
        node = fork->branches[at].node;
    }
    if (node) {
        const struct leaf *const leaf = node;
        const size_t at = sizes_above(leaf, size);
        above += scale * weigh(weights, leaf->sizes, at);
        scale *= weights->powers[at];
    }
    const double lost =
        holdings->count < weights->capacity ? 0 : weights->last * holdings->root.least;
    return (above + scale * size + weights->step * (holdings->root.sum - above - lost)) /
           weights->total;
}
