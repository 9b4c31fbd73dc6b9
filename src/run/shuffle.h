/* Jobs held in memory, to be offered in a seeded order of its own to each trial. */
#ifndef OM_RUN_SHUFFLE_H
#define OM_RUN_SHUFFLE_H

#include "run/trials.h"

/* Starts zeroed. */
struct shuffle {
    struct arrival {
        double size;
        struct audience *audience;
        uint32_t market;
    } * jobs;
    size_t count, room;
};

void shuffle_add(struct shuffle *shuffle, uint32_t market, struct offer job);

/* Runs the series, of one trial each, on so many orders. Order t belongs to the seed plus t. */
void shuffle_run(const struct shuffle *shuffle, const struct fleet *fleet, struct series *series,
                 size_t count, struct tuning tuning, size_t orders, bool worst);

#endif
