/* --history: samples an earlier day's log. */
#ifndef OM_RUN_HISTORY_H
#define OM_RUN_HISTORY_H

#include "input/input.h"
#include "online/plan/sample.h"

/* Reads the file with the options of the input. An old journal may lack any job of use. */
const struct history *history_read(const char *const *name, const struct input *options,
                                   const struct header *header, struct arena *arena,
                                   bool is_journal);

#endif
