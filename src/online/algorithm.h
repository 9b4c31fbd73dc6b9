/* The online algorithms, each behind the same small interface, and a run of one on one market. */
#ifndef OM_ONLINE_ALGORITHM_H
#define OM_ONLINE_ALGORITHM_H

#include "model/ledger.h"

/* The parameters of all algorithms. Each algorithm names those that it takes. */
struct tuning {
    uint64_t seed;
    double c;
    struct sum log_c;
    double alpha;     /* Theorem 2's figure for c, or NAN */
    double guarantee; /* what guarded must keep, or NAN for all of alpha */
    double gamma;
};
enum { TAKES_SEED = 1, TAKES_C = 2, TAKES_GUARANTEE = 4, TAKES_GAMMA = 8 };

#define DEFAULT_C 3.55829
#define DEFAULT_GAMMA 0.6180339887498949

/* Seed 1 and the defaults, for a base above 1. */
struct tuning tuning_for(double c);

struct run {
    double bar; /* a job no larger is discarded and changes nothing; it never falls */
    const struct algorithm *algorithm;
    void *state;
    struct ledger ledger;
};

struct algorithm {
    const char *name, *summary;
    unsigned takes;

    /* Returns the state for a market with a working machine. The tuning outlives the run. */
    void *(*start)(struct arena *arena, const struct market *market, const struct tuning *tuning);

    /* Decides a job above the bar, enters it in the ledger, and raises the bar if it can. */
    struct decision (*place)(struct run *run, double size);

    /* The least expected ratio on any input, or NAN if none is known. */
    double (*guarantee)(const struct tuning *tuning, uint32_t least_capacity);
};

/* Ends with NULL. */
extern const struct algorithm *const algorithms[];
extern const struct algorithm guarded; /* the default */

/* NULL if there is none of that name. */
const struct algorithm *algorithm_named(struct text name);

void run_start(struct run *run, struct arena *arena, const struct market *market,
               const struct algorithm *algorithm, const struct tuning *tuning);

static inline struct decision run_offer(struct run *run, double size)
{
    return size > run->bar ? run->algorithm->place(run, size) : DISCARD;
}

#endif
