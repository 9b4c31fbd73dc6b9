/* Numbers that start at 0 and only rise. Finds the first below a bound in O(log n) time. */
#ifndef OM_ONLINE_INDEX_MINTREE_H
#define OM_ONLINE_INDEX_MINTREE_H

#include "base/memory.h"

struct mintree {
    double least;
    double *nodes;
    uint32_t first_leaf;
};

/* For at least one number. */
void mintree_start(struct mintree *tree, struct arena *arena, uint32_t count);

/* The first index below a bound, which must exceed `least`. Prefetches companions[index]. */
uint32_t mintree_first_below(const struct mintree *tree, double bound, const double *companions);

void mintree_raise(struct mintree *tree, uint32_t index, double value);

#endif
