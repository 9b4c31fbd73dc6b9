/* om-assign's standard output: a stream of decisions, or under --append the input with them. */
#ifndef OM_RUN_ASSIGN_ANSWERS_H
#define OM_RUN_ASSIGN_ANSWERS_H

#include "input/jobs.h"
#include "io/output.h"
#include "run/assign/append.h"

struct answers {
    struct table *table; /* of the input under --append, and otherwise NULL */
    struct appender appender;
};

/* Once the jobs are open. Zeroed, the answers are a stream. */
void answers_append_to(struct answers *answers, struct jobs *jobs);

/* For the input's current job. */
static inline void answers_write(struct answers *answers, const struct job *job,
                                 struct outcome outcome)
{
    if (answers->table)
        append_row(&answers->appender, answers->table, outcome);
    else
        out_commit(put_assignment(out_reserve(assignment_room(job, outcome)), job, outcome, false));
}

/* Writes a range of swept rows to the stream, as discarded jobs. */
void answers_discard(const struct skipped *skipped);

#endif
