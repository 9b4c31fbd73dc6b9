/* Catches up with a journal whose jobs are known by their place: the input must start with them. */
#ifndef OM_RUN_ASSIGN_BY_PLACE_H
#define OM_RUN_ASSIGN_BY_PLACE_H

#include "run/assign/answers.h"
#include "run/journal/replay.h"

/* Answers each replayed job `again`, unless that is NULL. Returns any job to be decided anew. */
const struct job *by_place_catch_up(struct journal *journal, struct jobs *input, struct run *runs,
                                    struct answers *again);

/* For a check, which reads no input: takes each job from its own line. */
void by_place_replay_alone(struct journal *journal, const struct header *header, struct run *runs);

/* Spells the current job in `room`, as its line in a journal must start. by_id.c needs this too. */
struct text fields_to_compare(const struct jobs *jobs, const struct job *job, struct buffer *room);

/* Whether the `logged` line came from the current job, now spelled `own`, when half written. */
bool was_half_written(const struct jobs *jobs, struct text logged, struct text own);

#endif
