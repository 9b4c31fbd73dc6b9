/*
 * om-score --jobs, for decisions that are brief: a job and a machine, or a size, a job and a
 * machine where a stream has more columns. The rest of each is taken from the file of jobs. That is
 * read in step with them, and only the jobs that they have skipped so far are held.
 */
#ifndef OM_RUN_BRIEF_H
#define OM_RUN_BRIEF_H

#include "input/jobs.h"
#include "stream/answer.h"

struct brief {
    struct jobs *decisions, *jobs;
    size_t fields; /* of each decision; it is 0 if they are not brief */

    struct answer answer; /* the current one */
    bool seeking;         /* its job is yet to be found, as an event has come first */
    struct job decided;   /* it holds its audience */

    struct names ids; /* of the jobs that have had to wait */
    struct queue_of_jobs {
        struct waiting_job *first, *last;
    } * queues; /* by id, which may repeat */
    size_t room;
    struct arena arena;
};

/* Looks at the first decision, once their reader has begun. */
void brief_start(struct brief *brief, struct jobs *decisions, struct jobs *jobs);

/* The next decision, or an event of the file. At the end, refuses a job that has had no answer. */
const struct job *brief_next(struct brief *brief);

#endif
