/* A sheet that has changed since its journal began. An edit never changes the past. */
#ifndef OM_RUN_ASSIGN_EDITS_H
#define OM_RUN_ASSIGN_EDITS_H

#include "online/algorithm.h"
#include "run/journal/reader.h"

/*
 * If the journal has times and jobs, merges its machines with the header's, which are not yet
 * sealed. Notes each difference as an edit, or refuses it. om-orders(5) lists the allowed edits.
 */
void edits_merge(struct journal *journal, struct header *header);

/*
 * After the replay, which shows what was billed: refuses a capacity that is now below a machine's
 * views, and notes each machine that has been given new dates, though its goal is met.
 */
void edits_check_billed(const struct journal *journal, const struct fleet *fleet,
                        const struct run *runs);

#endif
