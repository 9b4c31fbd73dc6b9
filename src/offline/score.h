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

    /* For score_so_far: the sums, each market's share in them, and the markets changed since. */
    struct sum value, optimum;
    struct share *shares;
    uint32_t *changed, changed_count;
};

enum scoring { WITH_OPTIMUM, VALUE_ALONE };
void score_start(struct score *score, struct arena *arena, const struct fleet *fleet,
                 enum scoring scoring);

/* `machine` is the number in the fleet of an eligible one from that market, or NO_MACHINE. */
void score_add(struct score *score, uint32_t market, uint32_t machine, struct offer job);

/* A discarded job that is no larger than this changes neither the value nor the optimum. */
double score_threshold(const struct score *score, uint32_t market);

/* Takes time for the markets that have changed since the last call, and for no others. */
struct standing score_so_far(struct score *score);

/* The totals of a machine, or of markets with their reserves, the same for any order of jobs. */
struct tally {
    uint64_t assigned, credited;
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
