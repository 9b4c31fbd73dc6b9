/* Writes the lines of a stream. */
#ifndef OM_STREAM_WRITE_H
#define OM_STREAM_WRITE_H

#include "billing/windows.h"
#include "model/job.h"
#include "number/format.h"
#include "stream/header.h"
#include "stream/machine.h"

/* Makes `line` the start of an #om line, which more settings may follow. */
void start_provenance(struct buffer *line, const struct targeting *targeting, uint64_t machines);

/* The # lines that precede decisions. */
struct head {
    const struct header *header;
    struct text settings; /* each follows a tab */
    struct text column_names;
};

/* Sets `line` to the one with this index from 0, with its end. False past the last. */
bool head_line(struct head head, size_t index, struct buffer *line);

/* To standard output. */
void head_write(struct head head);

/* A decision as it is written. The machine's `at` is NULL for a discarded job. */
struct outcome {
    struct text machine;
    double gain;
};

static inline struct outcome outcome_of(const struct market *market, struct decision decision)
{
    if (decision.machine == NO_MACHINE)
        return (struct outcome){{NULL, 0}, decision.gain};
    return (struct outcome){market->machines[decision.machine].name, decision.gain};
}

static inline struct outcome outcome_of_event(const struct fleet *fleet, struct posting posting)
{
    return (struct outcome){posting.machine == NO_MACHINE ? (struct text){0}
                                                          : fleet->machines[posting.machine].name,
                            posting.gain};
}

/* A job's fields, with no line end; and the whole line of its decision. */
void add_job(struct buffer *line, const struct job *job);
void add_assignment(struct buffer *lines, const struct job *job, struct outcome outcome);

/* The rest is inline, for tight loops. If texts are `padded`, STRIDE more bytes are readable. */
enum { STRIDE = 16 };

/*
 * Job numbers rise one by one, so only their last two digits change within a hundred. This keeps
 * the current hundred's digits. put_other_hundred writes a number outside it, and moves to that
 * number's hundred.
 */
extern struct hundred {
    uint64_t first;
    size_t length;
    char digits[STRIDE]; /* with a tab */
} hundred;
char *put_other_hundred(char *out, uint64_t number);

/* A copy of fixed length is one instruction. */
static ALWAYS_INLINE char *put_field(char *out, struct text field, bool padded)
{
    memcpy(out, field.at, padded ? STRIDE : field.length);
    for (size_t at = STRIDE; padded && UNLIKELY(at < field.length); at += STRIDE)
        memcpy(out + at, field.at + at, STRIDE);
    out[field.length] = '\t';
    return out + field.length + 1;
}

/* Writes the job's fields, with a tab after each. */
static ALWAYS_INLINE char *put_job(char *out, const struct job *job, bool padded)
{
    const uint64_t last_two = job->offer.number - hundred.first;
    const size_t length = hundred.length;

    out = put_field(out, job->size_text, padded);
    if (job->id.at) {
        out = put_field(out, job->id, padded);
    } else if (UNLIKELY(last_two >= 100)) {
        out = put_other_hundred(out, job->offer.number);
    } else {
        memcpy(out, hundred.digits, STRIDE);
        memcpy(out + length - 3, three_digits[last_two] + 1, 2);
        out += length;
    }
    return job->rest.at ? put_field(out, job->rest, padded) : out;
}

static inline size_t assignment_room(const struct job *job, struct outcome outcome)
{
    return job->size_text.length + job->id.length + job->rest.length + outcome.machine.length +
           2 * FORMAT_ROOM + STRIDE;
}

static ALWAYS_INLINE char *put_assignment(char *out, const struct job *job, struct outcome outcome,
                                          bool padded)
{
    out = put_job(out, job, padded);
    if (!outcome.machine.at && outcome.gain == 0)
        return (char *)memcpy(out, (char[]){'-', '\t', '0', '\n'}, 4) + 4;
    out = put_field(out, outcome.machine.at ? outcome.machine : text_of("-"), false);
    out = format_general(out, outcome.gain, VALUE_DIGITS);
    *out = '\n';
    return out + 1;
}

#endif
