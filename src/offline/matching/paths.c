#include "offline/matching/paths.h"

#include "base/progress.h"

#include <math.h>
#include <stdlib.h>

/* The last move on the way to a node. */
struct step {
    struct move move;
    uint32_t from; /* NO_MACHINE where a path starts */
    double price;  /* the minimum price where the path starts, less the losses along it */
};

enum {
    NODE_WORK = 32, /* tuning: visiting a node costs as much as looking at this many moves */
    HEAD_START = 8  /* tuning: the searches may run ahead of their budget by one part in this */
};

void paths_start(struct paths *paths, struct arena *arena, struct network *network)
{
    *paths = (struct paths){network, arena_take(arena, network->outside + 1, sizeof(double)),
                            .steps = arena_take(arena, network->outside + 1, sizeof(struct step))};
    for (uint32_t node = 0; node <= network->outside; node++)
        paths->distances[node] = HUGE_VAL;
}

static int64_t excess(const struct network *network, uint32_t node)
{
    const uint64_t capacity = network->nodes[node].capacity;
    return (int64_t)network->nodes[node].members.count - (int64_t)capacity;
}

/* Records a shorter path to a node. If a free slot is sought, one here bounds the search. */
static void reach(struct paths *paths, uint32_t node, double distance, struct step step)
{
    if (distance >= lesser(paths->distances[node], paths->limit))
        return;
    if (paths->distances[node] == HUGE_VAL)
        numbers_add(&paths->reached, node);
    paths->distances[node] = distance;
    paths->steps[node] = step;
    if (paths->goal != NO_MACHINE && excess(paths->network, node) < 0) {
        paths->goal = node;
        paths->limit = distance;
        return;
    }
    heap_add(&paths->heap, distance, node);
}

/* A move's length is its loss plus the rise in price, which is never negative but by rounding. */
static inline void try_move(struct paths *paths, uint32_t from, uint32_t to, double loss,
                            double base)
{
    const double distance = loss + paths->network->prices[to] + base;

    if (UNLIKELY(distance < lesser(paths->distances[to], paths->limit)))
        reach(paths, to, greater(distance, paths->distances[from]),
              (struct step){{loss, 0}, from, paths->steps[from].price - loss});
}

static void expand(struct paths *paths, uint32_t from)
{
    struct network *const network = paths->network;
    const struct node *const node = &network->nodes[from];
    const double *const least = network_least(network, from);
    const double base = paths->distances[from] - network->prices[from];

    paths->work += NODE_WORK + (least ? network->outside : 2 * node->edges);
    for (uint32_t to = network->outside + 1; least && to-- > 0;)
        try_move(paths, from, to, least[to], base);
    for (size_t at = 0; !least && at < node->members.count; at++) {
        const struct network_job job = network->jobs[node->members.list[at]];
        try_move(paths, from, network->outside, job.worth - job.fallback, base);
        for (uint32_t i = 0; i < job.audience->working; i++)
            try_move(paths, from, job.audience->ranks[i], job.worth - edge_worth(network, &job, i),
                     base);
    }
}

static void begin(struct paths *paths, uint32_t goal)
{
    while (paths->reached.count > 0)
        paths->distances[paths->reached.list[--paths->reached.count]] = HUGE_VAL;
    paths->heap.count = paths->work = 0;
    paths->limit = HUGE_VAL;
    paths->goal = goal;
}

/* Dijkstra's algorithm, from the nodes that have been reached so far. */
static void search(struct paths *paths)
{
    while (paths->heap.count > 0 && paths->heap.entries[0].key < paths->limit) {
        const struct heap_entry nearest = heap_take(&paths->heap);
        if (nearest.key == paths->distances[nearest.number])
            expand(paths, nearest.number);
    }
}

/* Moves a job along each step of the path to `end`. False if a step now loses more than it did. */
static bool push(struct paths *paths, uint32_t end)
{
    struct step *const steps = paths->steps;

    for (uint32_t to = end; steps[to].from != NO_MACHINE; to = steps[to].from) {
        const struct move move = network_cheapest(paths->network, steps[to].from, to);
        if (move.loss > steps[to].move.loss)
            return false;
        steps[to].move.job = move.job;
    }
    for (uint32_t to = end; steps[to].from != NO_MACHINE; to = steps[to].from)
        network_move(paths->network, steps[to].move.job, to);
    return true;
}

/* Moves jobs from an overfull machine to the nearest free slot, raising prices so that they may. */
static void drain(struct paths *paths, uint32_t source)
{
    struct network *const network = paths->network;

    begin(paths, network->outside);
    reach(paths, source, 0, (struct step){.from = NO_MACHINE});
    search(paths);
    for (size_t i = 0; i < paths->reached.count; i++) {
        const uint32_t node = paths->reached.list[i];
        network->prices[node] += greater(paths->limit - paths->distances[node], 0);
    }
    while (excess(network, source) > 0 && excess(network, paths->goal) < 0 &&
           push(paths, paths->goal)) {
    }
}

/*
 * This also leaves a path to each machine, from the outside or from one at its minimum price. With
 * `min_prices` the result is for the user, so it is summed from the losses along that path. The old
 * price less the distance is the same number, but keeps the rounding errors of the auction.
 */
void paths_least_prices(struct paths *paths, const double *min_prices)
{
    struct network *const network = paths->network;
    double *const prices = network->prices;

    begin(paths, NO_MACHINE);
    for (uint32_t node = 0; node <= network->outside; node++) {
        const double least = min_prices ? min_prices[node] : 0;
        reach(paths, node, prices[node] - least, (struct step){.from = NO_MACHINE, .price = least});
    }
    search(paths);
    for (uint32_t node = 0; node < network->outside; node++) {
        const double least =
            min_prices ? paths->steps[node].price : prices[node] - paths->distances[node];
        if (prices[node] > 0 || excess(network, node) == 0)
            prices[node] = greater(least, 0);
    }
}

static bool is_underfull(const struct network *network, uint32_t node)
{
    return network->prices[node] > 0 && excess(network, node) < 0;
}

bool paths_optimize(struct paths *paths, double budget)
{
    const struct network *const network = paths->network;
    double too_many = 0, allowance = budget / (double)HEAD_START;

    for (uint32_t node = 0; node < network->outside; node++)
        too_many += greater((double)excess(network, node), 0);
    /* First relieve the overfull machines. Each excess job has an equal share of the budget. */
    for (uint32_t node = 0; node < network->outside; node++)
        while (excess(network, node) > 0) {
            progress_report("seeking the optimum", (double)node / network->outside);
            drain(paths, node);
            allowance += budget / too_many - (paths->limit > 0 ? (double)paths->work : 0);
            if (allowance < 0)
                return false;
        }
    /* Then lower the price of each machine with empty slots, until they fill or it is 0. */
    for (uint32_t first = 0; first < network->outside; first++)
        while (is_underfull(network, first)) {
            paths_least_prices(paths, NULL);
            for (uint32_t node = first; node < network->outside; node++)
                while (is_underfull(network, node) && push(paths, node)) {
                }
        }
    return true;
}

void paths_free(struct paths *paths)
{
    free(paths->reached.list);
    free(paths->heap.entries);
}
