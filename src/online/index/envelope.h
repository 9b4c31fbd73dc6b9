/*
 * Finds the machine with the largest speed x (size - price), the first among equals, where prices
 * start at 0 and only rise. A search takes O(log n) time and a new price O(log^2 n), on any input.
 */
#ifndef OM_ONLINE_INDEX_ENVELOPE_H
#define OM_ONLINE_INDEX_ENVELOPE_H

#include "model/fleet.h"

/* A tree in heap order over the machines in rank, so a left child has the faster ones. */
struct envelope {
    struct envelope_node {
        double price; /* the least below this node */
        double speed; /* the greatest below this node */
        double cross; /* the least size at which the left child wins */
        double gain;  /* what the left child gains there */
    } * nodes;
    size_t width; /* the number of leaves, which is also the index of the first */
};

/* For machines in rank, all of a speed above 0. There may be none. */
void envelope_start(struct envelope *envelope, struct arena *arena, const struct machine *machines,
                    uint32_t count);

/* A job no larger gains nothing anywhere. */
static inline double envelope_threshold(const struct envelope *envelope)
{
    return envelope->nodes[1].price;
}

/* The index of the best machine, whose price is below the size, or NO_MACHINE. */
uint32_t envelope_best(const struct envelope *envelope, double size);

static inline double envelope_gain(const struct envelope *envelope, uint32_t index, double size)
{
    const struct envelope_node *const leaf = &envelope->nodes[envelope->width + index];
    return leaf->speed * (size - leaf->price);
}

/* Ignores a price that is no higher than the machine's last. */
void envelope_raise(struct envelope *envelope, uint32_t index, double price);

#endif
