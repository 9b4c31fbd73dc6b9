#include "offline/hindsight.h"

#include "base/error.h"
#include "base/hash.h"
#include "billing/shares.h"
#include "model/pages.h"
#include "offline/matching/matching.h"
#include "prices/solver.h"

#include <math.h>
#include <stdlib.h>

#define TOLERANCE 0.001 /* how far the bound may be above the linear programme's optimum */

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

static uint32_t total_of(uint32_t rank, enum unit unit)
{
    return rank * UNITS + unit;
}

static void release(void *owner)
{
    struct hindsight *const hindsight = owner;

    problem_free(&hindsight->problem);
    counts_free(&hindsight->resources);
    timeline_free(hindsight->times);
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
        market, times, .machines = arena_take(arena, market->working, sizeof *hindsight->machines)};
    for (uint32_t i = 0; i < total_of(market->working, 0); i++)
        problem_add_resource(&hindsight->problem, (struct supply){0});
    for (uint32_t rank = 0; rank < market->working; rank++)
        hindsight->machines[rank].last_time = EARLIEST;
    if (market->has_shares) {
        hindsight->sponsoring = shares_depend_on_choices(market) ? AS_OPTIONS : BY_RULE;
        hindsight->quotes = arena_take(arena, market->working, sizeof *hindsight->quotes);
        ledger_start(&hindsight->ruled, arena, market);
    }
    arena_adopt(arena, release, hindsight);
    return hindsight;
}

/* A last job that pays in part still avoids its whole penalty, so a budget gets room for it. */
static double supply_for(struct limit limit, const struct contract *contract, double use)
{
    return limit.most + (limit.meter.unit == IN_MONEY && contract->penalty > 0 ? use : 0);
}

/* The resource of a limit that is no total. If an edit has changed it, the higher one counts. */
static uint32_t resource_for(struct hindsight *hindsight, uint64_t key, double supply)
{
    uint32_t *const number = counts_at(&hindsight->resources, key);

    if (*number == 0)
        *number = problem_add_resource(&hindsight->problem, (struct supply){0});
    hindsight->problem.supplies[*number].free =
        greater(hindsight->problem.supplies[*number].free, supply);
    return *number;
}

/* Besides its limits, a machine may use its page, its share, and the day that it pays for. */
enum { MOST_FURTHER_USES = MOST_PAGE_METERS + 2 };

static size_t list_further_uses(struct hindsight *hindsight, struct offer job,
                                const struct quote *quote, int64_t clock, struct problem_use *uses)
{
    const struct contract *const contract = quote->contract;
    const uint64_t own = contract->share > 0 ? hash_key("share", quote->rank) : 0;
    size_t count = 0;

    for (size_t i = 0; job.page != NO_PAGE && i < contract->page_meter_count; i++)
        uses[count++] = (struct problem_use){
            1, resource_for(hindsight, page_key(contract->page_meters[i], job.page), 1)};
    if (contract->share > 0)
        uses[count++] = (struct problem_use){
            1, resource_for(hindsight, own, ceil(hindsight->machines[quote->rank].due))};
    if (contract->pays_by_day)
        uses[count++] = (struct problem_use){
            1, resource_for(hindsight, hash_index((uint64_t)day_of(clock), own), 1)};
    return count;
}

/* The first use of each option is its machine's total of jobs, even where that has no limit. */
static void add_option(struct hindsight *hindsight, struct offer job, const struct quote *quote,
                       int64_t clock)
{
    struct hindsight_machine *const machine = &hindsight->machines[quote->rank];
    struct problem_use uses[2 * UNITS + MOST_FREQUENCIES + MOST_FURTHER_USES] = {
        {1, total_of(quote->rank, IN_JOBS)}};
    size_t count = 1;

    for (size_t i = 0; i < quote->contract->limit_count; i++) {
        const struct limit limit = quote->contract->limits[i];
        const enum unit unit = limit.meter.unit;
        if (limit.most == HUGE_VAL)
            continue;
        if (limit.most == 0 || (limit.meter.per_user && job.user == NO_USER))
            return;
        if (meter_is_total(limit.meter)) {
            if (unit != IN_JOBS)
                uses[count++] =
                    (struct problem_use){quote->uses[unit], total_of(quote->rank, unit)};
            continue;
        }
        const uint64_t key = meter_key(limit.meter, quote->rank, clock, job.user);
        machine->budget_days += unit == IN_MONEY && counts_get(&hindsight->resources, key) == 0;
        uses[count++] = (struct problem_use){
            quote->uses[unit],
            resource_for(hindsight, key, supply_for(limit, quote->contract, quote->uses[unit]))};
    }
    count += list_further_uses(hindsight, job, quote, clock, uses + count);
    problem_add_option(&hindsight->problem, quote->gain, uses, count);
    machine->last_time = job.time > machine->last_time ? job.time : machine->last_time;
    for (size_t unit = 0; unit < UNITS; unit++)
        machine->largest_uses[unit] = greater(machine->largest_uses[unit], quote->uses[unit]);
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
    const struct market *const market = hindsight->market;
    const int64_t clock = zone_clock(market->rules.zone, job.time);

    if (hindsight->sponsoring == BY_RULE && give_by_rule(hindsight, job))
        return;
    timeline_add(hindsight->times, job.time);
    problem_add_job(&hindsight->problem, 1, job.reserve);
    for (uint32_t i = 0; i < job.audience->working; i++) {
        const struct quote quote = quote_of(
            market, job, i, terms_at(market->machines[job.audience->ranks[i]].terms, job.time));

        hindsight->machines[quote.rank].due += quote.contract->share;
        if (quote.gain > job.reserve &&
            (quote.contract->share == 0 || hindsight->sponsoring == AS_OPTIONS))
            add_option(hindsight, job, &quote, clock);
    }
}

/*
 * What one contract allows by that day. The job that reaches a ceiling may pass it. Under a daily
 * budget, the last job of each day may pay in part.
 */
static double allowed(const struct contract *contract, enum unit unit, int64_t day,
                      const struct hindsight_machine *machine)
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
                           struct stretch_of_time log)
{
    const struct hindsight_machine *const machine = &hindsight->machines[rank];
    struct zone *const zone = hindsight->market->rules.zone;
    const int64_t time = machine->last_time > log.last ? machine->last_time : log.last;
    const int64_t day = day_of(zone_clock(zone, time)),
                  last_day = day_of(zone_clock(zone, log.last));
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

/* For the matching, each job has an audience of flat machines, whose factors are its worths. */
static double solve_exactly(struct hindsight *hindsight)
{
    const struct problem *const problem = &hindsight->problem;
    const struct problem_option *option = problem->options;
    const uint32_t count = hindsight->market->working;
    const struct terms flat = {.flat = true};
    struct arena arena = {0};
    struct machine *const machines = arena_take(&arena, count, sizeof *machines);
    struct edge *const edges = arena_take(&arena, count, sizeof *edges);
    struct market market = *hindsight->market;

    for (uint32_t rank = 0; rank < count; rank++)
        machines[rank] = (struct machine){
            .speed = 1,
            .terms = &flat,
            .capacity = (uint64_t)greater(
                lesser(problem->supplies[total_of(rank, IN_JOBS)].free, (double)problem->job_count),
                1)};
    market.machines = machines;
    struct matching *const matching = matching_new(&arena, &market, NULL, NULL);

    for (size_t i = 0; i < problem->job_count; i++) {
        uint32_t degree = 0;
        for (uint32_t n = 0; n < problem->jobs[i].options; n++, option++)
            if (problem->supplies[option->resource].free > 0)
                edges[degree++] = (struct edge){option->resource / UNITS, option->worth};
        struct audience *const audience = audience_new(&market, edges, degree);
        matching_add(matching,
                     (struct network_job){1, problem->jobs[i].reserve, .audience = audience},
                     UNDATED);
        audience_release(audience);
    }
    const double optimum = sum_total(matching_solve(matching));
    for (uint32_t rank = 0; rank < count; rank++)
        hindsight->machines[rank].jobs = (double)matching->network.nodes[rank].members.count;
    const double *const prices = matching_prices(matching);
    for (uint32_t rank = 0; rank < count; rank++)
        hindsight->machines[rank].price = prices[rank];
    arena_free(&arena);
    return optimum;
}

/* `keep` says which resources count. */
static double solve_by_prices(struct hindsight *hindsight, const bool *keep)
{
    const struct problem *const problem = &hindsight->problem;
    struct demand *const demands = allocate(problem->resource_count, sizeof *demands);
    const struct bracket bracket = solve_kept(problem, keep, TOLERANCE, demands);

    if (bracket.high > bracket.low * (1 + TOLERANCE))
        note("the bound holds, but the search for it stopped early; it may be up to %.2f%% too "
             "high, where 0.1%% is usual",
             100 * (bracket.high / bracket.low - 1));
    for (uint32_t rank = 0; rank < hindsight->market->working; rank++) {
        const struct contract *const contract = hindsight->market->machines[rank].terms->contract;
        const uint32_t jobs = total_of(rank, IN_JOBS), goal = total_of(rank, contract->goal_unit);
        hindsight->machines[rank].jobs = lesser(demands[jobs].jobs, problem->supplies[jobs].free);
        hindsight->machines[rank].price = demands[goal].price;
    }
    free(demands);
    return bracket.high;
}

/* A resource is left out if even all the jobs that could use it would not use it up. */
double hindsight_bound(struct hindsight *hindsight, enum detail detail)
{
    const struct problem *const problem = &hindsight->problem;
    const uint32_t totals = total_of(hindsight->market->working, 0);
    const struct stretch_of_time log = timeline_ordinary(hindsight->times);
    struct demand *const most = allocate(problem->resource_count, sizeof *most);
    bool *const keep = allocate(problem->resource_count, sizeof *keep), only_capacities = true;

    for (uint32_t i = 0; i < totals; i++) {
        const double supply = total_supply(hindsight, i / UNITS, (enum unit)(i % UNITS), log);

        /* The solver counts jobs as parts of a supply, so no limit becomes one out of reach. */
        problem->supplies[i].free = supply == HUGE_VAL && i % UNITS == IN_JOBS
                                        ? 2 * (double)problem->job_count + 1
                                        : supply;
    }
    demand_at_most(problem, most);
    for (size_t i = 0; i < problem->resource_count; i++) {
        const bool is_capacity = i < totals && i % UNITS == IN_JOBS;
        keep[i] =
            most[i].amount > problem->supplies[i].free || (is_capacity && detail == IN_DETAIL);
        only_capacities &= is_capacity || !keep[i];
    }
    free(most);
    const double bound =
        only_capacities ? solve_exactly(hindsight) : solve_by_prices(hindsight, keep);
    free(keep);
    for (uint32_t rank = 0; rank < hindsight->market->working; rank++)
        hindsight->machines[rank].jobs += hindsight->machines[rank].given;
    return bound + sum_total(hindsight->sponsored);
}
