/* Writes the lines of a stream. */
#ifndef OM_STREAM_WRITE_H
#define OM_STREAM_WRITE_H

#include "input/jobs.h"
#include "model/ledger.h"

/* From here on, a failure ends the stream with an #error line. */
void write_failures(void);

/* Makes `line` the start of an #om line, which more settings may follow. */
void start_provenance(struct buffer *line, const struct targeting *targeting, uint64_t machines);

void set_machine_line(struct buffer *line, struct machine_entry entry, struct text speed);

/* "#size", "job" and so on, up to where a decision would follow. */
void add_column_names(struct buffer *line, const struct header *header);

/* Gives `emit` each line that precedes decisions, with its end. Each setting follows a tab. */
void write_header(const struct header *header, struct text settings,
                  void (*emit)(struct text line));

/* A decision as it is written. The machine's `at` is NULL for a discarded job. */
struct outcome {
    struct text machine;
    double gain;
};

static inline struct outcome outcome_of(const struct market *market, struct decision decision)
{
    if (decision.machine == NO_MACHINE)
        return (struct outcome){{NULL, 0}, 0};
    return (struct outcome){market->machines[decision.machine].name, decision.gain};
}

/* A job's fields, with no line end; and the whole line of its decision. */
void add_job(struct buffer *line, const struct job *job);
void add_assignment(struct buffer *lines, const struct job *job, struct outcome outcome);

void write_assignment(const struct job *job, struct outcome outcome);

/* The same lines for a run of discarded jobs, much faster. */
void write_discards(const struct passed *passed);

#endif
