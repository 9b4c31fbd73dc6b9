#include "run/effects.h"

/* Each follows "3 events". */
static const char *const descriptions[EFFECTS] = {
    [OVER] = "not billed, as the view is beyond a limit of its machine",
    [UNPAID] = "not paid for, as the click is beyond a limit of its machine",
    [REPEATED] = "repeated, and ignored",
    [LATE] = "too late for the --window, and ignored",
    [UNSERVED] = "for a job that no machine got, ignored",
    [UNKNOWN] = "for a job that is unknown, yet to come or long closed, ignored",
};

void effects_note(const struct effects *effects, bool had_jobs)
{
    uint64_t events = 0;

    for (enum effect effect = 0; effect < EFFECTS; effect++) {
        events += effects->counts[effect].count;
        if (effect != BILLED)
            note_count(effects->counts[effect], "event", descriptions[effect]);
    }
    if (had_jobs && events == 0)
        note("there were jobs but no views or clicks, so no machine is billed for them; check the "
             "column of --event, and keep the # lines of a stream");
}
