/*
 * The largest flow through a network, by Dinic's algorithm. Unlike the matching it knows nothing of
 * worths, and so one arc can stand for any number of jobs, or for a part of one.
 */
#ifndef OM_OFFLINE_FLOW_H
#define OM_OFFLINE_FLOW_H

#include "base/memory.h"

/* Starts zeroed. Arcs come in pairs: each odd one is the way back of the one before it. */
struct flow {
    struct flow_node *nodes;
    struct flow_arc *arcs;
    double *spare; /* by arc: how much more it can carry */
    double *saved;
    size_t node_count, node_room, arc_count, arc_room, spare_room;
};

/* These return the number of the new node or arc. A capacity may be infinite. */
uint32_t flow_add_node(struct flow *flow);
uint32_t flow_add_arc(struct flow *flow, uint32_t from, uint32_t to, double capacity);

/* Adds as much flow as it can between two nodes, and returns that amount, which must be finite. */
double flow_push(struct flow *flow, uint32_t from, uint32_t to);

/* What the arc carries. */
double flow_on(const struct flow *flow, uint32_t arc);

/* Changes an arc's capacity, but to no less than it carries. */
void flow_limit(struct flow *flow, uint32_t arc, double capacity);

/* Lets no more flow leave the node. */
void flow_close(struct flow *flow, uint32_t node);

/* For a network that has all its arcs: notes the flow and the capacities, and goes back to them. */
void flow_save(struct flow *flow);
void flow_restore(struct flow *flow);

void flow_free(struct flow *flow);

#endif
