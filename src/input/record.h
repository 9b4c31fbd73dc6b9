/* The parts of the job reader. */
#ifndef OM_INPUT_RECORD_H
#define OM_INPUT_RECORD_H

#include "input/jobs.h"

/* In jobs.c: false at the end of each file. */
bool jobs_next_in_file(struct jobs *jobs);

/* In preamble.c: reads until the header is complete, and stops before the first job. */
void preamble_read(struct jobs *jobs);

/* In directives.c, which heeds what a stream says of itself. */
bool directives_next_line(struct jobs *jobs, struct text *line); /* false at the end of each file */
bool directives_next_file(struct jobs *jobs);                    /* false after the last */
bool directives_take(struct jobs *jobs, struct text line);       /* true for one of its lines */
void directives_first_job(struct jobs *jobs);                    /* after an #om line */
enum origin origin_of(struct text provenance);
bool is_targeted(struct text provenance);

/* In record.c, which makes a job of the table's current row. */
void record_pick_columns(struct jobs *jobs);
void record_check_markets(const struct jobs *jobs);
void record_read_size(struct jobs *jobs);
void record_read_rest(struct jobs *jobs);  /* its market, targeting and machine */
void record_check_file(struct jobs *jobs); /* at its end */
void record_report(const struct jobs *jobs);

/* In explain.c. */
_Noreturn void explain_and_exit(struct jobs *jobs);

#endif
