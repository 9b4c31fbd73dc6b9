/* Catches up with a journal whose jobs are known by time and id: the input may start anywhere. */
#ifndef OM_RUN_ASSIGN_BY_ID_H
#define OM_RUN_ASSIGN_BY_ID_H

#include "run/assign/replay.h"

/*
 * With `copy`, the journal's lines also go to standard output. The answer for a known job of the
 * input goes once to any sink. Returns any job of the input that it has read but not dealt with.
 */
const struct job *by_id_catch_up(struct jobs *input, struct run *runs, bool copy,
                                 answer_sink *again);

/* Whether the journal lacks the current job. */
bool by_id_is_new(const struct job *job);

/* For a new job: its number in the run, and then the length of its line in the journal. */
uint64_t by_id_number(void);
void by_id_add(size_t length);

void by_id_report(void);

#endif
