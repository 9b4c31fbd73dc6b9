/*
 * Inside transport.h. Arcs lead from lots to machines, and to the root, which takes what is
 * discarded. One more lot, endless and worthless, fills the slots that stay empty. The basis is a
 * tree in which lots and machines alternate. Nearly all lots are leaves, and are left out of their
 * parent's list of children, so a pivot costs time in the machines that it moves and never in their
 * jobs.
 *
 * The tree is strongly feasible (Cunningham): an arc down to a machine always has flow. That rules
 * out cycling, however many ties there are.
 */
#ifndef OM_OFFLINE_BASIS_H
#define OM_OFFLINE_BASIS_H

#include "offline/transport.h"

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
