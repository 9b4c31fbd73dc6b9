/* Where om-assign's decisions go: into a stream or back into the input, and into any journal. */
#ifndef OM_RUN_ASSIGN_ANSWERS_H
#define OM_RUN_ASSIGN_ANSWERS_H

#include "input/jobs.h"
#include "run/policy.h"

/* Takes the options that say where decisions go, and returns what they require of the reader. */
struct purpose answers_open(const struct options *options, struct jobs *jobs);

/* Once the jobs are open. */
void answers_watch(void);

/* For a run that is not resumed: writes the header, and catches up with any journal. */
void answers_begin(const struct policy *policy, struct run *runs);

/* Decides the job and writes that, unless the journal has it. */
void answers_decide(struct run *runs, const struct job *job);

void answers_close(void);

/* Notes how many jobs were known, as answers_close does, for a run that is stopped. */
void answers_report(void);

#endif
