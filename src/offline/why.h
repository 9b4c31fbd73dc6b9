/* What each machine could have had, what hindsight gives it, and who took its jobs. */
#ifndef OM_OFFLINE_WHY_H
#define OM_OFFLINE_WHY_H

#include "offline/optimum.h"

struct reason {
    uint64_t eligible, hindsight, taken; /* jobs */
    double price;
    uint32_t rival; /* by number in the fleet, or NO_MACHINE; it took `taken` of the jobs */
};

struct why {
    const struct fleet *fleet;
    struct arena *arena;
    struct optimum *optima; /* NULL under --event, where hindsight cannot know the clicks */
    struct reason *reasons; /* by the machine's number in the fleet */
    struct names pairs;     /* of a machine, or NO_MACHINE for all in its market, and a taker */
    uint64_t *taken, *jobs; /* by pair; by market */
    size_t room;
};

/* It lasts until the program ends. */
void why_start(struct why *why, struct arena *arena, const struct fleet *fleet);

/* For every job. `machine` is the number in the fleet of an eligible one, or NO_MACHINE. */
void why_add(struct why *why, uint32_t market, uint32_t machine, struct offer job);

/* Completes the reasons, once. */
void why_finish(struct why *why);

#endif
