/*
 * Reads jobs, with or without decisions, from any file that om accepts. Most jobs are too small to
 * matter. Once told so, the reader passes over them at the cost of one comparison each, but still
 * checks and counts them.
 */
#ifndef OM_INPUT_JOBS_H
#define OM_INPUT_JOBS_H

#include "input/groups.h"
#include "input/input.h"
#include "number/format.h"
#include "stream/job.h"
#include "table/table.h"

/* The picks of the table. Those of --match come last. */
enum { JOB_SIZE, JOB_ID, JOB_MARKET, JOB_MACHINE, JOB_ELIGIBLE, JOB_MATCHES };

/* Jobs that were passed over: a run of swept rows, with plain sizes and no targeting. */
struct passed {
    const struct sweep *sweep;
    size_t from, to;
    uint64_t number; /* of the first */
};

struct jobs {
    /* The caller may set these after jobs_open. */
    void (*on_passed)(const struct passed *passed);
    bool pass_none;
    uint64_t stop_at; /* the number of a job that must not be passed over */
    uint64_t count;   /* of the jobs so far */

    uint64_t *market_counts; /* by market, where there are markets */
    struct job job;
    bool wanted; /* it is above the threshold that the caller has set */
    struct input input;
    struct header *header;
    struct lines lines;
    struct table table;
    size_t machine_column; /* from 0, in a stream of decisions */
    bool sizes_only;       /* jobs have no market, targeting or machine */

    size_t ahead; /* swept rows */
    struct groups groups;
    struct group *group;      /* the current job's */
    uint64_t bound;           /* the cut that it would justify */
    struct spelling spelling; /* for which the cuts hold */
    bool plain;               /* under it, a size with a key needs no closer look */
    struct buffer targets;
    char respelled[FORMAT_ROOM];

    /* What the #om lines have said. */
    struct heard {
        bool targeted;
        uint64_t promised; /* jobs, counted as `count` is */
        size_t file;       /* in which reading ahead found one, and */
        enum origin origin;
        bool at_start, other_run; /* no job has followed the last yet; a second run is noted */
        struct buffer first_id;
        uint64_t torn_at; /* the line that has been noted */
    } heard;
    struct count_of_lines missing, bad, bad_factors, strangers, unknown;
};

/* Reads until the header is complete, and seals its fleet. Under --explain it does not return. */
void jobs_open(struct jobs *jobs, const struct input *input, struct header *header);

/* If machines were optional and there are none: reads on with those of a sealed header. */
void jobs_adopt(struct jobs *jobs, struct header *header);

/* NULL at the end of the input, after a note on anything that was skipped or suspect. */
const struct job *jobs_next(struct jobs *jobs);

/* Says that no job up to this size with the current one's machines needs to be seen any more. */
static inline void jobs_raise_threshold(struct jobs *jobs, double threshold)
{
    struct group *const group = jobs->group;

    if (threshold > group->threshold)
        group->threshold = threshold;
    if (jobs->job.offer.size <= group->threshold && jobs->bound > group->cut)
        group->cut = jobs->bound;
}

/* "#size", "job" and so on, up to where a decision would follow. */
struct text jobs_column_names(const struct jobs *jobs);

void jobs_close(struct jobs *jobs);

#endif
