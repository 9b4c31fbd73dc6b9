/*
 * The jobs that a market still expects.
 *
 * The forecast takes a sample of the past (past.h), and repeats it from now up to the horizon. It
 * corrects the number and the sizes of those jobs by how the run has gone so far (trend.h). The
 * result is a list in which each entry stands for some number of jobs.
 */
#ifndef OM_ONLINE_PLAN_FORECAST_H
#define OM_ONLINE_PLAN_FORECAST_H

#include "online/plan/past.h"

/* What the user has said of the run's length. */
struct outlook {
    uint64_t expected;             /* the jobs in all markets; or 0, to go by their times */
    int64_t until;                 /* the time of its end, or NO_HORIZON for the history's length */
    const struct history *history; /* or NULL */
};

struct forecast {
    struct clock clock;
    struct past history; /* it has no jobs if there is none */
    struct sample own;   /* of the run's jobs */
    size_t own_count;    /* in that sample when the last plan fell due */
};

/* It stands for `weight` jobs. The higher its priority, the likelier a short list is to keep it. */
struct future_job {
    struct offer job;
    double weight, priority;
};

/* The caller frees the list. Its audiences last until the forecast takes another job. */
struct future {
    struct future_job *jobs;
    size_t count, room;
    double error; /* of the forecast so far, as trend.h has it */
};

void forecast_start(struct forecast *forecast, struct arena *arena, const struct market *market,
                    struct outlook outlook);

/* Takes a job. True if a new plan is due. */
bool forecast_note(struct forecast *forecast, struct offer job);

/*
 * The jobs to come, as things stood when the last plan fell due. The list is detailed enough to
 * pick `wanted` entries from.
 */
struct future forecast_jobs(const struct forecast *forecast, double wanted);

#endif
