/* The optimum of one market: its i-th largest job so far goes to its i-th fastest slot. */
#ifndef OM_OFFLINE_OPTIMUM_H
#define OM_OFFLINE_OPTIMUM_H

#include "model/fleet.h"

struct entry {
    double size;
    void *label; /* NULL, or the caller's from malloc: it is freed when the job drops out */
};

/*
 * New jobs wait unsorted behind the best, and are merged in when they are as many or the value is
 * wanted. That is logarithmic time for each job, and linear time for each value.
 */
struct optimum {
    const struct market *market;
    struct entry *best; /* largest first, earliest first among equals */
    struct entry *waiting;
    uint32_t best_count, waiting_count;
    double bar; /* a job no larger changes nothing */
};

void optimum_start(struct optimum *optimum, struct arena *arena, const struct market *market);

/* For a job above the bar. */
void optimum_add(struct optimum *optimum, double size, void *label);

/* Also brings `best` up to date. */
double optimum_value(struct optimum *optimum);

/* One optimum for each market of the fleet, and the sum of their values. */
struct optimum *optima_start(struct arena *arena, const struct fleet *fleet);
double optima_value(struct optimum *optima, const struct fleet *fleet);

#endif
