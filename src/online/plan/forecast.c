#include "online/plan/forecast.h"

#include "base/hash.h"
#include "number/number.h"
#include "online/plan/trend.h"

#include <math.h>

/* An entry may stand for several repeats of a job: at least a quarter as many as come before it. */
#define LEAST_GROWTH 0.25

/*
 * The plan is followed only until the next one, so the near future needs the most detail. A job's
 * priority falls as 1 / (distance + near), where near is this part of a week, or of the time left.
 */
#define NEAR_PART 0.1

void forecast_start(struct forecast *forecast, struct arena *arena, const struct market *market,
                    struct outlook outlook)
{
    const struct history *const history = outlook.history;
    const struct sample *const sample =
        history ? &history->samples[market - history->fleet->markets] : NULL;
    struct horizon horizon = {outlook.expected == 0, NO_HORIZON, (double)outlook.expected};

    *forecast = (struct forecast){0};
    if (sample && sample->count > 0)
        forecast->history = horizon.by_time
                                ? past_of_timed_history(sample, history->span)
                                : past_of_counted_history(sample, history->jobs, horizon.length);
    if (horizon.by_time)
        horizon =
            (struct horizon){true, outlook.until, forecast->history.end - forecast->history.first};
    sample_start(&forecast->own, arena, market);
    clock_start(&forecast->clock, arena, market, horizon);
}

/* A pruning moves the jobs that the last plan rests on, so it forces a new one. */
bool forecast_note(struct forecast *forecast, struct offer job)
{
    const bool pruned = sample_add(&forecast->own, job);

    if (!clock_tick(&forecast->clock, job, pruned))
        return false;
    forecast->own_count = forecast->own.count;
    return true;
}

static void add(struct future *future, struct offer job, double weight, double priority)
{
    if (weight <= 0)
        return;
    if (future->count == future->room)
        future->jobs = grow(future->jobs, &future->room, future->count + 1, sizeof *future->jobs);
    future->jobs[future->count++] = (struct future_job){job, weight, priority};
}

/* Under contracts it is today's quotas that must be right, so today gets half of the detail. */
static double nearness(const struct clock *clock, double ahead)
{
    const double today = clock->midnight - clock->now;

    if (today < HUGE_VAL)
        return ahead < today ? 1 / today : 1 / (clock->end - clock->midnight);
    return 1 / (ahead + NEAR_PART * lesser(clock->end - clock->now, WEEK));
}

/*
 * Adds a job for each time that it comes round before the horizon. To keep the list short, later
 * repeats are taken in ever larger groups, and one of each group, drawn by chance, stands for it.
 */
static void add_repeats(struct future *future, const struct clock *clock, double period,
                        struct future_job entry, double wait, double growth)
{
    const double left = clock->end - clock->now;
    const double repeats = ceil((left - wait) / period);

    for (double done = 0; done < repeats;) {
        const double group = lesser(1 + floor(done * growth), repeats - done);
        const double drawn =
            done + floor(group * hash_fraction(hash_index(future->count, entry.job.number)));
        const double ahead = wait + drawn * period;

        entry.job.time = (int64_t)(clock->now + ahead);
        add(future, entry.job, entry.weight * group,
            entry.priority * group * nearness(clock, ahead));
        done += group;
    }
}

/* Without times, a job comes at its place in the history, or else is as likely at any other. */
static void add_counted(struct future *future, const struct clock *clock, double period,
                        struct future_job entry, double wait, double order)
{
    const double left = clock->end - clock->now;
    const double in_order = wait < left ? 1 : 0, at_random = left / period;
    const double times = order * in_order + (1 - order) * at_random;

    entry.job.time = LATEST;
    add(future, entry.job, entry.weight * times, entry.priority * times);
}

/*
 * An entry's priority is its weight, up to this. A heavier entry's job is so small that the larger
 * jobs alone would fill all slots, since half of each level of the sample has that level's weight.
 */
static double most_priority(const struct forecast *forecast)
{
    return (1.0 + sample_slots(forecast->clock.market)) / ((double)forecast->own.per_level / 2);
}

struct future forecast_jobs(const struct forecast *forecast, double wanted)
{
    const struct clock *const clock = &forecast->clock;
    const struct past run = past_of_run(&forecast->own, forecast->own_count, clock);
    const struct past *const past = forecast->history.count > 0 ? &forecast->history : &run;
    struct future future = {0};

    if (clock->now >= clock->end || past->period < 1)
        return future;
    const struct trend trend = trend_of(past, &run, clock);
    const double growth = LEAST_GROWTH + (double)past->count / wanted;

    future.error = trend.error;
    for (size_t i = 0; i < past->count; i++) {
        const struct recurrence recurrence = past_recurrence(past, clock, i);
        const double weight = recurrence.weight * trend.volume;
        struct future_job entry = {past->jobs[i].job, weight,
                                   lesser(weight, most_priority(forecast))};

        entry.job.size = lesser(entry.job.size * trend.size, NUMBER_MAX);
        if (clock->horizon.by_time)
            add_repeats(&future, clock, past->period, entry, recurrence.wait, growth);
        else
            add_counted(&future, clock, past->period, entry, recurrence.wait, trend.order);
    }
    return future;
}
