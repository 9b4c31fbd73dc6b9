/*
 * One machine's exponential price: the mean of its k credited sizes, padded with 0, in which the
 * j-th largest weighs (1 + 1/k)^(j-1). A job changes it in O(log k) time. It is summed afresh from
 * the sizes along one path of a balanced tree, never adjusted, and so cannot drift.
 */
#ifndef OM_ONLINE_INDEX_PRICE_H
#define OM_ONLINE_INDEX_PRICE_H

#include "base/memory.h"
#include "number/sum.h"

struct price {
    struct price_node *nodes; /* node 0 is the empty tree */
    double *weights;          /* (1 + 1/k)^j, for j up to the number of sizes */
    struct sum log_step;
    double total_weight;
    uint32_t root, capacity;
};

void price_start(struct price *price, struct arena *arena, uint32_t capacity);

/* Credits a job, in place of the smallest if all slots are in use, and returns the new price. */
double price_add(struct price *price, double size);

/* What bidding against these prices guarantees: 1 - (1 + 1/k)^-k, for the least capacity k. */
double price_guarantee(uint32_t capacity);

#endif
