#include "prices/solver.h"

#include "base/bits.h"
#include "number/real.h"

#include <math.h>
#include <stdlib.h>

/* The softness falls in this part of the rounds, and the prices settle in the rest. */
#define COOLING_PART 0.8

/* A step may overshoot, so a price keeps at least this part of its height above the floor. */
#define LEAST_PART 0.25

/* The price of a supply for n jobs is uncertain by this, times their gain, over sqrt(n). */
#define UNCERTAINTY 0.35

/* A step divides by the width and the height (see next_price), so neither may be 0. */
#define LEAST_WIDTH 1e-250
#define LEAST_HEIGHT (1.0 / 1024) /* as a part of the width */

/* Soft demand never quite fills a last slot, so it aims at this much of a job beyond the supply. */
#define EXTRA_JOB 0.3

/* A price stays under this part of the jobs' mean gain, or no job would be worth a slot. */
#define MOST_OF_GAIN 0.999

/* exp(x) - 1 by the start of its series. Past x = 8 it is over 100, and counts as that. */
static double rough_expm1(double x)
{
    x = lesser(x, 8);
    return x * (1 + x / 2 * (1 + x / 3));
}

/*
 * If the jobs were certain, the price would be at its floor unless the demand met the supply. As
 * they are not, the demand to aim for rises smoothly with the price's height above the floor:
 *
 *     aim = supply x (1 - exp(-height / width))
 *
 * A small supply has a large width. This takes a step of Newton's method on log(demand / aim).
 */
static double next_price(struct demand demand, struct supply supply, double last_step)
{
    const double floor = supply_floor(supply);
    const double jobs_supplied = supply_at(supply, demand.price) * (demand.jobs / demand.amount);
    const double gain = greater(demand.gain / demand.amount - floor, 0);

    const double width = UNCERTAINTY * gain / sqrt(jobs_supplied) + LEAST_WIDTH;
    const double height = greater(demand.price - floor, width * LEAST_HEIGHT);
    const double odds = rough_expm1(height / width);
    const double aim = (jobs_supplied + EXTRA_JOB) * odds / (1 + odds);
    const double step =
        real_log(demand.jobs / aim) / (demand.slope / demand.amount + 1 / (odds * width));

    return floor + greater(height + with_momentum(step, last_step), height * LEAST_PART);
}

void solve_forecast(const struct problem *problem, double softness, int rounds,
                    struct demand *demands)
{
    double *const steps = allocate(problem->resource_count, sizeof *steps);
    const double cooling = real_exp(real_log(softness / FIRST_SOFTNESS) / (COOLING_PART * rounds));
    double present_softness = FIRST_SOFTNESS;

    for (size_t i = 0; i < problem->resource_count; i++)
        demands[i].price = supply_floor(problem->supplies[i]);
    for (int round = 0; round < rounds; round++) {
        demand_measure(problem, (struct softness){present_softness, BEST_WORTH}, demands);
        for (size_t i = 0; i < problem->resource_count; i++) {
            if (demands[i].slope == 0)
                continue;
            const double price = next_price(demands[i], problem->supplies[i], steps[i]);
            steps[i] = price - demands[i].price;
            demands[i].price = price;
        }
        present_softness = greater(present_softness * cooling, softness);
    }
    for (struct demand *demand = demands; demand < demands + problem->resource_count; demand++)
        if (demand->amount > 0)
            demand->price = lesser(demand->price, MOST_OF_GAIN * demand->gain / demand->amount);
    free(steps);
}

struct bracket solve_known(const struct problem *problem, double tolerance, struct demand *results)
{
    struct demand *const demands = allocate(problem->resource_count, sizeof *demands);
    double *const last = allocate(problem->resource_count, sizeof *last);
    const struct stock stock = {problem->supplies, demands, problem->resource_count};
    struct bracket best = {0, HUGE_VAL};
    double softness = FIRST_SOFTNESS, streak = 0;

    for (int round = 0; round < MOST_ROUNDS_IF_KNOWN; round++) {
        const struct earnings earnings =
            demand_measure(problem, (struct softness){softness, LARGEST_WORTH}, demands);
        const struct bracket now = stock_bracket(stock, earnings);

        if (now.low >= best.low)
            memcpy(results, demands, problem->resource_count * sizeof *results);
        best = (struct bracket){greater(now.low, best.low), lesser(now.high, best.high)};
        if (bracket_is_within(best, tolerance))
            break;
        report_narrowing(best, tolerance);
        softness = softness_after(softness, stock_loss_by_softness(stock, earnings), now);
        streak = stock_move_prices(stock, last, streak) >= 0 ? streak + 1 : 0;
    }
    free(last);
    free(demands);
    return best;
}

struct bracket solve_kept(known_solver *solver, const struct problem *problem, const bool *keep,
                          double tolerance, struct demand *demands)
{
    uint32_t *const numbers = allocate(problem->resource_count, sizeof *numbers);
    struct problem scaled = problem_keeping(problem, keep, numbers);
    struct demand *const parts = allocate(scaled.resource_count, sizeof *parts);
    const struct bracket bracket = solver(&scaled, tolerance, parts);

    demands_of_parts(problem, numbers, parts, demands);
    problem_free(&scaled);
    free(parts);
    free(numbers);
    return bracket;
}
