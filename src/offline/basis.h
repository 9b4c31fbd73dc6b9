/*
 * The state of a transportation problem. Arcs lead from lots to machines, and to the root, which
 * takes what is discarded. One more lot, endless and worthless, fills the slots that stay empty.
 * The basis is a tree in which lots and machines alternate. Nearly all lots are leaves, and are
 * left out of their parent's list of children, so a pivot costs time in the machines that it moves
 * and never in their jobs.
 *
 * The tree is strongly feasible (Cunningham): an arc down to a machine always has flow. That rules
 * out cycling, however many ties there are.
 */
#ifndef OM_OFFLINE_BASIS_H
#define OM_OFFLINE_BASIS_H

#include "model/audience.h"
#include "number/sum.h"

/* A machine, the place of discarded jobs, or a lot; and its arc to its parent in the basis. */
struct transport_node {
    double size, reserve;      /* of a lot's jobs */
    struct audience *audience; /* of a lot; NULL if the node is free or no lot */
    double worth;              /* of one job on the arc, over its reserve */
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

#define NONE UINT32_MAX

typedef struct transport_node node;

static inline uint32_t root(const struct transport *transport)
{
    return transport->machines;
}

static inline uint32_t filler(const struct transport *transport)
{
    return transport->machines + 1;
}

static inline bool is_lot(const struct transport *transport, uint32_t at)
{
    return at > root(transport);
}

/* An arc that is to enter the basis, and what one job gains by it. */
struct move {
    uint32_t lot, to;
    double worth, gain;
};

/* Makes the basis in which every slot is empty. The lots must hang from the root. */
void basis_plant(struct transport *transport);

void basis_pivot(struct transport *transport, struct move move);

#endif
