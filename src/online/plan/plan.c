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
 * A slot that stays empty loses all its worth, and one that is filled too soon loses only a part.
 * So the plan counts on fewer jobs than the forecast has, by this many standard errors.
 */
#define CAUTION 3.0

/* Under contracts the later days are planned as one, which overrates what their quotas can use. */
#define USE_OF_LATER_DAYS 0.9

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

    return lesser(FEWEST_ENTRIES + ENTRIES_PER_MACHINE * machines + ENTRIES_PER_JOB * jobs,
                  MOST_ENTRIES + machines / 2);
}

/* Drops the jobs that could displace nothing, and returns the others' mean count of machines. */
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
        if (offer_machines(job, market) > 0 &&
            (job.size > least_size || (job.audience && job.audience->factors))) {
            options += offer_machines(job, market);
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
            quotas_add_option(&plan->quotas, problem, job, i);
        else
            slots_add_option(&plan->slots, plan->market, problem, job, i);
}

static void add_resources(const struct plan *plan, struct problem *problem)
{
    for (uint32_t i = 0; i < plan->quotas.resource_count; i++)
        problem_add_resource(problem, (struct supply){.free = plan->quotas.supplies[i]});
    for (uint32_t rank = 0; plan->slots.supplies && rank < plan->market->working; rank++)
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

    if (market->rules.contracts)
        return SOFTNESS_OF_QUOTAS;
    for (uint32_t rank = 0; rank < market->working; rank++)
        logs += real_log(lesser((double)market->machines[rank].capacity, LARGE_CAPACITY));
    return greater(SOFTNESS_OF_ONE_SLOT / sqrt(real_exp(logs / market->working)), LEAST_SOFTNESS);
}

static double cautious_share(const struct future *future)
{
    double jobs = 1;

    for (size_t i = 0; i < future->count; i++)
        jobs += future->jobs[i].weight;
    return 1 / (1 + CAUTION / sqrt(jobs));
}

static void discount_last_slots(const struct plan *plan, double *prices)
{
    const struct clock *const clock = &plan->forecast.clock;

    for (uint32_t rank = 0; clock->next < clock->end && rank < plan->market->working; rank++) {
        const double end = (double)terms_period(plan->market->machines[rank].terms).end;
        if (end < clock->next && plan->slots.supplies[rank].free > 0)
            prices[rank] *= LAST_CHANCE_PRICE;
    }
}

struct plan_prices plan_solve(const struct plan *plan, struct arena *arena)
{
    const double wanted = entries_wanted(plan);
    struct future future = forecast_jobs(&plan->forecast, wanted);
    const double options_per_job = drop_useless(plan, &future);
    const double fewest = greater(FEWEST_AFTER_CUT, 2.0 * plan->market->working);
    struct problem problem = {0};

    thin_out(&future, lesser(wanted, greater(USUAL_OPTIONS / options_per_job, fewest)));
    const double share = cautious_share(&future), options = (double)future.count * options_per_job;
    const uint32_t stride = 1 + (uint32_t)(options / (2 * USUAL_OPTIONS));

    add_resources(plan, &problem);
    for (size_t i = 0; i < future.count; i++) {
        const struct offer job = future.jobs[i].job;
        const double use = (double)job.time < plan->forecast.clock.midnight ? 1 : USE_OF_LATER_DAYS;
        problem_add_job(&problem, future.jobs[i].weight * share * use, job.reserve);
        add_options(plan, &problem, job, stride);
    }
    const struct plan_prices result = {arena_take(arena, problem.resource_count, sizeof(double)),
                                       arena_take(arena, problem.resource_count, sizeof(bool))};
    solve_forecast(&problem, softness_for(plan->market), result.prices);
    if (plan->slots.supplies)
        discount_last_slots(plan, result.prices);
    if (plan->market->rules.capped)
        find_who_can_wait(plan, &problem, &future, stride, result.can_wait);
    problem_free(&problem);
    free(future.jobs);
    return result;
}
