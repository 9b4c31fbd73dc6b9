/*
 * What one machine may still be given under its contract, as resources of a pricing problem. The
 * plan and om-forecast both go by this, so that they agree.
 *
 * A plan has two spans of time: today, and the later days that it looks at. A limit for the whole
 * run is one resource, and a daily limit is one for each span. A paced goal is split in the same
 * way. Today's part of it, the quota, is a little more than today's share of what was left this
 * morning. So a machine that has fallen behind catches up over all the days that are left. A
 * machine that runs beyond the plan gets only the share of the plan's days.
 *
 * A quota is not rigid. At a small cost, the plan may transfer some of a paced goal from one span
 * to the other. So a machine that will lack jobs later runs ahead now, up to its ceiling, and one
 * that will have jobs to spare leaves some of today's to a machine that cannot wait.
 */
#ifndef OM_ONLINE_PACING_ALLOWANCE_H
#define OM_ONLINE_PACING_ALLOWANCE_H

#include "billing/delivery.h"
#include "prices/demand.h"

/* A job comes in one of the first two. */
enum span { TODAY, LATER, WHOLE_RUN, SPANS };

/* What a machine has had in this run. */
struct received {
    double total[UNITS];
    double today[UNITS]; /* as its daily meters show it, and 0 in a unit that has none */
    double morning;      /* its total in the unit of its goal, when today began */
    double click;        /* what a real click adds to that total, or 0 if it counts none */
};

/* As if today had only just begun, apart from the daily meters. */
struct received received_of(const struct delivery *delivery, uint32_t rank, int64_t day);

/* The days of a machine that a plan reckons with, by the zone's clock. */
struct plan_days {
    int64_t start;     /* when today began: at midnight, or when the run did */
    int64_t plan_end;  /* the day after the last that the plan looks at */
    int64_t end;       /* the day after the last over which a goal is spread, or INT64_MAX */
    unsigned weekdays; /* a bit for each that brings the machine jobs */
};

/* A supply is infinite where there is no limit, and 0 if it is used up. */
struct allowance {
    const struct contract *contract;
    double supplies[SPANS][UNITS];
    double transfers[2]; /* by span: how much of the other span's goal its jobs may use */
    bool expires[UNITS]; /* what is left of today's supply at midnight is lost */

    /* The numbers of those in the problem that they were last added to. */
    uint32_t resources[SPANS][UNITS], transfer_resources[2];
};

struct allowance allowance_of(const struct contract *contract, const struct received *received,
                              struct plan_days days);

/* For a run that knows no days, in which only the limits for the whole run count. */
struct allowance allowance_in_all(const struct contract *contract, const struct received *received);

/* Adds a limit that is not the contract's. */
void allowance_lower(struct allowance *allowance, enum span span, enum unit unit, double most);

/* Makes today's what is left of the limits for the whole run, as on a machine's last day. */
void allowance_end_today(struct allowance *allowance);

/* Each supply goes into the problem multiplied by `scale`. */
void allowance_add_resources(struct allowance *allowance, struct problem *problem, double scale);

/* Offers the problem's last job, which comes in that span, to the machine of the quote. */
void allowance_add_options(const struct allowance *allowance, struct problem *problem,
                           const struct quote *quote, enum span span);

/* The rest take the problem's solution, which has a demand for each resource. */

/* Today's supply after the transfers that the solution makes. */
double allowance_for_today(const struct allowance *allowance, const struct demand *demands,
                           enum unit unit);

/* The jobs that the machine gets today, and their amount in a unit in which today has a limit. */
struct demand allowance_today(const struct allowance *allowance, const struct demand *demands,
                              enum unit unit);

/* The price of all that a quote uses. Each part is infinite if something is used up. */
struct cost {
    double whole_run, span;
};
struct cost allowance_cost(const struct allowance *allowance, const struct demand *demands,
                           const struct quote *quote, enum span span);

#endif
