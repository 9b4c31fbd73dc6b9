/*
 * The linear programme of the held jobs, as a pricing problem (prices/problem.h).
 *
 * It has a resource for each reading of a meter that has a limit. The first are the totals, by rank
 * and unit, and their supplies are the caller's to set. A deal of one piece is stated whole. Of a
 * larger one, the problem has only the resources that the pieces share, and no jobs.
 */
#ifndef OM_OFFLINE_BOUND_PROGRAMME_H
#define OM_OFFLINE_BOUND_PROGRAMME_H

#include "billing/delivery.h"
#include "offline/bound/deal.h"
#include "prices/problem.h"

struct programme {
    const struct held *held;
    const struct deal *deal;
    bool sponsors_bid; /* a sponsorship is a machine like any other, with its share as a limit */

    struct problem problem;
    struct counts resources; /* the numbers of those that are no totals, by their keys */
    double *asked;           /* by resource: what the jobs would use if each took all its options */
    size_t asked_room;
    bool own_limits_bind; /* so they would pass the limit of a user or a page, within a piece */

    struct programme_machine {
        int64_t last_time;          /* of its jobs */
        double largest_uses[UNITS]; /* the most that one of its jobs uses */
        double budget_days;         /* those on which its jobs have come under a daily budget */
        double due;                 /* the jobs that a sponsorship's share comes to */
    } * machines;                   /* by working rank */
};

static inline uint32_t total_of(uint32_t rank, enum unit unit)
{
    return rank * UNITS + unit;
}

/* A last job that pays in part still avoids its whole penalty, so a budget gets room for it. */
static inline double supply_for(struct limit limit, const struct contract *contract, double use)
{
    return limit.most + (limit.meter.unit == IN_MONEY && contract->penalty > 0 ? use : 0);
}

struct programme programme_of(const struct held *held, const struct deal *deal, bool sponsors_bid);

/* Whether a machine with this contract may have a job of that user, whatever the job is worth. */
bool programme_admits(const struct programme *programme, const struct contract *contract,
                      uint64_t user);

/* Besides its totals and daily limits, a machine may use its share and the day that it pays for. */
enum {
    MOST_OWN_USES = MOST_FREQUENCIES + MOST_PAGE_METERS,
    MOST_USES = 2 * UNITS + 2 + MOST_OWN_USES
};

/* What an option uses. The first is its machine's total of jobs, even where that has no limit. */
struct uses {
    struct problem_use list[MOST_USES];
    size_t count;

    /* Unless the problem is whole: the limits of the job's user and page. It uses 1 of each. */
    struct own_use {
        uint64_t key;
        double supply;
    } own[MOST_OWN_USES];
    size_t own_count;
};

/* False if the quote is no option. */
bool programme_list_uses(struct programme *programme, const struct held_job *job,
                         const struct quote *quote, struct uses *uses);

void programme_free(struct programme *programme);

#endif
