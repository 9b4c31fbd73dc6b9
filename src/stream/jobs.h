/*
 * Reads jobs, with or without decisions, from any file that om accepts. Most jobs are too small to
 * matter. Once told so, the reader passes over them at the cost of one comparison each, but still
 * checks and counts them.
 */
#ifndef OM_STREAM_JOBS_H
#define OM_STREAM_JOBS_H

#include "number/format.h"
#include "stream/input.h"
#include "table/scan.h"
#include "table/table.h"

enum { JOB_SIZE, JOB_ID, JOB_MARKET, JOB_MACHINE }; /* the picks of the table */

/* The texts are valid until the next job is read. */
struct job {
    double size; /* 0 also for a job that is skipped as bad */
    uint64_t number;
    uint32_t market;
    uint32_t machine; /* of a decision: its number in the fleet, or NO_MACHINE */
    struct text size_text;
    struct text id;          /* `at` is NULL if the number serves as id */
    struct text market_name; /* `at` is NULL where there are no markets */
    struct text line;
};

/* Jobs that were passed over: a run of scanned rows. */
struct passed {
    const struct scan *scan;
    const size_t *columns; /* by pick, or NO_COLUMN */
    size_t from, to;
    uint64_t number; /* of the first */
};

struct jobs {
    /* The caller may set these after jobs_open. */
    void (*on_passed)(const struct passed *passed);
    uint64_t stop_at; /* the number of a job that must not be passed over */
    uint64_t count;   /* of the jobs so far */

    uint64_t *market_counts; /* by market, where there are markets */
    struct job job;
    struct input input;
    struct roster *roster;
    struct lines lines;
    struct table table;

    scanner *scanner;
    struct scan *scan;
    size_t row;     /* the next in the scan */
    uint64_t *cuts; /* by market: a row with a lesser key is passed over */
    uint64_t bound; /* the cut that the current job would justify */

    struct skipped {
        uint64_t count;
        struct place first;
    } missing, bad, strangers;
    char respelled[FORMAT_ROOM];
};

/* Reads until the roster is complete, and seals its fleet. */
void jobs_open(struct jobs *jobs, const struct input *input, struct roster *roster);

/* NULL at the end of the input, after a note on anything that was skipped. */
const struct job *jobs_next(struct jobs *jobs);

/* Says that in the current job's market, no job up to this size needs to be seen any more. */
static inline void jobs_raise_bar(struct jobs *jobs, double bar)
{
    uint64_t *const cut = &jobs->cuts[jobs->job.market];
    if (jobs->job.size <= bar && jobs->bound > *cut)
        *cut = jobs->bound;
}

void jobs_close(struct jobs *jobs);

#endif
