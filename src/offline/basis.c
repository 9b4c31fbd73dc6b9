#include "offline/basis.h"

#include "base/bits.h"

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

void basis_plant(struct transport *transport)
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

/* Prices are sums along the tree, in twice the precision so that huge ones blur no small ones. */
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
void basis_pivot(struct transport *transport, struct move move)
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
