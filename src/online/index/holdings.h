/*
 * One machine's credited sizes in order, and its exponential price: see price.h. This is a tree of
 * wide nodes, several times as fast at large capacities. Its sums round otherwise than those of
 * price.h, on which the released decisions of `exponential` depend.
 */
#ifndef OM_ONLINE_INDEX_HOLDINGS_H
#define OM_ONLINE_INDEX_HOLDINGS_H

#include "base/memory.h"
#include "number/sum.h"

/* What machines of one capacity k share. The j-th largest size weighs step^(j-1). */
struct weights {
    uint32_t capacity;
    double step, last, total;
    double powers[]; /* of the step, for as many sizes as a leaf holds */
};

const struct weights *weights_for(struct arena *arena, uint32_t capacity);

/* A subtree, as its parent knows it. */
struct branch {
    double sum;   /* of its sizes, weighted as if they stood alone */
    double scale; /* step to the power of their number */
    double least;
    void *node;
};

/* Starts zeroed but for the first two members. */
struct holdings {
    const struct weights *weights;
    struct arena *arena;
    struct branch root;
    uint32_t count, height;
    void *spare[2]; /* lists of unused leaves, and of other nodes */
};

static inline double holdings_price(const struct holdings *holdings)
{
    return holdings->root.sum / holdings->weights->total;
}

/* For a size above the floor. Credits it, in place of the smallest if all slots are in use. */
void holdings_add(struct holdings *holdings, double size);

/* The price that holdings_add would leave, but for rounding. */
double holdings_price_with(const struct holdings *holdings, double size);

#endif
