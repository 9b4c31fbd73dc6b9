#include "online/plan/past.h"

#include "number/sort.h"

#include <math.h>
#include <stdlib.h>

/*
 * A stray line from last month is not wild, but must not stretch a history. So one job in this many
 * is left out at each end, which costs a true history some minutes.
 */
enum { JOBS_PER_STRAY = 1000 };

/*
 * A log of whole days has its first job after midnight and its last before, and nights are quiet.
 * So a history's length is rounded up to whole days, if it lacks at most this part of one.
 */
#define QUIET_PART_OF_DAY 0.4

static double period_for(double length)
{
    return length >= WEEK ? WEEK : length >= DAY ? DAY : length;
}

/* From the first to the last time of a sample, without wild times and strays. */
static struct period span_of(const struct sample *sample)
{
    double *const times = allocate(2 * sample->count, sizeof *times);
    struct timeline timeline = {0};
    size_t count = 0;

    for (size_t i = 0; i < sample->count; i++)
        timeline_add(&timeline, sample->list[i].job.time);
    const struct stretch_of_time ordinary = timeline_ordinary(&timeline);
    for (size_t i = 0; i < sample->count; i++) {
        const int64_t time = sample->list[i].job.time;
        if (time >= ordinary.first && time <= ordinary.last)
            times[count++] = (double)(time - ordinary.first);
    }
    sort_falling(times, count, times + count);

    const size_t strays = count / JOBS_PER_STRAY;
    const struct period span = {ordinary.first + (int64_t)times[count - 1 - strays],
                                ordinary.first + (int64_t)times[strays] + SECOND};
    timeline_free(&timeline);
    free(times);
    return span;
}

struct past past_of_timed_history(const struct sample *sample)
{
    const struct period span = span_of(sample);
    const double seen = (double)(span.end - span.start), end = (double)span.end;
    const double length = greater(floor(seen / DAY + QUIET_PART_OF_DAY) * DAY, seen);

    return (struct past){sample->list, sample->count,      true, end - length,
                         end,          period_for(length), 1};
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
