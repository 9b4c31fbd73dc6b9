/* A sheet that has changed since its journal began. An edit never changes the past. */
#ifndef OM_RUN_ASSIGN_EDITS_H
#define OM_RUN_ASSIGN_EDITS_H

#include "stream/header.h"

/*
 * If the journal has times and jobs, makes the header's machines, which are not yet sealed, the
 * journal's with any edits that they show. Notes the edits, or refuses one.
 */
void edits_merge(struct header *header);

#endif
