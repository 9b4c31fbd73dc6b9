/*
 * The optimum of one market under targeting, over any number of jobs. A job that one optimum does
 * without is needed by no later one, so each solution clears all but a job a slot; and its prices
 * turn away most new jobs at once.
 */
#ifndef OM_OFFLINE_MATCHING_H
#define OM_OFFLINE_MATCHING_H

#include "offline/transport.h"

struct matching {
    struct transport transport;
    uint32_t slots;
    uint32_t solve_at; /* so many lots */
};

void matching_start(struct matching *matching, struct arena *arena, const struct market *market);

/* Returns a size up to which no job of this audience will ever count. Takes over the label. */
double matching_add(struct matching *matching, struct offer job, void *label);

/* Brings the transport up to date. */
void matching_solve(struct matching *matching);

#endif
