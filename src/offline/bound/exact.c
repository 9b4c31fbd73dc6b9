#include "offline/bound/exact.h"

#include "base/progress.h"
#include "offline/matching/matching.h"

#include <stdlib.h>

struct exact {
    const struct programme *programme;
    struct market market; /* with the supplies as its capacities */
    struct edge *edges;

    /* By twice the number of a held audience, plus 1 for jobs with a user: those that it admits. */
    struct audience **admitted;
};

/* Whether each job is worth its machine's speed times its size there, under one set of terms. */
static bool has_plain_worths(const struct market *market)
{
    for (uint32_t rank = 0; rank < market->working; rank++) {
        const struct terms *const terms = market->machines[rank].terms;
        if (terms->earlier || terms->contract->penalty > 0 || terms->contract->pays_by_day)
            return false;
    }
    return true;
}

static double capacity_of(const struct programme *programme, uint32_t rank)
{
    return programme->problem.supplies[total_of(rank, IN_JOBS)].free;
}

static bool admits(const struct programme *programme, uint32_t rank,
                   const struct contract *contract, uint64_t user)
{
    return capacity_of(programme, rank) > 0 && programme_admits(programme, contract, user);
}

/* For a market whose machines are all flat, with the speed 1: the factors are the job's worths. */
static struct audience *audience_of_worths(const struct exact *exact, const struct held_job *job)
{
    const uint32_t *const places = held_running(exact->programme->held, job);
    size_t count = 0;

    for (uint32_t i = 0; i < job->machines; i++) {
        const struct quote quote = held_quote(exact->programme->held, job, places[i]);
        if (quote.gain > job->reserve &&
            admits(exact->programme, quote.rank, quote.contract, job->user))
            exact->edges[count++] = (struct edge){quote.rank, quote.gain};
    }
    return audience_new(&exact->market, exact->edges, count);
}

/* Of the machines at these places of the job's audience, or at all if `places` is NULL. */
static struct audience *audience_admitted(const struct exact *exact, const struct held_job *job,
                                          const uint32_t *places)
{
    const struct audience *const audience = exact->programme->held->audiences[job->audience];
    size_t count = 0;

    for (uint32_t i = 0; i < (places ? job->machines : audience->working); i++) {
        const struct edge edge = audience_edge(audience, places ? places[i] : i);
        const struct contract *const contract = exact->market.machines[edge.rank].terms->contract;

        if (admits(exact->programme, edge.rank, contract, job->user))
            exact->edges[count++] = edge;
    }
    return audience_new(&exact->market, exact->edges, count);
}

/* The matching keeps a timeless audience and the time, in place of one that is the job's alone. */
static struct audience *audience_shared(const struct exact *exact, const struct held_job *job)
{
    const struct held *const held = exact->programme->held;
    struct audience **const shared =
        &exact->admitted[2 * (size_t)job->audience + (job->user != NO_USER)];

    if (!*shared)
        *shared = audience_admitted(exact, job, NULL);
    if (!held_is_wide(held, job))
        return audience_hold(*shared);
    struct audience *const own = audience_admitted(exact, job, held_running(held, job));
    own->timeless = audience_hold(*shared);
    return own;
}

static struct market market_for(const struct programme *programme, bool flat, struct arena *arena)
{
    static const struct terms flat_terms = {.flat = PER_THOUSAND};
    struct market market = *programme->held->market;
    struct machine *const machines = arena_take(arena, market.working, sizeof *machines);

    for (uint32_t rank = 0; rank < market.working; rank++) {
        const double jobs = lesser(capacity_of(programme, rank), (double)programme->held->count);

        machines[rank] =
            flat ? (struct machine){.speed = 1, .terms = &flat_terms} : market.machines[rank];
        machines[rank].capacity = (uint64_t)greater(jobs, 1);
    }
    market.machines = machines;
    return market;
}

double solve_exactly(const struct programme *programme, bool large, struct demand *demands)
{
    const struct held *const held = programme->held;
    const bool sharing = large && has_plain_worths(held->market);
    struct arena arena = {0};
    const struct exact exact = {
        programme, market_for(programme, !sharing, &arena),
        arena_take(&arena, held->market->working, sizeof *exact.edges),
        arena_take(&arena, 2 * held->audience_count, sizeof(struct audience *))};
    struct matching *const matching = matching_new(&arena, &exact.market, NULL, NULL);

    for (size_t i = 0; i < held->count; i++) {
        const struct held_job *const job = &held->jobs[i];
        struct audience *const audience =
            sharing ? audience_shared(&exact, job) : audience_of_worths(&exact, job);

        progress_step("matching the jobs", i, held->count);
        matching_add(
            matching,
            (struct network_job){sharing ? job->size : 1, job->reserve, .audience = audience},
            job->time);
        audience_release(audience);
    }
    const double optimum = sum_total(matching_solve(matching));
    for (uint32_t rank = 0; rank < exact.market.working; rank++)
        demands[total_of(rank, IN_JOBS)].jobs = (double)matching->network.nodes[rank].members.count;
    const double *const prices = matching_prices(matching);
    for (uint32_t rank = 0; rank < exact.market.working; rank++)
        demands[total_of(rank, IN_JOBS)].price = prices[rank];
    for (size_t i = 0; i < 2 * held->audience_count; i++)
        audience_release(exact.admitted[i]);
    arena_free(&arena);
    return optimum;
}
