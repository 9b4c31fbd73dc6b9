/*
 * One machine's credited sizes in order, and its exponential price, as price.h defines it. This
 * B-tree is several times as fast as price.h at large capacities, but its sums round differently.
 * Both exist because `exponential` must go on making the decisions that it was released with.
 */
#ifndef OM_ONLINE_INDEX_HOLDINGS_H
#define OM_ONLINE_INDEX_HOLDINGS_H

#include "model/fleet.h"
#include "number/sum.h"

/* What machines of one capacity k share. The j-th largest size weighs step^(j-1). */
struct weights {
    uint64_t capacity;
    double step, last, total; /* 1 + 1/k, the k-th size's weight, and the sum of the k weights */
    struct sum log_step;
    double powers[]; /* of the step, for as many sizes as a leaf holds */
};

/* A parent's summary of one subtree. */
struct branch {
    double sum;   /* of its sizes, weighted as if they stood alone */
    double scale; /* step to the power of their number */
    double least;
    void *node;
};

struct holdings {
    const struct weights *weights; /* NULL for an unlimited machine, whose price is always 0 */
    struct arena *arena;
    struct branch root;
    uint64_t count;
    uint32_t height;
    bool counted;   /* no tree is built yet, as every size so far equals root.least */
    void *spare[2]; /* free lists: [0] of leaves, and [1] of inner nodes */
};

/* By rank, for the working machines. */
struct holdings *holdings_for(struct arena *arena, const struct market *market);

static inline double holdings_price(const struct holdings *holdings)
{
    return holdings->weights ? holdings->root.sum / holdings->weights->total : 0;
}

/* For a size above the floor. Credits it, in place of the smallest if all slots are in use. */
void holdings_add(struct holdings *holdings, double size);

/* The price that holdings_add would leave, but for rounding. */
double holdings_price_with(const struct holdings *holdings, double size);

#endif
