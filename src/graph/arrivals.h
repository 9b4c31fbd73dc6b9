/* The order in which a graph's jobs come. A job that may come more than once is called a kind. */
#ifndef OM_GRAPH_ARRIVALS_H
#define OM_GRAPH_ARRIVALS_H

#include "graph/graph.h"
#include "io/lines.h"

/* Starts zeroed but for the first four members. */
struct arrivals {
    enum { AS_LISTED, SHUFFLED, DRAWN } order;
    uint64_t draws, seed;
    struct lines *lines; /* each names a kind; if NULL, each job of the graph comes once */

    const struct graph *graph;
    uint64_t key, come; /* the key of the random numbers, and how many jobs have come */
    uint32_t *kinds;    /* those to shuffle or to draw from; NULL for the graph's own order */
    size_t count, room;
    struct count_of_lines unknown;
    struct names strangers; /* the unknown kinds, which are numbered after the graph's jobs */
    struct arena arena;
};

/* For a settled graph. The lines are held in memory only if they are shuffled or drawn from. */
void arrivals_start(struct arrivals *arrivals, const struct graph *graph);

/* How many will come, or 0 if that is not known yet. */
static inline uint64_t arrivals_count(const struct arrivals *arrivals)
{
    return arrivals->order == DRAWN ? arrivals->draws : arrivals->count;
}

/* Gives the next job's kind: its node, or a higher number if it is unknown. The end notes those. */
bool arrivals_next(struct arrivals *arrivals, uint32_t *kind);

/* The name of the kind that came last. `room` has FORMAT_ROOM bytes. */
struct text arrivals_name(const struct arrivals *arrivals, uint32_t kind, char *room);

#endif
