#include "offline/bound/held.h"

#include "base/error.h"

#include <stdlib.h>

/* Exact audiences are quicker to go through than wide ones. So many edges take at most 6 MiB. */
enum { EXACT_EDGES = 1 << 19 };

static void release(void *owner)
{
    struct held *const held = owner;

    for (size_t i = 0; i < held->audience_count; i++)
        audience_release(held->audiences[i]);
    free(held->audiences);
    free(held->jobs);
    counts_free(&held->numbers);
}

void held_start(struct held *held, struct arena *arena, const struct market *market)
{
    *held = (struct held){market, .spare_edges = EXACT_EDGES,
                          .dates = arena_take(arena, market->working, sizeof *held->dates),
                          .places = arena_take(arena, market->working + 1, sizeof *held->places)};
    for (uint32_t rank = 0; rank < market->working; rank++) {
        const struct terms *const terms = market->machines[rank].terms;

        if (terms_go_by_dates(terms))
            held->dates[rank] = terms_period(terms);
        for (size_t i = 0; i < terms->contract->limit_count; i++)
            held->has_caps |= terms->contract->limits[i].meter.per_user;
    }
    arena_adopt(arena, release, held);
}

static bool runs_by_its_terms(const struct held *held, uint32_t rank, const struct held_job *job)
{
    const struct terms *const terms = terms_at(held->market->machines[rank].terms, job->time);

    return terms_run_at(terms, job->time, job->clock);
}

static inline bool runs(const struct held *held, uint32_t rank, const struct held_job *job)
{
    const struct period dates = held->dates[rank];

    if (UNLIKELY(dates.start == dates.end))
        return runs_by_its_terms(held, rank, job);
    return (dates.start <= job->time) & (job->time < dates.end);
}

/*
 * A timeless audience goes by the latest terms, and an edit may have changed what a machine takes.
 * So this has the job's machines, and those of the timeless audience that do not run at its time.
 */
static struct audience *widened(const struct held *held, const struct audience *exact,
                                const struct held_job *job)
{
    const struct audience *const timeless = exact->timeless;
    struct edge *const edges = allocate(exact->working + timeless->working, sizeof *edges);
    uint32_t count = 0, taken = 0;

    for (uint32_t i = 0; i < timeless->working; i++) {
        if (runs(held, timeless->ranks[i], job))
            continue;
        while (taken < exact->working && exact->ranks[taken] < timeless->ranks[i])
            edges[count++] = audience_edge(exact, taken++);
        edges[count++] = audience_edge(timeless, i);
    }
    while (taken < exact->working)
        edges[count++] = audience_edge(exact, taken++);
    struct audience *const audience = audience_new(held->market, edges, count);
    free(edges);
    return audience;
}

/* The caller's hold on the audience ends. */
static uint32_t number_of(struct held *held, struct audience *audience)
{
    uint32_t *const number = counts_at(&held->numbers, audience->hash);

    if (*number > 0) {
        audience_release(audience);
        return *number - 1;
    }
    held->audiences = grow(held->audiences, &held->audience_room, held->audience_count + 1,
                           sizeof(struct audience *));
    held->audiences[held->audience_count++] = audience;
    held->spare_edges -= audience->count < held->spare_edges ? audience->count : held->spare_edges;
    *number = (uint32_t)held->audience_count;
    return *number - 1;
}

static struct audience *audience_to_share(const struct held *held, struct audience *exact,
                                          const struct held_job *job)
{
    if (held->spare_edges > 0 || !exact->timeless || counts_get(&held->numbers, exact->hash) > 0)
        return audience_hold(exact);
    return held->market->rules.machines_changed ? widened(held, exact, job)
                                                : audience_hold(exact->timeless);
}

void held_add(struct held *held, struct offer job)
{
    struct held_job own = {job.size,
                           job.reserve,
                           job.time,
                           zone_clock(held->market->rules.zone, job.time),
                           held->has_caps ? job.user : NO_USER,
                           job.page,
                           .machines = job.audience->working};

    if (held->count == UINT32_MAX)
        die("a market passes a bound's limit of 4294967295 jobs; split the log");
    own.audience = number_of(held, audience_to_share(held, job.audience, &own));
    held->jobs = grow(held->jobs, &held->room, held->count + 1, sizeof own);
    held->jobs[held->count++] = own;
    held->pairs += own.machines;
}

/* A branch on running would be mispredicted, so each place is written and then kept or not. */
const uint32_t *held_running(const struct held *held, const struct held_job *job)
{
    const struct audience *const audience = held->audiences[job->audience];
    uint32_t *const places = held->places;
    const struct held_job own = *job;

    if (!held_is_wide(held, job)) {
        for (uint32_t i = 0; i < own.machines; i++)
            places[i] = i;
        return places;
    }
    for (uint32_t i = 0, count = 0, end = audience->working; i < end; i++) {
        places[count] = i;
        count += runs(held, audience->ranks[i], &own);
    }
    return places;
}
