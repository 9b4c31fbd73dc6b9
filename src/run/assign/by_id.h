/* Catches up with a journal whose jobs are known by time and id: the input may start anywhere. */
#ifndef OM_RUN_ASSIGN_BY_ID_H
#define OM_RUN_ASSIGN_BY_ID_H

#include "run/journal/replay.h"

/* How often a job of the input that the journal knows gets its earlier answer. */
enum repeats { NEVER, ONCE_EACH, EVERY_TIME };

/*
 * Replays the journal. With `copy`, its lines also go to standard output. The answers for jobs that
 * it already has go to `again`. Returns any job of the input that was read but not dealt with.
 */
const struct job *by_id_catch_up(struct jobs *input, struct run *runs, bool copy,
                                 answer_sink *again, enum repeats repeats);

/* The current job's number in the run if it is new, or 0 if the journal has it. */
uint64_t by_id_admit(const struct job *job);

/* After that, for a new job: takes the length of its line in the journal. */
void by_id_add(size_t length);

void by_id_report(void);

#endif
