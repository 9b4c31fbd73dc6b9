/* What om-compare runs, and what it has found so far. */
#ifndef OM_RUN_COMPARE_CONTEST_H
#define OM_RUN_COMPARE_CONTEST_H

#include "online/algorithm.h"
#include "run/compare/player.h"
#include "run/compare/summary.h"

/* The trials of one of om's algorithms, or else of a user's command. */
struct series {
    struct text name;
    const struct algorithm *algorithm;
    struct player *player;
    size_t trials; /* that run side by side, unless it is a command or they are shuffled */

    struct summary summary;
    struct result {
        uint64_t seed;
        double value, optimum, ratio;
    } * results; /* under --each: one for each trial of the summary */
    size_t result_room;
};

struct contest {
    const struct fleet *fleet;
    struct series *series; /* any commands come last */
    size_t count, room;
    struct tuning tuning; /* trial t has its seed plus t */
    bool worst, each, with_value;
    uint64_t every; /* or 0 */

    /* Under --every: what earlier passes have found, by point and then by series. */
    struct summary *points;
    size_t point_count, point_room;
};

#endif
