/*
 * Gives each job to the machine where its worth most exceeds the price of a slot. The prices are
 * those of a plan for the jobs to come (online/plan/plan.h). A certificate (online/certificate.h)
 * overrules any choice that would put the guarantee at risk.
 */
#include "base/hash.h"
#include "number/number.h"
#include "online/certificate.h"
#include "online/plan/plan.h"

/* A plan may fall behind for a while, so by default it promises this part of the best guarantee. */
#define MARGIN 0.9

/*
 * The slack is how far the value is above what the certificate demands. Being overruled is costly,
 * so once the slack is under this part of the value, choices also weigh the slack they leave.
 */
#define LOW_SLACK 0.008

/*
 * Flat machines tie on most jobs, and the one whose price is a hair lower would get them all. So
 * each price is moved up or down by chance, for each job, by up to this part of it. Machines with
 * no goal have no price to move, so they take turns.
 */
#define JITTER 0.007

struct planner {
    struct plan plan;
    uint64_t key; /* for the jitter */
    bool solved;  /* whether `prices` are those of the plan that last fell due */
    struct plan_prices prices;
    struct arena arena; /* of the prices and the bids; freed for each new plan */

    /* Without contracts. */
    struct certificate certificate;
    struct bids bids;    /* as sizes, each the greater of the plan's price and the floor */
    struct bids hurried; /* under a cap: only the floors, and only of machines that cannot wait */
};

static double guarantee(const struct tuning *tuning, uint32_t least_capacity)
{
    return certificate_share(tuning, least_capacity, MARGIN);
}

static void release(void *owner)
{
    arena_free(owner);
}

static void *start_plan(struct arena *arena, const struct market *market,
                        const struct tuning *tuning)
{
    struct planner *const planner = arena_take(arena, 1, sizeof *planner);

    plan_start(&planner->plan, arena, market,
               (struct outlook){tuning->expected, tuning->until, tuning->history});
    planner->key = hash_key("planned", tuning->seed);
    arena_adopt(arena, release, &planner->arena);
    return planner;
}

static void *start(struct arena *arena, const struct market *market, const struct tuning *tuning)
{
    struct planner *const planner = start_plan(arena, market, tuning);
    double *const shares = arena_take(arena, market->working + 1, sizeof *shares);

    /* Each machine is guaranteed a share for its own capacity. The last share is the reserves'. */
    for (uint32_t rank = 0; rank < market->working; rank++)
        shares[rank] =
            rank > 0 && market->machines[rank].capacity == market->machines[rank - 1].capacity
                ? shares[rank - 1]
                : guarantee(tuning, least_capacity(&market->machines[rank], 1));
    shares[market->working] = guarantee(tuning, SLOT_LIMIT);
    certificate_start(&planner->certificate, arena, market, 1, shares);
    return planner;
}

static void solve(struct planner *planner, const struct ledger *ledger)
{
    const struct market *const market = ledger->market;

    arena_free(&planner->arena);
    planner->prices = plan_solve(&planner->plan, &planner->arena);
    planner->solved = true;
    if (market->rules.contracts)
        return;
    bids_start(&planner->bids, &planner->arena, market, BY_QUICKEST, NULL);
    for (uint32_t rank = 0; rank < market->working; rank++) {
        const struct machine *const machine = &market->machines[rank];
        const double price =
            machine->capacity == UNLIMITED ? 0 : planner->prices.demands[rank].price;
        const double size = lesser(price / machine->speed, NUMBER_MAX);
        bids_raise(&planner->bids, rank, greater(size, ledger_floor(ledger, rank)));
    }
    if (market->rules.capped)
        bids_start(&planner->hurried, &planner->arena, market, BY_QUICKEST, NULL);
    for (uint32_t rank = 0; market->rules.capped && rank < market->working; rank++)
        bids_raise(&planner->hurried, rank,
                   planner->prices.can_wait[rank] ? NUMBER_MAX : ledger_floor(ledger, rank));
}

/* How much the slack counts in a choice: from 0 while it is ample, to 1 when it is gone. */
static double weight_of_slack(const struct planner *planner, const struct run *run)
{
    const double low = LOW_SLACK * sum_total(run->ledger.value);
    const double slack = certificate_slack(&planner->certificate, run);

    return run->ledger.market->rules.capped || slack >= low ? 0 : lesser(1 - slack / low, 1);
}

static double jittered(double price, uint64_t random)
{
    return (1 + JITTER * (2 * hash_fraction(random) - 1)) * price;
}

/*
 * The plan's choice for a job with an audience: a rank, or NO_MACHINE if its reserve is best. Which
 * machines would gain from the job is unpredictable, so the loop seldom branches on that.
 */
static uint32_t choose(const struct planner *planner, const struct run *run, struct offer job)
{
    const struct ledger *const ledger = &run->ledger;
    const double slack_weight = weight_of_slack(planner, run);
    uint64_t random = hash_index(job.number, planner->key) | 1;
    struct bid best = {NO_MACHINE, (1 + slack_weight) * job.reserve, 0};

    for (uint32_t i = 0; i < job.audience->working; i++) {
        const uint32_t rank = job.audience->ranks[i];
        const double size = audience_size(job.audience, i, job.size);
        const double speed = planner->bids.speeds[rank];
        const double gain = speed * (size - ledger->floors[rank]);
        const bool gains = gain > job.reserve;

        random *= 1 + gains * (RANDOM_MULTIPLIER - 1);
        const double surplus = speed * (size - jittered(planner->bids.prices[rank], random)) +
                               slack_weight * gain * (1 - planner->certificate.rise_rates[rank]);
        if (UNLIKELY(surplus >= best.amount) && gains &&
            (surplus > best.amount || ledger_has_turn(ledger, rank, best.rank)))
            best = (struct bid){rank, surplus, 0};
    }
    return best.rank;
}

/* With INSIST the job goes to `rank`, as in a replay. With PREFER the plan chooses. */
static struct decision decide(struct run *run, struct offer job, uint32_t rank,
                              enum insistence insistence)
{
    struct planner *const planner = run->state;
    const struct rules rules = run->ledger.market->rules;
    const uint32_t greedy = rules.orders && rank != NO_MACHINE
                                ? rank /* a replay needs only to know that some machine gains */
                                : certificate_greedy(&planner->certificate, run, job).rank;

    /*
     * A job that no machine would gain from can be passed over, which makes sparse runs quick. But
     * comparing the run with a history, or foreseeing machines that start later, takes all jobs.
     */
    const bool needs_all = planner->plan.forecast.history.count > 0 || rules.orders;
    if ((needs_all || greedy != NO_MACHINE) && plan_note(&planner->plan, &run->ledger, job))
        planner->solved = false;
    if (needs_all)
        run->threshold = 0;
    if (greedy == NO_MACHINE && rank == NO_MACHINE)
        return certificate_discard(&planner->certificate, run, job);

    if (insistence == PREFER) {
        if (!planner->solved)
            solve(planner, &run->ledger);
        rank = job.audience ? choose(planner, run, job) : bids_best(&planner->bids, job).rank;

        /*
         * The job would earn nothing. Under free disposal greedy's machine takes it, as a better
         * job can displace it later. Under a cap it goes to a machine that may end short.
         */
        if (rank == NO_MACHINE && job.reserve == 0)
            rank = rules.capped ? bids_best(&planner->hurried, job).rank : greedy;
    }
    const struct decision decision = certificate_place(&planner->certificate, run, job, rank,
                                                       rules.capped ? INSIST : insistence);
    if (planner->solved && decision.machine < run->ledger.market->working) {
        const double floor = ledger_floor(&run->ledger, decision.machine);
        bids_raise(&planner->bids, decision.machine, floor);
        bids_raise(&planner->hurried, decision.machine, floor);
    }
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

static void watch(struct run *run, struct offer job, bool quoted)
{
    struct planner *const planner = run->state;
    struct quotas *const quotas = &planner->plan.quotas;
    const uint64_t weight = quotas_weigh(quotas, job);

    if (weight > 0 && !quoted)
        ledger_quote_all(&run->ledger, job, run->quotes);
    if (weight > 0)
        quotas_count_barred(quotas, run->quotes, job.audience->working, weight);
    quotas_watch(quotas, run->ledger.delivery, job);
    if (plan_note(&planner->plan, &run->ledger, job))
        planner->solved = false;
}

/* A job that would earn nothing goes to a machine that is paced asap, if there is one. */
static const struct quote *choose_quote(struct run *run, struct offer job,
                                        const struct quote *quotes, uint32_t count)
{
    struct planner *const planner = run->state;
    const int64_t clock = zone_clock(run->ledger.market->rules.zone, job.time);
    uint64_t random = hash_index(job.number, planner->key) | 1;
    const struct quote *best = NULL, *hurried = NULL;
    double most = job.reserve;

    if (!planner->solved)
        solve(planner, &run->ledger);
    for (const struct quote *quote = quotes; quote < quotes + count; quote++) {
        const struct quote real =
            run->ledger.windows ? quotas_expect(&planner->plan.quotas, *quote) : *quote;
        const double cost = quotas_cost(&planner->plan.quotas, run->ledger.delivery, &real, clock);
        const double surplus = real.gain - jittered(cost, random *= RANDOM_MULTIPLIER);
        if (surplus > most ||
            (surplus == most && best && ledger_has_turn(&run->ledger, quote->rank, best->rank))) {
            most = surplus;
            best = quote;
        }
        if (quote->contract->pacing == PACING_ASAP && (!hurried || quote->gain > hurried->gain))
            hurried = quote;
    }
    return best || job.reserve > 0 ? best : hurried;
}

const struct algorithm planned = {
    .name = "planned",
    .summary = "follows a plan, within a guarantee on every run",
    .takes = TAKES_GUARANTEE | TAKES_PLAN | TAKES_CAP,
    .start = start,
    .place = place,
    .guarantee = guarantee,
    .follow = follow,
    .chooser = &(const struct chooser){start_plan, watch, choose_quote, .learns = true},
};
