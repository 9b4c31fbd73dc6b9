/* The value and the optimum of decisions made elsewhere, from sizes and machines alone. */
#ifndef OM_OFFLINE_SCORE_H
#define OM_OFFLINE_SCORE_H

#include "billing/books.h"
#include "offline/optimum.h"

struct standing {
    double value, optimum;
};

struct score {
    const struct fleet *fleet;
    struct books books;
    struct optimum *optima; /* by market, or NULL */

    /* For score_so_far: the sums, each market's part of them, and the markets changed since. */
    struct sum value, optimum;
    struct market_part *parts;
    uint32_t *changed, changed_count;
};

/* With OPTIMUM_ALONE the jobs come without decisions. */
enum scoring { WITH_OPTIMUM, VALUE_ALONE, OPTIMUM_ALONE };
void score_start(struct score *score, struct arena *arena, const struct fleet *fleet,
                 enum scoring scoring);

/* Takes a job with an eligible machine or none. With VALUE_ALONE it takes an event too. */
enum effect score_add(struct score *score, const struct job *job);

/* A discarded job that is no larger than this changes neither the value nor the optimum. */
double score_threshold(const struct score *score, uint32_t market);

/* Takes time only for the markets that have changed since the last call. */
struct standing score_so_far(struct score *score);

/* The totals of a machine, or of markets with their reserves, the same for any order of jobs. */
struct tally {
    uint64_t assigned, credited, over;
    struct sum value, reserves;
    struct sum revenue; /* under contracts: the value without the penalties that it avoids */
};
struct tally score_machine(const struct score *score, size_t machine);
struct tally score_markets(const struct score *score, uint32_t first, uint32_t count);

/* What the machine lacks of its capacity, in the unit of that. */
double score_short(const struct score *score, size_t machine);

/* Under contracts: the penalties of the machines that have no end, or no day after that time's. */
double score_owed(const struct score *score, int64_t last_time);

#endif
