#include "prices/demand.h"

#include "base/bits.h"

#include <math.h>
#include <stdlib.h>

/* Below this t, 1 / t could overflow, so such a job asks for nothing. */
#define LEAST_T 1e-280

/* A share under exp(-140) is as good as none, so it counts as that, and cannot underflow. */
#define LEAST_EXPONENT (-140)

/*
 * exp(x) for x from -700 to 0, within 6%. A number that is written into a double's exponent, with
 * its fraction running over into the mantissa, gives 2 to its power where it is whole, and straight
 * lines between.
 */
static inline double rough_exp(double x)
{
    return double_of((uint64_t)(int64_t)(x * (M_LOG2E * 0x1p52) + (double)EXPONENT_BIAS * 0x1p52));
}

/* One job, its options, and their further uses. Those are read only where `more` is true. */
struct view {
    const struct problem_job *job;
    const struct problem_option *options;
    const struct problem_use *uses;
    const double *fits; /* for demand_ration, or else NULL */
};

struct best_option {
    double surplus, worth;
};

/* Sets the surplus of each option. */
static ALWAYS_INLINE struct best_option
find_surpluses(struct view view, const struct demand *demands, double *surpluses, bool more)
{
    const struct problem_use *use = view.uses;
    double best = -HUGE_VAL;
    size_t best_at = 0;

    for (size_t i = 0; i < view.job->options; i++) {
        const struct problem_option *const option = &view.options[i];
        double surplus = option->worth - demands[option->resource].price * option->amount;
        for (uint32_t n = 0; more && n < option->more_uses; n++, use++)
            surplus -= demands[use->resource].price * use->amount;
        surpluses[i] = surplus;
        best_at = surplus > best ? i : best_at;
        best = greater(best, surplus);
    }
    return (struct best_option){best, view.job->options > 0 ? view.options[best_at].worth : 0};
}

static inline void ask(struct demand *demand, double jobs, double amount, double gain,
                       double sharpness)
{
    demand->amount += jobs * amount;
    demand->slope += jobs * amount * (amount * sharpness);
    demand->jobs += jobs;
    demand->gain += jobs * gain;
}

static double least_fit(const double *fits, const struct problem_option *option,
                        const struct problem_use *uses)
{
    double fit = fits[option->resource];

    for (uint32_t n = 0; n < option->more_uses; n++)
        fit = lesser(fit, fits[uses[n].resource]);
    return fit;
}

/* Adds a job to the demands, and returns its gain. It overwrites the surpluses in `shares`. */
static ALWAYS_INLINE double spread(struct view view, double top, double t, double *shares,
                                   struct demand *demands, bool more)
{
    const double reserve = view.job->reserve;
    const double sharpness = 1 / t, farthest = LEAST_EXPONENT * t;
    const struct problem_use *use = view.uses;
    double total = rough_exp(greater(reserve - top, farthest) * sharpness);

    for (size_t i = 0; i < view.job->options; i++) {
        shares[i] = rough_exp(greater(shares[i] - top, farthest) * sharpness);
        total += shares[i];
    }
    const double jobs_per_share = view.job->weight / total;
    double gains = 0;

    for (size_t i = 0; i < view.job->options; i++) {
        const struct problem_option *const option = &view.options[i];
        const double fit = view.fits ? least_fit(view.fits, option, use) : 1;
        const double jobs = jobs_per_share * shares[i] * fit, gain = option->worth - reserve;

        /* All prices of an option may move at once, so its slope counts once for each use. */
        const double pull = more ? sharpness * (1 + option->more_uses) : sharpness;

        ask(&demands[option->resource], jobs, option->amount, gain, pull);
        for (uint32_t n = 0; more && n < option->more_uses; n++, use++)
            ask(&demands[use->resource], jobs, use->amount, gain, pull);
        gains += jobs * gain;
    }
    return gains;
}

/* Each call compiles to a loop of its own, and that for single uses is a third quicker. */
static ALWAYS_INLINE struct earnings spread_all(const struct problem *problem,
                                                struct softness softness, const double *fits,
                                                struct demand *demands, bool more)
{
    double *const surpluses = allocate(problem->most_options, sizeof *surpluses);
    static const struct problem_option none; /* C lets nothing, not even 0, be added to NULL */
    struct view view = {problem->jobs, problem->options ? problem->options : &none, problem->uses,
                        fits};
    struct earnings earnings = {0};

    for (size_t i = 0; i < problem->resource_count; i++)
        demands[i] = (struct demand){.price = demands[i].price};
    for (size_t i = 0; i < problem->job_count; i++) {
        const struct problem_job *const job = view.job;
        const struct best_option best = find_surpluses(view, demands, surpluses, more);
        const double top = greater(best.surplus, job->reserve);
        const double t =
            softness.part * (softness.of == LARGEST_WORTH ? job->most_worth : best.worth);

        earnings.surplus += job->weight * top;
        earnings.value += job->weight * job->reserve;
        if (t >= LEAST_T)
            earnings.value += spread(view, top, t, surpluses, demands, more);
        for (size_t n = 0; more && n < job->options; n++)
            view.uses += view.options[n].more_uses;
        view.options += job->options;
        view.job++;
    }
    free(surpluses);
    return earnings;
}

struct earnings demand_measure(const struct problem *problem, struct softness softness,
                               struct demand *demands)
{
    if (problem->use_count > 0)
        return spread_all(problem, softness, NULL, demands, true);
    return spread_all(problem, softness, NULL, demands, false);
}

struct earnings demand_ration(const struct problem *problem, struct softness softness,
                              const double *fits, struct demand *demands)
{
    return spread_all(problem, softness, fits, demands, problem->use_count > 0);
}

void demand_at_most(const struct problem *problem, struct demand *demands)
{
    const struct problem_option *option = problem->options;
    const struct problem_use *use = problem->uses;

    for (size_t j = 0; j < problem->job_count; j++) {
        const struct problem_job *const job = &problem->jobs[j];
        for (uint32_t i = 0; i < job->options; i++, option++) {
            ask(&demands[option->resource], job->weight, option->amount, 0, 0);
            for (uint32_t n = 0; n < option->more_uses; n++, use++)
                ask(&demands[use->resource], job->weight, use->amount, 0, 0);
        }
    }
}

void demands_of_parts(const struct problem *problem, const uint32_t *numbers,
                      const struct demand *parts, struct demand *demands)
{
    for (size_t i = 0; i < problem->resource_count; i++) {
        const double supply = problem->supplies[i].free;
        if (numbers[i] == NO_RESOURCE || parts[numbers[i]].amount == 0)
            continue;
        demands[i] = parts[numbers[i]];
        demands[i].price /= supply;
        demands[i].amount *= supply;
    }
}
