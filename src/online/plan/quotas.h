/*
 * The machines of a market under their contracts, as a plan sees them.
 *
 * When a plan falls due, this notes what each machine may still be given (pacing/allowance.h).
 * Until the next one, it says what a job would cost each machine: the plan's prices, corrected by
 * how far the machine is ahead of its line for the day (pacing/line.h).
 *
 * A frequency cap has no price, as the plan does not know which users will come back, and nor has a
 * page. Instead om counts how often those bar a job, and drops that share of the forecast.
 *
 * A sponsorship has no price either. Its share is taken off the jobs that the plan expects.
 *
 * Under --event, the plan and the choice both go by what jobs really yield (pacing/yield.h).
 */
#ifndef OM_ONLINE_PLAN_QUOTAS_H
#define OM_ONLINE_PLAN_QUOTAS_H

#include "billing/delivery.h"
#include "online/plan/past.h"
#include "prices/demand.h"

struct quotas {
    const struct market *market;
    struct quota *machines; /* by working rank */
    bool has_history;
    bool knows_week;    /* the past that has been seen covers every day of the week */
    double recent_jobs; /* their count fades each night */

    /* As of the last plan. */
    bool has_days;
    int64_t start;                /* when today began, on the zone's clock */
    const struct demand *demands; /* its solution, by resource */
};

/* The history may have no jobs. */
void quotas_start(struct quotas *quotas, struct arena *arena, const struct market *market,
                  const struct past *history);

/* Learns from each job when its machines' jobs come. */
void quotas_watch(struct quotas *quotas, const struct delivery *delivery, struct offer job);

/* For how many jobs this one's quotes are to be counted. It is 0 if they are not wanted. */
uint64_t quotas_weigh(const struct quotas *quotas, struct offer job);

/* Learns from the quotes of all of a job's working machines how often those are barred. */
void quotas_count_barred(struct quotas *quotas, const struct quote *quotes, uint32_t count,
                         uint64_t weight);

/* For the plan that the clock has just been set for. */
void quotas_take(struct quotas *quotas, const struct delivery *delivery, const struct clock *clock);

void quotas_add_resources(struct quotas *quotas, struct problem *problem);

/* What a job will really use and gain, by the machine's views and clicks up to the last plan. */
struct quote quotas_expect(const struct quotas *quotas, struct quote quote);

/* The part of such jobs of the forecast that the sponsorships will leave to the others. */
double quotas_unsponsored(const struct quotas *quotas, struct offer job);

/* Offers the problem's last job to the machine at this index of its audience, if it can have it. */
void quotas_add_options(const struct quotas *quotas, struct problem *problem, struct offer job,
                        uint32_t index);

/* Takes the problem's solution, which must last until the next plan. */
void quotas_follow(struct quotas *quotas, const struct problem *problem,
                   const struct demand *demands);

/* The cost of such a quote at this time of the zone's clock. Infinite if it has had its share. */
double quotas_cost(const struct quotas *quotas, const struct delivery *delivery,
                   const struct quote *quote, int64_t clock);

#endif
