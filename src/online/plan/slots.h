/*
 * The slots that the machines of a market could still give, at the moment when a plan falls due.
 *
 * A slot that is empty is free. Under free disposal a slot that holds a job can be had too, at a
 * cost: the worth of the job that is displaced. A machine may hold millions of jobs, so only some
 * are looked at, evenly spaced, and each of those stands for an equal portion of its slots.
 */
#ifndef OM_ONLINE_PLAN_SLOTS_H
#define OM_ONLINE_PLAN_SLOTS_H

#include "billing/ledger.h"
#include "prices/problem.h"

/* Starts zeroed. */
struct slots {
    struct supply *supplies; /* by working rank */
    double *costs;           /* of all their portions */
    size_t room;
};

void slots_take(struct slots *slots, const struct ledger *ledger);

/* Gives the problem's last job the machine at this index of its audience, or else of this rank. */
void slots_add_option(const struct slots *slots, const struct market *market,
                      struct problem *problem, struct offer job, uint32_t index);

void slots_free(struct slots *slots);

#endif
