/*
 * A pricing problem, which knows nothing of machines, clocks or ledgers.
 *
 * It has resources, each with a supply, and jobs. A job may take one of its options, or else earns
 * its reserve. An option has a worth, and uses some amount of a few resources. A job also has a
 * weight: it stands for so many jobs that are just like it.
 *
 * Put a price on each resource. An option's surplus is then its worth less the price of what it
 * uses. At the right prices, each job can simply take the option with the most surplus, and
 * together they earn the most that the supplies allow. prices/solver.h finds such prices.
 */
#ifndef OM_PRICES_PROBLEM_H
#define OM_PRICES_PROBLEM_H

#include "base/memory.h"

#define NO_RESOURCE UINT32_MAX

/* Some supply is free. More may be had in equal portions, each at a cost for every unit of it. */
struct supply {
    double free;
    double portion;
    const double *costs; /* the highest first; they stay the caller's */
    size_t portions;
};

/* The lowest price at which there is any supply. It is infinite if there is none. */
double supply_floor(struct supply supply);

/* All that is free, or costs no more than the price. */
double supply_at(struct supply supply, double price);

struct problem_job {
    double weight, reserve;
    double most_worth; /* of its options */
    uint32_t options;  /* how many it has */
};

struct problem_use {
    double amount;
    uint32_t resource;
};

/* Most options use one resource only, so the first use stands here, and any others apart. */
struct problem_option {
    double worth, amount;
    uint32_t resource, more_uses;
};

/* Starts zeroed. Options are in the order of their jobs, and uses in the order of the options. */
struct problem {
    struct supply *supplies; /* by resource */
    struct problem_job *jobs;
    struct problem_option *options;
    struct problem_use *uses;
    size_t resource_count, job_count, option_count, use_count;
    size_t resource_room, job_room, option_room, use_room;
    uint32_t most_options; /* of any job */
};

/* Returns the resource's number, counted from 0. */
uint32_t problem_add_resource(struct problem *problem, struct supply supply);

void problem_add_job(struct problem *problem, double weight, double reserve);

/* Adds to the last job. Each resource needs a supply. An option with no uses raises the reserve. */
void problem_add_option(struct problem *problem, double worth, const struct problem_use *uses,
                        size_t count);

/* Makes one job, with the sum of their weights, of all that have the same reserve and options. */
void problem_join_equal_jobs(struct problem *problem);

/*
 * Numbers the resources that `keep` marks, or all if it is NULL, and returns their count. The
 * others get NO_RESOURCE.
 */
size_t problem_number_kept(const struct problem *problem, const bool *keep, uint32_t *numbers);

/*
 * Leaves the uses of the kept resources, under those numbers, and as parts of their supplies, so
 * that nothing overflows. An option that needs more than a whole supply is cut down to the part of
 * it that fits. Returns that part, for the caller to cut its worth by.
 */
double problem_scale_uses(const struct problem *problem, const uint32_t *numbers,
                          struct problem_use *uses, size_t *count);

/* The demand of a job of next to no worth would stall the prices, so this makes it less steep. */
void problem_level_worths(struct problem *problem);

/* Copies the problem with those three changes. Each supply of the copy is 1. */
struct problem problem_keeping(const struct problem *problem, const bool *keep, uint32_t *numbers);

void problem_free(struct problem *problem);

#endif
