/*
 * Each node is the least of eight children, which share a cache line. The top eight nodes come
 * first, and the children of node i start at 8 (i + 1).
 */
#include "online/index/mintree.h"

#include "base/bits.h"

#include <math.h>

enum { FAN = 8 };

void mintree_start(struct mintree *tree, struct arena *arena, uint32_t count)
{
    uint32_t first_leaf = 0;
    for (uint32_t width = FAN; width < count; width *= FAN)
        first_leaf += width;
    const uint32_t last = first_leaf + count - 1;
    double *const nodes = arena_take(arena, (last / FAN + 1) * FAN, sizeof *nodes);

    /* Set the unused nodes past the last leaf to infinity. The rest are 0, and stay untouched. */
    for (uint32_t after = last + 1; after > 0; after = (after - 1) / FAN)
        for (uint32_t at = after; at % FAN != 0; at++)
            nodes[at] = HUGE_VAL;
    *tree = (struct mintree){0, nodes, first_leaf};
}

/* The first of eight that is below the bound, or else the last. No branch can be mispredicted. */
static inline uint32_t first_below(const double *group, double bound)
{
    const uint64_t limit = bits_of(bound);
    uint64_t below = 1;

#pragma GCC unroll 8
    for (int i = FAN - 2; i >= 0; i--)
        below += below + (bits_of(group[i]) < limit);
    return trailing_zeros(below);
}

static double least_of(const double *group)
{
    return lesser(lesser(lesser(group[0], group[1]), lesser(group[2], group[3])),
                  lesser(lesser(group[4], group[5]), lesser(group[6], group[7])));
}

uint32_t mintree_first_below(const struct mintree *tree, double bound, const double *companions)
{
    uint32_t group = 0;

    while (group < tree->first_leaf)
        group = FAN * (group + first_below(tree->nodes + group, bound) + 1);
    PREFETCH(companions + (group - tree->first_leaf));
    return group - tree->first_leaf + first_below(tree->nodes + group, bound);
}

void mintree_raise(struct mintree *tree, uint32_t index, double value)
{
    for (uint32_t at = tree->first_leaf + index;; at = at / FAN - 1) {
        /* Taking the least of the siblings alone lets the reads start before `value` is known. */
        tree->nodes[at] = HUGE_VAL;
        const double others = least_of(tree->nodes + at / FAN * FAN);
        tree->nodes[at] = value;
        value = lesser(value, others);
        if (at < FAN)
            break;
    }
    tree->least = value;
}
