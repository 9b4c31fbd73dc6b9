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

/* Checks the header against the file, and replays its decisions on as many jobs of the input. */
void journal_catch_up(struct jobs *jobs, struct text settings, struct run *runs);

/* To call before the decision goes to standard output. */
void journal_add(const struct job *job, struct outcome outcome);

/* Writes the rest, and waits until the disk has it. */
void journal_close(void);

#endif
