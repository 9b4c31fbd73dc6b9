/* Sizes rise from left to right. Only the smallest is ever removed, so nodes never need merging. */
#include "online/holdings.h"

#include "base/compiler.h"
#include "number/real.h"

enum { FAN = 16 };

struct leaf {
    size_t count;
    double sizes[]; /* LEAF_SIZES, or the capacity if that is less */
};

struct fork {
    size_t count;
    struct branch branches[FAN];
};

void weights_start(struct weights *weights, uint32_t capacity)
{
    const double step = 1 + 1.0 / capacity;
    const struct sum log_step = real_long_log(step);

    weights->capacity = capacity;
    weights->step = step;
    weights->last = real_power(log_step, capacity - 1);
    weights->total = (real_power(log_step, capacity) - 1) / (step - 1);
    for (uint32_t j = 0; j <= LEAF_SIZES && j <= capacity; j++)
        weights->falling[LEAF_SIZES - j] = real_power(log_step, j);
}

static void *new_node(struct holdings *holdings, bool fork)
{
    const size_t capacity = holdings->weights->capacity;
    void *const node = holdings->spare[fork];

    if (node) {
        memcpy(&holdings->spare[fork], node, sizeof node);
        return node;
    }
    return arena_take(holdings->arena, 1,
                      fork ? sizeof(struct fork)
                           : sizeof(struct leaf) +
                                 (capacity < LEAF_SIZES ? capacity : LEAF_SIZES) * sizeof(double));
}

/* Four sums side by side, in an order that is fixed. */
static double weigh(const struct weights *weights, const double *sizes, size_t count)
{
    const double *const weight = weights->falling + LEAF_SIZES + 1 - count;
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

static struct branch summarize(const struct holdings *holdings, void *node, uint32_t height)
{
    if (height == 0) {
        const struct leaf *const leaf = node;
        return (struct branch){weigh(holdings->weights, leaf->sizes, leaf->count),
                               holdings->weights->falling[LEAF_SIZES - leaf->count], leaf->sizes[0],
                               node};
    }
    const struct fork *const fork = node;
    struct branch whole = {0, 1, fork->branches[0].least, node};
    for (size_t i = fork->count; i-- > 0;) {
        whole.sum += whole.scale * fork->branches[i].sum;
        whole.scale *= fork->branches[i].scale;
    }
    return whole;
}

static size_t sizes_below(const struct leaf *leaf, double size)
{
    size_t count = 0;

    /* Each eighth tells the cache line, and the loads do not wait for each other. */
    for (size_t i = 7; i < leaf->count; i += 8)
        count += leaf->sizes[i] < size ? 8 : 0;
    for (size_t i = count, end = count + 7; i < end && i < leaf->count; i++)
        count += leaf->sizes[i] < size;
    return count;
}

static size_t branch_for(const struct fork *fork, double size)
{
    size_t index = 0;
    for (size_t i = 1; i < fork->count; i++)
        index += fork->branches[i].least < size;
    return index;
}

/* Returns the node that took the upper half if the branch's own became full, or NULL. */
static void *insert(struct holdings *holdings, struct branch *branch, uint32_t height, double size)
{
    void *upper = NULL;

    if (height == 0) {
        struct leaf *const leaf = branch->node;
        const size_t at = sizes_below(leaf, size);
        memmove(leaf->sizes + at + 1, leaf->sizes + at, (leaf->count++ - at) * sizeof size);
        leaf->sizes[at] = size;
        if (leaf->count == LEAF_SIZES) {
            struct leaf *const half = upper = new_node(holdings, false);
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
            struct fork *const half = upper = new_node(holdings, true);
            half->count = fork->count = FAN / 2;
            memcpy(half->branches, fork->branches + FAN / 2, FAN / 2 * sizeof *branch);
        }
    }
    *branch = summarize(holdings, branch->node, height);
    return upper;
}

/* True if that leaves the branch empty. */
static bool remove_least(struct holdings *holdings, struct branch *branch, uint32_t height)
{
    size_t left;

    if (height == 0) {
        struct leaf *const leaf = branch->node;
        left = --leaf->count;
        memmove(leaf->sizes, leaf->sizes + 1, left * sizeof(double));
    } else {
        struct fork *const fork = branch->node;
        if (remove_least(holdings, fork->branches, height - 1))
            memmove(fork->branches, fork->branches + 1, --fork->count * sizeof *branch);
        left = fork->count;
    }
    if (left > 0) {
        *branch = summarize(holdings, branch->node, height);
        return false;
    }
    memcpy(branch->node, &holdings->spare[height > 0], sizeof(void *));
    holdings->spare[height > 0] = branch->node;
    return true;
}

void holdings_add(struct holdings *holdings, double size)
{
    struct branch *const root = &holdings->root;

    if (holdings->count < holdings->weights->capacity)
        holdings->count++;
    else if (remove_least(holdings, root, holdings->height))
        root->node = NULL;
    while (holdings->height > 0 && ((const struct fork *)root->node)->count == 1) {
        *root = ((const struct fork *)root->node)->branches[0];
        holdings->height--;
    }
    if (!root->node) {
        struct leaf *const leaf = root->node = new_node(holdings, false);
        leaf->count = 0;
    }
    void *const upper = insert(holdings, root, holdings->height, size);
    if (upper) {
        struct fork *const top = new_node(holdings, true);
        *top = (struct fork){2, {*root, summarize(holdings, upper, holdings->height)}};
        *root = summarize(holdings, top, ++holdings->height);
    }
}

/* The sizes below the new one move a place down, and so weigh a step more. */
double holdings_price_with(const struct holdings *holdings, double size)
{
    const struct weights *const weights = holdings->weights;
    const void *node = holdings->root.node;
    double above = 0, scale = 1;

    for (uint32_t height = holdings->height; height > 0; height--) {
        const struct fork *const fork = node;
        const size_t at = branch_for(fork, size);
        for (size_t i = fork->count - 1; i > at; i--) {
            above += scale * fork->branches[i].sum;
            scale *= fork->branches[i].scale;
        }
        node = fork->branches[at].node;
    }
    if (node) {
        const struct leaf *const leaf = node;
        const size_t at = sizes_below(leaf, size);
        above += scale * weigh(weights, leaf->sizes + at, leaf->count - at);
        scale *= weights->falling[LEAF_SIZES - (leaf->count - at)];
    }
    const double lost =
        holdings->count < weights->capacity ? 0 : weights->last * holdings->root.least;
    return (above + scale * size + weights->step * (holdings->root.sum - above - lost)) /
           weights->total;
}
