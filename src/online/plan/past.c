#include "online/plan/past.h"

#include <math.h>

/*
 * A log of whole days has its first job after midnight and its last before, and nights are quiet.
 * So a history's length is rounded up to whole days, if it lacks at most this part of one.
 */
#define QUIET_PART_OF_DAY 0.4

/* A week in which summer time begins is an hour short, and a log may lack another hour. */
#define NEARLY_A_WEEK (WEEK - 2.0 * HOUR)

static double period_for(double length)
{
    return length >= WEEK ? WEEK : length >= DAY ? DAY : length;
}

struct past past_of_timed_history(const struct sample *sample, struct period span)
{
    const double seen = (double)(span.end - span.start), end = (double)span.end;
    const double length = greater(floor(seen / DAY + QUIET_PART_OF_DAY) * DAY, seen);

    return (struct past){sample->list, sample->count,      true, end - length,
                         end,          period_for(length), 1};
}

struct past past_of_days(const struct sample *sample, struct period span)
{
    const double first = (double)span.start, end = (double)span.end;
    const double period = end - first >= NEARLY_A_WEEK ? WEEK : DAY;

    return (struct past){sample->list, sample->count, true, lesser(first, end - period),
                         end,          period,        1};
}

struct past past_of_counted_history(const struct sample *sample, uint64_t jobs, double length)
{
    return (struct past){sample->list, sample->count,        true, 0, length,
                         length,       length / (double)jobs};
}

struct past past_of_run(const struct sample *sample, size_t count, const struct clock *clock)
{
    const double length = clock->now - clock->start;
    const double period = clock->horizon.by_time ? period_for(length) : length;

    return (struct past){sample->list, count, false, clock->start, clock->now, period, 1};
}

struct recurrence past_recurrence(const struct past *past, const struct clock *clock, size_t index)
{
    const double position = past_position(past, clock, index), ahead = position - clock->now;

    if (position < past->first || position >= past->end)
        return (struct recurrence){0, 0};

    /* How often the past has this moment of the period: before the job, and from the job on. */
    const double times = floor((position - past->first) / past->period) +
                         ceil((past->end - position) / past->period);
    return (struct recurrence){past->jobs[index].weight / times,
                               ahead - floor(ahead / past->period) * past->period};
}
