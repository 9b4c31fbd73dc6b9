/*
 * om-score --jobs: checks that decisions answer each job of a file once, in any order. It reads the
 * file in step with them, and holds only the jobs that they have skipped so far.
 */
#ifndef OM_RUN_AUDIT_H
#define OM_RUN_AUDIT_H

#include "input/jobs.h"

struct audit {
    struct header header;
    struct jobs jobs;

    struct names keys; /* of the jobs that have had to wait */
    struct waiting {
        uint64_t count, line;
    } * waiting;
    size_t room;
    struct arena arena;
    struct buffer key, other;
};

/* Reads as far as the file's machines, if it has any. `options` has the columns to read. */
void audit_open(struct audit *audit, const char *const *name, const struct input *options,
                const struct targeting *targeting);

/* Call this once the machines of the decisions are known. */
void audit_start(struct audit *audit, const struct header *header);

void audit_answer(struct audit *audit, const struct job *decision, struct place place);

/* Refuses a job that has had no answer. */
void audit_finish(struct audit *audit);

#endif
