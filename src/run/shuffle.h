/* Jobs held in memory, to be offered in a seeded order of its own to each trial. */
#ifndef OM_RUN_SHUFFLE_H
#define OM_RUN_SHUFFLE_H

#include "run/trials.h"

/* Starts zeroed. */
struct deck {
    struct card {
        double size;
        struct audience *audience;
        uint32_t market;
    } * cards;
    size_t count, room;
};

void deck_add(struct deck *deck, uint32_t market, struct offer job);

/* Runs the series, of one trial each, on so many orders. Order t belongs to the seed plus t. */
void deck_play(const struct deck *deck, const struct fleet *fleet, struct series *series,
               size_t count, struct tuning tuning, size_t orders, bool worst);

#endif
