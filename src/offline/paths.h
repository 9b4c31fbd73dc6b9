/*
 * Makes a network optimal by shortest paths over its nodes. Every lot must stand where its worth
 * less the price is largest, and that stays so. Afterwards no machine has too many lots, and none
 * that has a price has too few. Those three conditions prove the optimum.
 */
#ifndef OM_OFFLINE_PATHS_H
#define OM_OFFLINE_PATHS_H

#include "offline/heap.h"
#include "offline/network.h"

/* Room for the searches. Starts zeroed. */
struct paths {
    struct network *network;
    double *distances; /* by node; infinite between searches */
    struct step *steps;
    struct numbers reached;
    struct heap heap;
    double limit; /* nothing so far off is wanted */
    uint32_t goal;
    size_t work; /* of this search, in moves that were looked at */
};

void paths_start(struct paths *paths, struct arena *arena, struct network *network);

/* Gives up, with false, if the searches that raise prices are on course to pass the budget. */
bool paths_mend(struct paths *paths, double budget);

/* For an optimal network: makes the prices the least that prove it and are not below the floors. */
void paths_least_prices(struct paths *paths, const double *floors);

void paths_free(struct paths *paths);

#endif
