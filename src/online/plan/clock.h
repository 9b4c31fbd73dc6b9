/*
 * How far a run has come, and when its next plan is due.
 *
 * The clock reads the times of the jobs, or if they have none, it counts them. Either reading is
 * called a position. The horizon is the position at which the run is expected to end. Stray times
 * (time/timeline.h) do not move the clock, which therefore lags by a few jobs.
 *
 * A plan's prices grow stale, and most quickly where little is known or little is left. So the next
 * plan is due at the first of these:
 *
 *  - when a twentieth of the whole run has passed;
 *  - when the run has had four times the jobs, as there is then far more to learn from;
 *  - half way to the horizon or to the end of any machine, so that its last slots are filled;
 *  - after four hours, but only if enough jobs have come to be worth the work.
 *
 * Under contracts a plan is also due at each midnight, when daily limits and quotas start again. It
 * looks two weeks ahead at most, and even after the horizon to the end of the day. The end of a
 * paced machine needs no plan, as feedback fills that.
 *
 * Thus the number of plans follows the jobs and the machines, and not the length of the calendar.
 */
#ifndef OM_ONLINE_PLAN_CLOCK_H
#define OM_ONLINE_PLAN_CLOCK_H

#include "model/audience.h"
#include "time/timeline.h"

/* Under contracts: two weeks have each weekday twice, and four earned no more. */
enum { DAYS_AHEAD = 14 };

struct horizon {
    bool by_time;
    int64_t until; /* the time of the end, or NO_HORIZON; */
    double length; /* and then how long the run lasts from its start, in time or in jobs */
};

struct clock {
    const struct market *market;
    struct horizon horizon;
    struct timeline times;
    double earliest; /* that it has shown */
    uint64_t jobs, plans;

    /* As of the last plan: some positions, and the jobs until then. */
    double start, now, next;
    double end, far_end; /* of the plan's view, and of the run; equal without contracts */
    double midnight;     /* the next, under contracts; or else infinite */
    uint64_t jobs_then;
};

void clock_start(struct clock *clock, struct arena *arena, const struct market *market,
                 struct horizon horizon);

/* Takes a job. True if a plan is due or is forced, and then the clock is set for that plan. */
bool clock_tick(struct clock *clock, struct offer job, bool forced);

/* The midnight in the zone that starts the day of `time`, or the day that is `days` later. */
int64_t start_of_day(struct zone *zone, int64_t time, int64_t days);

#endif
