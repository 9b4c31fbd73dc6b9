/*
 * What the machines of a market may still be given under their contracts, as a plan's resources.
 *
 * A limit for the whole run is one resource. A daily limit is two: today, and the later days that
 * the plan looks at. A paced goal is split in the same way. Today's part of it, the quota, is a
 * little more than what was left this morning, divided by the days that are left. So a machine that
 * has fallen behind catches up over all those days. A machine that runs beyond the plan gets only
 * the share of the plan's days.
 *
 * A frequency cap has no price, as the plan does not know which users will come back. Instead om
 * counts how often the cap bars a job at each time of day, and drops that share of the forecast.
 */
#ifndef OM_ONLINE_PLAN_QUOTAS_H
#define OM_ONLINE_PLAN_QUOTAS_H

#include "model/delivery.h"
#include "online/plan/past.h"
#include "prices/problem.h"

struct quotas {
    const struct market *market;
    struct quota *machines; /* by working rank */
    bool knows_week;        /* the past that has been seen covers every day of the week */

    /* As of the last plan. */
    int64_t day;
    double *supplies; /* by resource */
    uint32_t resource_count;
};

/* The history may have no jobs. */
void quotas_start(struct quotas *quotas, struct arena *arena, const struct market *market,
                  const struct past *history);

/* Learns from each job, and the quotes of all its working machines. */
void quotas_watch(struct quotas *quotas, struct offer job, const struct quote *quotes);

/* For the plan that the clock has just been set for. */
void quotas_take(struct quotas *quotas, const struct delivery *delivery, const struct clock *clock);

/* Gives the problem's last job the machine at this index of its audience, if that can have it. */
void quotas_add_option(const struct quotas *quotas, struct problem *problem, struct offer job,
                       uint32_t index);

/* What a plan says of an open quote. */
struct verdict {
    double cost;   /* of all that it uses; infinite if the machine has had its quota */
    bool can_wait; /* the machine would be filled without the job, and is not paced asap */
};
struct verdict quotas_judge(const struct quotas *quotas, const struct delivery *delivery,
                            const struct quote *quote, int64_t day, const double *prices,
                            const bool *can_wait);

#endif
