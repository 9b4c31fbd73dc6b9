/*
 * Catches up with a journal whose jobs are known by their time and id. It is replayed alone, and
 * the input may then start anywhere, and lack or repeat any lines.
 */
#ifndef OM_RUN_ASSIGN_RECALL_H
#define OM_RUN_ASSIGN_RECALL_H

#include "run/assign/retrace.h"

/*
 * With `copy`, the journal's lines also go to standard output. The answer for a known job of the
 * input goes once to any sink. Returns any job of the input that it has read but not dealt with.
 */
const struct job *recall_start(struct jobs *jobs, struct run *runs, bool copy, answer_sink *again);

/* Whether the journal lacks the current job. */
bool recall_is_new(const struct job *job);

/* For a new job: its number in the run, and then the length of its line in the journal. */
uint64_t recall_number(void);
void recall_add(size_t length);

void recall_report(void);

#endif
