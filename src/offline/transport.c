#include "offline/transport.h"

#include "base/hash.h"
#include "number/sort.h"

#include <math.h>
#include <stdlib.h>

static void make_room(struct transport *transport, uint32_t machines)
{
    *transport = (struct transport){
        .machines = machines,
        .speeds = allocate(machines, sizeof(double)),
        .rooms = allocate(machines, sizeof(uint64_t)),
        .prices = allocate(machines + 1, sizeof(double)),
        .exact_prices = allocate(machines + 1, sizeof(struct sum)),
        .nodes = allocate(machines + 2, sizeof(node)),
        .count = machines + 2,
        .room = machines + 2,
        .free = NONE,
    };
}

void transport_start(struct transport *transport, const struct market *market, uint64_t units)
{
    make_room(transport, market->working);
    for (uint32_t rank = 0; rank < market->working; rank++) {
        transport->speeds[rank] = market->machines[rank].speed;
        const uint64_t capacity = market->machines[rank].capacity;
        transport->rooms[rank] =
            (capacity == UNLIMITED ? BOOKING_LIMIT : capacity) * units + (capacity == 0);
    }
    basis_plant(transport);
}

void transport_add(struct transport *transport, struct offer job, uint64_t units, void *label)
{
    uint32_t at = transport->free;

    if (at == NONE) {
        transport->nodes =
            grow(transport->nodes, &transport->room, transport->count + 1, sizeof(node));
        at = (uint32_t)transport->count++;
    } else {
        transport->free = transport->nodes[at].next;
    }
    transport->nodes[at] = (node){.size = job.size,
                                  .reserve = job.reserve,
                                  .audience = audience_hold(job.audience),
                                  .parent = root(transport),
                                  .child = NONE,
                                  .flow = units,
                                  .label = label};
    transport->lots++;
    transport->fresh++;
}

/* A gain within the rounding of its own terms is none. */
static bool is_real(const struct transport *transport, struct move move)
{
    const node *const lot = &transport->nodes[move.lot];
    const double terms = fabs(move.worth) + fabs(transport->prices[move.to]) + fabs(lot->worth) +
                         lot->reserve + fabs(transport->prices[lot->parent]);
    return move.gain > terms * 0x1p-51 + transport->largest * 0x1p-80;
}

/* The best place for the lot other than where it is. The gain is negative if that is worse. */
static struct move best_move(const struct transport *transport, uint32_t at)
{
    const node *const lot = &transport->nodes[at];
    const struct audience *const audience = lot->audience;
    const double *const prices = transport->prices, *const speeds = transport->speeds;
    const uint32_t home = lot->parent;
    double best = home == root(transport) ? -HUGE_VAL : 0;
    uint32_t index = NONE;

    for (uint32_t i = 0; i < audience->working; i++) {
        const uint32_t rank = audience->ranks[i];
        const double surplus =
            speeds[rank] * audience_size(audience, i, lot->size) - lot->reserve - prices[rank];
        const bool better = (surplus > best) & (rank != home);
        index = better ? i : index;
        best = better ? surplus : best;
    }
    struct move move = {at, root(transport), 0, best - (lot->worth - prices[home])};
    if (index != NONE) {
        move.to = audience->ranks[index];
        move.worth = speeds[move.to] * audience_size(audience, index, lot->size) - lot->reserve;
    }
    return move;
}

/* A lot, and what it would have lost by moving when it was last looked at. */
struct candidate {
    uint32_t lot;
    double loss;
};

enum {
    LARGE = 12000, /* lots, from which on shortlists and samples pay */
    PROBES = 64,
    SHORTLIST_ROUNDS = 2,
    COARSER = 4,
};

/*
 * Makes the best move of each block of lots, and returns whether there was any. It pays to look
 * further for a good move where the list is long, or pivots are dear.
 */
static bool improve(struct transport *transport, struct candidate *list, size_t count)
{
    struct move best = {0};
    bool moved = false;
    const size_t block = 6 + (count < 64000 ? count / 4000 : 16);

    for (size_t i = 0, lots = 1, edges = 0; i < count; i++, lots++) {
        edges += transport->nodes[list[i].lot].audience->working;
        if (i + 16 < count) {
            PREFETCH(&transport->nodes[list[i + 16].lot]);
            PREFETCH(&transport->nodes[list[i + 16].lot].parent);
            PREFETCH(transport->nodes[list[i + 8].lot].audience);
        }
        const struct move move = best_move(transport, list[i].lot);
        list[i].loss = greater(-move.gain, 0);
        if (move.gain > best.gain && is_real(transport, move))
            best = move;
        if (best.gain > 0 && ((lots >= block && edges >= transport->toil / 32) || i + 1 == count)) {
            lots = edges = 0;
            basis_pivot(transport, best);
            best.gain = 0;
            moved = true;
        }
    }
    for (uint32_t rank = 0; rank < transport->machines; rank++) {
        const struct move move = {filler(transport), rank, 0, -transport->prices[rank]};
        if (is_real(transport, move)) {
            basis_pivot(transport, move);
            moved = true;
        }
    }
    return moved;
}

/*
 * Most lots are far from moving. So after each round over the list come a few over the quarter that
 * was nearest, and so on down. The shortlists lie behind the list.
 */
static void sift(struct transport *transport, struct candidate *list, size_t count, size_t rounds)
{
    for (; rounds > 0 && improve(transport, list, count); rounds--) {
        double probes[PROBES], spare[PROBES];
        size_t shortlisted = 0;

        if (transport->lots < LARGE || count < 1000 + 4 * (size_t)transport->machines)
            continue;
        for (size_t i = 0; i < PROBES; i++)
            probes[i] = list[i * count / PROBES].loss;
        sort_falling(probes, PROBES, spare);
        for (size_t i = 0; i < count && shortlisted < count / 2; i++)
            if (list[i].loss < probes[PROBES * 3 / 4] || list[i].loss == 0)
                list[count + shortlisted++] = list[i];
        sift(transport, list + count, shortlisted, SHORTLIST_ROUNDS);
    }
}

/* Puts a lot that is in no machine where it would best be at these prices, if there is room. */
static void seat(struct transport *transport, uint32_t at, const double *prices)
{
    node *const nodes = transport->nodes, *const lot = &nodes[at];
    double best = 0;

    for (uint32_t i = 0; i < lot->audience->working; i++) {
        const uint32_t rank = lot->audience->ranks[i];
        const double worth =
            transport->speeds[rank] * audience_size(lot->audience, i, lot->size) - lot->reserve;
        if (worth - prices[rank] > best && nodes[rank].flow > lot->flow) {
            best = worth - prices[rank];
            lot->parent = rank;
            lot->worth = worth;
        }
    }
    if (lot->parent != root(transport))
        nodes[lot->parent].flow -= lot->flow;
}

/* Every few lots, weighed up, have nearly the prices of all. Those give a far better start. */
static void start_from_sample(struct transport *transport, const struct candidate *list,
                              size_t count)
{
    node *const nodes = transport->nodes;
    struct transport coarse;

    make_room(&coarse, transport->machines);
    memcpy(coarse.speeds, transport->speeds, transport->machines * sizeof *coarse.speeds);
    memcpy(coarse.rooms, transport->rooms, transport->machines * sizeof *coarse.rooms);
    basis_plant(&coarse);
    for (size_t i = 0; i < count; i++) {
        node *const lot = &nodes[list[i].lot];
        for (; lot->child != NONE; lot->child = nodes[lot->child].next)
            lot->flow += nodes[lot->child].flow;
        lot->parent = root(transport);
        lot->worth = 0;
        if (i < count / COARSER)
            transport_add(&coarse,
                          (struct offer){lot->size, lot->audience, .reserve = lot->reserve},
                          COARSER * lot->flow, NULL);
    }
    transport_solve(&coarse);
    basis_plant(transport);
    for (size_t i = 0; i < count; i++)
        seat(transport, list[i].lot, coarse.prices);
    transport_free(&coarse);
}

void transport_solve(struct transport *transport)
{
    if (transport->fresh == 0)
        return;
    struct candidate *const list =
        grow(NULL, &(size_t){0}, 2 * (size_t)transport->lots, sizeof *list);
    size_t count = 0;

    /* Shuffled, as any stretch of the list must be a fair sample. */
    for (uint32_t at = transport_first_lot(transport); at < transport->count; at++) {
        if (!transport->nodes[at].audience)
            continue;
        const size_t place = (size_t)multiply_high(hash_index(count, 0), count + 1);
        list[count].lot = at;
        list[count++].lot = list[place].lot;
        list[place].lot = at;
    }
    if (transport->fresh > count / 16 && count > LARGE + 8 * (size_t)transport->machines)
        start_from_sample(transport, list, count);
    sift(transport, list, count, SIZE_MAX);
    free(list);
    transport->fresh = 0;
}

uint32_t transport_machine(const struct transport *transport, uint32_t lot)
{
    const node *const own = &transport->nodes[lot];
    const uint32_t machine = own->flow > 0 ? own->parent : own->child;

    return machine == root(transport) ? NO_MACHINE : machine;
}

static void drop(struct transport *transport, uint32_t at)
{
    node *const lot = &transport->nodes[at];

    audience_release(lot->audience);
    free(lot->label);
    *lot = (node){.next = transport->free};
    transport->free = at;
    transport->lots--;
}

void transport_drop_unused(struct transport *transport,
                           void (*dropped)(void *owner, struct offer job, void *label), void *owner)
{
    for (uint32_t at = (uint32_t)transport->count; at-- > transport_first_lot(transport);) {
        node *const lot = &transport->nodes[at];
        if (!lot->audience || lot->parent != root(transport) || lot->child != NONE)
            continue;
        dropped(owner, (struct offer){lot->size, lot->audience, .reserve = lot->reserve},
                lot->label);
        lot->label = NULL;
        drop(transport, at);
    }
}

void transport_free(struct transport *transport)
{
    for (uint32_t at = transport_first_lot(transport); at < transport->count; at++)
        if (transport->nodes[at].audience)
            drop(transport, at);
    free(transport->nodes);
    free(transport->speeds);
    free(transport->rooms);
    free(transport->prices);
    free(transport->exact_prices);
    *transport = (struct transport){0};
}
