/* Many runs of several algorithms side by side on the same jobs, and the ratios they reach. */
#ifndef OM_ONLINE_TRIALS_H
#define OM_ONLINE_TRIALS_H

#include "offline/optimum.h"
#include "online/algorithm.h"

/* Trials of one algorithm: trial t has the seed of the tuning plus t. */
struct series {
    const struct algorithm *algorithm;
    size_t trials;
};

struct trials {
    const struct fleet *fleet;
    size_t width;     /* the trials of all series */
    struct run *runs; /* by market, then by trial */
    struct optimum *optima;
    double *bars; /* by market: a job no larger matters to no trial, nor to the optimum */
};

/* Of the ratios of a series. `ci95` is the half-width of the normal interval for their mean. */
struct summary {
    double mean, ci95, min, max;
};

void trials_start(struct trials *trials, struct arena *arena, const struct fleet *fleet,
                  const struct series *series, size_t count, struct tuning tuning);

/* For a job above its market's bar. */
void trials_offer(struct trials *trials, uint32_t market, double size);

/* Of `count` trials from `first` on, as they stand. */
struct summary trials_summary(struct trials *trials, size_t first, size_t count);

#endif
