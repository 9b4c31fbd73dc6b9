/* Where om-assign's decisions go: into a stream or back into the input, and into any journal. */
#ifndef OM_RUN_ANSWERS_H
#define OM_RUN_ANSWERS_H

#include "run/resume.h"

/* Returns what that asks of the reader. `resumed` is NULL unless the run continues a log. */
struct purpose answers_open(const struct options *options, struct jobs *jobs,
                            struct resumed *resumed);

/* For a run that is not resumed: writes the header, and catches up with any journal. */
void answers_begin(const struct policy *policy, struct run *runs);

void answers_write(const struct job *job, struct decision decision);
void answers_close(void);

#endif
