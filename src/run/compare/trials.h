/* One pass over the jobs, in which many trials run side by side, and the ratios that they reach. */
#ifndef OM_RUN_COMPARE_TRIALS_H
#define OM_RUN_COMPARE_TRIALS_H

#include "offline/score.h"
#include "run/compare/contest.h"

struct pass {
    enum {
        ALL_OF_ALGORITHMS, /* each trial of each of om's algorithms */
        ONE_OF_COMMANDS,   /* one trial of each command, as each takes a process */
        ONE_OF_EACH,       /* one trial of every series */
    } entrants;
    uint64_t seed;  /* of the first trial of each series */
    double optimum; /* if an earlier pass has found it, or else NAN */
    bool is_last;   /* it writes the rows of --every */
};

struct trials {
    struct contest *contest;
    struct pass pass;
    size_t width; /* the trials of all series */
    struct trial {
        struct series *series;
        uint64_t seed;
        struct sum gains; /* under --worst */
        double worst;
    } * list;
    struct run *runs;   /* by market, then by trial; a command's has only its ledger */
    struct score score; /* for the optimum alone */
    uint64_t points;    /* of --every, that it has passed */
};

void trials_start(struct trials *trials, struct arena *arena, struct contest *contest,
                  struct pass pass);

/*
 * Only a command needs the job's texts. Returns a size up to which later jobs with the same
 * machines change no algorithm's trial and no optimum, and so need not be offered.
 */
double trials_offer(struct trials *trials, const struct job *job);

/* After so many jobs: adds each trial to its series, unless under --every. Returns the optimum. */
double trials_finish(struct trials *trials, uint64_t jobs);

/* The bytes that one run of the algorithm takes at its start. */
size_t trial_bytes(const struct fleet *fleet, const struct algorithm *algorithm,
                   const struct tuning *tuning);

#endif
