#include "prices/solver.h"

#include "base/bits.h"
#include "number/real.h"

#include <math.h>
#include <stdlib.h>

/* Tuning: the first round is so soft that a price can reach any level in a few rounds. */
#define FIRST_SOFTNESS 0.3

/* The softness falls in this part of the rounds, and the prices settle in the rest. */
#define COOLING_PART 0.8

/*
 * Where all prices must rise together, each step alone is tiny, as jobs merely move to the next
 * machine. So a step in the same direction as the last one adds MOMENTUM times that last step, but
 * at most MOST_MOMENTUM times its own size.
 */
#define MOMENTUM 0.85
#define MOST_MOMENTUM 8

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

/* For known jobs, the softness falls by COOLING when it causes over SETTLED of the bracket. */
#define COOLING 0.8
#define SETTLED (1.0 / 3)

/* A slope holds only near the present price, so demand / supply is clamped to this factor. */
#define MOST_RATIO 20.0

/* Real months need about a hundred rounds. */
enum { MOST_ROUNDS = 3000 };

/* More than a sum of many millions of terms loses by rounding. */
#define ROUNDING 1e-11

static double with_momentum(double step, double last_step)
{
    if (step == 0)
        return 0;
    return step * (1 + lesser(greater(MOMENTUM * last_step / step, 0), MOST_MOMENTUM));
}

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

/*
 * The upper end is the cost of all supplies plus each job's best surplus, which at any prices is at
 * least the optimum. The lower end is the value of the soft demand, less each resource's excess.
 */
static struct bracket bracket_of(const struct problem *problem, struct earnings earnings,
                                 const struct demand *demands)
{
    struct bracket bracket = {earnings.value, earnings.surplus};

    for (size_t i = 0; i < problem->resource_count; i++) {
        const double supply = problem->supplies[i].free;
        if (demands[i].price > 0)
            bracket.high += demands[i].price * supply;
        if (demands[i].amount > supply)
            bracket.low -= greater(demands[i].gain, 0) * (1 - supply / demands[i].amount);
    }
    bracket.high *= 1 + ROUNDING;
    return bracket;
}

/* The surplus that jobs lose by spreading: the part of the bracket that softness causes. */
static double loss_by_softness(const struct problem *problem, struct earnings earnings,
                               const struct demand *demands)
{
    double loss = earnings.surplus - earnings.value;

    for (size_t i = 0; i < problem->resource_count; i++)
        loss += demands[i].price * demands[i].amount;
    return loss;
}

/*
 * Moves each price by a step of Newton's method on log(demand / supply). Then it adds `momentum`
 * times the change since the last round's step, as Nesterov does. Returns false if those changes go
 * against the excess demand, so that the caller drops the momentum.
 */
static bool move_prices(const struct problem *problem, struct demand *demands, double *last,
                        double momentum)
{
    double progress = 0;

    for (size_t i = 0; i < problem->resource_count; i++) {
        const struct demand demand = demands[i];
        const double supply = problem->supplies[i].free;
        if (demand.slope == 0)
            continue;
        const double ratio = lesser(greater(demand.amount / supply, 1 / MOST_RATIO), MOST_RATIO);
        const double price =
            greater(demand.price + real_log(ratio) * demand.amount / demand.slope, 0);

        progress += (demand.amount - supply) * (price - last[i]);
        demands[i].price = greater(price + momentum * (price - last[i]), 0);
        last[i] = price;
    }
    return progress >= 0;
}

struct bracket solve_known(const struct problem *problem, double tolerance, struct demand *results)
{
    struct demand *const demands = allocate(problem->resource_count, sizeof *demands);
    double *const last = allocate(problem->resource_count, sizeof *last);
    struct bracket best = {0, HUGE_VAL};
    double softness = FIRST_SOFTNESS, streak = 0; /* the momentum grows while the rounds agree */

    for (int round = 0; round < MOST_ROUNDS; round++) {
        const struct earnings earnings =
            demand_measure(problem, (struct softness){softness, LARGEST_WORTH}, demands);
        const struct bracket now = bracket_of(problem, earnings, demands);

        if (now.low >= best.low)
            memcpy(results, demands, problem->resource_count * sizeof *results);
        best = (struct bracket){greater(now.low, best.low), lesser(now.high, best.high)};
        if (best.high <= best.low * (1 + tolerance))
            break;
        if (loss_by_softness(problem, earnings, demands) > SETTLED * (now.high - now.low))
            softness *= COOLING;
        streak = move_prices(problem, demands, last, streak / (streak + 3)) ? streak + 1 : 0;
    }
    free(last);
    free(demands);
    return best;
}

struct bracket solve_kept(const struct problem *problem, const bool *keep, double tolerance,
                          struct demand *demands)
{
    uint32_t *const numbers = allocate(problem->resource_count, sizeof *numbers);
    struct problem scaled = problem_keeping(problem, keep, numbers);
    struct demand *const parts = allocate(scaled.resource_count, sizeof *parts);
    const struct bracket bracket = solve_known(&scaled, tolerance, parts);

    for (size_t i = 0; i < problem->resource_count; i++) {
        const double supply = problem->supplies[i].free;
        if (numbers[i] == NO_RESOURCE || parts[numbers[i]].amount == 0)
            continue;
        demands[i] = parts[numbers[i]];
        demands[i].price /= supply;
        demands[i].amount *= supply;
    }
    problem_free(&scaled);
    free(parts);
    free(numbers);
    return bracket;
}
