/*
 * The past that a forecast repeats: a sample of the history, or else of the run's own jobs so far.
 *
 * Traffic repeats by the week. So a job from a Tuesday noon is expected again on each Tuesday noon,
 * and the week is called the period. If the past is shorter than a week, the period is a day, and
 * if it is shorter than that, or has no times, it is the whole past. A past of several periods is
 * averaged: with three Tuesdays, each of their jobs counts a third.
 */
#ifndef OM_ONLINE_PLAN_PAST_H
#define OM_ONLINE_PLAN_PAST_H

#include "online/plan/clock.h"
#include "online/plan/sample.h"

struct past {
    const struct sampled *jobs;
    size_t count;
    bool is_history;
    double first, end; /* the positions that it covers, as a clock has them */
    double period;
    double number_scale; /* without times: the position of a job, for each earlier job of its log */
};

/* A history with times, whose ordinary ones have this span. The sample must have a job. */
struct past past_of_timed_history(const struct sample *sample, struct period span);

/* A history that is known to cover these times. Its period is at least a day. */
struct past past_of_days(const struct sample *sample, struct period span);

/* A history of so many jobs in all markets, stretched to the length that the run is to have. */
struct past past_of_counted_history(const struct sample *sample, uint64_t jobs, double length);

/* The run's own jobs up to the clock's last plan, when the sample had `count` of them. */
struct past past_of_run(const struct sample *sample, size_t count, const struct clock *clock);

static inline double past_position(const struct past *past, const struct clock *clock, size_t index)
{
    const struct offer *const job = &past->jobs[index].job;
    return clock->horizon.by_time ? (double)job->time
                                  : (double)(job->number - 1) * past->number_scale;
}

struct recurrence {
    double weight; /* how many jobs it stands for, each time; 0 if it lies outside the past */
    double wait;   /* from the clock's last plan until it next comes, which is under a period */
};

struct recurrence past_recurrence(const struct past *past, const struct clock *clock, size_t index);

#endif
