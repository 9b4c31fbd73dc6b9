#include "offline/matching.h"

#include "base/hash.h"
#include "offline/auction.h"

#include <math.h>
#include <stdlib.h>

enum {
    COARSER = 4,
    LOT_WORK = 24,    /* of a bid, beside that for its edges */
    LEAST_EDGES = 16, /* of a sample, for each machine */
    PATIENCE = 25, /* moves looked at for each edge, which is about half of what an auction needs */
};

/* Surpluses that differ by this share of the worth may be equal but for rounding. */
#define TIE 0x1p-46

static void release(void *owner)
{
    struct matching *const matching = owner;
    struct network *const network = &matching->network;

    for (size_t i = 0; i < network->count; i++) {
        audience_release(network->lots[i].audience);
        free(network->lots[i].label);
    }
    for (uint32_t node = 0; node <= network->outside; node++)
        free(network->nodes[node].members.list);
    free(network->lots);
    arena_free(&network->pairs);
    paths_free(&matching->paths);
}

struct matching *matching_new(struct arena *arena, const struct market *market,
                              lot_sink *on_settled, void *owner)
{
    struct matching *const matching = arena_take(arena, 1, sizeof *matching);
    const size_t nodes = market->working + 1;

    *matching = (struct matching){
        market,
        {market->working, arena_take(arena, nodes, sizeof(struct node)),
         .speeds = arena_take(arena, nodes, sizeof(double)),
         .prices = arena_take(arena, nodes, sizeof(double))},
        .taken = arena_take(arena, nodes, sizeof(uint64_t)),
        .floors = arena_take(arena, nodes, sizeof(double)),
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

/* Flat machines tie on most lots. Then a lot stays where it was, or else goes to the emptiest. */
static double reluctance(const struct network *network, const struct lot *lot, uint32_t home)
{
    const struct node *const node = &network->nodes[home];

    if (home == network->outside)
        return 1;
    const double share = (double)(node->members.count + 1) / ((double)node->capacity + 0.5);
    return home == lot->home && share < 1 ? 0 : share;
}

/* Puts the lot where it is best at the prices. */
static void seat(struct network *network, uint32_t number)
{
    const struct lot *const lot = &network->lots[number];
    const struct choice choice = network_choose(network, lot);
    const double enough = choice.best - TIE * choice.scale;
    uint32_t home = lot->fallback >= enough ? network->outside : lot->audience->ranks[choice.edge];
    double worth = lot->fallback >= enough ? lot->fallback : edge_worth(network, lot, choice.edge);

    for (uint32_t i = 0; choice.second >= enough && i < lot->audience->working; i++) {
        const uint32_t rank = lot->audience->ranks[i];
        if (edge_worth(network, lot, i) - network->prices[rank] >= enough &&
            reluctance(network, lot, rank) < reluctance(network, lot, home)) {
            worth = edge_worth(network, lot, i);
            home = rank;
        }
    }
    network_put(network, number, home, worth);
}

/* One lot from each stretch of so many. A coarser sample picks among those of a finer one. */
static size_t sampled(size_t stretch, size_t stride)
{
    for (; stride > 1; stride /= COARSER)
        stretch = stretch * COARSER + hash_index(stretch, stride) % COARSER;
    return stretch;
}

static void set_capacities(struct matching *matching, size_t stride)
{
    for (uint32_t rank = 0; rank < matching->market->working; rank++) {
        const uint64_t capacity = matching->market->machines[rank].capacity;
        matching->network.nodes[rank].capacity =
            ((capacity == UNLIMITED ? BOOKING_LIMIT : capacity) + hash_index(rank, 0) % stride) /
            stride;
    }
}

/* Solves for one lot in `stride`, and that share of the slots, from the prices as they are. */
static bool solve_sample(struct matching *matching, size_t stride, double budget)
{
    struct network *const network = &matching->network;

    set_capacities(matching, stride);
    if (matching->solved == 0)
        network_clear(network);
    for (size_t i = matching->solved; i < network->count / stride; i++)
        seat(network, (uint32_t)sampled(i, stride));
    return paths_mend(&matching->paths, budget);
}

/*
 * Paths are few if the prices are nearly right. So they are after a few more lots, and so are those
 * of a sample. But among many machines each path is a long search, and an auction is quicker.
 */
static void solve(struct matching *matching)
{
    struct network *const network = &matching->network;
    const double budget =
        PATIENCE * (double)(matching->edges + LOT_WORK * network->count + network->outside);
    size_t stride = 1;

    while (network->count - matching->solved > network->count / 16 &&
           matching->edges / stride / COARSER > LEAST_EDGES * (size_t)network->outside)
        stride *= COARSER;
    if (stride > 1)
        matching->solved = 0;
    while (stride > 0 && solve_sample(matching, stride, budget / sqrt((double)stride)))
        stride /= COARSER;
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

static void settle(struct matching *matching, const struct lot *lot)
{
    for (uint32_t i = 0; i < lot->audience->working; i++) {
        double *const floor = &matching->floors[lot->audience->ranks[i]];
        *floor = greater(*floor, edge_worth(&matching->network, lot, i) - lot->fallback);
    }
    sum_add(&matching->settled, lot->fallback);
    if (lot->label)
        matching->on_settled(matching->owner, lot);
}

static void settle_outsiders(struct matching *matching)
{
    struct network *const network = &matching->network;
    uint32_t kept = 0;

    matching_solve(matching);
    network_clear(network);
    for (const struct lot *lot = network->lots; lot < network->lots + network->count; lot++) {
        if (lot->worth <= lot->fallback) {
            settle(matching, lot);
            matching->edges -= lot->audience->working;
            audience_release(lot->audience);
        } else {
            network->lots[kept] = *lot;
            network_put(network, kept++, lot->home, lot->worth);
        }
    }
    network->count = matching->solved = matching->usable = kept;
    for (uint32_t rank = 0; rank < network->outside; rank++)
        matching->taken[rank] = network->nodes[rank].members.count;
}

/* Whether the job would pay more than the price somewhere. It takes the first such free slot. */
static bool outbids(struct matching *matching, const struct lot *job)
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

bool matching_add(struct matching *matching, struct lot job)
{
    struct network *const network = &matching->network;

    if (!outbids(matching, &job)) {
        settle(matching, &job);
        return false;
    }
    if (network->count == network->room)
        network->lots = grow(network->lots, &network->room, network->count + 1, sizeof job);
    job.home = network->outside;
    audience_hold(job.audience);
    network->lots[network->count++] = job;
    matching->edges += job.audience->working;
    if (network->count > 2 * matching->usable + 64)
        settle_outsiders(matching);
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
    paths_least_prices(&matching->paths, matching->floors);
    return matching->network.prices;
}
