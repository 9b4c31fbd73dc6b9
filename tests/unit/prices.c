/*
 * The price solver against optima that are found in other ways. At any prices, the supplies at
 * their prices plus each job's best surplus are at least the optimum, and at the right ones equal.
 */
#include "instance.h"
#include "offline/optimum.h"
#include "prices/pruned.h"
#include "prices/solver.h"

enum { MACHINES = 12, JOBS = 3000, AUDIENCES = 8 };

static double plain_bound(const struct problem *problem, const struct demand *demands)
{
    const struct problem_option *option = problem->options;
    const struct problem_use *use = problem->uses;
    double bound = 0;

    for (size_t i = 0; i < problem->resource_count; i++)
        bound += demands[i].price * problem->supplies[i].free;
    for (size_t i = 0; i < problem->job_count; i++) {
        double best = problem->jobs[i].reserve;
        for (uint32_t j = 0; j < problem->jobs[i].options; j++, option++) {
            double surplus = option->worth - demands[option->resource].price * option->amount;
            for (uint32_t k = 0; k < option->more_uses; k++, use++)
                surplus -= demands[use->resource].price * use->amount;
            best = fmax(best, surplus);
        }
        bound += problem->jobs[i].weight * best;
    }
    return bound;
}

static void check_bracket(struct bracket bracket, double optimum)
{
    CHECK(bracket.low <= optimum * (1 + 1e-12) && optimum <= bracket.high &&
              bracket.high <= 1.001 * bracket.low,
          "the bracket is from %.6f to %.6f of the optimum", bracket.low / optimum,
          bracket.high / optimum);
}

static void check_against(const struct problem *problem, double optimum)
{
    struct demand *const demands = allocate(problem->resource_count, sizeof *demands);

    solve_forecast(problem, 0.005, 40, demands);
    const double ratio = plain_bound(problem, demands) / optimum;
    CHECK(ratio >= 1 - 1e-12 && ratio <= 1.005, "the prices give %.6f of the optimum", ratio);

    check_bracket(solve_known(problem, 0.001, demands), optimum);
    check_bracket(solve_kept(solve_pruned, problem, NULL, 0.001, demands), optimum);
    free(demands);
}

/* Machines with slots, some of them flat, against the exact matching. */
static void check_slots(void)
{
    struct fleet fleet = {0};
    struct arena arena = {0};
    struct problem problem = {0};
    struct audience *audiences[AUDIENCES];
    struct optimum optimum;
    const double scale = pow(10, random_between(-50, 50));

    for (size_t i = 0; i < MACHINES; i++) {
        const char name[] = {(char)('a' + i), '\0'};
        const bool flat = random_below(2);
        fleet_add(&fleet, (struct machine_entry){text_of(name),
                                                 text_of(""),
                                                 scale * random_between(1, 3) * (flat ? 1000 : 1),
                                                 50 + random_below(300),
                                                 {.flat = flat}});
    }
    fleet_seal(&fleet, (struct rules){.targeted = true, .orders = true});
    for (size_t i = 0; i < AUDIENCES; i++)
        audiences[i] = random_audience(fleet.markets, 0.4, false, false);
    for (size_t rank = 0; rank < MACHINES; rank++)
        problem_add_resource(&problem,
                             (struct supply){.free = (double)fleet.machines[rank].capacity});
    optimum_start(&optimum, &arena, fleet.markets);

    for (size_t i = 0; i < JOBS; i++) {
        const struct offer job = {exp(random_between(-1, 1)), audiences[random_below(AUDIENCES)],
                                  i + 1, .reserve = scale * random_below(2) * random_between(0, 2)};
        optimum_add(&optimum, job, NULL);
        problem_add_job(&problem, 1, job.reserve);
        for (uint32_t j = 0; j < job.audience->count; j++) {
            const uint32_t rank = job.audience->ranks[j];
            problem_add_option(&problem, fleet.machines[rank].speed * plain_size(job, rank),
                               &(struct problem_use){1, rank}, 1);
        }
    }
    check_against(&problem, optimum_value(&optimum, 1));
    arena_free(&arena);
    for (size_t i = 0; i < AUDIENCES; i++)
        audience_release(audiences[i]);
    problem_free(&problem);
    fleet_free(&fleet);
}

/* Jobs that use amounts of one resource. The optimum takes the best for each unit first. */
static void check_amounts(void)
{
    const double unit = pow(10, random_between(-50, 50)), supply = unit * random_between(500, 5000);
    struct problem problem = {0};
    double left = supply, optimum = 0;

    problem_add_resource(&problem, (struct supply){.free = supply});
    for (size_t i = 0; i < JOBS; i++) {
        const double weight = 1 + random_below(3), amount = unit * random_between(0.5, 2);
        const double worth_of_unit = (double)(JOBS - i) / unit, taken = fmin(left, weight * amount);

        problem_add_job(&problem, weight, 0);
        problem_add_option(&problem, worth_of_unit * amount, &(struct problem_use){amount, 0}, 1);
        optimum += worth_of_unit * taken;
        left -= taken;
    }
    check_against(&problem, optimum);
    problem_free(&problem);
}

/* 1,000 slots hold jobs worth 1 to 1,000, and as many come again. The best half of all is kept. */
static void check_costly_supply(void)
{
    struct problem problem = {0};
    struct demand demand;
    double costs[1000];

    for (size_t i = 0; i < COUNT(costs); i++) {
        costs[i] = 1000 - (double)i;
        problem_add_job(&problem, 1, 0);
        problem_add_option(&problem, costs[i], &(struct problem_use){1, 0}, 1);
    }
    problem_add_resource(&problem, (struct supply){0, 1, costs, COUNT(costs)});
    solve_forecast(&problem, 0.005, 40, &demand);
    CHECK(fabs(demand.price - 500) < 10, "the price is %g", demand.price);
    problem_free(&problem);
}

/* Few kinds of job, so that many are equal. At any prices the demand must stay as it was. */
static void check_joining(void)
{
    enum { RESOURCES = 3 };
    struct problem problem = {0};
    struct demand before[RESOURCES], after[RESOURCES];

    for (size_t i = 0; i < RESOURCES; i++) {
        problem_add_resource(&problem, (struct supply){.free = 1});
        before[i].price = after[i].price = random_below(4) / 4.0;
    }
    for (size_t i = 0; i < 1000; i++) {
        problem_add_job(&problem, 1 + random_below(5), random_below(2));
        for (uint32_t options = random_below(3); options > 0; options--) {
            const struct problem_use uses[] = {{1 + random_below(2), random_below(2)},
                                               {1 + random_below(2), 2}};
            problem_add_option(&problem, 2 + random_below(2), uses, 1 + random_below(2));
        }
    }
    const struct softness softness = {0.3, BEST_WORTH};
    const double value = demand_measure(&problem, softness, before).value;

    problem_join_equal_jobs(&problem);
    CHECK(problem.job_count < 500, "%zu jobs are left", problem.job_count);
    CHECK(fabs(demand_measure(&problem, softness, after).value / value - 1) < 1e-9,
          "the value has changed");
    for (size_t i = 0; i < RESOURCES; i++)
        CHECK(fabs(after[i].amount / before[i].amount - 1) < 1e-9, "resource %zu has changed", i);
    problem_free(&problem);
}

int main(void)
{
    for (size_t i = 0; i < cases(20); i++)
        check_joining();
    for (size_t i = 0; i < cases(20); i++) {
        check_slots();
        check_amounts();
    }
    check_costly_supply();
    return 0;
}
