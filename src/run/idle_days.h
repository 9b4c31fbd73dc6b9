/*
 * Finds the machines that their ceilings have kept short.
 *
 * A ceiling rises on each day of a flight, whether or not that day brings jobs. So if the last days
 * bring none, as for an order in a weekly newsletter, no algorithm can fill the machine. Its rivals
 * would get the blame, so a note tells the user the cause.
 */
#ifndef OM_RUN_IDLE_DAYS_H
#define OM_RUN_IDLE_DAYS_H

#include "billing/ledger.h"
#include "model/job.h"

/* Zeroed, it counts nothing and notes nothing. */
struct idle_days {
    const struct fleet *fleet;
    struct busy_days *machines; /* by number in the fleet; NULL without contracts */
    size_t short_count, first_short;
};

void idle_days_start(struct idle_days *idle, struct arena *arena, const struct fleet *fleet);

void idle_days_count(struct idle_days *idle, const struct job *job);

/* Takes each job of the run. */
static inline void idle_days_add(struct idle_days *idle, const struct job *job)
{
    if (idle->machines && job->offer.audience)
        idle_days_count(idle, job);
}

/* After the last job, whose time is given: looks for such machines in one market. */
void idle_days_check(struct idle_days *idle, const struct ledger *ledger, int64_t last_time);

/* Writes one note, if any has been found. */
void idle_days_note(const struct idle_days *idle);

#endif
