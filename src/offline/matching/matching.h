/*
 * The optimum of one market under targeting, kept up as jobs come. A job that gets no slot in one
 * optimum needs none in any later one. Such a job is "settled": it earns its fallback and leaves
 * the network for good. That happens at once if it cannot pay the current prices, or else at the
 * next solution, which is computed when the jobs number about twice the slots that they can fill.
 */
#ifndef OM_OFFLINE_MATCHING_MATCHING_H
#define OM_OFFLINE_MATCHING_MATCHING_H

#include "offline/matching/paths.h"

typedef void settled_sink(void *owner, const struct network_job *job);

struct matching {
    struct network network;
    struct paths paths;
    size_t solved;      /* this many jobs, from the first, were placed by the last solution */
    size_t edges;       /* of all jobs */
    uint64_t *taken;    /* by rank: the slots that the jobs so far are expected to fill */
    uint64_t usable;    /* the sum of `taken`; about twice as many jobs are kept */
    double *min_prices; /* by rank: the most that a settled job would have paid for a slot */
    struct sum settled;
    settled_sink *on_settled;
    void *owner;
};

/* The arena frees it. */
struct matching *matching_new(struct arena *arena, const struct market *market,
                              settled_sink *on_settled, void *owner);

/* Sets the job's home and time. False if it is settled at once; otherwise its audience is held. */
bool matching_add(struct matching *matching, struct network_job job, int64_t time);

/* A job of this audience up to the returned size gets no slot. This does not hold with orders. */
double matching_threshold(const struct matching *matching, const struct audience *audience);

/* Returns the optimum, and moves each job of the network to its node in that optimum. */
struct sum matching_solve(struct matching *matching);

/* By working rank, what one more slot would add. These are dual prices for all jobs so far. */
const double *matching_prices(struct matching *matching);

#endif
