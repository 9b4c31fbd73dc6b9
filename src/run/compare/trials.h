/* Many runs of several algorithms side by side on the same jobs, and the ratios they reach. */
#ifndef OM_RUN_COMPARE_TRIALS_H
#define OM_RUN_COMPARE_TRIALS_H

#include "offline/score.h"
#include "online/algorithm.h"

/* Of the trials of one algorithm. Starts zeroed. */
struct summary {
    size_t count;
    double mean, min, max; /* of their ratios */
    double squares;        /* of the distances from the mean, kept as Welford does */
    struct sum values;
};

/* The half-width of the normal 95% interval for the mean. */
double summary_ci95(const struct summary *summary);

/* Trial t has the seed of the tuning plus t. */
struct series {
    const struct algorithm *algorithm;
    size_t trials;
    struct summary summary;
};

struct trials {
    const struct fleet *fleet;
    size_t width;       /* the trials of all series */
    struct run *runs;   /* by market, then by trial */
    struct score score; /* for the optimum alone */
    double optimum;     /* if it was known at the start, or else NAN until the finish */

    /* By trial, if its lowest ratio after any job is watched: */
    struct sum *values;
    double *worst;
};

/* The caller may then set the optimum, unless the worst ratio is watched. */
void trials_start(struct trials *trials, struct arena *arena, const struct fleet *fleet,
                  const struct series *series, size_t count, struct tuning tuning, bool worst);

/* Returns a size up to which later jobs with the same machines change no trial and no optimum. */
double trials_offer(struct trials *trials, uint32_t market, struct offer job);

/* Adds each trial to the summary of its series. */
void trials_finish(struct trials *trials, struct series *series, size_t count);

/* The bytes that one run of the algorithm takes at its start. */
size_t trial_bytes(const struct fleet *fleet, const struct algorithm *algorithm,
                   const struct tuning *tuning);

/* Jobs held in memory, to be offered in a seeded order of its own to each trial. Starts zeroed. */
struct shuffle {
    struct arrival {
        struct offer job;
        uint32_t market;
    } * jobs;
    size_t count, room;
};

void shuffle_add(struct shuffle *shuffle, uint32_t market, struct offer job);

/* Runs the series, of one trial each, on so many orders. Order t belongs to the seed plus t. */
void shuffle_run(const struct shuffle *shuffle, const struct fleet *fleet, struct series *series,
                 size_t count, struct tuning tuning, size_t orders, bool worst);

#endif
