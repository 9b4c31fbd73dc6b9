/* The horizon: the time up to which a run under --time is planned. NO_HORIZON stands for none. */
#ifndef OM_RUN_HORIZON_H
#define OM_RUN_HORIZON_H

#include "input/jobs.h"

/* That of --from or --until, which are read as the start and the end of a machine are. */
enum boundary { FROM, UNTIL };
int64_t time_given(const struct options *options, enum boundary boundary, const struct input *input,
                   const struct targeting *targeting);

/* The last end among those machines, but not one years beyond the rest, which means "never". */
enum among { RUNNING_MACHINES, ALL_MACHINES };
int64_t horizon_of(const struct fleet *fleet, enum among among);

/* For a horizon that is a machine's end: notes if other machines have none, and so take it too. */
void horizon_note_borrowed(const struct fleet *fleet, int64_t horizon);

/* After the last job: notes if a run without contracts stopped well before the last end. */
void horizon_note_unreached(const struct jobs *jobs);

#endif
