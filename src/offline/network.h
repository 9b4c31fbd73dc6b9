/*
 * Where each of a market's jobs stands, and what it would lose by moving. The nodes are the working
 * machines by rank, and then the outside, which has room for all and pays each job its fallback.
 */
#ifndef OM_OFFLINE_NETWORK_H
#define OM_OFFLINE_NETWORK_H

#include "model/audience.h"
#include "model/filter.h"
#include "number/sum.h"

struct lot {
    double size, fallback, worth; /* the last at its home */
    struct audience *audience;
    void *label;          /* the caller's */
    uint32_t home, place; /* its node, and where it stands among the members of that */
};

struct node {
    struct numbers members;
    uint64_t capacity;
    size_t edges; /* of its members */

    /* By the node that they lead to. Only a node with far more edges than that has them. */
    struct pair *pairs;
    double *least; /* the loss of the cheapest move */
};

struct network {
    uint32_t outside;
    struct node *nodes;
    double *speeds, *prices; /* by node; the outside's price is 0 */
    struct lot *lots;
    size_t count, room;
    struct sum value; /* of the lots that have a home */
    struct arena pairs;
};

struct move {
    double loss;
    uint32_t lot;
};

static inline double edge_worth(const struct network *network, const struct lot *lot, uint32_t edge)
{
    return network->speeds[lot->audience->ranks[edge]] *
           audience_size(lot->audience, edge, lot->size);
}

/* A lot's two largest surpluses at the prices, and the edge of the first, or NO_MACHINE. */
struct choice {
    double best, second;
    double scale; /* its largest worth */
    uint32_t edge;
};
struct choice network_choose(const struct network *network, const struct lot *lot);

/* For a lot that has no home, and is worth so much on the node. */
void network_put(struct network *network, uint32_t number, uint32_t home, double worth);

void network_move(struct network *network, uint32_t number, uint32_t to);

/* Takes all lots from their homes. */
void network_clear(struct network *network);

/* The node's `least`, or NULL if it is quicker to look at the members. */
const double *network_least(struct network *network, uint32_t from);

/* The loss is infinite if no member can make the move. */
struct move network_cheapest(const struct network *network, uint32_t from, uint32_t to);

#endif
