#include "prices/demand.h"

#include "base/bits.h"

#include <math.h>
#include <stdlib.h>

/* Below this worth, 1 / (softness x worth) could overflow, so such a job asks for nothing. */
#define LEAST_WORTH 1e-200

/* A smaller share of a job is as good as none, and times an amount it might underflow. */
#define LEAST_EXPONENT (-200)

/*
 * exp(x) for x <= 0, within 6%. A number that is written into a double's exponent, with its
 * fraction running over into the mantissa, gives 2^y at whole y and straight lines between.
 */
static inline double rough_exp(double x)
{
    const double log2_of_e = 1.4426950408889634, y = greater(x * log2_of_e, LEAST_EXPONENT);
    return double_of((uint64_t)(int64_t)((y + EXPONENT_BIAS) * 0x1p52));
}

/* One job with its options and their uses. */
struct view {
    const struct problem_job *job;
    const struct problem_option *options;
    const struct problem_use *uses;
};

struct best_option {
    double surplus, worth;
    const struct problem_use *end; /* of the job's uses */
};

/* Sets the surplus of each option. */
static inline struct best_option find_surpluses(struct view view, const struct demand *demands,
                                                double *surpluses)
{
    const struct problem_use *use = view.uses;
    double best = -HUGE_VAL;
    uint32_t best_at = 0;

    for (uint32_t i = 0; i < view.job->options; i++) {
        double surplus = view.options[i].worth;
        for (const struct problem_use *end = use + view.options[i].uses; use < end; use++)
            surplus -= demands[use->resource].price * use->amount;
        surpluses[i] = surplus;
        best_at = surplus > best ? i : best_at;
        best = greater(best, surplus);
    }
    return (struct best_option){best, view.job->options > 0 ? view.options[best_at].worth : 0, use};
}

/* Adds a job to the demands. `shares` has its surpluses, and is spoiled. */
static inline void spread(struct view view, struct best_option best, double softness,
                          double *shares, struct demand *demands)
{
    const double reserve = view.job->reserve, top = greater(best.surplus, reserve);
    const double sharpness = 1 / (softness * best.worth);
    const struct problem_use *use = view.uses;
    double total = rough_exp((reserve - top) * sharpness);

    for (uint32_t i = 0; i < view.job->options; i++) {
        shares[i] = rough_exp((shares[i] - top) * sharpness);
        total += shares[i];
    }
    const double jobs_per_share = view.job->weight / total;

    for (uint32_t i = 0; i < view.job->options; i++) {
        const double jobs = jobs_per_share * shares[i], gain = view.options[i].worth - reserve;
        for (const struct problem_use *end = use + view.options[i].uses; use < end; use++) {
            struct demand *const demand = &demands[use->resource];
            const double amount = jobs * use->amount;
            demand->amount += amount;
            demand->slope += amount * (use->amount * sharpness);
            demand->jobs += jobs;
            demand->gain += jobs * gain;
        }
    }
}

void demand_measure(const struct problem *problem, double softness, struct demand *demands)
{
    double *const surpluses = allocate(problem->most_options, sizeof *surpluses);
    struct view view = {problem->jobs, problem->options, problem->uses};

    for (size_t i = 0; i < problem->resource_count; i++)
        demands[i] = (struct demand){.price = demands[i].price};
    for (size_t i = 0; i < problem->job_count; i++) {
        const struct best_option best = find_surpluses(view, demands, surpluses);
        if (best.worth >= LEAST_WORTH)
            spread(view, best, softness, surpluses, demands);
        view = (struct view){view.job + 1, view.options + view.job->options, best.end};
    }
    free(surpluses);
}
