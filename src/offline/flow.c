#include "offline/flow.h"

#include "base/bits.h"

#include <math.h>
#include <stdlib.h>

/* In place of an arc or a distance. */
#define NONE UINT32_MAX

struct flow_node {
    uint32_t first;    /* of the arcs that leave it */
    uint32_t untried;  /* the first of those that may still lead to the goal in this round */
    uint32_t distance; /* from the start, in arcs that can carry more */
};

struct flow_arc {
    uint32_t to, next;
};

uint32_t flow_add_node(struct flow *flow)
{
    flow->nodes = grow(flow->nodes, &flow->node_room, flow->node_count + 1, sizeof *flow->nodes);
    flow->nodes[flow->node_count] = (struct flow_node){NONE, NONE, NONE};
    return (uint32_t)flow->node_count++;
}

static uint32_t add_one_way(struct flow *flow, uint32_t from, uint32_t to, double spare)
{
    flow->arcs = grow(flow->arcs, &flow->arc_room, flow->arc_count + 1, sizeof *flow->arcs);
    flow->spare = grow(flow->spare, &flow->spare_room, flow->arc_count + 1, sizeof spare);
    flow->arcs[flow->arc_count] = (struct flow_arc){to, flow->nodes[from].first};
    flow->spare[flow->arc_count] = spare;
    return flow->nodes[from].first = (uint32_t)flow->arc_count++;
}

uint32_t flow_add_arc(struct flow *flow, uint32_t from, uint32_t to, double capacity)
{
    const uint32_t arc = add_one_way(flow, from, to, capacity);

    add_one_way(flow, to, from, 0);
    return arc;
}

/* Sets the distances, until it has the goal's. Lists the nodes that it reaches, and counts them. */
static size_t measure_distances(struct flow *flow, uint32_t from, uint32_t to, uint32_t *reached)
{
    struct flow_node *const nodes = flow->nodes;
    size_t count = 1;

    reached[0] = from;
    nodes[from] = (struct flow_node){nodes[from].first, nodes[from].first, 0};
    for (size_t at = 0; at < count && nodes[to].distance == NONE; at++) {
        const struct flow_node node = nodes[reached[at]];

        for (uint32_t arc = node.first; arc != NONE; arc = flow->arcs[arc].next) {
            struct flow_node *const other = &nodes[flow->arcs[arc].to];
            if (flow->spare[arc] > 0 && other->distance == NONE) {
                *other = (struct flow_node){other->first, other->first, node.distance + 1};
                reached[count++] = flow->arcs[arc].to;
            }
        }
    }
    return count;
}

/* Sends up to `most` along the shortest paths, and returns how much that was. */
static double send(struct flow *flow, uint32_t from, uint32_t to, double most)
{
    struct flow_node *const node = &flow->nodes[from];
    double total = 0;

    if (from == to)
        return most;
    for (; node->untried != NONE; node->untried = flow->arcs[node->untried].next) {
        const uint32_t arc = node->untried, other = flow->arcs[arc].to;
        if (flow->spare[arc] <= 0 || flow->nodes[other].distance != node->distance + 1)
            continue;
        const double rest = most - total;
        const double sent = send(flow, other, to, lesser(rest, flow->spare[arc]));

        flow->spare[arc] -= sent;
        flow->spare[arc ^ 1] += sent;
        total += sent;
        if (sent == rest || total >= most)
            return most; /* and this arc may take more next time */
    }
    return total;
}

double flow_push(struct flow *flow, uint32_t from, uint32_t to)
{
    uint32_t *const reached = grow(NULL, &(size_t){0}, flow->node_count, sizeof *reached);
    double total = 0;

    for (bool connected = true; connected;) {
        const size_t count = measure_distances(flow, from, to, reached);

        connected = flow->nodes[to].distance != NONE;
        if (connected)
            total += send(flow, from, to, HUGE_VAL);
        for (size_t i = 0; i < count; i++)
            flow->nodes[reached[i]].distance = NONE;
    }
    free(reached);
    return total;
}

double flow_on(const struct flow *flow, uint32_t arc)
{
    return flow->spare[arc ^ 1];
}

void flow_limit(struct flow *flow, uint32_t arc, double capacity)
{
    flow->spare[arc] = greater(capacity - flow_on(flow, arc), 0);
}

void flow_close(struct flow *flow, uint32_t node)
{
    for (uint32_t arc = flow->nodes[node].first; arc != NONE; arc = flow->arcs[arc].next)
        flow->spare[arc] = 0;
}

void flow_save(struct flow *flow)
{
    free(flow->saved);
    flow->saved = allocate(flow->arc_count, sizeof *flow->saved);
    memcpy(flow->saved, flow->spare, flow->arc_count * sizeof *flow->saved);
}

void flow_restore(struct flow *flow)
{
    memcpy(flow->spare, flow->saved, flow->arc_count * sizeof *flow->spare);
}

void flow_free(struct flow *flow)
{
    free(flow->nodes);
    free(flow->arcs);
    free(flow->spare);
    free(flow->saved);
    *flow = (struct flow){0};
}
