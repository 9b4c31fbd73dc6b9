#include "prices/piece.h"

#include "base/bits.h"
#include "number/real.h"

#include <stdlib.h>

/* Prices that start from 0 need soft rounds to rise in. These cool in this part of the rounds. */
#define FIRST_OWN_SOFTNESS 0.05
#define COOLING_PART 0.6

/* A slope allows for all prices of an option to move at once, but here the shared ones stand. */
#define OWN_STEP 2

void piece_start(struct piece *piece, size_t shared)
{
    struct problem *const problem = &piece->problem;

    /* With room for one more, the own supplies have a place even while there are none. */
    *piece = (struct piece){.shared = shared};
    problem->supplies = grow(NULL, &problem->resource_room, shared + 1, sizeof *problem->supplies);
    for (size_t i = 0; i < shared; i++)
        problem_add_resource(problem, (struct supply){.free = 1});
}

/* The first job earns the reserves of all those that have no options. */
void piece_begin(struct piece *piece, double reach)
{
    struct problem *const problem = &piece->problem;

    problem->resource_count = piece->shared;
    problem->job_count = problem->option_count = problem->use_count = 0;
    problem_add_job(problem, 1, 0);
    counts_clear(&piece->numbers);
    piece->reach = reach;
}

uint32_t piece_resource(struct piece *piece, uint64_t key, double supply)
{
    uint32_t *const number = counts_at(&piece->numbers, key);

    if (*number == 0) {
        *number = problem_add_resource(&piece->problem, (struct supply){0}) + 1;
        piece->keys = grow(piece->keys, &piece->key_room, *number - piece->shared, sizeof key);
        piece->keys[*number - 1 - piece->shared] = key;
    }
    struct supply *const own = &piece->problem.supplies[*number - 1];
    own->free = greater(own->free, supply);
    return *number - 1;
}

void piece_end_job(struct piece *piece, double most_worth)
{
    struct problem *const problem = &piece->problem;
    struct problem_job *const job = &problem->jobs[problem->job_count - 1];

    job->most_worth = greater(job->most_worth, most_worth);
    if (job->options == 0) {
        problem->jobs->reserve += job->weight * job->reserve;
        problem->job_count--;
    }
}

static struct stock own_stock(const struct piece *piece)
{
    const struct problem *const problem = &piece->problem;

    return (struct stock){problem->supplies + piece->shared, piece->demands + piece->shared,
                          problem->resource_count - piece->shared};
}

/* A resource that no stated option uses loses its price, since even for free no job wants it. */
static void set_prices(struct piece *piece, const struct own_prices *own,
                       const struct demand *shared)
{
    const size_t count = piece->problem.resource_count;

    piece->demands = grow(piece->demands, &piece->demand_room, count, sizeof *piece->demands);
    piece->last = grow(piece->last, &piece->last_room, count - piece->shared, sizeof *piece->last);
    for (size_t i = 0; i < count; i++)
        piece->demands[i].price = i < piece->shared ? shared[i].price : 0;
    memset(piece->last, 0, (count - piece->shared) * sizeof *piece->last);
    for (size_t i = 0; i < own->count; i++) {
        const uint32_t number = counts_get(&piece->numbers, own->list[i].key);
        if (number == 0)
            continue;
        piece->demands[number - 1].price = own->list[i].price;
        piece->last[number - 1 - piece->shared] = own->list[i].last;
    }
}

static void keep_prices(const struct piece *piece, struct own_prices *own)
{
    const struct stock stock = own_stock(piece);

    own->count = 0;
    for (size_t i = 0; i < stock.count; i++)
        if (stock.demands[i].price > 0) {
            own->list = grow(own->list, &own->room, own->count + 1, sizeof *own->list);
            own->list[own->count++] =
                (struct own_price){piece->keys[i], stock.demands[i].price, piece->last[i]};
        }
}

static struct earnings measure(struct piece *piece, double softness)
{
    return demand_measure(&piece->problem, (struct softness){softness, LARGEST_WORTH},
                          piece->demands);
}

/* Users hardly affect each other at fixed shared prices, so each price has its own momentum. */
static void settle(struct piece *piece, double softness, struct visit visit)
{
    const struct stock stock = own_stock(piece);
    const double cooling =
        real_exp(real_log(visit.softness / softness) / (COOLING_PART * visit.settling));
    double *const steps = allocate(stock.count, sizeof *steps);

    for (int round = 0; round < visit.settling; round++) {
        measure(piece, softness);
        for (size_t i = 0; i < stock.count; i++) {
            const struct demand demand = stock.demands[i];
            const double supply = stock.supplies[i].free;
            const bool moves = demand.slope > 0 && (demand.price > 0 || demand.amount > supply);

            steps[i] = moves ? with_momentum(OWN_STEP * newton_step(demand, supply), steps[i]) : 0;
            piece->last[i] = stock.demands[i].price = greater(demand.price + steps[i], 0);
        }
        softness = greater(softness * cooling, visit.softness);
    }
    free(steps);
}

/* Measures the demand that fits into the own supplies, and returns its value. */
static double ration(struct piece *piece, double softness)
{
    const struct problem *const problem = &piece->problem;
    double *const fits = allocate(problem->resource_count, sizeof *fits);

    for (size_t i = 0; i < problem->resource_count; i++) {
        const double amount = piece->demands[i].amount, supply = problem->supplies[i].free;
        fits[i] = i >= piece->shared && amount > supply ? supply / amount : 1;
    }
    const struct earnings earnings =
        demand_ration(problem, (struct softness){softness, LARGEST_WORTH}, fits, piece->demands);
    free(fits);
    return earnings.value;
}

void piece_visit(struct piece *piece, struct own_prices *own, struct visit visit,
                 struct demand *shared, struct findings *findings)
{
    set_prices(piece, own, shared);
    const struct stock stock = own_stock(piece);
    const bool settles = visit.settling > 0 && stock.count > 0;

    if (settles)
        settle(piece, greater(own->count > 0 ? 0 : FIRST_OWN_SOFTNESS, visit.softness), visit);
    const struct earnings earnings = measure(piece, visit.softness);
    const struct bracket bracket = stock_bracket(stock, earnings);

    findings->earnings.surplus += bracket.high;
    findings->loss += stock_loss_by_softness(stock, earnings);
    findings->earnings.value += settles ? ration(piece, visit.softness) : bracket.low;
    if (!settles)
        findings->agreement += stock_move_prices(stock, piece->last, visit.streak);
    for (size_t i = 0; i < piece->shared; i++)
        demand_add(&shared[i], piece->demands[i]);
    keep_prices(piece, own);
}

size_t piece_bytes(const struct piece *piece)
{
    const struct problem *const problem = &piece->problem;

    return problem->resource_count * (sizeof *problem->supplies + sizeof *piece->demands) +
           problem->job_count * sizeof *problem->jobs +
           problem->option_count * sizeof *problem->options +
           problem->use_count * sizeof *problem->uses;
}

void piece_free(struct piece *piece)
{
    problem_free(&piece->problem);
    counts_free(&piece->numbers);
    free(piece->keys);
    free(piece->demands);
    free(piece->last);
}
