/*
 * The optimum of one market. Without targeting, its i-th largest job so far goes to its i-th
 * fastest slot. With targeting it is a transportation problem: a job that one optimum does without
 * is needed by no later one, so each solution clears all but a job a slot; and its prices turn away
 * most new jobs at once. Such a job is settled for good: it earns its reserve, or more on an
 * unlimited machine.
 */
#ifndef OM_OFFLINE_OPTIMUM_H
#define OM_OFFLINE_OPTIMUM_H

#include "offline/transport.h"

/* What is kept of a job, in one block from malloc. */
struct label {
    double size;
    uint64_t number;
    uint32_t rank; /* these two are set once it is settled, or by optimum_labels */
    double worth;
    size_t length; /* of the caller's text */
    char text[];
};

typedef void label_sink(const struct market *market, const struct label *label);

/*
 * New sizes wait unsorted behind the best, and are merged in when they are as many or the
 * value is wanted. That is constant time for each job, and linear time for each value.
 */
struct optimum {
    const struct market *market;
    double threshold; /* a job no larger changes nothing; with targeting, of the last audience */
    double *best, *waiting; /* largest first */
    uint32_t best_count, waiting_count;
    struct transport *transport; /* with targeting; it is solved when it has so many lots: */
    uint32_t solve_at;
    struct sum settled;

    label_sink *on_settled; /* or NULL */
    struct label **labels;
    size_t label_count, label_room;
};

void optimum_start(struct optimum *optimum, struct arena *arena, const struct market *market);

/* False if it changes nothing. All jobs have a label or none; it is freed if the job drops out. */
bool optimum_add(struct optimum *optimum, struct offer job, struct label *label);

/* Of so many together. */
double optimum_value(struct optimum *optima, size_t count);

/* At the end: puts in `labels` the jobs of the optimum, largest first, earliest among equals. */
void optimum_labels(struct optimum *optimum);

/* One for each market. Any `on_settled` gets each settled job that earns something, at once. */
struct optimum *optima_start(struct arena *arena, const struct fleet *fleet,
                             label_sink *on_settled);

#endif
