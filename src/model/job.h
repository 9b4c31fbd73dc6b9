/* A job as a line of a stream has it. Under --event, the line may be an event of a job instead. */
#ifndef OM_MODEL_JOB_H
#define OM_MODEL_JOB_H

#include "model/audience.h"
#include "number/format.h"

/*
 * The texts and the audience are valid until the next job is read. An event has only its kind, its
 * job's id and its own time. Its mark in a stream stands for the size, and its time for the rest.
 */
struct job {
    struct offer offer; /* its size is 0 also for a job that is skipped as bad */
    uint32_t market;
    uint32_t machine; /* of a decision: its number in the fleet, or NO_MACHINE */
    enum event event;
    bool bad; /* it is skipped, as bad or of no known market; its time may be another job's */

    struct text size_text;
    struct text id;   /* `at` is NULL if the number serves as id */
    struct text rest; /* its further columns with tabs between, or `at` is NULL */
};

/* What answers and events call the job: its id, or its number. `room` has FORMAT_ROOM bytes. */
static inline struct text job_id(const struct job *job, char *room)
{
    return job->id.at ? job->id : text_between(room, format_count(room, job->offer.number));
}

#endif
