#include "offline/flow.h"

#include "base/bits.h"

#include <stdlib.h>

/*
 * Relabelling finds the distances bit by bit, and a search from the goal finds all at once. So one
 * follows whenever relabelling has scanned as many arcs as a search would. A node counts as so
 * many.
 */
enum { ARCS_PER_NODE = 4 };

struct flow_link {
    uint32_t from, to;
    double capacity;
    uint32_t arc; /* where it stands once the arcs are sorted */
};

struct flow_arc {
    uint32_t to, back;
};

/*
 * Flow piles up at nodes as their excess, and is pushed on to nodes that are nearer to the goal. A
 * distance is at most the number of arcs on a path that can carry more. A node that has no such
 * path is cut off, and its distance is the count of nodes.
 */
struct flow_node {
    double excess;
    uint32_t distance;
    uint32_t untried; /* the first arc that may still lead nearer */
};

/* The nodes with an excess, in a ring. */
struct queue {
    uint32_t head, count;
};

uint32_t flow_add_node(struct flow *flow)
{
    return flow->node_count++;
}

uint32_t flow_add_arc(struct flow *flow, uint32_t from, uint32_t to, double capacity)
{
    flow->links = grow(flow->links, &flow->link_room, flow->link_count + 1, sizeof *flow->links);
    flow->links[flow->link_count] = (struct flow_link){from, to, capacity, 0};
    return (uint32_t)flow->link_count++;
}

static struct flow_state new_state(struct flow *flow)
{
    return (struct flow_state){arena_take(&flow->arena, 2 * flow->link_count, sizeof(double)),
                               arena_take(&flow->arena, flow->node_count, sizeof(struct flow_node)),
                               arena_take(&flow->arena, flow->node_count + 1, sizeof(uint32_t))};
}

static void copy_state(const struct flow *flow, struct flow_state to, struct flow_state from)
{
    memcpy(to.spare, from.spare, 2 * flow->link_count * sizeof *to.spare);
    memcpy(to.nodes, from.nodes, flow->node_count * sizeof *to.nodes);
    memcpy(to.crowds, from.crowds, (flow->node_count + 1) * sizeof *to.crowds);
}

static void sort_arcs(struct flow *flow)
{
    uint32_t *const ends = arena_take(&flow->arena, flow->node_count + 1, sizeof *ends);

    flow->arcs = arena_take(&flow->arena, 2 * flow->link_count, sizeof *flow->arcs);
    for (size_t i = 0; i < flow->link_count; i++) {
        ends[flow->links[i].from]++;
        ends[flow->links[i].to]++;
    }
    for (uint32_t node = 0; node < flow->node_count; node++)
        ends[node + 1] += ends[node];
    for (size_t i = 0; i < flow->link_count; i++) {
        struct flow_link *const link = &flow->links[i];
        const uint32_t arc = --ends[link->from], back = --ends[link->to];

        flow->arcs[arc] = (struct flow_arc){link->to, back};
        flow->arcs[back] = (struct flow_arc){link->from, arc};
        flow->now.spare[arc] = link->capacity;
        link->arc = arc;
    }
    flow->firsts = ends; /* each has been counted down to its node's first */
}

/* Makes all distances exact, by a search from the goal. */
static void measure_distances(struct flow *flow)
{
    struct flow_node *const nodes = flow->now.nodes;
    const uint32_t cut_off = flow->node_count;
    uint32_t count = 1;

    for (uint32_t node = 0; node < flow->node_count; node++)
        nodes[node] = (struct flow_node){nodes[node].excess, cut_off, flow->firsts[node]};
    memset(flow->now.crowds, 0, (flow->node_count + 1) * sizeof *flow->now.crowds);
    nodes[flow->goal].distance = 0;
    flow->reached[0] = flow->goal;
    for (uint32_t at = 0; at < count; at++) {
        const uint32_t node = flow->reached[at], distance = nodes[node].distance;

        flow->now.crowds[distance]++;
        for (uint32_t arc = flow->firsts[node], end = flow->firsts[node + 1]; arc < end; arc++) {
            const struct flow_arc way = flow->arcs[arc];

            if (nodes[way.to].distance == cut_off && flow->now.spare[way.back] > 0) {
                nodes[way.to].distance = distance + 1;
                flow->reached[count++] = way.to;
            }
        }
    }
}

static void enqueue(struct flow *flow, struct queue *queue, uint32_t node)
{
    const uint32_t at = queue->head + queue->count++;

    flow->queue[at < flow->node_count ? at : at - flow->node_count] = node;
}

/* If no node is left at the old distance, no farther one has a path to the goal. */
static void relabel(struct flow *flow, uint32_t number)
{
    struct flow_node *const nodes = flow->now.nodes, *const node = &nodes[number];
    const uint32_t cut_off = flow->node_count, old = node->distance;
    uint32_t least = cut_off - 1;

    for (uint32_t arc = flow->firsts[number], end = flow->firsts[number + 1]; arc < end; arc++) {
        const uint32_t distance =
            flow->now.spare[arc] > 0 ? nodes[flow->arcs[arc].to].distance : cut_off;
        least = distance < least ? distance : least;
    }
    node->distance = least + 1;
    node->untried = flow->firsts[number];
    flow->now.crowds[node->distance]++;
    if (--flow->now.crowds[old] > 0)
        return;
    for (uint32_t other = 0; other < flow->node_count; other++)
        if (nodes[other].distance > old && nodes[other].distance < cut_off) {
            flow->now.crowds[nodes[other].distance]--;
            nodes[other].distance = cut_off;
        }
}

/* Pushes on the node's excess until it has none or is cut off. Returns the arcs that it scanned. */
static size_t discharge(struct flow *flow, struct queue *queue, uint32_t number)
{
    struct flow_node *const nodes = flow->now.nodes, *const node = &nodes[number];
    double *const spare = flow->now.spare;
    const uint32_t end = flow->firsts[number + 1];
    size_t work = 0;

    while (node->distance < flow->node_count) {
        for (uint32_t arc = node->untried; arc < end; arc++) {
            const struct flow_arc way = flow->arcs[arc];
            if (spare[arc] <= 0 || nodes[way.to].distance + 1 != node->distance)
                continue;
            const double sent = lesser(node->excess, spare[arc]);

            if (nodes[way.to].excess == 0 && way.to != flow->goal)
                enqueue(flow, queue, way.to);
            spare[arc] -= sent;
            spare[way.back] += sent;
            nodes[way.to].excess += sent;
            node->excess -= sent;
            if (node->excess == 0) {
                node->untried = arc;
                return work;
            }
        }
        relabel(flow, number);
        work += ARCS_PER_NODE + end - flow->firsts[number];
    }
    return work;
}

static void push_all(struct flow *flow, struct queue queue)
{
    size_t work = 0;

    while (queue.count > 0) {
        const uint32_t node = flow->queue[queue.head];

        queue.head = queue.head + 1 < flow->node_count ? queue.head + 1 : 0;
        queue.count--;
        work += discharge(flow, &queue, node);
        if (work > 2 * flow->link_count) {
            measure_distances(flow);
            work = 0;
        }
    }
}

static void push_excesses_to(struct flow *flow, uint32_t goal)
{
    struct queue queue = {0};

    flow->goal = goal;
    measure_distances(flow);
    for (uint32_t node = 0; node < flow->node_count; node++)
        if (node != goal && flow->now.nodes[node].excess > 0)
            enqueue(flow, &queue, node);
    push_all(flow, queue);
}

/* What cannot reach the end goes back to the start. */
void flow_fill(struct flow *flow, uint32_t from, uint32_t to, double most)
{
    flow->now = new_state(flow);
    flow->saved = new_state(flow);
    flow->queue = arena_take(&flow->arena, flow->node_count, sizeof *flow->queue);
    flow->reached = arena_take(&flow->arena, flow->node_count, sizeof *flow->reached);
    sort_arcs(flow);
    flow->now.nodes[from].excess = most;
    push_excesses_to(flow, to);
    flow->now.nodes[to].excess = 0;
    push_excesses_to(flow, from);
    for (uint32_t node = 0; node < flow->node_count; node++)
        flow->now.nodes[node].excess = 0;
}

double flow_on(const struct flow *flow, uint32_t arc)
{
    return flow->now.spare[flow->arcs[flow->links[arc].arc].back];
}

void flow_turn(struct flow *flow)
{
    for (size_t i = 0; i < flow->link_count; i++) {
        struct flow_link *const link = &flow->links[i];
        const uint32_t back = flow->arcs[link->arc].back;
        const double spare = flow->now.spare[link->arc];

        flow->now.spare[link->arc] = flow->now.spare[back];
        flow->now.spare[back] = spare;
        link->arc = back;
    }
}

void flow_aim(struct flow *flow, uint32_t goal)
{
    flow->goal = goal;
    measure_distances(flow);
    copy_state(flow, flow->saved, flow->now);
}

void flow_allow(struct flow *flow, uint32_t arc, double spare)
{
    flow->now.spare[flow->links[arc].arc] = spare;
}

/* The node's own arcs are filled at once, so that nothing need come back to it. */
double flow_try(struct flow *flow, uint32_t from, double most)
{
    struct flow_node *const nodes = flow->now.nodes;
    struct queue queue = {0};

    for (uint32_t arc = flow->firsts[from]; arc < flow->firsts[from + 1]; arc++) {
        const uint32_t to = flow->arcs[arc].to;
        const double sent = lesser(flow->now.spare[arc], most);

        flow->now.spare[arc] = 0;
        if (sent == 0 || nodes[to].distance == flow->node_count)
            continue;
        if (nodes[to].excess == 0 && to != flow->goal)
            enqueue(flow, &queue, to);
        nodes[to].excess += sent;
    }
    push_all(flow, queue);
    const double sent = lesser(nodes[flow->goal].excess, most);
    if (queue.count > 0 || sent > 0)
        copy_state(flow, flow->now, flow->saved);
    for (uint32_t arc = flow->firsts[from]; arc < flow->firsts[from + 1]; arc++)
        flow->now.spare[arc] = flow->saved.spare[arc];
    return sent;
}

void flow_free(struct flow *flow)
{
    free(flow->links);
    arena_free(&flow->arena);
    *flow = (struct flow){0};
}
