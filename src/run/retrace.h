/* Whether a job in a journal came from the input's current line while that was half written. */
#ifndef OM_RUN_RETRACE_H
#define OM_RUN_RETRACE_H

#include "input/jobs.h"

/* Both are lines of a stream: that of the journal, and the current job's with no decision. */
bool has_grown(const struct jobs *jobs, struct text logged, struct text own);

#endif
