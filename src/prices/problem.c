#include "prices/problem.h"

#include "base/bits.h"
#include "base/counts.h"
#include "base/hash.h"

#include <math.h>
#include <stdlib.h>

/* As a part of the largest worth. Even a million such jobs are within the error of a bound. */
#define NEXT_TO_NOTHING 1e-10

double supply_floor(struct supply supply)
{
    if (supply.free > 0)
        return 0;
    return supply.portions > 0 ? supply.costs[supply.portions - 1] : HUGE_VAL;
}

double supply_at(struct supply supply, double price)
{
    size_t too_dear = 0, high = supply.portions;

    while (too_dear < high) {
        const size_t middle = (too_dear + high) / 2;
        if (supply.costs[middle] > price)
            too_dear = middle + 1;
        else
            high = middle;
    }
    return supply.free + supply.portion * (double)(supply.portions - too_dear);
}

uint32_t problem_add_resource(struct problem *problem, struct supply supply)
{
    problem->supplies = grow(problem->supplies, &problem->resource_room,
                             problem->resource_count + 1, sizeof supply);
    problem->supplies[problem->resource_count] = supply;
    return (uint32_t)problem->resource_count++;
}

void problem_add_job(struct problem *problem, double weight, double reserve)
{
    problem->jobs =
        grow(problem->jobs, &problem->job_room, problem->job_count + 1, sizeof *problem->jobs);
    problem->jobs[problem->job_count++] = (struct problem_job){weight, reserve, 0, 0};
}

void problem_add_option(struct problem *problem, double worth, const struct problem_use *uses,
                        size_t count)
{
    struct problem_job *const job = &problem->jobs[problem->job_count - 1];

    if (count == 0) {
        job->reserve = greater(job->reserve, worth);
        return;
    }
    problem->options = grow(problem->options, &problem->option_room, problem->option_count + 1,
                            sizeof *problem->options);
    problem->options[problem->option_count++] =
        (struct problem_option){worth, uses->amount, uses->resource, (uint32_t)count - 1};
    job->most_worth = greater(job->most_worth, worth);
    if (++job->options > problem->most_options)
        problem->most_options = job->options;
    for (size_t i = 1; i < count; i++) {
        problem->uses =
            grow(problem->uses, &problem->use_room, problem->use_count + 1, sizeof *uses);
        problem->uses[problem->use_count++] = uses[i];
    }
}

static uint64_t hash_use(uint64_t hash, double amount, uint32_t resource)
{
    return hash_index(bits_of(amount), hash + resource);
}

/* Each job is moved down over those that were joined, and is dropped if it equals an earlier. */
void problem_join_equal_jobs(struct problem *problem)
{
    const struct problem old = *problem;
    struct counts places = {0}; /* by the hash of a job: its index plus 1 */
    size_t option = 0, use = 0;

    problem->job_count = problem->option_count = problem->use_count = 0;
    for (size_t i = 0; i < old.job_count; i++) {
        const struct problem_job job = old.jobs[i];
        size_t option_end = problem->option_count, use_end = problem->use_count;
        uint64_t hash = hash_index(bits_of(job.reserve), 0);

        for (uint32_t left = job.options; left > 0; left--) {
            const struct problem_option own = problem->options[option_end++] =
                old.options[option++];
            hash = hash_use(hash ^ bits_of(own.worth), own.amount, own.resource);
            for (uint32_t more = own.more_uses; more > 0; more--, use++) {
                hash = hash_use(hash, old.uses[use].amount, old.uses[use].resource);
                problem->uses[use_end++] = old.uses[use];
            }
        }
        uint32_t *const place = counts_at(&places, hash);
        if (*place > 0) {
            problem->jobs[*place - 1].weight += job.weight;
            continue;
        }
        problem->jobs[problem->job_count++] = job;
        problem->option_count = option_end;
        problem->use_count = use_end;
        *place = (uint32_t)problem->job_count;
    }
    counts_free(&places);
}

size_t problem_number_kept(const struct problem *problem, const bool *keep, uint32_t *numbers)
{
    uint32_t count = 0;

    for (size_t i = 0; i < problem->resource_count; i++)
        numbers[i] = !keep || keep[i] ? count++ : NO_RESOURCE;
    return count;
}

double problem_scale_uses(const struct problem *problem, const uint32_t *numbers,
                          struct problem_use *uses, size_t *count)
{
    double part = 1;
    size_t kept = 0;

    for (size_t i = 0; i < *count; i++)
        if (uses[i].amount > problem->supplies[uses[i].resource].free)
            part = lesser(part, problem->supplies[uses[i].resource].free / uses[i].amount);
    for (size_t i = 0; part > 0 && i < *count; i++) {
        const double supply = problem->supplies[uses[i].resource].free;
        if (numbers[uses[i].resource] != NO_RESOURCE && uses[i].amount > 0)
            uses[kept++] =
                (struct problem_use){part * uses[i].amount / supply, numbers[uses[i].resource]};
    }
    *count = kept;
    return part;
}

void problem_level_worths(struct problem *problem)
{
    double most = 0;

    for (size_t i = 0; i < problem->job_count; i++)
        most = greater(most, problem->jobs[i].most_worth);
    for (size_t i = 0; i < problem->job_count; i++)
        problem->jobs[i].most_worth = greater(problem->jobs[i].most_worth, NEXT_TO_NOTHING * most);
}

/* Adds an option of the problem to its copy. `uses` has all its uses, and is overwritten. */
static void copy_option(struct problem *copy, const struct problem *problem,
                        const uint32_t *numbers, double worth, struct problem_use *uses,
                        size_t count)
{
    const double part = problem_scale_uses(problem, numbers, uses, &count);

    if (part * worth > copy->jobs[copy->job_count - 1].reserve)
        problem_add_option(copy, part * worth, uses, count);
}

struct problem problem_keeping(const struct problem *problem, const bool *keep, uint32_t *numbers)
{
    const struct problem_option *option = problem->options;
    const struct problem_use *more = problem->uses;
    struct problem copy = {0};
    struct problem_use *uses = NULL;
    size_t room = 0;

    for (size_t left = problem_number_kept(problem, keep, numbers); left > 0; left--)
        problem_add_resource(&copy, (struct supply){.free = 1});
    for (size_t i = 0; i < problem->job_count; i++) {
        problem_add_job(&copy, problem->jobs[i].weight, problem->jobs[i].reserve);
        for (uint32_t left = problem->jobs[i].options; left > 0; left--, option++) {
            uses = grow(uses, &room, option->more_uses + 1, sizeof *uses);
            uses[0] = (struct problem_use){option->amount, option->resource};
            for (uint32_t n = 1; n <= option->more_uses; n++)
                uses[n] = *more++;
            copy_option(&copy, problem, numbers, option->worth, uses, option->more_uses + 1);
        }
    }
    free(uses);
    problem_level_worths(&copy);
    return copy;
}

void problem_free(struct problem *problem)
{
    free(problem->supplies);
    free(problem->jobs);
    free(problem->options);
    free(problem->uses);
    *problem = (struct problem){0};
}
