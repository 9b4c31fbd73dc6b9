#include "online/plan/plan.h"

#include "number/real.h"
#include "online/plan/thin.h"
#include "prices/solver.h"

#include <math.h>
#include <stdlib.h>

/*
 * A plan's time grows with the number of the forecast's entries that it weighs. With a few entries
 * for each job that it will serve, planning costs the same for each job, however the jobs are
 * spread over days and markets. Each machine also needs a few entries to get a price.
 */
#define ENTRIES_PER_JOB 6
#define ENTRIES_PER_MACHINE 4
#define FEWEST_ENTRIES 100

/* With this many entries, plus one per two machines, more would only refine random noise. */
#define MOST_ENTRIES 3000

/* Under contracts feedback mends more of that noise, and a paced machine has two options a job. */
#define MOST_ENTRIES_FOR_CONTRACTS 1000
#define OPTIONS_PER_CONTRACT 2

/*
 * A job waits while a plan is solved, and USUAL_OPTIONS take some 25 ms. Where jobs have many
 * machines, the entries are cut to fit, but not below FEWEST_AFTER_CUT, which still show the spread
 * of the sizes, nor below two for each machine. If that leaves over twice USUAL_OPTIONS, each entry
 * gets only some of its machines.
 */
#define USUAL_OPTIONS 100000
#define FEWEST_AFTER_CUT 1000

/*
 * The softness (prices/demand.h) stands for the random error of the prices. That is large at
 * capacity 1, and falls with the root of the capacity, as the error of a count does. Below
 * LEAST_SOFTNESS, machines that pay alike would in turn get all of the jobs and none.
 */
#define SOFTNESS_OF_ONE_SLOT 0.05
#define LEAST_SOFTNESS 0.005
#define LARGE_CAPACITY 1e4 /* none counts as more, so that a vast one cannot dominate the mean */
#define SOFTNESS_OF_QUOTAS 0.01 /* as for a capacity of 25, since one day's quota is small */

/*
 * The solver's rounds. A price moves slowly if its machine needs nearly all of its jobs, and those
 * are all alike, as where every order pays by the thousand. But such jobs can be joined, so under
 * contracts the time that this saves is spent on more rounds.
 */
#define ROUNDS 40
#define MOST_ROUNDS 400

/*
 * A slot that stays empty loses all its worth, and one that is filled too soon loses only a part.
 * So the plan counts on fewer jobs than the forecast has, by this many standard errors.
 */
#define CAUTION 3.0

/*
 * Under contracts a fixed caution would take a dear machine for short when it is not, and starve
 * the others. So the plan leaves out as large a part of the jobs as the forecast has lately been
 * wrong by (trend.h), up to this.
 */
#define MOST_CAUTION 0.2

/*
 * If a machine ends before the next plan, nothing can mend a price that was too high, and its free
 * slots are lost. So it sells them for this part of their price.
 */
#define LAST_CHANCE_PRICE 0.6

/* A machine can wait if its later jobs outnumber its free slots by so many standard errors. */
#define SAFE_TO_WAIT 2.0

static void release(void *owner)
{
    slots_free(owner);
}

void plan_start(struct plan *plan, struct arena *arena, const struct market *market,
                struct outlook outlook)
{
    *plan = (struct plan){.market = market};
    forecast_start(&plan->forecast, arena, market, outlook);
    if (market->rules.contracts)
        quotas_start(&plan->quotas, arena, market, &plan->forecast.history);
    arena_adopt(arena, release, &plan->slots);
}

bool plan_note(struct plan *plan, const struct ledger *ledger, struct offer job)
{
    if (!forecast_note(&plan->forecast, job))
        return false;
    if (ledger->delivery)
        quotas_take(&plan->quotas, ledger->delivery, &plan->forecast.clock);
    else
        slots_take(&plan->slots, ledger);
    return true;
}

/* This plan is taken to serve as many jobs as the earlier ones did in the mean. */
static double entries_wanted(const struct plan *plan)
{
    const struct clock *const clock = &plan->forecast.clock;
    const double machines = plan->market->working;
    const double jobs = (double)clock->jobs_then / (double)clock->plans;
    const double most = plan->market->rules.contracts ? MOST_ENTRIES_FOR_CONTRACTS : MOST_ENTRIES;

    return lesser(FEWEST_ENTRIES + ENTRIES_PER_MACHINE * machines + ENTRIES_PER_JOB * jobs,
                  most + machines / 2);
}

static void take_off_shares(const struct plan *plan, struct future *future)
{
    for (size_t i = 0; plan->market->has_shares && i < future->count; i++) {
        struct future_job *const entry = &future->jobs[i];
        const double rest = quotas_unsponsored(&plan->quotas, entry->job);

        entry->weight *= rest;
        entry->priority *= rest;
    }
}

/* Drops the jobs that could displace nothing, and returns the others' mean count of options. */
static double drop_useless(const struct plan *plan, struct future *future)
{
    const struct market *const market = plan->market;
    double least_size = market->rules.contracts ? -1 : HUGE_VAL, options = 0;
    size_t kept = 0;

    for (uint32_t rank = 0; least_size > 0 && rank < market->working; rank++)
        least_size = lesser(least_size, supply_floor(plan->slots.supplies[rank]) /
                                            market->machines[rank].speed);
    for (size_t i = 0; i < future->count; i++) {
        const struct offer job = future->jobs[i].job;
        if (future->jobs[i].weight > 0 && offer_machines(job, market) > 0 &&
            (job.size > least_size || (job.audience && job.audience->factors))) {
            options += offer_machines(job, market) *
                       (market->rules.contracts ? OPTIONS_PER_CONTRACT : 1.0);
            future->jobs[kept++] = future->jobs[i];
        }
    }
    future->count = kept;
    return kept > 0 ? options / (double)kept : 1;
}

/* Gives the problem's last job one in `stride` of its machines as options. */
static void add_options(const struct plan *plan, struct problem *problem, struct offer job,
                        uint32_t stride)
{
    const uint32_t count = offer_machines(job, plan->market), step = stride < count ? stride : 1;

    for (uint32_t i = (uint32_t)(problem->job_count % step); i < count; i += step)
        if (plan->market->rules.contracts)
            quotas_add_options(&plan->quotas, problem, job, i);
        else
            slots_add_option(&plan->slots, plan->market, problem, job, i);
}

static void add_resources(struct plan *plan, struct problem *problem)
{
    if (plan->market->rules.contracts)
        quotas_add_resources(&plan->quotas, problem);
    else
        for (uint32_t rank = 0; rank < plan->market->working; rank++)
            problem_add_resource(problem, plan->slots.supplies[rank]);
}

/* Counts the jobs after the next plan. The problem has one in `stride` of their options. */
static void find_who_can_wait(const struct plan *plan, struct problem *problem,
                              const struct future *future, double stride, bool *can_wait)
{
    struct demand *const later = allocate(problem->resource_count, sizeof *later);

    for (size_t i = 0; i < future->count; i++)
        problem->jobs[i].weight = (double)future->jobs[i].job.time >= plan->forecast.clock.next
                                      ? future->jobs[i].weight * stride
                                      : 0;
    demand_at_most(problem, later);
    for (size_t i = 0; i < problem->resource_count; i++)
        can_wait[i] =
            later[i].jobs > 0 &&
            later[i].amount * (1 - SAFE_TO_WAIT / sqrt(later[i].jobs)) >= problem->supplies[i].free;
    free(later);
}

/* The softness goes by the geometric mean of the capacities. */
static double softness_for(const struct market *market)
{
    double logs = 0;

    for (uint32_t rank = 0; rank < market->working; rank++)
        logs += real_log(lesser((double)market->machines[rank].capacity, LARGE_CAPACITY));
    return greater(SOFTNESS_OF_ONE_SLOT / sqrt(real_exp(logs / market->working)), LEAST_SOFTNESS);
}

static double cautious_share(const struct plan *plan, const struct future *future)
{
    double jobs = 1;

    if (plan->market->rules.contracts)
        return 1 - lesser(future->error, MOST_CAUTION);
    for (size_t i = 0; i < future->count; i++)
        jobs += future->jobs[i].weight;
    return 1 / (1 + CAUTION / sqrt(jobs));
}

static void discount_last_slots(const struct plan *plan, struct demand *demands)
{
    const struct clock *const clock = &plan->forecast.clock;

    for (uint32_t rank = 0; clock->next < clock->end && rank < plan->market->working; rank++) {
        const double end = (double)terms_period(plan->market->machines[rank].terms).end;
        if (end < clock->next && plan->slots.supplies[rank].free > 0)
            demands[rank].price *= LAST_CHANCE_PRICE;
    }
}

static void price_slots(const struct plan *plan, const struct problem *problem,
                        struct demand *demands)
{
    solve_forecast(problem, softness_for(plan->market), ROUNDS, demands);
    discount_last_slots(plan, demands);
}

static void price_quotas(struct plan *plan, struct problem *problem, struct demand *demands)
{
    const double options = (double)problem->option_count + 1;

    problem_join_equal_jobs(problem);
    const double rounds = ROUNDS * options / ((double)problem->option_count + 1);
    solve_forecast(problem, SOFTNESS_OF_QUOTAS, (int)lesser(rounds, MOST_ROUNDS), demands);
    quotas_follow(&plan->quotas, problem, demands);
}

struct plan_prices plan_solve(struct plan *plan, struct arena *arena)
{
    const double wanted = entries_wanted(plan);
    struct future future = forecast_jobs(&plan->forecast, wanted);

    take_off_shares(plan, &future);
    const double options_per_job = drop_useless(plan, &future);
    const double fewest = greater(FEWEST_AFTER_CUT, 2.0 * plan->market->working);
    struct problem problem = {0};

    thin_out(&future, lesser(wanted, greater(USUAL_OPTIONS / options_per_job, fewest)));
    const double share = cautious_share(plan, &future);
    const double options = (double)future.count * options_per_job;
    const uint32_t stride = 1 + (uint32_t)(options / (2 * USUAL_OPTIONS));

    add_resources(plan, &problem);
    for (size_t i = 0; i < future.count; i++) {
        const struct offer job = future.jobs[i].job;
        problem_add_job(&problem, future.jobs[i].weight * share, job.reserve);
        add_options(plan, &problem, job, stride);
    }
    const struct plan_prices result = {
        arena_take(arena, problem.resource_count, sizeof(struct demand)),
        arena_take(arena, problem.resource_count, sizeof(bool))};
    if (plan->market->rules.contracts)
        price_quotas(plan, &problem, result.demands);
    else
        price_slots(plan, &problem, result.demands);
    if (plan->market->rules.capped && !plan->market->rules.contracts)
        find_who_can_wait(plan, &problem, &future, stride, result.can_wait);
    problem_free(&problem);
    free(future.jobs);
    return result;
}
