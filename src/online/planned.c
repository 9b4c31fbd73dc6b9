/* Bids against the prices of a plan for the rest of the day, where the certificate allows it. */
#include "number/number.h"
#include "number/real.h"
#include "online/certificate.h"
#include "online/plan/plan.h"

#include <math.h>
#include <stdlib.h>

/*
 * Should the day end now, a slot is worth its floor and no more. Allowing so much of a chance for
 * that costs next to nothing when the day is as long as expected, and helps when it is shorter.
 */
#define EARLY_END 0.03

struct planner {
    struct certificate certificate;
    const struct tuning *tuning;
    struct sample today;
    const struct sample *earlier; /* or NULL */

    uint64_t next_plan; /* the number of a job */
    bool has_plan;
    struct bids plan;   /* against the greater of the plan's price and the floor */
    struct arena arena; /* of the plan */
};

static double guarantee(const struct tuning *tuning, uint32_t least_capacity)
{
    return certificate_share(tuning, least_capacity, 0.9); /* it needs slack to plan in */
}

static void release(void *arena)
{
    arena_free(arena);
}

/* Plans come often while little is known, and again while little is left. */
static uint64_t plan_after(uint64_t done, uint64_t expected)
{
    const uint64_t left = expected - done, least = expected / 100 + 1;
    uint64_t step = expected / 12;

    step = done < step ? done : step;
    step = left / 3 < step ? left / 3 : step;
    return done + (step > least ? step : least);
}

static void *start(struct arena *arena, const struct market *market, const struct tuning *tuning)
{
    struct planner *const planner = arena_take(arena, 1, sizeof *planner);
    const struct history *const history = tuning->history;

    certificate_start(&planner->certificate, arena, market,
                      guarantee(tuning, least_capacity(market->machines, market->count)), NULL);
    planner->tuning = tuning;
    sample_start(&planner->today, arena, market);
    if (history)
        planner->earlier = &history->samples[market - history->fleet->markets];
    planner->next_plan = history ? 0 : plan_after(0, tuning->expected);
    arena_adopt(arena, release, &planner->arena);
    return planner;
}

/* The mean logarithm of the sizes up to that job, or NAN. One huge job does not sway it. */
static double typical_size(const struct sample *sample, double until)
{
    double sum = 0, weight = 0;

    for (size_t i = 0; i < sample->count; i++)
        if ((double)sample->list[i].job.number <= until && sample->list[i].job.size > 0) {
            sum += sample->list[i].weight * real_log(sample->list[i].job.size);
            weight += sample->list[i].weight;
        }
    return weight > 0 ? sum / weight : NAN;
}

/* The rest of the earlier day, scaled by how today compares so far; or else more like today's. */
static size_t forecast(struct planner *planner, uint64_t done, struct sampled **coming)
{
    const struct tuning *const tuning = planner->tuning;
    const struct sample *const sample = planner->earlier ? planner->earlier : &planner->today;
    double passed = 0, scale = 1, weight = (double)(tuning->expected - done) / (double)(done + 1);
    size_t count = 0;

    sample_settle(&planner->today);
    if (planner->earlier) {
        weight = (double)tuning->expected / (double)tuning->history->jobs;
        passed = (double)done / weight;
        const double rise =
            typical_size(&planner->today, (double)done) - typical_size(sample, passed);
        scale = isnan(rise) ? 1 : real_exp(rise);
    }
    *coming = allocate(sample->count, sizeof **coming);
    for (size_t i = 0; i < sample->count; i++) {
        struct sampled job = sample->list[i];
        job.job.size = lesser(job.job.size * scale, NUMBER_MAX);
        job.weight *= weight;
        if ((double)job.job.number > passed)
            (*coming)[count++] = job;
    }
    return count;
}

static void make_plan(struct planner *planner, const struct ledger *ledger, uint64_t done)
{
    const struct market *const market = ledger->market;
    struct sampled *coming;
    const size_t count = forecast(planner, done, &coming);

    arena_free(&planner->arena);
    double *const prices = arena_take(&planner->arena, market->working, sizeof *prices);
    plan_prices(ledger, coming, count, prices);
    free(coming);
    bids_start(&planner->plan, &planner->arena, market, BY_QUICKEST, NULL);
    for (uint32_t rank = 0; rank < market->working; rank++) {
        const double floor = ledger_floor(ledger, rank);
        const double above = greater(prices[rank] / market->machines[rank].speed - floor, 0);
        bids_raise(&planner->plan, rank, floor + (1 - EARLY_END) * above);
    }
    planner->has_plan = true;
    planner->next_plan = plan_after(done, planner->tuning->expected);
}

static struct decision decide(struct run *run, struct offer job, uint32_t rank,
                              enum insistence insistence)
{
    struct planner *const planner = run->state;
    const uint32_t greedy = certificate_greedy(&planner->certificate, run, job).rank;
    const bool in_day = job.number <= planner->tuning->expected;
    const bool capped = run->ledger.market->rules.capped;

    /* A job below all floors has no part in a plan, but it shows how today compares. */
    if (in_day && (planner->earlier || greedy != NO_MACHINE))
        sample_add(&planner->today, job);
    if (in_day && planner->earlier)
        run->threshold = 0;
    if (greedy == NO_MACHINE && rank == NO_MACHINE)
        return certificate_discard(&planner->certificate, run, job);

    if (in_day && job.number > planner->next_plan)
        make_plan(planner, &run->ledger, job.number - 1);
    if (insistence == PREFER) {
        rank = in_day && planner->has_plan ? bids_best(&planner->plan, job).rank : greedy;
        rank = rank == NO_MACHINE && job.reserve == 0 && !capped ? greedy : rank;
    }
    const struct decision decision =
        certificate_place(&planner->certificate, run, job, rank, capped ? INSIST : insistence);
    if (planner->has_plan && decision.machine < run->ledger.market->working)
        bids_raise(&planner->plan, decision.machine, ledger_floor(&run->ledger, decision.machine));
    return decision;
}

static struct decision place(struct run *run, struct offer job)
{
    return decide(run, job, NO_MACHINE, PREFER);
}

static struct decision follow(struct run *run, struct offer job, uint32_t rank)
{
    return decide(run, job, rank, INSIST);
}

const struct algorithm planned = {
    .name = "planned",
    .summary = "follows a plan for the day, within a guarantee on every run",
    .takes = TAKES_GUARANTEE | TAKES_PLAN | TAKES_CAP,
    .start = start,
    .place = place,
    .guarantee = guarantee,
    .follow = follow,
};
