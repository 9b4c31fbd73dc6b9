/*
 * The best way to send lots of jobs to their eligible machines: a transportation problem, solved
 * exactly by the network simplex method. Lots can be added and dropped between solutions, each of
 * which starts from the last. A lot whose audience is one machine is pinned there, or displaced.
 */
#ifndef OM_OFFLINE_TRANSPORT_H
#define OM_OFFLINE_TRANSPORT_H

#include "offline/basis.h"

/* Each slot holds `units` of a lot, so that lots can be fractions of a job. */
void transport_start(struct transport *transport, const struct market *market, uint64_t units);

/* Holds the audience. */
void transport_add(struct transport *transport, struct offer job, uint64_t units, void *label);

void transport_solve(struct transport *transport);

/* The lots are the nodes from this one on that have an audience. */
static inline uint32_t transport_first_lot(const struct transport *transport)
{
    return transport->machines + 2;
}

/* Where a lot of one unit goes, or NO_MACHINE. */
uint32_t transport_machine(const struct transport *transport, uint32_t lot);

/* Drops the lots that go nowhere, which no later optimum needs. Each goes to `dropped` first. */
void transport_drop_unused(struct transport *transport,
                           void (*dropped)(void *owner, struct offer job, void *label),
                           void *owner);

void transport_free(struct transport *transport);

#endif
