/*
 * Makes a network optimal by moving jobs along shortest paths. Every job must start on the node
 * where its surplus is largest, and that stays true. Afterwards no machine is over its capacity,
 * and each with a price above 0 is full. By duality, those three conditions prove the optimum.
 */
#ifndef OM_OFFLINE_MATCHING_PATHS_H
#define OM_OFFLINE_MATCHING_PATHS_H

#include "base/heap.h"
#include "offline/matching/network.h"

/* The working memory of the searches. Starts zeroed. */
struct paths {
    struct network *network;
    double *distances; /* by node; infinite if the search has not reached it */
    struct step *steps;
    struct numbers reached;
    struct heap heap;
    double limit;  /* paths of this length or more are ignored */
    uint32_t goal; /* the nearest node with a free slot, or NO_MACHINE if none is sought */
    size_t work;   /* of this search, in moves that were looked at */
};

void paths_start(struct paths *paths, struct arena *arena, struct network *network);

/* Makes the network optimal. Gives up, with false, if its work is on course to pass the budget. */
bool paths_optimize(struct paths *paths, double budget);

/* Lowers the prices as far as it can without moving a job, but not below `min_prices`, if given. */
void paths_least_prices(struct paths *paths, const double *min_prices);

void paths_free(struct paths *paths);

#endif
