/* --resume: takes up a run of om-assign from its own output, which is the only state there is. */
#ifndef OM_RUN_ASSIGN_RESUME_H
#define OM_RUN_ASSIGN_RESUME_H

#include "input/jobs.h"
#include "run/policy.h"

/*
 * Opens the log and returns its policy. The header becomes the log's; any machines and targeting
 * that options ask for must be the same.
 */
struct policy resume_open(const char *const *name, struct header *header, const struct input *input,
                          const struct options *options);

/* Replays the log into the runs, one for each market, and then opens the new jobs. */
void resume_jobs(struct jobs *jobs, const struct input *input, struct run *runs,
                 struct purpose purpose);

/* Takes each new job, and notes if they start as the log does. */
void resume_watch(const struct job *job);

#endif
