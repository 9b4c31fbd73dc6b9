/* --resume: takes up a run of om-assign from its own output, which is the only state there is. */
#ifndef OM_RUN_ASSIGN_RESUME_H
#define OM_RUN_ASSIGN_RESUME_H

#include "input/jobs.h"
#include "run/policy.h"

enum { REMEMBERED_SIZES = 8 }; /* enough to recognize an input that is given again */

/* The log, and what the new jobs should know of the logged ones. Starts zeroed. */
struct resumed {
    const char *name;
    struct jobs log;
    struct header given; /* by the options, whose texts live in it */
    uint64_t count;
    bool had_points; /* if not, their sizes may have had a decimal comma */
    double first_sizes[REMEMBERED_SIZES];
};

/*
 * Opens the log and returns its policy. The header becomes the log's; any machines and targeting
 * that options ask for must be the same.
 */
struct policy resume_open(struct resumed *resumed, struct header *header, const struct input *input,
                          const struct options *options);

/* Replays the log into the runs, one for each market, and then opens the new jobs. */
void resume_jobs(struct resumed *resumed, struct jobs *jobs, const struct input *input,
                 struct run *runs, struct purpose purpose);

/* Takes each new job, and notes if they start as the log does. */
void resume_watch(struct resumed *resumed, const struct job *job);

#endif
