/*
 * The largest flow through a network, by Goldberg and Tarjan's pushing and relabelling. Unlike the
 * matching it knows nothing of worths, and so one arc can stand for any number of jobs, or for a
 * part of one.
 *
 * It is made to answer many questions about one network. Each is a trial, which starts from a flow
 * and from distances that were found once, and so mostly works near the node that it asks about.
 */
#ifndef OM_OFFLINE_FLOW_H
#define OM_OFFLINE_FLOW_H

#include "base/memory.h"

/* Starts zeroed. */
struct flow {
    struct flow_link *links; /* the arcs as they were added */
    size_t link_count, link_room;
    uint32_t node_count;

    /* From flow_fill on. Each arc also has a way back, and those that leave a node are together. */
    struct arena arena;
    struct flow_arc *arcs;
    uint32_t *firsts; /* by node, and then the count of arcs */
    uint32_t goal;
    struct flow_state {
        double *spare; /* by arc: how much more it can carry */
        struct flow_node *nodes;
        uint32_t *crowds; /* by distance: how many nodes have it */
    } now, saved;
    uint32_t *queue, *reached; /* room for the nodes */
};

/* These return the number of the new node or arc. A capacity may be infinite. */
uint32_t flow_add_node(struct flow *flow);
uint32_t flow_add_arc(struct flow *flow, uint32_t from, uint32_t to, double capacity);

/* For a network that has all its arcs: finds the largest flow, which is no more than `most`. */
void flow_fill(struct flow *flow, uint32_t from, uint32_t to, double most);

/* What the arc carries. */
double flow_on(const struct flow *flow, uint32_t arc);

/* Turns all arcs round, with what they carry. A trial then finds what can come from the goal. */
void flow_turn(struct flow *flow);

/* Makes the present flow the start of all trials, and this node their goal. */
void flow_aim(struct flow *flow, uint32_t goal);

/* For the next trial: how much more the arc can carry. It must leave the node of that trial. */
void flow_allow(struct flow *flow, uint32_t arc, double spare);

/* How much more could go from the node to the goal, up to a finite `most`. The flow stays. */
double flow_try(struct flow *flow, uint32_t from, double most);

void flow_free(struct flow *flow);

#endif
