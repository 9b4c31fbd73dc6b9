/*
 * Catches up with a journal whose jobs are known by their time and id. It is replayed alone, and
 * the input may then start anywhere, and lack or repeat any lines.
 */
#ifndef OM_RUN_RECALL_H
#define OM_RUN_RECALL_H

#include "run/retrace.h"

/* With `copy`, the journal's lines also go to standard output. */
void recall_start(struct jobs *jobs, struct run *runs, bool copy);

/* Whether the journal lacks the current job. If not, its answer goes once to any sink. */
bool recall_is_new(const struct job *job, answer_sink *again);

/* For a new job: its number in the run, and then the length of its line in the journal. */
uint64_t recall_number(void);
void recall_add(size_t length);

void recall_report(void);

#endif
