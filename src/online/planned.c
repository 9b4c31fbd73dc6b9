/* Bids against the prices of a plan for the jobs to come, where the certificate allows it. */
#include "base/hash.h"
#include "number/number.h"
#include "online/certificate.h"
#include "online/plan/plan.h"

#include <math.h>
#include <stdlib.h>

#define MARGIN 0.9     /* of the most that can be guaranteed: a plan needs slack */
#define TIGHT 0.008    /* of the value: so little slack is worth saving */
#define NEAR_TIE 0.007 /* of a price */

/* A plan is solved only once a job needs it, so a replay solves none. */
struct planner {
    struct certificate certificate;
    struct forecast forecast;
    struct stock stock;
    uint64_t key;
    bool solved;
    struct bids plan;   /* against the greater of the plan's price and the floor */
    struct arena arena; /* of the plan */
};

static double guarantee(const struct tuning *tuning, uint32_t least_capacity)
{
    return certificate_share(tuning, least_capacity, MARGIN);
}

static void release(void *owner)
{
    struct planner *const planner = owner;

    stock_free(&planner->stock);
    arena_free(&planner->arena);
}

static void *start(struct arena *arena, const struct market *market, const struct tuning *tuning)
{
    struct planner *const planner = arena_take(arena, 1, sizeof *planner);
    double *const shares = arena_take(arena, market->working + 1, sizeof *shares);

    for (uint32_t rank = 0; rank < market->working; rank++)
        shares[rank] =
            rank > 0 && market->machines[rank].capacity == market->machines[rank - 1].capacity
                ? shares[rank - 1]
                : guarantee(tuning, least_capacity(&market->machines[rank], 1));
    shares[market->working] = guarantee(tuning, SLOT_LIMIT);
    certificate_start(&planner->certificate, arena, market, 1, shares);
    forecast_start(&planner->forecast, arena, market,
                   (struct horizon){tuning->expected, tuning->until}, tuning->history);
    planner->key = hash_key("planned", tuning->seed);
    arena_adopt(arena, release, planner);
    return planner;
}

static void solve(struct planner *planner, const struct ledger *ledger)
{
    const struct market *const market = ledger->market;
    struct coming *coming;
    const size_t count = forecast_jobs(&planner->forecast, &coming);

    arena_free(&planner->arena);
    double *const prices = arena_take(&planner->arena, market->working, sizeof *prices);
    if (count > 0)
        plan_prices(market, &planner->stock, coming, count, prices);
    free(coming);
    bids_start(&planner->plan, &planner->arena, market, BY_QUICKEST, NULL);
    for (uint32_t rank = 0; rank < market->working; rank++)
        bids_raise(&planner->plan, rank,
                   greater(lesser(prices[rank] / market->machines[rank].speed, NUMBER_MAX),
                           ledger_floor(ledger, rank)));
    planner->solved = true;
}

/*
 * The largest worth less price, blurred a little, as flat machines that tie would starve each
 * other. As the certificate's slack runs out, what a choice does to that counts more and more.
 */
static uint32_t choose(const struct planner *planner, const struct run *run, struct offer job)
{
    const struct certificate *const certificate = &planner->certificate;
    const struct ledger *const ledger = &run->ledger;
    const double tight = TIGHT * sum_total(ledger->value),
                 slack = certificate_slack(certificate, run);
    const double care =
        ledger->market->rules.capped || slack >= tight ? 0 : lesser(1 - slack / tight, 1);
    uint64_t chance = hash_index(job.number, planner->key) | 1;
    struct bid best = {NO_MACHINE, (1 + care) * job.reserve, 0};

    for (uint32_t i = 0; i < job.audience->working; i++) {
        const uint32_t rank = job.audience->ranks[i];
        const double size = audience_size(job.audience, i, job.size),
                     gain = ledger_gain(ledger, rank, size);
        if (gain <= job.reserve)
            continue;
        chance *= UINT64_C(0xD1342543DE82EF95);
        const double blur = 1 + NEAR_TIE * (2 * hash_fraction(chance) - 1);
        double merit =
            ledger->market->machines[rank].speed * (size - blur * planner->plan.prices[rank]);
        if (care > 0)
            merit += care * (gain - certificate_rise(certificate, run, rank, size));
        if (merit > best.amount)
            best = (struct bid){rank, merit, 0};
    }
    return best.rank;
}

static struct decision decide(struct run *run, struct offer job, uint32_t rank,
                              enum insistence insistence)
{
    struct planner *const planner = run->state;
    const struct rules rules = run->ledger.market->rules;
    const uint32_t greedy = rules.orders && rank != NO_MACHINE
                                ? rank /* a replay that has no use for it */
                                : certificate_greedy(&planner->certificate, run, job).rank;

    /* A job below all floors has no part in a plan, but it shows how today compares. */
    const bool all_count = planner->forecast.earlier || rules.orders;
    if ((all_count || greedy != NO_MACHINE) && forecast_note(&planner->forecast, job)) {
        stock_take(&planner->stock, &run->ledger);
        planner->solved = false;
    }
    run->threshold = all_count ? 0 : run->threshold;
    if (greedy == NO_MACHINE && rank == NO_MACHINE)
        return certificate_discard(&planner->certificate, run, job);

    if (insistence == PREFER) {
        if (!planner->solved)
            solve(planner, &run->ledger);
        rank = job.audience ? choose(planner, run, job) : bids_best(&planner->plan, job).rank;
        rank = rank == NO_MACHINE && job.reserve == 0 && !rules.capped ? greedy : rank;
    }
    const struct decision decision = certificate_place(&planner->certificate, run, job, rank,
                                                       rules.capped ? INSIST : insistence);
    if (planner->solved && decision.machine < run->ledger.market->working)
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
    .summary = "follows a plan for the jobs to come, within a guarantee on every run",
    .takes = TAKES_GUARANTEE | TAKES_PLAN | TAKES_CAP,
    .start = start,
    .place = place,
    .guarantee = guarantee,
    .follow = follow,
};
