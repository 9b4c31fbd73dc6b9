/*
 * The optimum of one market. Without targeting, its i-th largest job so far goes to its i-th
 * fastest slot. With targeting it is a matching, and a job that is left out of that has its
 * fallback: its reserve, or more on an unlimited machine.
 */
#ifndef OM_OFFLINE_OPTIMUM_H
#define OM_OFFLINE_OPTIMUM_H

#include "offline/hindsight.h"
#include "offline/matching/matching.h"

/* What is kept of a job so that its assignment can be reported. It is one block from malloc. */
struct label {
    double size;
    uint64_t number;
    uint32_t rank; /* its machine; this and `worth` are set by the time the sink gets it */
    double worth;
    size_t length; /* of the caller's text */
    char text[];
};

typedef void label_sink(void *owner, const struct market *market, const struct label *label);

/*
 * `best` has the largest sizes, one for each slot. New sizes wait unsorted, and are merged in when
 * they are as many as the slots or the value is wanted. So a job takes constant time on average.
 */
struct optimum {
    const struct market *market;
    double threshold; /* a job no larger changes nothing; with targeting, of the last audience */
    double *best, *waiting; /* largest first */
    uint32_t best_count, waiting_count;
    double leftover;             /* the largest size that got no slot */
    struct hindsight *hindsight; /* where there is only a bound, this replaces all else */
    struct matching *matching;   /* with targeting, this replaces the lists of sizes */

    label_sink *sink; /* or NULL */
    void *owner;
    struct label **labels;
    size_t label_count, label_room;
};

void optimum_start(struct optimum *optimum, struct arena *arena, const struct market *market);

/* False if the job changes nothing. All jobs have a label or none, and the optimum frees it. */
bool optimum_add(struct optimum *optimum, struct offer job, struct label *label);

/* The sum of the optima of `count` markets. */
double optimum_value(struct optimum *optima, size_t count);

/* Sets for each working rank what one more slot would add, which is the least dual price. */
void optimum_prices(struct optimum *optimum, double *prices);

/* At the end: gives the sink the rest of the optimum's jobs, largest first, then earliest. */
void optimum_hand_over(struct optimum *optimum);

/* Starts an optimum for each market. Any sink gets a job that earns as soon as it is settled. */
struct optimum *optima_start(struct arena *arena, const struct fleet *fleet, label_sink *sink,
                             void *owner);

#endif
