/*
 * How far a run has come, and when to plan again. It goes by the jobs' times, or else by their
 * numbers. Wild times, such as 1970, do not move it.
 */
#ifndef OM_ONLINE_PLAN_CLOCK_H
#define OM_ONLINE_PLAN_CLOCK_H

#include "number/time.h"
#include "online/plan/sample.h"

#define WEEK (7 * DAY)

enum { RECENT_TIMES = 9 };

/* As a tuning has them. */
struct horizon {
    uint64_t expected;
    int64_t until;
};

struct clock {
    const struct market *market;
    int64_t until;
    bool by_time;
    double earlier_end, earlier_length; /* of the history, or 0 */
    double recent[RECENT_TIMES];
    uint64_t ticks;

    /* As of the last plan. */
    double start, now, end, next;
    uint64_t ticks_then;
};

/* The history may be NULL. */
void clock_start(struct clock *clock, const struct market *market, struct horizon horizon,
                 const struct sample *history);

/* Takes a job of today's. True if a plan is due or forced, and then the clock is set. */
bool clock_tick(struct clock *clock, struct offer job, const struct sample *today, bool forced);

#endif
