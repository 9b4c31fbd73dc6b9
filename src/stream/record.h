/* Inside the job reader: one line at a time, by all the rules. */
#ifndef OM_STREAM_RECORD_H
#define OM_STREAM_RECORD_H

#include "stream/jobs.h"

/* The next line of any file. False after the last. */
bool record_next_line(struct jobs *jobs, struct text *line);

/* Takes the current line. True if it is a job, which is then jobs->job, but for its number. */
bool record_take(struct jobs *jobs, struct text line);

/* Says which columns to read, once the machines are known. */
void record_pick_columns(struct jobs *jobs);

/* Notes what was skipped. */
void record_report(const struct jobs *jobs);

/* In preamble.c: reads until the roster is complete, and stops before the first job. */
void preamble_read(struct jobs *jobs);

#endif
