#include "offline/hindsight.h"

#include "base/error.h"
#include "billing/shares.h"
#include "offline/bound/exact.h"
#include "offline/bound/piecewise.h"
#include "prices/solver.h"

#include <math.h>
#include <stdlib.h>

#define TOLERANCE 0.001 /* how far the bound may be above the linear programme's optimum */

/*
 * Up to so many pairs of a job and a machine, a programme is stated whole, which takes up to about
 * 300 MiB. A piece has a part of that, so that its options stay in the processor's cache.
 */
enum { SMALL_PAIRS = 1 << 21, PIECES_IN_SMALL = 16 };

bool has_exact_optimum(const struct fleet *fleet)
{
    for (size_t i = 0; fleet->rules.contracts && i < fleet->count; i++) {
        const struct terms *const terms = fleet->machines[i].terms;
        const struct contract *const contract = terms->contract;
        const bool goal_of_jobs = contract->goal_unit == IN_JOBS;

        if (fleet->rules.pages || terms->share.set || terms->earlier ||
            contract->limit_count > (goal_of_jobs ? 1 : 0) || contract->delivered > 0 ||
            contract->penalty > 0 || contract_is_paced(contract))
            return false;
    }
    return true;
}

void need_exact_optimum(const struct fleet *fleet, const char *option)
{
    if (!has_exact_optimum(fleet))
        die_usage("--%s needs the exact optimum, but om finds only a bound on it where contracts "
                  "have terms other than capacities and hours, such as pacing; drop --%s",
                  option, option);
}

static void release(void *times)
{
    timeline_free(times);
}

static bool is_contested(const struct market *market, uint32_t sponsor, struct text category)
{
    for (uint32_t rank = 0; rank < market->working; rank++)
        for (const struct terms *terms = market->machines[rank].terms; terms;
             terms = terms->earlier)
            if (!terms->share.set && !terms->paused &&
                (rank == sponsor || (market->rules.pages && category.length > 0 &&
                                     text_alike(category, terms->category))))
                return true;
    return false;
}

/* Whether an algorithm's choices can bar a sponsorship: by a rival, or before or after an edit. */
static bool shares_depend_on_choices(const struct market *market)
{
    for (uint32_t rank = 0; rank < market->working; rank++)
        for (const struct terms *terms = market->machines[rank].terms; terms;
             terms = terms->earlier)
            if (terms->share.set && is_contested(market, rank, terms->category))
                return true;
    return false;
}

void note_loose_bound(const struct fleet *fleet)
{
    for (uint32_t i = 0; fleet->has_shares && i < fleet->market_count; i++)
        if (shares_depend_on_choices(&fleet->markets[i])) {
            note("the bound may be far too high, as a sponsorship's jobs here depend on what the "
                 "algorithm gives to others; om-score finds a close one for a single run");
            return;
        }
}

struct hindsight *hindsight_new(struct arena *arena, const struct market *market,
                                struct timeline *times)
{
    struct hindsight *const hindsight = arena_take(arena, 1, sizeof *hindsight);

    *hindsight = (struct hindsight){
        market, times, .most_pairs = SMALL_PAIRS,
        .machines = arena_take(arena, market->working, sizeof *hindsight->machines)};
    held_start(&hindsight->held, arena, market);
    if (market->has_shares) {
        hindsight->sponsoring = shares_depend_on_choices(market) ? AS_OPTIONS : BY_RULE;
        hindsight->quotes = arena_take(arena, market->working, sizeof *hindsight->quotes);
        ledger_start(&hindsight->ruled, arena, market);
    }
    arena_adopt(arena, release, times);
    return hindsight;
}

void hindsight_give(struct hindsight *hindsight, struct offer job, struct decision decision)
{
    timeline_add(hindsight->times, job.time);
    sum_add(&hindsight->sponsored, decision.gain);
    hindsight->machines[decision.machine].given++;
}

static bool give_by_rule(struct hindsight *hindsight, struct offer job)
{
    struct ledger *const ruled = &hindsight->ruled;

    ledger_quote_all(ruled, job, hindsight->quotes);
    const struct quote *const sponsor =
        shares_turn(ruled->delivery, hindsight->quotes, job.audience->working);
    if (!sponsor)
        return false;
    shares_give(ruled->delivery, sponsor->rank);
    hindsight_give(hindsight, job, ledger_bill(ruled, job, sponsor));
    return true;
}

void hindsight_add(struct hindsight *hindsight, struct offer job)
{
    if (hindsight->sponsoring == BY_RULE && give_by_rule(hindsight, job))
        return;
    timeline_add(hindsight->times, job.time);
    held_add(&hindsight->held, job);
}

/*
 * What one contract allows by that day. The job that reaches a ceiling may pass it. Under a daily
 * budget, the last job of each day may pay in part.
 */
static double allowed(const struct contract *contract, enum unit unit, int64_t day,
                      const struct programme_machine *machine)
{
    const double largest_use = machine->largest_uses[unit];
    const double last_jobs = greater(machine->budget_days, 1);
    const double ceiling = unit == contract->goal_unit ? contract_ceiling(contract, day) : HUGE_VAL;
    double most = ceiling <= 0 ? 0 : unit == IN_JOBS ? ceil(ceiling) : ceiling + largest_use;

    for (size_t i = 0; i < contract->limit_count; i++)
        if (meter_is_total(contract->limits[i].meter) && contract->limits[i].meter.unit == unit)
            most = lesser(most, supply_for(contract->limits[i], contract, last_jobs * largest_use));
    return most;
}

/*
 * The most that any of the machine's terms allow, or what was billed if that is more. Terms with no
 * limit on clicks or money use no such total, and so they do not count for it. A ceiling is that of
 * the log's last day, but each stray job may come under a higher one.
 */
static double total_supply(const struct hindsight *hindsight, uint32_t rank, enum unit unit,
                           const struct programme_machine *machine, struct stretch_of_time log)
{
    struct zone *const zone = hindsight->market->rules.zone;
    const int64_t time = machine->last_time > log.last ? machine->last_time : log.last;
    const int64_t day = zone_day(zone, time), last_day = zone_day(zone, log.last);
    const double strays =
        (double)(hindsight->times->count - log.count) * machine->largest_uses[unit];
    double supply = hindsight->billed ? delivery_total(hindsight->billed, rank, unit) : 0;

    for (const struct terms *terms = terms_at(hindsight->market->machines[rank].terms, time); terms;
         terms = terms->earlier) {
        const double most = lesser(allowed(terms->contract, unit, day, machine),
                                   allowed(terms->contract, unit, last_day, machine) + strays);
        if (!terms->paused && (most < HUGE_VAL || unit == IN_JOBS))
            supply = greater(supply, most);
    }
    return supply;
}

static void set_totals(const struct hindsight *hindsight, struct programme *programme)
{
    const struct stretch_of_time log = timeline_ordinary(hindsight->times);

    for (uint32_t rank = 0; rank < hindsight->market->working; rank++)
        for (enum unit unit = IN_JOBS; unit < UNITS; unit++) {
            const double supply =
                total_supply(hindsight, rank, unit, &programme->machines[rank], log);

            /* The solver counts jobs as parts of a supply, so no limit becomes one out of reach. */
            programme->problem.supplies[total_of(rank, unit)].free =
                supply == HUGE_VAL && unit == IN_JOBS ? 2 * (double)hindsight->held.count + 1
                                                      : supply;
        }
}

/*
 * A resource is left out if even all the jobs that could use it would not use it up. Returns
 * whether all that remain are capacities.
 */
static bool choose_resources(const struct programme *programme, enum detail detail, bool *keep)
{
    const uint32_t totals = total_of(programme->held->market->working, 0);
    bool only_capacities = !programme->own_limits_bind;

    for (size_t i = 0; i < programme->problem.resource_count; i++) {
        const bool is_capacity = i < totals && i % UNITS == IN_JOBS;

        keep[i] = programme->asked[i] > programme->problem.supplies[i].free ||
                  (is_capacity && detail == IN_DETAIL);
        only_capacities &= is_capacity || !keep[i];
    }
    return only_capacities;
}

static double solve_by_prices(struct programme *programme, const bool *keep, struct demand *demands)
{
    const struct bracket bracket =
        programme->deal->pieces == 1
            ? solve_kept(solve_known, &programme->problem, keep, TOLERANCE, demands)
            : solve_piecewise(programme, keep, TOLERANCE, demands);

    if (!bracket_is_within(bracket, TOLERANCE))
        note("the bound holds, but the search for it stopped early; it may be up to %.2f%% too "
             "high, where %g%% is usual",
             100 * (bracket.high / bracket.low - 1), 100 * TOLERANCE);
    return bracket.high;
}

static double solve(struct hindsight *hindsight, struct programme *programme, bool large,
                    enum detail detail)
{
    const struct problem *const problem = &programme->problem;
    struct demand *const demands = allocate(problem->resource_count, sizeof *demands);
    bool *const keep = allocate(problem->resource_count, sizeof *keep);
    const bool exact = choose_resources(programme, detail, keep);
    const double bound = exact ? solve_exactly(programme, large, demands)
                               : solve_by_prices(programme, keep, demands);

    for (uint32_t rank = 0; rank < hindsight->market->working; rank++) {
        const struct contract *const contract = hindsight->market->machines[rank].terms->contract;
        const uint32_t jobs = total_of(rank, IN_JOBS);
        struct hindsight_machine *const machine = &hindsight->machines[rank];

        machine->jobs = machine->given + lesser(demands[jobs].jobs, problem->supplies[jobs].free);
        machine->price = demands[exact ? jobs : total_of(rank, contract->goal_unit)].price;
    }
    free(keep);
    free(demands);
    return bound;
}

double hindsight_bound(struct hindsight *hindsight, enum detail detail)
{
    const struct held *const held = &hindsight->held;
    const bool large = held->pairs > hindsight->most_pairs;
    struct deal deal = deal_of(held, large ? EQUAL_AS_ONE : EACH_ALONE);

    if (deal.pairs > hindsight->most_pairs)
        deal_out(&deal, held, (size_t)(deal.pairs * PIECES_IN_SMALL / hindsight->most_pairs));
    struct programme programme = programme_of(held, &deal, hindsight->sponsoring == AS_OPTIONS);
    set_totals(hindsight, &programme);
    const double bound = solve(hindsight, &programme, large, detail);

    programme_free(&programme);
    deal_free(&deal);
    return bound + sum_total(hindsight->sponsored);
}
