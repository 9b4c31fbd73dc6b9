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

/*
 * Call this once the machines of the decisions are known. `lends` gives those to the file's jobs.
 */
void audit_start(struct audit *audit, const struct header *header, bool lends);

void audit_answer(struct audit *audit, const struct job *decision, struct place place);

/* Refuses a job that has had no answer. */
void audit_finish(struct audit *audit);

/* The two refusals: of an answer for which the file has no job left, and of jobs with no answer. */
_Noreturn void refuse_unasked(struct text id, struct place place, const struct jobs *file);
_Noreturn void refuse_lost(struct text first_id, struct count_of_lines lost,
                           const struct jobs *file);

#endif
