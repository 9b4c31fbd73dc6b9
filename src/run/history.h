/* --history: samples an earlier day's log. */
#ifndef OM_RUN_HISTORY_H
#define OM_RUN_HISTORY_H

#include "input/options/input.h"
#include "online/plan/sample.h"

/* Reads the file with the input's options. Refuses one with no useful job, unless `is_journal`. */
const struct history *history_read(const char *const *name, const struct input *options,
                                   const struct header *header, struct arena *arena,
                                   bool is_journal);

#endif
