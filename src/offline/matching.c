#include "offline/matching.h"

#include "base/hash.h"
#include "offline/auction.h"

#include <math.h>
#include <stdlib.h>

/* All of these are tuning: they affect the time taken, and not the optimum's value. */
enum {
    SAMPLE_GROWTH = 4,  /* each sample has this many times the jobs of the one before */
    LEAST_EDGES = 16,   /* the smallest sample has more than this many edges for each machine */
    FEW_NEW = 16,       /* no sample is drawn if at most one job in this many is new */
    BID_WORK = 24,      /* a bid's fixed cost, counted in edges */
    WORK_PER_EDGE = 25, /* the searches' budget in moves per edge: about half an auction's cost */
    SPARE_JOBS = 64,    /* extra jobs that may gather, so a tiny market is seldom solved */
};

/* Surpluses that differ by this share of the worth may be equal but for rounding. */
#define TIE 0x1p-46

static void release(void *owner)
{
    struct matching *const matching = owner;
    struct network *const network = &matching->network;

    for (size_t i = 0; i < network->count; i++) {
        audience_release(network->jobs[i].audience);
        free(network->jobs[i].label);
    }
    for (uint32_t node = 0; node <= network->outside; node++)
        free(network->nodes[node].members.list);
    free(network->jobs);
    arena_free(&network->pairs);
    paths_free(&matching->paths);
}

struct matching *matching_new(struct arena *arena, const struct market *market,
                              settled_sink *on_settled, void *owner)
{
    struct matching *const matching = arena_take(arena, 1, sizeof *matching);
    const size_t nodes = market->working + 1;

    *matching = (struct matching){
        market,
        {market->working, arena_take(arena, nodes, sizeof(struct node)),
         .speeds = arena_take(arena, nodes, sizeof(double)),
         .prices = arena_take(arena, nodes, sizeof(double))},
        .taken = arena_take(arena, nodes, sizeof(uint64_t)),
        .min_prices = arena_take(arena, nodes, sizeof(double)),
        .on_settled = on_settled,
        .owner = owner,
    };
    for (uint32_t rank = 0; rank < market->working; rank++)
        matching->network.speeds[rank] = market->machines[rank].speed;
    matching->network.nodes[market->working].capacity = BOOKING_LIMIT;
    paths_start(&matching->paths, arena, &matching->network);
    arena_adopt(arena, release, matching);
    return matching;
}

/* Breaks ties, which flat prices make common: a job stays put, or else takes the emptiest node. */
static double tie_cost(const struct network *network, const struct network_job *job, uint32_t home)
{
    const struct node *const node = &network->nodes[home];

    if (home == network->outside)
        return 1;
    const double share = (double)(node->members.count + 1) / ((double)node->capacity + 0.5);
    return home == job->home && share < 1 ? 0 : share;
}

/* Puts the job on the node where its surplus is largest at the current prices. */
static void assign_best(struct network *network, uint32_t number)
{
    const struct network_job *const job = &network->jobs[number];
    const struct choice choice = network_choose(network, job);
    const double enough = choice.best - TIE * choice.scale;
    uint32_t home = job->fallback >= enough ? network->outside : job->audience->ranks[choice.edge];
    double worth = job->fallback >= enough ? job->fallback : edge_worth(network, job, choice.edge);

    for (uint32_t i = 0; choice.second >= enough && i < job->audience->working; i++) {
        const uint32_t rank = job->audience->ranks[i];
        if (edge_worth(network, job, i) - network->prices[rank] >= enough &&
            tie_cost(network, job, rank) < tie_cost(network, job, home)) {
            worth = edge_worth(network, job, i);
            home = rank;
        }
    }
    network_put(network, number, home, worth);
}

/* Picks one job from the given block of `stride` jobs. A smaller sample is part of each larger. */
static size_t sampled(size_t block, size_t stride)
{
    for (; stride > 1; stride /= SAMPLE_GROWTH)
        block = block * SAMPLE_GROWTH + hash_index(block, stride) % SAMPLE_GROWTH;
    return block;
}

/* Divides each capacity by the stride, rounding up or down at random so that there is no bias. */
static void set_capacities(struct matching *matching, size_t stride)
{
    for (uint32_t rank = 0; rank < matching->market->working; rank++) {
        const uint64_t capacity = matching->market->machines[rank].capacity;
        matching->network.nodes[rank].capacity =
            ((capacity == UNLIMITED ? BOOKING_LIMIT : capacity) + hash_index(rank, 0) % stride) /
            stride;
    }
}

/* Solves for one in `stride` of the jobs and slots, starting from the current prices. */
static bool solve_sample(struct matching *matching, size_t stride, double budget)
{
    struct network *const network = &matching->network;

    set_capacities(matching, stride);
    if (matching->solved == 0)
        network_clear(network);
    for (size_t i = matching->solved; i < network->count / stride; i++)
        assign_best(network, (uint32_t)sampled(i, stride));
    return paths_optimize(&matching->paths, budget);
}

/*
 * Shortest paths are quick if the prices start nearly right. When few jobs are new, the last prices
 * are good enough. Otherwise this solves ever larger samples, each from the prices of the one
 * before. Among many machines each path is a long search, so if the searches go over their budget,
 * an auction finds the starting prices instead.
 */
static void solve(struct matching *matching)
{
    struct network *const network = &matching->network;
    const double budget =
        WORK_PER_EDGE * (double)(matching->edges + BID_WORK * network->count + network->outside);
    size_t stride = 1;

    while (network->count - matching->solved > network->count / FEW_NEW &&
           matching->edges / stride / SAMPLE_GROWTH > LEAST_EDGES * (size_t)network->outside)
        stride *= SAMPLE_GROWTH;
    if (stride > 1)
        matching->solved = 0;
    while (stride > 0 && solve_sample(matching, stride, budget / sqrt((double)stride)))
        stride /= SAMPLE_GROWTH;
    if (stride > 0) {
        set_capacities(matching, 1);
        auction_prices(network);
        matching->solved = 0;
        solve_sample(matching, 1, HUGE_VAL);
    }
    matching->solved = network->count;
}

struct sum matching_solve(struct matching *matching)
{
    const struct network *const network = &matching->network;

    if (matching->solved < network->count)
        solve(matching);
    struct sum value = matching->settled;
    sum_join(&value, network->value);
    return value;
}

static void settle(struct matching *matching, const struct network_job *job)
{
    for (uint32_t i = 0; i < job->audience->working; i++) {
        double *const min_price = &matching->min_prices[job->audience->ranks[i]];
        *min_price = greater(*min_price, edge_worth(&matching->network, job, i) - job->fallback);
    }
    sum_add(&matching->settled, job->fallback);
    if (job->label)
        matching->on_settled(matching->owner, job);
}

/* Solves, and then settles and drops every job that earns no more than its fallback. */
static void settle_unassigned(struct matching *matching)
{
    struct network *const network = &matching->network;
    uint32_t kept = 0;

    matching_solve(matching);
    network_clear(network);
    for (const struct network_job *job = network->jobs; job < network->jobs + network->count;
         job++) {
        if (job->worth <= job->fallback) {
            settle(matching, job);
            matching->edges -= job->audience->working;
            audience_release(job->audience);
        } else {
            network->jobs[kept] = *job;
            network_put(network, kept++, job->home, job->worth);
        }
    }
    network->count = matching->solved = matching->usable = kept;
    for (uint32_t rank = 0; rank < network->outside; rank++)
        matching->taken[rank] = network->nodes[rank].members.count;
}

/* Whether the job would pay more than some machine's price. Counts a free slot there as taken. */
static bool outbids(struct matching *matching, const struct network_job *job)
{
    const struct network *const network = &matching->network;
    bool any = false;

    for (uint32_t i = 0; i < job->audience->working; i++) {
        const uint32_t rank = job->audience->ranks[i];
        const bool spare = matching->taken[rank] < matching->market->machines[rank].capacity;
        if ((any && !spare) || edge_worth(network, job, i) - job->fallback <= network->prices[rank])
            continue;
        any = true;
        matching->taken[rank] += spare;
        matching->usable += spare;
        if (spare || matching->usable == matching->market->working_slots)
            break;
    }
    return any;
}

bool matching_add(struct matching *matching, struct network_job job)
{
    struct network *const network = &matching->network;

    if (!outbids(matching, &job)) {
        settle(matching, &job);
        return false;
    }
    if (network->count == network->room)
        network->jobs = grow(network->jobs, &network->room, network->count + 1, sizeof job);
    job.home = network->outside;
    audience_hold(job.audience);
    network->jobs[network->count++] = job;
    matching->edges += job.audience->working;
    if (network->count > 2 * matching->usable + SPARE_JOBS)
        settle_unassigned(matching);
    return true;
}

double matching_threshold(const struct matching *matching, const struct audience *audience)
{
    const struct network *const network = &matching->network;
    double threshold = HUGE_VAL;

    for (uint32_t i = 0; i < audience->working; i++) {
        const uint32_t rank = audience->ranks[i];
        threshold =
            lesser(threshold,
                   audience_threshold(audience, i, network->prices[rank] / network->speeds[rank]));
    }
    return threshold;
}

const double *matching_prices(struct matching *matching)
{
    matching_solve(matching);
    paths_least_prices(&matching->paths, matching->min_prices);
    return matching->network.prices;
}
