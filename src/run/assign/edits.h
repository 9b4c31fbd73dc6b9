/* A sheet that has changed since its journal began. An edit never changes the past. */
#ifndef OM_RUN_ASSIGN_EDITS_H
#define OM_RUN_ASSIGN_EDITS_H

#include "input/jobs.h"

/*
 * Makes the header's machines, which are not yet sealed, those of the log with any edits that they
 * show. Notes the edits, or refuses one. The log has just been opened; only an edit has it read.
 */
void edits_merge(struct header *header, struct jobs *log);

#endif
