/* --history: samples an earlier day's log. */
#ifndef OM_RUN_HISTORY_H
#define OM_RUN_HISTORY_H

#include "input/options/input.h"
#include "online/plan/sample.h"

struct history_file {
    const char *name;     /* or NULL, if there is no history */
    bool is_journal;      /* it is the journal of --after, and is not logged */
    const char *recorded; /* its name as a log has it, or NULL */
    uint64_t jobs, sum;   /* as a log has them; the checksum is 0 if it has none */
};

/*
 * Reads the file with the input's options, and sets its `jobs` and `sum`. Refuses one with no
 * useful job, unless it is a journal. Unless it `may_change`, it must be the one that a log has
 * recorded.
 */
const struct history *history_read(struct history_file *file, bool may_change,
                                   const struct input *options, const struct header *header,
                                   struct arena *arena);

#endif
