#include "offline/paths.h"

#include <math.h>
#include <stdlib.h>

/* The last move on the way to a node. */
struct step {
    struct move move;
    uint32_t from; /* NO_MACHINE where a path starts */
};

enum { NODE_WORK = 32 };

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

/* A search that has a goal ends at the nearest node with room. */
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

/* The length of a move is its loss and the rise in price. Only rounding could make it negative. */
static inline void try_move(struct paths *paths, uint32_t from, uint32_t to, double loss,
                            double base)
{
    const double distance = loss + paths->network->prices[to] + base;

    if (UNLIKELY(distance < lesser(paths->distances[to], paths->limit)))
        reach(paths, to, greater(distance, paths->distances[from]), (struct step){{loss, 0}, from});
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
        const struct lot lot = network->lots[node->members.list[at]];
        try_move(paths, from, network->outside, lot.worth - lot.fallback, base);
        for (uint32_t i = 0; i < lot.audience->working; i++)
            try_move(paths, from, lot.audience->ranks[i], lot.worth - edge_worth(network, &lot, i),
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

static void search(struct paths *paths)
{
    while (paths->heap.count > 0 && paths->heap.entries[0].key < paths->limit) {
        const struct heap_entry nearest = heap_take(&paths->heap);
        if (nearest.key == paths->distances[nearest.number])
            expand(paths, nearest.number);
    }
}

/* Moves a lot over each step of the path, if every step still has one that loses no more. */
static bool push(struct paths *paths, uint32_t end)
{
    struct step *const steps = paths->steps;

    for (uint32_t to = end; steps[to].from != NO_MACHINE; to = steps[to].from) {
        const struct move move = network_cheapest(paths->network, steps[to].from, to);
        if (move.loss > steps[to].move.loss)
            return false;
        steps[to].move.lot = move.lot;
    }
    for (uint32_t to = end; steps[to].from != NO_MACHINE; to = steps[to].from)
        network_move(paths->network, steps[to].move.lot, to);
    return true;
}

/* Raises prices around a machine that has too many lots, until one can flow off. */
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

/* Afterwards a path leads to each machine from the outside, or from a machine at its floor. */
void paths_least_prices(struct paths *paths, const double *floors)
{
    struct network *const network = paths->network;
    double *const prices = network->prices;

    begin(paths, NO_MACHINE);
    for (uint32_t node = 0; node <= network->outside; node++)
        reach(paths, node, prices[node] - (floors ? floors[node] : 0),
              (struct step){.from = NO_MACHINE});
    search(paths);
    for (uint32_t node = 0; node < network->outside; node++)
        if (prices[node] > 0 || excess(network, node) == 0)
            prices[node] = greater(prices[node] - paths->distances[node], 0);
}

static bool is_short(const struct network *network, uint32_t node)
{
    return network->prices[node] > 0 && excess(network, node) < 0;
}

bool paths_mend(struct paths *paths, double budget)
{
    const struct network *const network = paths->network;
    double too_many = 0, allowance = budget / 8;

    for (uint32_t node = 0; node < network->outside; node++)
        too_many += greater((double)excess(network, node), 0);
    for (uint32_t node = 0; node < network->outside; node++)
        while (excess(network, node) > 0) {
            drain(paths, node);
            allowance += budget / too_many - (paths->limit > 0 ? (double)paths->work : 0);
            if (allowance < 0)
                return false;
        }
    for (uint32_t first = 0; first < network->outside; first++)
        while (is_short(network, first)) {
            paths_least_prices(paths, NULL);
            for (uint32_t node = first; node < network->outside; node++)
                while (is_short(network, node) && push(paths, node)) {
                }
        }
    return true;
}

void paths_free(struct paths *paths)
{
    free(paths->reached.list);
    free(paths->heap.entries);
}
