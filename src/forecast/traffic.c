#include "forecast/traffic.h"

#include "base/counts.h"
#include "base/hash.h"
#include "base/progress.h"

#include <stdlib.h>

/* A log's first or last day is whole if the other days suggest that it lacks only so many jobs. */
#define FEW_JOBS 10.0

/*
 * Solving takes time in proportion to the examples. Up to FEWEST_EXAMPLES, each job is its own.
 * Beyond that there is one for every few jobs of the log, until more would hardly change a count.
 */
#define FEWEST_EXAMPLES 3000.0
#define MOST_EXAMPLES 30000.0
#define JOBS_PER_EXAMPLE 16

static int64_t time_of_day(struct zone *zone, int64_t time)
{
    const int64_t clock = zone_clock(zone, time);
    return clock - time_floor(clock, DAY);
}

/*
 * A log that starts at nine may have been started then, or its site may have no jobs before nine.
 * Its other days tell which, and likewise for its end.
 */
struct period traffic_span(const struct sample *samples, size_t count, struct stretch_of_time times,
                           struct zone *zone)
{
    const struct period span = {times.first, times.last + 1};
    const struct period days = {start_of_day(zone, times.first, 0),
                                start_of_day(zone, times.last, 1)};
    const int64_t first = time_of_day(zone, span.start), last = time_of_day(zone, span.end - 1);
    const double few = FEW_JOBS * (double)(days.end - days.start) / DAY;
    double earlier = 0, later = 0;

    for (const struct sample *sample = samples; sample < samples + count; sample++)
        for (const struct sampled *job = sample->list; job < sample->list + sample->count; job++) {
            const int64_t time = time_of_day(zone, job->job.time);
            const double weight = period_has(span, job->job.time) ? job->weight : 0;
            earlier += time < first ? weight : 0;
            later += time > last ? weight : 0;
        }
    return (struct period){earlier <= few ? days.start : span.start,
                           later <= few ? days.end : span.end};
}

/* What is needed while the jobs are sorted into batches. */
struct sorter {
    const struct market *market;
    struct traffic traffic;
    size_t stride; /* a batch takes one in so many of its jobs as an example */
    struct epochs *epochs;
    struct edge *edges;

    /* Each batch's index plus 1: by the inputs of batch_for, and by its day and audience. */
    struct counts by_origin, by_audience;
};

/* Those machines of the audience that run at this time. The caller holds the result. */
static struct audience *running_at(struct sorter *sorter, const struct audience *audience,
                                   int64_t time, int64_t clock)
{
    size_t count = 0;

    for (uint32_t i = 0; i < audience->count; i++) {
        const struct terms *const terms = sorter->market->machines[audience->ranks[i]].terms;
        if (!terms->paused && terms_run_at(terms, time, clock))
            sorter->edges[count++] = audience_edge(audience, i);
    }
    return audience_new(sorter->market, sorter->edges, count);
}

/*
 * The index plus 1 of the batch with this one's day and audience. The caller's hold on that ends.
 */
static uint32_t place_for(struct sorter *sorter, struct batch batch)
{
    struct traffic *const traffic = &sorter->traffic;
    uint32_t *const place =
        counts_at(&sorter->by_audience, hash_index(batch.day, audience_checksum(batch.audience)));

    if (*place > 0) {
        audience_release(batch.audience);
        return *place;
    }
    traffic->batches = grow(traffic->batches, &traffic->batch_room, traffic->batch_count + 1,
                            sizeof *traffic->batches);
    traffic->batches[traffic->batch_count++] = batch;
    return *place = (uint32_t)traffic->batch_count;
}

/* The same machines run throughout a day, epoch and shift (epochs.h), so the result is cached. */
static size_t batch_for(struct sorter *sorter, const struct audience *audience, int64_t time)
{
    const int64_t clock = zone_clock(sorter->market->rules.zone, time);
    const size_t day = (size_t)(day_of(clock) - sorter->traffic.days.start);

    epochs_enter(sorter->epochs, time);
    const uint64_t origin[] = {day, sorter->epochs->current, sorter->epochs->shift,
                               audience_checksum(audience)};
    uint32_t *const place = counts_at(
        &sorter->by_origin, hash_text((struct text){(const char *)origin, sizeof origin}, 0));

    if (*place == 0)
        *place = place_for(sorter, (struct batch){running_at(sorter, audience, time, clock), day,
                                                  audience->hash, .time = time});
    return *place - 1;
}

static bool is_like_last_example(const struct traffic *traffic, const struct batch *batch,
                                 const struct offer *job)
{
    return batch->jobs > 0 && traffic->examples[batch->example].size == job->size &&
           traffic->examples[batch->example].reserve == job->reserve;
}

static void add_job(struct sorter *sorter, const struct offer *job, int64_t time, double jobs)
{
    struct traffic *const traffic = &sorter->traffic;
    const size_t number = batch_for(sorter, job->audience, time);
    struct batch *const batch = &traffic->batches[number];

    if (batch->seen++ % sorter->stride == 0 && !is_like_last_example(traffic, batch, job)) {
        traffic->examples = grow(traffic->examples, &traffic->example_room,
                                 traffic->example_count + 1, sizeof *traffic->examples);
        batch->example = traffic->example_count++;
        traffic->examples[batch->example] = (struct example){job->size, job->reserve, 0, number};
    }
    traffic->examples[batch->example].jobs += jobs;
    batch->jobs += jobs;
}

static size_t stride_for(const struct past *past, struct period future)
{
    const double count = (double)past->count;
    const double examples = lesser(FEWEST_EXAMPLES + count / JOBS_PER_EXAMPLE, MOST_EXAMPLES);

    return 1 + (size_t)(count * (double)(future.end - future.start) / past->period / examples);
}

static void order_examples_by_day(struct traffic *traffic)
{
    struct example *const ordered = allocate(traffic->example_count, sizeof *ordered);
    size_t *const ends = allocate(traffic_days(traffic) + 1, sizeof *ends);

    for (size_t i = 0; i < traffic->example_count; i++)
        ends[traffic->batches[traffic->examples[i].batch].day]++;
    for (size_t day = 0; day < traffic_days(traffic); day++)
        ends[day + 1] += ends[day];
    for (size_t i = traffic->example_count; i-- > 0;)
        ordered[--ends[traffic->batches[traffic->examples[i].batch].day]] = traffic->examples[i];
    free(traffic->examples);
    traffic->examples = ordered;
    traffic->first_examples = ends; /* each has been counted down to its day's first */
}

struct traffic traffic_of(const struct market *market, struct epochs *epochs,
                          const struct past *past, struct period future, double volume)
{
    const struct clock clock = {.horizon.by_time = true, .now = (double)future.start};
    const struct period days = {zone_day(market->rules.zone, future.start),
                                zone_day(market->rules.zone, future.end - 1) + 1};
    struct sorter sorter = {market,
                            {days, .start = zone_clock(market->rules.zone, future.start)},
                            stride_for(past, future),
                            epochs,
                            .edges = allocate(market->count, sizeof(struct edge))};
    struct recurrence *const returns = allocate(past->count, sizeof *returns);

    for (size_t i = 0; i < past->count; i++)
        returns[i] = past_recurrence(past, &clock, i);
    for (int64_t start = future.start; start < future.end; start += (int64_t)past->period) {
        progress_report("laying out the traffic",
                        (double)(start - future.start) / (double)(future.end - future.start));
        for (size_t i = 0; i < past->count; i++) {
            const int64_t time = start + (int64_t)returns[i].wait;
            if (time < future.end && returns[i].weight > 0)
                add_job(&sorter, &past->jobs[i].job, time, returns[i].weight * volume);
        }
    }
    order_examples_by_day(&sorter.traffic);
    free(returns);
    free(sorter.edges);
    counts_free(&sorter.by_origin);
    counts_free(&sorter.by_audience);
    return sorter.traffic;
}

void traffic_free(struct traffic *traffic)
{
    for (size_t i = 0; i < traffic->batch_count; i++)
        audience_release(traffic->batches[i].audience);
    free(traffic->batches);
    free(traffic->examples);
    free(traffic->first_examples);
}
