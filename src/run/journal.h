/*
 * --journal: a file that is always the start of the unbroken run's output, and is ahead of standard
 * output. Nothing in it changes until all that it holds has been checked against the input.
 */
#ifndef OM_RUN_JOURNAL_H
#define OM_RUN_JOURNAL_H

#include "input/jobs.h"
#include "run/policy.h"
#include "stream/write.h"

/* Locks the file, if it exists. True if it has a run, whose policy is then stored. */
bool journal_open(const char *name, const struct options *options, struct policy *policy);

/* The machines of that run, if they have filters. */
const struct fleet *journal_machines(void);

/*
 * Checks the header against the file, and replays its decisions on as many jobs of the input. Each
 * goes to `replayed`, unless that is NULL. Returns any job that is to be decided anew.
 */
const struct job *journal_catch_up(struct jobs *jobs, struct text settings, struct run *runs,
                                   void (*replayed)(const struct job *job,
                                                    struct decision decision));

/* For the current job, before its decision goes to standard output. */
void journal_add(const struct jobs *jobs, const struct job *job, struct outcome outcome);

/* Writes the rest, and waits until the disk has it. */
void journal_close(void);

#endif
