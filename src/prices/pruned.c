#include "prices/pruned.h"

#include "base/bits.h"
#include "prices/pieces.h"

#include <stdlib.h>

/* A job may stand for very many, and then even a tiny part of it can fill a supply. */
#define FURTHER_REACH 2

struct pruner {
    const struct problem *problem;
    const struct demand *prices;
    double *surpluses;        /* room for those of one job */
    struct problem_use *uses; /* and for the uses of one option */
    size_t use_room;
};

static void take_prices(void *owner, const struct demand *shared)
{
    ((struct pruner *)owner)->prices = shared;
}

/* Sets the surplus of each of the job's options, and returns the best, or else its reserve. */
static double find_surpluses(const struct pruner *pruner, const struct problem_job *job,
                             const struct problem_option *options, const struct problem_use *more)
{
    double best = job->reserve;

    for (uint32_t i = 0; i < job->options; i++) {
        double cost = pruner->prices[options[i].resource].price * options[i].amount;

        for (uint32_t left = options[i].more_uses; left > 0; left--, more++)
            cost += pruner->prices[more->resource].price * more->amount;
        pruner->surpluses[i] = options[i].worth - cost;
        best = greater(best, pruner->surpluses[i]);
    }
    return best;
}

static void copy_option(struct pruner *pruner, struct piece *piece,
                        const struct problem_option *option, const struct problem_use *more)
{
    pruner->uses = grow(pruner->uses, &pruner->use_room, option->more_uses + 1, sizeof *more);
    pruner->uses[0] = (struct problem_use){option->amount, option->resource};
    for (uint32_t i = 0; i < option->more_uses; i++)
        pruner->uses[i + 1] = more[i];
    problem_add_option(&piece->problem, option->worth, pruner->uses, option->more_uses + 1);
}

static void state(void *owner, size_t number, struct piece *piece)
{
    struct pruner *const pruner = owner;
    const struct problem *const problem = pruner->problem;
    const struct problem_option *option = problem->options;
    const struct problem_use *more = problem->uses;

    (void)number;
    for (const struct problem_job *job = problem->jobs; job < problem->jobs + problem->job_count;
         job++) {
        const double reach = FURTHER_REACH * piece->reach * job->most_worth;
        const double least = find_surpluses(pruner, job, option, more) - reach;

        problem_add_job(&piece->problem, job->weight, job->reserve);
        for (uint32_t i = 0; i < job->options; i++, option++) {
            if (pruner->surpluses[i] >= least)
                copy_option(pruner, piece, option, more);
            if (option->more_uses > 0)
                more += option->more_uses;
        }
        piece_end_job(piece, job->most_worth);
    }
}

struct bracket solve_pruned(const struct problem *problem, double tolerance, struct demand *results)
{
    struct pruner pruner = {problem, .surpluses = allocate(problem->most_options, sizeof(double))};
    const struct pieces pieces = {
        1, problem->resource_count, (double)problem->job_count, take_prices, state, &pruner};
    const struct bracket bracket = solve_pieces(&pieces, tolerance, results);

    free(pruner.surpluses);
    free(pruner.uses);
    return bracket;
}
