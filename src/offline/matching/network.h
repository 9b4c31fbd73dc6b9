/*
 * An assignment of one market's jobs, as a flow network. The nodes are the working machines by
 * rank, and then the "outside", which has room for all jobs and pays each its fallback: what it
 * earns without using a slot. A job has an edge to each working machine that it may go to. Its
 * worth on a node is what it earns there, and its surplus is that worth less the node's price. The
 * loss of a move is the worth that the job gives up by it.
 */
#ifndef OM_OFFLINE_MATCHING_NETWORK_H
#define OM_OFFLINE_MATCHING_NETWORK_H

#include "model/audience.h"
#include "model/filter.h" /* for struct numbers */
#include "number/sum.h"

/* Surpluses that differ by this share of the worth may be equal but for rounding. */
#define TIE 0x1p-46

#define UNDATED INT64_MIN

struct network_job {
    double size, fallback, worth; /* `worth` is on the node where the job now is */
    struct audience *audience;
    int64_t time;         /* only machines whose dates include it count; or UNDATED for all */
    void *label;          /* the caller's */
    uint32_t home, place; /* its node, and its index among that node's members */
};

struct node {
    struct numbers members;
    uint64_t capacity;
    size_t edges; /* the total over its members */

    /* Both are indexed by destination, and exist only if the edges far outnumber the nodes. */
    struct pair *pairs;
    double *least; /* the loss of the cheapest move */
};

struct network {
    const struct market *market;
    uint32_t outside;
    struct node *nodes;
    double *speeds, *prices; /* by node; the outside's price is 0 */
    struct period *dates;    /* by node, or NULL if all jobs are UNDATED */
    struct network_job *jobs;
    size_t count, room;
    struct sum value; /* of the jobs that have a home */
    struct arena pairs;
};

struct move {
    double loss;
    uint32_t job;
};

/* The worth, or minus infinity outside the machine's dates. A mask avoids a slow branch. */
static inline double edge_worth(const struct network *network, const struct network_job *job,
                                uint32_t edge)
{
    const uint32_t rank = job->audience->ranks[edge];
    const double worth = network->speeds[rank] * audience_size(job->audience, edge, job->size);

    if (job->time == UNDATED)
        return worth;
    const struct period dates = network->dates[rank];
    const uint64_t barred = (job->time < dates.start) | (job->time >= dates.end);
    return double_of((bits_of(worth) & (barred - 1)) | (bits_of(-HUGE_VAL) & -barred));
}

/* A job's two largest surpluses, and the edge of the largest, or NO_MACHINE for the outside. */
struct choice {
    double best, second;
    double scale; /* its largest worth */
    uint32_t edge;
};
struct choice network_choose(const struct network *network, const struct network_job *job);

/* Assigns a job that is on no node to `home`, where it earns `worth`. */
void network_put(struct network *network, uint32_t number, uint32_t home, double worth);

void network_move(struct network *network, uint32_t number, uint32_t to);

/* Empties every node. The jobs stay in the array, and remember where they were. */
void network_clear(struct network *network);

/* The least loss of a move to each node, or NULL if it is quicker to scan the members. */
const double *network_least(struct network *network, uint32_t from);

/* The move between two nodes that loses least. The loss is infinite if no job can make it. */
struct move network_cheapest(const struct network *network, uint32_t from, uint32_t to);

#endif
