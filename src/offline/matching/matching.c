#include "offline/matching/matching.h"

#include "base/hash.h"
#include "offline/matching/auction.h"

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

/* These are tuning too, for markets of many machines. */
enum {
    MANY_MACHINES = 512,      /* with fewer, samples are quicker than shortlists */
    FEW_EDGES = 48,           /* a job with no more needs no shortlist */
    WORK_PER_LISTED_EDGE = 4, /* the searches' budget, as an auction on shortlists is so cheap */
    MOST_TRIES = 8            /* of a solution on the shortlists; two or three are usual */
};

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

/* Whether a job's audience is always its timeless one, less the machines outside their dates. */
static bool only_dates_matter(const struct market *market)
{
    for (uint32_t rank = 0; market->rules.orders && rank < market->working; rank++)
        if (!terms_go_by_dates(market->machines[rank].terms))
            return false;
    return market->rules.orders;
}

struct matching *matching_new(struct arena *arena, const struct market *market,
                              settled_sink *on_settled, void *owner)
{
    struct matching *const matching = arena_take(arena, 1, sizeof *matching);
    const size_t nodes = market->working + 1;

    *matching = (struct matching){
        {market, market->working, arena_take(arena, nodes, sizeof(struct node)),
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
    if (market->working >= MANY_MACHINES && only_dates_matter(market)) {
        matching->network.dates = arena_take(arena, nodes, sizeof(struct period));
        for (uint32_t rank = 0; rank < market->working; rank++)
            matching->network.dates[rank] = terms_period(market->machines[rank].terms);
    }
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
    for (uint32_t rank = 0; rank < matching->network.outside; rank++) {
        const uint64_t capacity = matching->network.market->machines[rank].capacity;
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
 * before. Among many machines each path is a long search, so it gives up, with false, if the
 * searches go over their budget.
 */
static bool solve_by_samples(struct matching *matching, double budget)
{
    struct network *const network = &matching->network;
    const bool many_new = network->count - matching->solved > network->count / FEW_NEW;
    size_t stride = 1;

    while (many_new &&
           matching->edges / stride / SAMPLE_GROWTH > LEAST_EDGES * (size_t)network->outside)
        stride *= SAMPLE_GROWTH;
    if (stride > 1)
        matching->solved = 0;
    while (stride > 0 && solve_sample(matching, stride, budget / sqrt((double)stride)))
        stride /= SAMPLE_GROWTH;
    return stride == 0;
}

/*
 * An auction finds the starting prices. Jobs with more edges than `most_edges` get shortlists.
 * Those fail if all jobs want the same few machines, as where speeds differ by many powers of ten.
 * So this gives up, with false, if the auction on them stalls, they must be extended often, or the
 * searches go over their budget.
 */
static bool solve_by_auction(struct matching *matching, uint32_t most_edges, double budget)
{
    struct network *const network = &matching->network;
    struct shortlists shortlists;
    bool solved = false;

    set_capacities(matching, 1);
    shortlists_start(&shortlists, network, most_edges);
    const int tries = auction_prices(&shortlists) || shortlists.count == 0 ? MOST_TRIES : 0;
    matching->solved = 0;
    for (int i = 0; !solved && i < tries && solve_sample(matching, 1, budget); i++)
        solved = !shortlists_extend(&shortlists);
    shortlists_end(&shortlists);
    if (!solved)
        memset(network->prices, 0, network->outside * sizeof *network->prices);
    return solved;
}

/* Tries the quickest ways first. The last one cannot fail. */
static void solve(struct matching *matching)
{
    const struct network *const network = &matching->network;
    const double edges = (double)matching->edges, jobs = (double)network->count;
    const double budget =
        (double)WORK_PER_EDGE * (edges + (double)BID_WORK * jobs + network->outside);
    bool solved = false;

    if (network->outside >= MANY_MACHINES && edges > (double)FEW_EDGES * jobs)
        solved = solve_by_samples(matching, (double)WORK_PER_LISTED_EDGE * edges) ||
                 solve_by_auction(matching, FEW_EDGES, budget);
    if (!solved && !solve_by_samples(matching, budget))
        solve_by_auction(matching, UINT32_MAX, HUGE_VAL);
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
    matching->usable = network->count = matching->solved = kept;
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
        const bool spare = matching->taken[rank] < network->market->machines[rank].capacity;
        if ((any && !spare) || edge_worth(network, job, i) - job->fallback <= network->prices[rank])
            continue;
        any = true;
        matching->taken[rank] += spare;
        matching->usable += spare;
        if (spare || matching->usable == network->market->working_slots)
            break;
    }
    return any;
}

bool matching_add(struct matching *matching, struct network_job job, int64_t time)
{
    struct network *const network = &matching->network;

    job.time = UNDATED;
    if (!outbids(matching, &job)) {
        settle(matching, &job);
        return false;
    }
    if (network->count == network->room)
        network->jobs = grow(network->jobs, &network->room, network->count + 1, sizeof job);
    job.home = network->outside;

    /* Each job's dated audience may differ, so keep the shared timeless one, and the time. */
    struct audience *const timeless = job.audience->timeless;
    if (network->dates && timeless && timeless->working > job.audience->working) {
        job.audience = timeless;
        job.time = time;
    }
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
