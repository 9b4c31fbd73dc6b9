/* The online algorithms, each behind the same small interface, and a run of one on one market. */
#ifndef OM_ONLINE_ALGORITHM_H
#define OM_ONLINE_ALGORITHM_H

#include "billing/windows.h"
#include "model/audience.h"

/* The parameters of all algorithms. Each algorithm names those that it takes. */
struct tuning {
    uint64_t seed;
    double c;
    struct sum log_c;
    double alpha;     /* Theorem 2's figure for c, or NAN */
    double guarantee; /* what to keep, or NAN for the algorithm's default */
    double gamma;
    uint64_t expected; /* the jobs of the day, in all markets; or 0, to go by their times */
    int64_t until;     /* or NO_HORIZON, for as long as the history */
    const struct history *history; /* or NULL */
};
enum {
    TAKES_SEED = 1,
    TAKES_C = 2,
    TAKES_GUARANTEE = 4,
    TAKES_GAMMA = 8,
    TAKES_PLAN = 16,
    TAKES_CAP = 32,
};

#define DEFAULT_C 3.55829
#define DEFAULT_GAMMA 0.6180339887498949

/* Seed 1 and the defaults, for a base above 1. */
struct tuning tuning_for(double c);

struct run {
    /*
     * A job no larger than this is discarded and changes nothing, now or later. Under targeting
     * that holds only for jobs with the last job's audience. With orders it means nothing.
     */
    double threshold;
    const struct algorithm *algorithm;
    void *state;
    struct ledger ledger;
    struct quote *quotes; /* for a chooser: room for those of a job */
};

/* What an algorithm is for. om-compare leaves out those that do not suit the problem. */
enum scope {
    FOR_ANY_GRAPH,
    FOR_COMPLETE_GRAPH, /* it cannot run under targeting */
    FOR_TARGETING,      /* it runs without, but to no purpose */
    FOR_GOALS,          /* it needs a cap, and suits contracts */
    FOR_SINGLE_SLOTS,   /* it needs capacities of 1 and no orders, and must be asked for */
};

/*
 * An algorithm under contracts, or under a cap if it has no other way to place a job. It only
 * chooses among a job's quotes (billing/delivery.h) that break no limit and beat the reserve. It
 * is not asked about a job that goes to a sponsorship (billing/shares.h).
 */
struct chooser {
    /* Returns its state. It is NULL if there is none. */
    void *(*start)(struct arena *arena, const struct market *market, const struct tuning *tuning);

    /* If not NULL, it sees each job first. Except in a replay, the run then has all its quotes. */
    void (*watch)(struct run *run, struct offer job, bool quoted);

    /* Returns one of the quotes, which are at least one and in the order of rank, or NULL. */
    const struct quote *(*choose)(struct run *run, struct offer job, const struct quote *quotes,
                                  uint32_t count);

    /* Under --event it corrects the gains, and so also gets the quotes below the reserve. */
    bool learns;
};

struct algorithm {
    const char *name, *summary; /* the summary is for --help, and may have 53 bytes */
    unsigned takes;
    enum scope scope;

    /* Returns the state for a market with a working machine. The tuning outlives the run. */
    void *(*start)(struct arena *arena, const struct market *market, const struct tuning *tuning);

    /* Decides and enters a job, and sets the threshold. An untargeted job is above the old one. */
    struct decision (*place)(struct run *run, struct offer job);

    /* The least expected ratio on any input. It is NULL, or gives NAN, if none is known. */
    double (*guarantee)(const struct tuning *tuning, uint32_t least_capacity);

    /* As place, but to a rank that is given. Only those that run under targeting need it. */
    struct decision (*follow)(struct run *run, struct offer job, uint32_t rank);

    const struct chooser *chooser; /* if it takes a cap */
};

void run_start(struct run *run, struct arena *arena, const struct market *market,
               const struct algorithm *algorithm, const struct tuning *tuning);

static inline bool run_can_gain(const struct run *run, struct offer job)
{
    return run->ledger.market->working > 0 && (job.size > 0 || run->ledger.market->rules.orders);
}

static inline struct decision run_offer(struct run *run, struct offer job)
{
    if (job.audience ? run_can_gain(run, job) : job.size > run->threshold)
        return run->algorithm->place(run, job);
    if (job.audience && run->state)
        run->threshold = 0;
    return job.reserve > 0 ? ledger_enter(&run->ledger, job, NO_MACHINE) : DISCARD;
}

/*
 * Makes a logged decision again. The job is decided anew, unless the same decision cannot be
 * expected: a plan may change between releases, the machines may have been edited, and up to
 * release 1.5.0 short days had lower ceilings. In those cases it goes to the logged rank.
 */
static inline struct decision run_replay(struct run *run, struct offer job, uint32_t rank)
{
    const struct market *const market = run->ledger.market;

    if ((run->algorithm->takes & TAKES_PLAN || market->rules.machines_changed ||
         market->has_short_days) &&
        run_can_gain(run, job))
        return run->algorithm->follow(run, job, rank);
    return run_offer(run, job);
}

/*
 * Decides a job, or replays it if it has a `logged` rank. Under --event it first closes the jobs
 * whose time is up, and afterwards opens this one. The offer is the job's, but for its number.
 */
static ALWAYS_INLINE struct decision run_job(struct run *run, const struct job *job,
                                             struct offer offer, const uint32_t *logged)
{
    struct windows *const windows = run->ledger.windows;

    if (windows)
        windows_advance(windows, job);
    const struct decision decision =
        logged ? run_replay(run, offer, *logged) : run_offer(run, offer);
    if (windows)
        windows_open(windows, job, decision.machine);
    return decision;
}

#endif
