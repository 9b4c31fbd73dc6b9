#include "online/plan/plan.h"

#include "number/real.h"
#include "online/plan/thin.h"

#include <math.h>
#include <stdlib.h>

enum {
    MOST_LOTS = 3000,
    FEWEST_LOTS = 1000,
    MOST_EDGES = 200000,
    COOLING_ROUNDS = 40,
    ROUNDS = 50
};

/* Shares of a job's worth. The last softness falls with the root of the capacities. */
#define FIRST_SOFTNESS 0.3
#define LAST_SOFTNESS 0.05
#define LEAST_SOFTNESS 0.005

/* Prices that must all rise would creep, so a step keeps some of the last, within a limit. */
#define INERTIA 0.85
#define MOST_INERTIA 8

struct link {
    double worth;
    uint32_t rank;
};

struct demand {
    double price, floor, step;
    double jobs, slope,
        worth; /* how many want it, how fast that falls with the price, what they add */
};

struct problem {
    const struct market *market;
    const struct coming *lots;
    size_t count;
    struct link *links;
    size_t *firsts; /* of each lot's links, and the end of the last */
    double *shares; /* room for one lot's */
    struct demand *demands;
};

static uint32_t degree_of(const struct market *market, const struct audience *audience)
{
    return audience ? audience->working : market->working;
}

/* With a stride, each lot has only one in so many of its machines. */
static void link_lots(struct problem *problem, uint32_t stride)
{
    size_t count = 0, room = 0;

    for (size_t lot = 0; lot < problem->count; lot++) {
        const struct offer job = problem->lots[lot].job;
        const uint32_t degree = degree_of(problem->market, job.audience);
        const uint32_t step = stride > 1 && stride < degree ? stride : 1;

        problem->links = grow(problem->links, &room, count + degree, sizeof *problem->links);
        for (uint32_t i = (uint32_t)(lot % step); i < degree; i += step) {
            const uint32_t rank = job.audience ? job.audience->ranks[i] : i;
            const struct machine *const machine = &problem->market->machines[rank];
            const double worth =
                machine->speed *
                (job.audience ? audience_size(job.audience, i, job.size) : job.size);
            problem->links[count] = (struct link){worth, rank};
            count += worth > greater(job.reserve, problem->demands[rank].floor) &&
                     period_has(terms_period(machine->terms), job.time);
        }
        problem->firsts[lot + 1] = count;
    }
}

/* Like 2^x for x up to 0, but straight between whole numbers. */
static inline double fading(double x)
{
    return double_of((uint64_t)(int64_t)((greater(x, -200) + EXPONENT_BIAS) * 0x1p52));
}

static void spread(const struct problem *problem, size_t lot, double softness)
{
    const struct link *const links = problem->links + problem->firsts[lot];
    const size_t count = problem->firsts[lot + 1] - problem->firsts[lot];
    const double reserve = problem->lots[lot].job.reserve;
    double best = -HUGE_VAL, *const shares = problem->shares;
    uint64_t scale = 0; /* the worth where it is best; whole numbers are chosen without a branch */

    for (size_t i = 0; i < count; i++) {
        shares[i] = links[i].worth - problem->demands[links[i].rank].price;
        scale ^= (scale ^ bits_of(links[i].worth)) & -(uint64_t)(shares[i] > best);
        best = greater(best, shares[i]);
    }
    if (double_of(scale) < 1e-200)
        return;
    best = greater(best, reserve);
    const double sharpness = 1 / (softness * double_of(scale));
    double total = fading((reserve - best) * sharpness * 1.44);
    for (size_t i = 0; i < count; i++)
        total += shares[i] = fading((shares[i] - best) * (sharpness * 1.44));

    const double each = problem->lots[lot].weight / total;
    for (size_t i = 0; i < count; i++) {
        struct demand *const demand = &problem->demands[links[i].rank];
        const double jobs = each * shares[i];
        demand->jobs += jobs;
        demand->slope += jobs * sharpness;
        demand->worth += jobs * (links[i].worth - reserve);
    }
}

/*
 * One step of Newton's method. The demand to aim for rises from none, at the floor, to a little
 * over the slots. It does so within a `doubt`, which is wide where the slots are few.
 */
static void reprice(struct demand *demand, double slots, double caution)
{
    if (demand->slope > 0) {
        const double prize = greater(demand->worth / demand->jobs - demand->floor, 0);
        const double doubt = 0.35 * prize * sqrt(1 / slots + 0.001) + 1e-250;
        const double above = greater(demand->price - demand->floor, doubt / 1024);
        const double x = lesser(above / doubt, 8), odds = x * (1 + x / 2 * (1 + x / 3));
        const double excess = real_log(caution * demand->jobs / (slots + 0.3) * (1 + 1 / odds));
        const double step = excess / (demand->slope / demand->jobs + 1 / (odds * doubt));
        const double inertia =
            step == 0 ? 0 : step * lesser(greater(INERTIA * demand->step / step, 0), MOST_INERTIA);
        const double price = demand->floor + greater(above + step + inertia, above / 4);

        demand->step = price - demand->price;
        demand->price = price;
    }
    demand->jobs = demand->slope = demand->worth = 0;
}

/* To expect too many jobs costs more than to expect too few, so the plan counts on a bit less. */
static void solve(const struct problem *problem, const struct stock *stock)
{
    const struct market *const market = problem->market;
    double jobs = 1, logs = 0, softness = FIRST_SOFTNESS;

    for (size_t lot = 0; lot < problem->count; lot++)
        jobs += problem->lots[lot].weight;
    for (uint32_t rank = 0; rank < market->working; rank++)
        logs += real_log(lesser((double)market->machines[rank].capacity, 1e4));
    const double last =
        greater(LAST_SOFTNESS * real_exp(-logs / market->working / 2), LEAST_SOFTNESS);
    const double cooling = real_exp(real_log(last / softness) / COOLING_ROUNDS);

    for (int round = 0; round < ROUNDS; round++) {
        for (size_t lot = 0; lot < problem->count; lot++)
            spread(problem, lot, softness);
        for (uint32_t rank = 0; rank < market->working; rank++)
            reprice(&problem->demands[rank], stock_slots(stock, rank, problem->demands[rank].price),
                    1 / (1.01 + 3 / sqrt(jobs)));
        softness = greater(softness * cooling, last);
    }
}

void plan_prices(const struct market *market, const struct stock *stock, struct coming *list,
                 size_t count, double *prices)
{
    struct problem problem = {market, list, .shares = allocate(market->working, sizeof(double)),
                              .demands = allocate(market->working, sizeof(struct demand))};
    double edges = 0, lowest = HUGE_VAL;

    for (uint32_t rank = 0; rank < market->working; rank++) {
        problem.demands[rank].price = problem.demands[rank].floor = stock_floor(stock, rank);
        lowest = lesser(lowest, stock_floor(stock, rank) / market->machines[rank].speed);
    }
    for (size_t i = 0; i < count; i++) {
        const struct audience *const audience = list[i].job.audience;
        if (degree_of(market, audience) > 0 &&
            (list[i].job.size > lowest || (audience && audience->factors))) {
            edges += degree_of(market, audience);
            list[problem.count++] = list[i];
        }
    }
    const double degree = 1 + edges / (1 + (double)problem.count);
    const double fewest = greater(FEWEST_LOTS, 2.0 * market->working);

    problem.count = lots_choose(
        list, problem.count,
        lesser(greater(MOST_EDGES / 2.0 / degree, fewest), MOST_LOTS + market->working / 2.0));
    problem.firsts = allocate(problem.count + 1, sizeof *problem.firsts);
    link_lots(&problem, 1 + (uint32_t)((double)problem.count * degree / MOST_EDGES));
    solve(&problem, stock);
    for (uint32_t rank = 0; rank < market->working; rank++)
        prices[rank] = problem.demands[rank].price;
    free(problem.firsts);
    free(problem.links);
    free(problem.shares);
    free(problem.demands);
}
