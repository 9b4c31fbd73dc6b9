/*
 * Runs a contest. om's algorithms need only one pass over the jobs as they are read. But each trial
 * of a command has a pass of its own, and so has each shuffled order. For those the jobs are held.
 */
#ifndef OM_RUN_COMPARE_PASSES_H
#define OM_RUN_COMPARE_PASSES_H

#include "input/jobs.h"
#include "run/compare/contest.h"

/* In the order of the input, with so many trials of each command. That is 0 if there are none. */
void run_in_order(struct contest *contest, struct jobs *jobs, size_t command_trials);

/* With one trial of each series on each of so many orders. An order is drawn from their seed. */
void run_shuffled(struct contest *contest, struct jobs *jobs, size_t orders);

#endif
