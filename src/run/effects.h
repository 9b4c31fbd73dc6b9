/* Counts the events that have billed nothing, by kind, and writes the notes about them. */
#ifndef OM_RUN_EFFECTS_H
#define OM_RUN_EFFECTS_H

#include "base/error.h"
#include "billing/windows.h"

/* Starts zeroed. */
struct effects {
    struct count_of_lines counts[EFFECTS];
};

static inline void effects_add(struct effects *effects, enum effect effect, struct place place)
{
    count_line(&effects->counts[effect], place);
}

/* For a run with events. If it `had_jobs` and yet no event, a note says that. */
void effects_note(const struct effects *effects, bool had_jobs);

#endif
