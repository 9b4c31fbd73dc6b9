/*
 * How the run's latest jobs compare with the past that its forecast repeats.
 *
 * Last week may have had twice the traffic, or smaller jobs. So the jobs that the run has just had
 * are set against those that the past would have foretold for the same stretch. Any difference is
 * expected to last.
 */
#ifndef OM_ONLINE_PLAN_TREND_H
#define OM_ONLINE_PLAN_TREND_H

#include "online/plan/past.h"

struct trend {
    double volume; /* the jobs to expect for each one of the past */
    double size;   /* and how many times as large they are */

    /*
     * From 0 to 1: how far the jobs will come in the order of the past. Times say when a job will
     * come. Without them, a history may be a script of the day, or just a list of its kinds of job.
     */
    double order;

    /* Under contracts: by what part of its jobs the run's last week differed from the forecast. */
    double error;
};

/* `run` is the run's own past, which may also be the one that is repeated. */
struct trend trend_of(const struct past *past, const struct past *run, const struct clock *clock);

#endif
