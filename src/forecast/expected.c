#include "forecast/expected.h"

#include "prices/solver.h"

/* A ceiling is checked on its last day and so many earlier ones. Each makes the plan slower. */
enum { CHECKS = 3 };

/*
 * A small problem is cheap to solve almost exactly, so the tolerance rises with the cube of the
 * options, up to MANY_OPTIONS. Above MOST_TOLERANCE, full machines would seem to fall short.
 */
#define MANY_OPTIONS 10000.0
#define MOST_TOLERANCE 0.003
#define LEAST_TOLERANCE 1e-6

/* A goal with a price is met in the best plan. Its soft demand may still lack this part of it. */
#define SOFT_ERROR 0.02

/* The resources of one machine. Each is NO_RESOURCE if there is no such limit. */
struct resources {
    uint32_t totals[UNITS];
    uint32_t (*daily)[UNITS];
    struct check {
        size_t day; /* the jobs up to this day use it */
        uint32_t resource;
    } checks[CHECKS];
    size_t day_count, check_count;
};

static uint32_t resource_for(struct problem *problem, double most)
{
    return most < HUGE_VAL ? problem_add_resource(problem, (struct supply){.free = most})
                           : NO_RESOURCE;
}

/* What its ceiling allows up to this day. The job that reaches a ceiling may pass it. */
static double ceiling_on(const struct prospect *prospect, const struct traffic *traffic, size_t day)
{
    const double ceiling = contract_ceiling(prospect->contract, traffic->days.start + (int64_t)day);
    const double rest = greater(ceiling - prospect->had, 0);

    return prospect->contract->goal_unit == IN_JOBS ? ceil(rest) : rest;
}

/*
 * Adds resources for the machine's ceiling on a few days, and returns the most of its goal that it
 * can have in all. A machine that runs beyond the forecast gets only the share of these days.
 */
static double add_checks(struct problem *problem, struct resources *resources,
                         const struct prospect *prospect, const struct traffic *traffic)
{
    size_t count = 0, gone = 0, last = 0;
    double share = 0;

    for (size_t day = 0; day < traffic_days(traffic); day++)
        count += prospect->days[day].eligible > 0;
    for (size_t day = 0; day < traffic_days(traffic); day++) {
        if (prospect->days[day].eligible == 0)
            continue;
        share += prospect->days[day].share;
        last = day;
        if (++gone < count && gone * (CHECKS + 1) >= (resources->check_count + 1) * count)
            resources->checks[resources->check_count++] =
                (struct check){day, resource_for(problem, ceiling_on(prospect, traffic, day))};
    }
    return lesser(share * prospect->most[prospect->contract->goal_unit],
                  ceiling_on(prospect, traffic, last));
}

/* The total of jobs is a resource even where it is no limit, so that the solver counts them. */
static struct resources add_resources(struct problem *problem, const struct prospect *prospect,
                                      const struct traffic *traffic, struct arena *arena)
{
    struct resources resources = {
        .daily = arena_take(arena, traffic_days(traffic), sizeof *resources.daily),
        .day_count = traffic_days(traffic)};

    for (enum unit unit = IN_JOBS; unit < UNITS; unit++) {
        double most = prospect->most[unit];

        if (prospect->paced && unit == prospect->contract->goal_unit)
            most = add_checks(problem, &resources, prospect, traffic);
        if (unit == IN_JOBS)
            most = lesser(most, 2 * prospect->eligible);
        resources.totals[unit] = resource_for(problem, most);
        for (size_t day = 0; day < traffic_days(traffic); day++)
            resources.daily[day][unit] = resource_for(problem, prospect->days[day].most[unit]);
    }
    return resources;
}

static void add_option(struct problem *problem, const struct resources *resources,
                       const struct quote *quote, size_t day)
{
    struct problem_use uses[2 * UNITS + CHECKS];
    size_t count = 0;

    for (size_t unit = 0; unit < UNITS; unit++) {
        if (resources->totals[unit] != NO_RESOURCE)
            uses[count++] = (struct problem_use){quote->uses[unit], resources->totals[unit]};
        if (resources->daily[day][unit] != NO_RESOURCE)
            uses[count++] = (struct problem_use){quote->uses[unit], resources->daily[day][unit]};
    }
    for (size_t i = 0; i < resources->check_count; i++)
        if (day <= resources->checks[i].day)
            uses[count++] = (struct problem_use){quote->uses[quote->contract->goal_unit],
                                                 resources->checks[i].resource};
    problem_add_option(problem, quote->gain, uses, count);
}

static void add_examples(struct problem *problem, const struct resources *resources,
                         const struct situation *situation)
{
    const struct market *const market = situation->market;
    const struct traffic *const traffic = situation->traffic;

    for (size_t n = 0; n < traffic->example_count; n++) {
        const struct example example = traffic->examples[n];
        const struct batch *const batch = &traffic->batches[example.batch];
        const struct offer job = {.size = example.size, .audience = batch->audience};

        problem_add_job(problem, example.jobs, example.reserve);
        for (uint32_t i = 0; i < job.audience->working; i++) {
            const uint32_t rank = job.audience->ranks[i];
            const struct quote quote = quote_of(market, job, i, market->machines[rank].terms);
            if (quote.gain > example.reserve)
                add_option(problem, &resources[rank], &quote, batch->day);
        }
    }
}

/* The solver's result is soft, so a resource may have a few jobs more than it has room for. */
static double excess_on(const struct problem *problem, const struct demand *demands,
                        uint32_t resource)
{
    if (resource == NO_RESOURCE || demands[resource].amount <= problem->supplies[resource].free)
        return 0;
    return demands[resource].jobs *
           (1 - problem->supplies[resource].free / demands[resource].amount);
}

/* How many of the machine's jobs must go, for it to keep every limit. */
static double excess_of(const struct resources *resources, const struct problem *problem,
                        const struct demand *demands)
{
    double excess = 0;

    for (size_t unit = 0; unit < UNITS; unit++) {
        double daily = 0;
        for (size_t day = 0; day < resources->day_count; day++)
            daily += excess_on(problem, demands, resources->daily[day][unit]);
        excess =
            greater(excess, greater(daily, excess_on(problem, demands, resources->totals[unit])));
    }
    for (size_t i = 0; i < resources->check_count; i++)
        excess = greater(excess, excess_on(problem, demands, resources->checks[i].resource));
    return excess;
}

static void take_result(struct prospect *prospect, const struct resources *resources,
                        const struct problem *problem, const struct demand *demands)
{
    const enum unit unit = prospect->contract->goal_unit;
    const uint32_t goal = resources->totals[unit];
    const struct demand jobs = demands[resources->totals[IN_JOBS]];
    double scale = jobs.jobs > 0 ? 1 - excess_of(resources, problem, demands) / jobs.jobs : 0;

    if (goal != NO_RESOURCE) {
        const double supply = problem->supplies[goal].free, amount = demands[goal].amount;
        const bool full = demands[goal].price > 0 && scale * amount > (1 - SOFT_ERROR) * supply;

        scale = full ? supply / amount : scale;
        prospect->lack = prospect_jobs_for(prospect, unit,
                                           prospect->most[unit] - (full ? supply : scale * amount));
    }
    prospect->expected = lesser(scale * jobs.amount, prospect->eligible);
}

void find_expected(struct prospect *prospects, const struct situation *situation)
{
    const uint32_t count = situation->market->count;
    struct arena arena = {0};
    struct resources *const resources = arena_take(&arena, count, sizeof *resources);
    struct problem problem = {0};

    for (uint32_t rank = 0; rank < count; rank++)
        resources[rank] = add_resources(&problem, &prospects[rank], situation->traffic, &arena);
    add_examples(&problem, resources, situation);

    struct demand *const demands = arena_take(&arena, problem.resource_count, sizeof *demands);
    const double size = lesser((double)problem.option_count / MANY_OPTIONS, 1);
    solve_kept(&problem, NULL, LEAST_TOLERANCE + MOST_TOLERANCE * size * size * size, demands);
    for (uint32_t rank = 0; rank < count; rank++)
        take_result(&prospects[rank], &resources[rank], &problem, demands);
    problem_free(&problem);
    arena_free(&arena);
}
