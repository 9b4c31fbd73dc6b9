/* Writes the lines of a stream. */
#ifndef OM_STREAM_WRITE_H
#define OM_STREAM_WRITE_H

#include "model/ledger.h"
#include "stream/jobs.h"

/* From here on, a failure ends the stream with an #error line. */
void write_failures(void);

/* Starts the #om line. Settings follow, then out_end_line. */
void write_provenance(uint64_t machines);

/* Starts a setting, whose value is the next field written. */
void write_key(const char *key);

/* Ends a #machine line that has its name and speed. */
void write_machine_end(uint64_t capacity, struct text market);

/* The #machine lines, and the line that names the columns of an assignment. */
void write_fleet(const struct fleet *fleet);

/* `market` is the job's. */
void write_assignment(const struct job *job, const struct market *market, struct decision decision);

/* The same lines for a run of discarded jobs, much faster. */
void write_discards(const struct passed *passed);

#endif
