/*
 * The best way to send lots of jobs to their eligible machines: a transportation problem, solved
 * exactly by the network simplex method. Lots can be added and dropped between solutions, each of
 * which starts from the last. A lot whose audience is one machine is pinned there, or displaced.
 */
#ifndef OM_OFFLINE_TRANSPORT_H
#define OM_OFFLINE_TRANSPORT_H

#include "model/audience.h"
#include "number/sum.h"

/* A machine, the place of discarded jobs, or a lot; and its arc to its parent in the basis. */
struct transport_node {
    double size;               /* of a lot's jobs */
    struct audience *audience; /* of a lot; NULL if the node is free or no lot */
    double worth;              /* of one job on the arc */
    uint32_t parent, child, next, previous, depth;
    uint64_t flow;
    void *label; /* the caller's */
};

struct transport {
    uint32_t machines; /* the working ones; their nodes come first */
    double *speeds;
    uint64_t *rooms; /* by rank: the units that it holds */
    double *prices;  /* by rank, once solved: the dual price of a slot */
    struct sum *exact_prices;
    double largest; /* of all worths so far */
    size_t toil;    /* about 64 times the nodes that a recent pivot has moved */

    struct transport_node *nodes;
    size_t count, room;
    uint32_t free, lots;
    uint32_t fresh; /* lots since the last solution */
};

/* Each slot holds `units` of a lot, so that lots can be fractions of a job. */
void transport_start(struct transport *transport, const struct market *market, uint64_t units);

/* Holds the audience. */
void transport_add(struct transport *transport, double size, struct audience *audience,
                   uint64_t units, void *label);

void transport_solve(struct transport *transport);

/* The lots are the nodes from this one on that have an audience. */
static inline uint32_t transport_first_lot(const struct transport *transport)
{
    return transport->machines + 2;
}

/* Where a lot of one unit goes, or NO_MACHINE, and its worth there. */
uint32_t transport_machine(const struct transport *transport, uint32_t lot, double *worth);

/* Drops the lots that go nowhere, and frees their labels. No later optimum needs them. */
void transport_drop_unused(struct transport *transport);

void transport_free(struct transport *transport);

#endif
