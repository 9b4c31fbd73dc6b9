/*
 * Arcs lead from lots to machines, and to the root, which takes what is discarded. One more lot,
 * endless and worthless, fills the slots that stay empty. The basis is a tree in which lots and
 * machines alternate. Nearly all lots are leaves, and are left out of their parent's list of
 * children, so a pivot costs time in the machines that it moves and never in their jobs.
 *
 * The tree is strongly feasible (Cunningham): an arc down to a machine always has flow. That rules
 * out cycling, however many ties there are.
 */
#include "offline/transport.h"

#include "base/hash.h"
#include "number/sort.h"

#include <math.h>
#include <stdlib.h>

#define NONE UINT32_MAX

typedef struct transport_node node;

static uint32_t root(const struct transport *transport)
{
    return transport->machines;
}

static uint32_t filler(const struct transport *transport)
{
    return transport->machines + 1;
}

static bool is_lot(const struct transport *transport, uint32_t at)
{
    return at > root(transport);
}

static void enlist(node *nodes, uint32_t at)
{
    uint32_t *const first = &nodes[nodes[at].parent].child;

    nodes[at].previous = NONE;
    nodes[at].next = *first;
    if (*first != NONE)
        nodes[*first].previous = at;
    *first = at;
}

static void delist(node *nodes, uint32_t at)
{
    const node *const own = &nodes[at];

    *(own->previous == NONE ? &nodes[own->parent].child : &nodes[own->previous].next) = own->next;
    if (own->next != NONE)
        nodes[own->next].previous = own->previous;
}

static void attach(struct transport *transport, uint32_t at, uint32_t parent)
{
    node *const nodes = transport->nodes;

    nodes[at].parent = parent;
    if (is_lot(transport, parent) && nodes[parent].child == NONE)
        enlist(nodes, parent);
    if (!is_lot(transport, at) || nodes[at].child != NONE)
        enlist(nodes, at);
}

static void detach(struct transport *transport, uint32_t at)
{
    node *const nodes = transport->nodes;
    const uint32_t parent = nodes[at].parent;

    if (!is_lot(transport, at) || nodes[at].child != NONE)
        delist(nodes, at);
    if (is_lot(transport, parent) && nodes[parent].child == NONE)
        delist(nodes, parent);
}

/* The basis in which every slot is empty. */
static void plant(struct transport *transport)
{
    node *const nodes = transport->nodes;

    nodes[root(transport)] = (node){.parent = NONE, .child = NONE};
    nodes[filler(transport)] =
        (node){.parent = root(transport), .child = NONE, .depth = 1, .flow = UINT64_MAX / 2};
    for (uint32_t rank = 0; rank < transport->machines; rank++) {
        nodes[rank] = (node){.child = NONE, .depth = 2, .flow = transport->rooms[rank]};
        attach(transport, rank, filler(transport));
        transport->exact_prices[rank] = (struct sum){0};
        transport->prices[rank] = 0;
    }
}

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
        transport->rooms[rank] = market->machines[rank].capacity * units;
    }
    plant(transport);
}

void transport_add(struct transport *transport, double size, struct audience *audience,
                   uint64_t units, void *label)
{
    uint32_t at = transport->free;

    if (at == NONE) {
        transport->nodes =
            grow(transport->nodes, &transport->room, transport->count + 1, sizeof(node));
        at = (uint32_t)transport->count++;
    } else {
        transport->free = transport->nodes[at].next;
    }
    transport->nodes[at] = (node){.size = size,
                                  .audience = audience_hold(audience),
                                  .parent = root(transport),
                                  .child = NONE,
                                  .flow = units,
                                  .label = label};
    transport->lots++;
    transport->fresh++;
}

/* Prices are sums along the tree. Twice the precision keeps a huge worth from blurring small ones.
 */
static void refresh_subtree(struct transport *transport, uint32_t top)
{
    node *const nodes = transport->nodes;

    transport->toil -= transport->toil / 64;
    for (uint32_t at = top;; transport->toil++) {
        const node *const parent = &nodes[nodes[at].parent];
        nodes[at].depth = parent->depth + 1;
        if (!is_lot(transport, at)) {
            const struct sum above = transport->exact_prices[parent->parent];
            const struct sum step = sum_of(nodes[at].worth, -parent->worth);
            const struct sum rough = sum_of(above.high, step.high);
            transport->exact_prices[at] = sum_of(rough.high, rough.low + (above.low + step.low));
            transport->prices[at] = transport->exact_prices[at].high;
        }
        if (nodes[at].child != NONE) {
            at = nodes[at].child;
            continue;
        }
        while (at != top && nodes[at].next == NONE)
            at = nodes[at].parent;
        if (at == top)
            return;
        at = nodes[at].next;
    }
}

/* An arc that is to enter the basis, and what one job gains by it. */
struct move {
    uint32_t lot, to;
    double worth, gain;
};

/* Hangs `at` under `parent`, and turns the path from there to `last` upside down. */
static void rehang(struct transport *transport, uint32_t at, uint32_t parent, uint32_t last,
                   uint64_t flow, double worth)
{
    const uint32_t top = at;

    for (;;) {
        node *const own = &transport->nodes[at];
        const node old = *own;
        detach(transport, at);
        attach(transport, at, parent);
        own->flow = flow;
        own->worth = worth;
        if (at == last)
            break;
        parent = at;
        at = old.parent;
        flow = old.flow;
        worth = old.worth;
    }
    refresh_subtree(transport, top);
}

/* Around the cycle, flow falls on the arcs of the lots above the lot, and of the machines above the
 * machine. Of those that run dry, the last from the apex leaves. */
static void pivot(struct transport *transport, struct move move)
{
    node *const nodes = transport->nodes;
    uint32_t a = move.lot, b = move.to, dry_a = NONE, dry_b = NONE;
    uint64_t room_a = UINT64_MAX, room_b = UINT64_MAX;

    nodes[a].depth = nodes[nodes[a].parent].depth + 1;
    while (a != b) {
        if (nodes[a].depth > nodes[b].depth) {
            if (is_lot(transport, a) && nodes[a].flow < room_a)
                room_a = nodes[dry_a = a].flow;
            a = nodes[a].parent;
        } else {
            if (!is_lot(transport, b) && nodes[b].flow <= room_b)
                room_b = nodes[dry_b = b].flow;
            b = nodes[b].parent;
        }
    }
    const uint64_t flow = room_a < room_b ? room_a : room_b;
    for (uint32_t at = move.lot; flow > 0 && at != a; at = nodes[at].parent)
        nodes[at].flow += is_lot(transport, at) ? -flow : flow;
    for (uint32_t at = move.to; flow > 0 && at != a; at = nodes[at].parent)
        nodes[at].flow += is_lot(transport, at) ? flow : -flow;

    transport->largest = greater(transport->largest, move.worth);
    if (room_a < room_b)
        rehang(transport, move.lot, move.to, dry_a, flow, move.worth);
    else
        rehang(transport, move.to, move.lot, dry_b, flow, move.worth);
}

/* A gain within the rounding of its own terms is none. */
static bool is_real(const struct transport *transport, struct move move)
{
    const node *const lot = &transport->nodes[move.lot];
    const double terms = move.worth + fabs(transport->prices[move.to]) + lot->worth +
                         fabs(transport->prices[lot->parent]);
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
        const double surplus = speeds[rank] * audience_size(audience, i, lot->size) - prices[rank];
        const bool better = (surplus > best) & (rank != home);
        index = better ? i : index;
        best = better ? surplus : best;
    }
    struct move move = {at, root(transport), 0, best - (lot->worth - prices[home])};
    if (index != NONE) {
        move.to = audience->ranks[index];
        move.worth = speeds[move.to] * audience_size(audience, index, lot->size);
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
            pivot(transport, best);
            best.gain = 0;
            moved = true;
        }
    }
    for (uint32_t rank = 0; rank < transport->machines; rank++) {
        const struct move move = {filler(transport), rank, 0, -transport->prices[rank]};
        if (is_real(transport, move)) {
            pivot(transport, move);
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
        const double worth = transport->speeds[rank] * audience_size(lot->audience, i, lot->size);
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
    plant(&coarse);
    for (size_t i = 0; i < count; i++) {
        node *const lot = &nodes[list[i].lot];
        for (; lot->child != NONE; lot->child = nodes[lot->child].next)
            lot->flow += nodes[lot->child].flow;
        lot->parent = root(transport);
        lot->worth = 0;
        if (i < count / COARSER)
            transport_add(&coarse, lot->size, lot->audience, COARSER * lot->flow, NULL);
    }
    transport_solve(&coarse);
    plant(transport);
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

uint32_t transport_machine(const struct transport *transport, uint32_t lot, double *worth)
{
    const node *const own = &transport->nodes[lot];
    const uint32_t machine = own->flow > 0 ? own->parent : own->child;

    *worth = own->flow > 0 ? own->worth : transport->nodes[machine].worth;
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

void transport_drop_unused(struct transport *transport)
{
    for (uint32_t at = (uint32_t)transport->count; at-- > transport_first_lot(transport);) {
        const node *const lot = &transport->nodes[at];
        if (lot->audience && lot->parent == root(transport) && lot->child == NONE)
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
