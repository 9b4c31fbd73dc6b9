/*
 * The optimum of one market under targeting, kept up as jobs come. A job that one optimum does
 * without is needed by no later one. So it is settled for good, and earns its fallback: at once if
 * the last prices turn it away, or else when enough jobs have gathered to pay for a solution.
 */
#ifndef OM_OFFLINE_MATCHING_H
#define OM_OFFLINE_MATCHING_H

#include "offline/paths.h"

typedef void lot_sink(void *owner, const struct lot *lot);

struct matching {
    const struct market *market;
    struct network network;
    struct paths paths;
    size_t solved;   /* the leading lots, which stand at their optimum */
    size_t edges;    /* of all lots */
    uint64_t *taken; /* by rank: the slots that the lots are known to have a use for; */
    uint64_t usable; /* and their sum. Memory is held to twice that. */
    double *floors;  /* by rank: the most that a settled job would have paid for a slot */
    struct sum settled;
    lot_sink *on_settled;
    void *owner;
};

/* The arena frees it. */
struct matching *matching_new(struct arena *arena, const struct market *market,
                              lot_sink *on_settled, void *owner);

/* False if the job is settled at once. Otherwise its audience is held. */
bool matching_add(struct matching *matching, struct lot job);

/* No job of this audience up to the result's size is needed, unless there are orders. */
double matching_threshold(const struct matching *matching, const struct audience *audience);

/* Returns the optimum, and puts each lot of the network where that has it. */
struct sum matching_solve(struct matching *matching);

/* By working rank, what one more slot would add. These are dual prices for all jobs so far. */
const double *matching_prices(struct matching *matching);

#endif
