/* Takes up a run of om-assign from its own output, which is the only state there is. */
#ifndef OM_STREAM_RESUME_H
#define OM_STREAM_RESUME_H

#include "stream/jobs.h"
#include "stream/policy.h"

/*
 * Opens the log and returns its policy. The roster becomes the log's; any machines that options
 * have put there must be the same.
 */
struct policy resume_open(struct jobs *log, const char *const *name, struct roster *roster);

/* Offers the logged jobs to the runs, one for each market, and refuses a decision that differs. */
void resume_replay(struct jobs *log, struct run *runs);

#endif
