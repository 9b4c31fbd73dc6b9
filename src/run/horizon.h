/* The horizon: the time up to which a run under --time is planned. NO_HORIZON stands for none. */
#ifndef OM_RUN_HORIZON_H
#define OM_RUN_HORIZON_H

#include "input/jobs.h"

/* The time of --from or --until. They are read as a machine's start and end are. */
enum boundary { FROM, UNTIL };
int64_t time_given(const struct options *options, enum boundary boundary, const struct input *input,
                   const struct targeting *targeting);

/* The last end among those machines. An end that is years beyond the rest counts as none. */
enum among { RUNNING_MACHINES, ALL_MACHINES };
int64_t horizon_of(const struct fleet *fleet, enum among among);

/* For a horizon that is one machine's end: notes if machines with no end are planned up to it. */
void horizon_note_borrowed(const struct fleet *fleet, int64_t horizon);

/* After the last job: notes if a run without contracts stopped well before the last end. */
void horizon_note_unreached(const struct jobs *jobs);

#endif
