#include "prices/problem.h"

#include <math.h>
#include <stdlib.h>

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
    problem->jobs[problem->job_count++] = (struct problem_job){weight, reserve, 0};
}

void problem_add_option(struct problem *problem, double worth, struct problem_use use)
{
    struct problem_job *const job = &problem->jobs[problem->job_count - 1];

    problem->options = grow(problem->options, &problem->option_room, problem->option_count + 1,
                            sizeof *problem->options);
    problem->options[problem->option_count++] =
        (struct problem_option){worth, use.amount, use.resource, 0};
    if (++job->options > problem->most_options)
        problem->most_options = job->options;
}

void problem_add_use(struct problem *problem, struct problem_use use)
{
    problem->uses =
        grow(problem->uses, &problem->use_room, problem->use_count + 1, sizeof *problem->uses);
    problem->uses[problem->use_count++] = use;
    problem->options[problem->option_count - 1].more_uses++;
}

void problem_free(struct problem *problem)
{
    free(problem->supplies);
    free(problem->jobs);
    free(problem->options);
    free(problem->uses);
    *problem = (struct problem){0};
}
