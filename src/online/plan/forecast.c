#include "online/plan/forecast.h"

#include "base/hash.h"
#include "number/number.h"
#include "number/real.h"

#include <math.h>
#include <stdlib.h>

enum { KINDS = 32 };

#define FEW_JOBS 30.0 /* a count of so many is as much chance as evidence */

/* The stretch of a sample that is repeated. If it has several periods, they are averaged. */
struct cycle {
    const struct sample *sample;
    size_t count;
    double stretch; /* of its jobs' numbers, to today's */
    double first, end, period;
};

void forecast_start(struct forecast *forecast, struct arena *arena, const struct market *market,
                    struct horizon horizon, const struct history *history)
{
    *forecast = (struct forecast){.slots = market->working_slots};
    sample_start(&forecast->today, arena, market);
    if (history && history->samples[market - history->fleet->markets].count > 0) {
        forecast->earlier = &history->samples[market - history->fleet->markets];
        forecast->stretch = (double)horizon.expected / (double)history->jobs;
    }
    clock_start(&forecast->clock, market, horizon, forecast->earlier);
}

bool forecast_note(struct forecast *forecast, struct offer job)
{
    const bool settled = sample_add(&forecast->today, job);

    if (!clock_tick(&forecast->clock, job, &forecast->today, settled))
        return false;
    forecast->sampled = forecast->today.count;
    return true;
}

/* Traffic repeats by the week, or failing that by the day. */
static struct cycle cycle_of(const struct forecast *forecast)
{
    const struct clock *const clock = &forecast->clock;
    struct cycle cycle = {&forecast->today, forecast->sampled, 1, clock->start, clock->now, 0};

    if (forecast->earlier)
        cycle = (struct cycle){forecast->earlier,  forecast->earlier->count,
                               forecast->stretch,  clock->earlier_end - clock->earlier_length,
                               clock->earlier_end, 0};
    const double length = cycle.end - cycle.first;
    cycle.period = !clock->by_time || length < DAY ? length : length < WEEK ? DAY : WEEK;
    return cycle;
}

static double place_of(const struct clock *clock, const struct offer *job, double stretch)
{
    return clock->by_time ? (double)job->time : (double)(job->number - 1) * stretch;
}

/* How many a job of the cycle stands for each time that it comes round, and when it next does. */
struct repeat {
    double weight, wait;
};

static struct repeat repeat_of(const struct clock *clock, const struct cycle *cycle, size_t index)
{
    const struct sampled *const sampled = &cycle->sample->list[index];
    const double place = place_of(clock, &sampled->job, cycle->stretch), ahead = place - clock->now;

    if (place < cycle->first || place >= cycle->end)
        return (struct repeat){0, 0};
    const double periods =
        floor((place - cycle->first) / cycle->period) + ceil((cycle->end - place) / cycle->period);
    return (struct repeat){sampled->weight / periods,
                           ahead - floor(ahead / cycle->period) * cycle->period};
}

/* Of some jobs: how many have each kind of audience and of size. */
struct census {
    double jobs, kinds[2][KINDS];
    double sized, squared_weights, logs, squared_logs; /* of those that have a size */
};

/* A double's bits are its binary logarithm, near enough. */
static void count_in(struct census *census, const struct offer *job, double weight)
{
    const double log = (double)bits_of(job->size) * 0x1p-52, sized = job->size > 0 ? weight : 0;

    census->jobs += weight;
    census->kinds[0][job->audience ? job->audience->hash % KINDS : 0] += weight;
    census->kinds[1][(bits_of(job->size) >> (FRACTION_BITS - 1)) % KINDS] += weight;
    census->sized += sized;
    census->squared_weights += sized * sized;
    census->logs += sized * log;
    census->squared_logs += sized * log * log;
}

/* How much larger today's jobs are, as far as chance cannot explain it. */
static double scale_of(const struct census *today, const struct census *then,
                       const struct census *whole, double trust)
{
    if (today->sized == 0 || then->sized == 0)
        return 1;
    const double usual = whole->logs / whole->sized;
    const double rise =
        today->logs / today->sized - trust * then->logs / then->sized - (1 - trust) * usual;
    const double variance = (whole->squared_logs / whole->sized - usual * usual) *
                            (today->squared_weights / today->sized / today->sized +
                             then->squared_weights / then->sized / then->sized);

    return rise * rise > greater(9 * variance, 1e-6)
               ? real_exp(0.693 * (rise - 9 * variance / rise))
               : 1;
}

/* How far today has gone with the history, where the start of that differs from its whole. */
static double trust_in_order(const struct census *today, const struct census *then,
                             const struct census *whole)
{
    double trust = 0;

    for (size_t by = 0; by < 2 && today->jobs > 0 && then->jobs > 0; by++) {
        double along = 0, apart = FEW_JOBS / today->jobs;
        for (size_t kind = 0; kind < KINDS; kind++) {
            const double usual = whole->kinds[by][kind] / whole->jobs;
            const double lead = then->kinds[by][kind] / then->jobs - usual;
            along += usual > 0 ? lead * (today->kinds[by][kind] / today->jobs - usual) / usual : 0;
            apart += usual > 0 ? lead * lead / usual : 0;
        }
        trust = greater(trust, along / apart);
    }
    return greater(lesser(1.5 * trust - 0.25, 1), 0); /* as the estimate errs toward the middle */
}

/* How today compares with the cycle: in its count, its sizes and its order. */
struct likeness {
    double rate, scale, trust;
};

/* By time only the last hours count, so that a dead day or a busy one is soon forgotten. */
static struct likeness compare(const struct forecast *forecast, const struct cycle *cycle)
{
    const struct clock *const clock = &forecast->clock;
    const double window = lesser(clock->now - clock->start, clock->by_time ? 8 * HOUR : HUGE_VAL);
    struct likeness likeness = {cycle->stretch, 1, clock->by_time};
    struct census today = {0}, then = {0}, whole = {0};

    for (const struct sampled *own = forecast->today.list;
         own < forecast->today.list + forecast->sampled; own++) {
        const double age = clock->now - place_of(clock, &own->job, 1);
        if (age > 0 && age <= window)
            count_in(&today, &own->job, own->weight);
    }
    for (size_t i = 0; i < cycle->count; i++) {
        const struct repeat repeat = repeat_of(clock, cycle, i);
        count_in(&whole, &cycle->sample->list[i].job, repeat.weight);
        count_in(&then, &cycle->sample->list[i].job,
                 repeat.weight * floor((window + repeat.wait) / cycle->period));
    }
    if (clock->by_time)
        likeness.rate = (today.jobs + FEW_JOBS) / (then.jobs + FEW_JOBS);
    else if (forecast->earlier)
        likeness.trust = trust_in_order(&today, &then, &whole);
    if (forecast->earlier)
        likeness.scale = scale_of(&today, &then, &whole, likeness.trust);
    return likeness;
}

struct list {
    struct coming *jobs;
    size_t count, room;
};

static void add(struct list *list, struct coming job, double times, double nearness)
{
    job.weight *= times;
    job.urgency *= times * nearness;
    if (list->count == list->room)
        list->jobs = grow(list->jobs, &list->room, list->count + 1, sizeof job);
    list->jobs[list->count] = job;
    list->count += job.weight > 0;
}

/* Later repeats are taken several at a time, and the more so the larger the sample. */
static void add_repeats(struct list *list, const struct clock *clock, const struct cycle *cycle,
                        struct coming job, double wait)
{
    const double left = clock->end - clock->now, repeats = ceil((left - wait) / cycle->period);

    for (double done = 0; done < repeats;) {
        const double many =
            lesser(1 + floor(done * (0.25 + (double)cycle->count / 4096)), repeats - done);
        const double ahead =
            wait +
            cycle->period *
                (done + floor(many * hash_fraction(hash_index(list->count, job.job.number))));
        job.job.time = (int64_t)(clock->now + ahead);
        add(list, job, many, 1 / (ahead + 0.1 * lesser(left, WEEK)));
        done += many;
    }
}

/* Jobs far smaller than those that would fill the slots are less urgent. */
size_t forecast_jobs(const struct forecast *forecast, struct coming **jobs)
{
    const struct clock *const clock = &forecast->clock;
    const struct cycle cycle = cycle_of(forecast);
    const double left = clock->end - clock->now;
    struct list list = {0};

    *jobs = NULL;
    if (left <= 0 ||
        cycle.period <
            (clock->by_time && !forecast->earlier ? lesser(600 * SECOND, left / 1000) : 1))
        return 0;
    const struct likeness likeness = compare(forecast, &cycle);

    for (size_t i = 0; i < cycle.count; i++) {
        const struct repeat repeat = repeat_of(clock, &cycle, i);
        struct coming job = {cycle.sample->list[i].job, repeat.weight * likeness.rate, 0};

        job.urgency =
            lesser(job.weight / (1.0 + forecast->slots), 2.0 / (double)cycle.sample->per_level);
        job.job.size = lesser(job.job.size * likeness.scale, NUMBER_MAX);
        job.job.time = LATEST;
        if (clock->by_time)
            add_repeats(&list, clock, &cycle, job, repeat.wait);
        else
            add(&list, job,
                likeness.trust * (repeat.wait < left) + (1 - likeness.trust) * left / cycle.period,
                1);
    }
    *jobs = list.jobs;
    return list.count;
}
