/* The options that say what to read and how, which all programs that read a stream share. */
#ifndef OM_INPUT_OPTIONS_INPUT_H
#define OM_INPUT_OPTIONS_INPUT_H

#include "input/options/defaults.h"
#include "input/sheet/sheet.h"
#include "model/job.h"
#include "table/table.h"

extern const struct flag input_flags[];   /* machines and columns */
extern const struct flag reading_flags[]; /* --explain, --skip-bad, --progress */
extern const struct flag dialect_flags[]; /* -d, and the decimal mark */
#define INPUT_FLAGS input_flags, targeting_flags, reading_flags, dialect_flags

enum content {
    CONTENT_JOBS,
    CONTENT_DECISIONS, /* each job names its machine */
    CONTENT_LOG,       /* decisions that a run will continue, so the last line must be whole */
    CONTENT_HISTORY,   /* jobs of another day, whose machines and markets may be gone */
};

/* What the user said. */
struct input {
    const char *const *files;
    size_t file_count;
    const char *size, *id, *market, *machine; /* the columns chosen, or NULL */
    bool only_for_logs; /* size, id and market are ignored if the input is a stream */
    struct defaults defaults;
    enum date_order date_order;
    struct dialect dialect;
    bool skip_bad, progress, explain;
    const char *speeds; /* or NULL */
    struct sheet sheet;
};

/* Jobs that were too small for the program: one job, or if `job` is NULL a range of swept rows. */
struct skipped {
    const struct job *job;
    const struct sweep *sweep;
    size_t from, to;
    uint64_t number; /* the number of the first of these jobs */
};

/* What the program wants of the reader. Zeroed, it asks for jobs that will not be written out. */
struct purpose {
    enum content content;
    bool decides;   /* the jobs are decided in their order */
    bool echo;      /* the jobs will be written */
    bool eager;     /* with machines from options, start without waiting for a pipe's first line */
    bool head_only; /* no job will be read */
    bool events;    /* it takes the events too, if the run has them; or else they are passed over */
    bool requests;  /* a caller awaits an answer to each line */

    const struct header *fallback; /* the machines if nothing else gives any, or NULL */
    bool machines_optional;
    bool whole_lines; /* a last line with no end is left out */
    bool live;        /* in a stream such a line is left out with a note: it may be half written */

    uint64_t earlier;   /* how many jobs the run had before this input */
    bool doubtful_mark; /* the decimal mark may have shown only in those jobs */

    void (*on_skipped)(void *context, const struct skipped *skipped);
    void *context;
    uint64_t singly_until; /* on_skipped gets the jobs up to this number one by one */
};

static inline bool has_decisions(const struct purpose *purpose)
{
    return purpose->content == CONTENT_DECISIONS || purpose->content == CONTENT_LOG;
}

struct dialect dialect_from(const struct options *options);

/* Also gives the header any targeting that the options ask for. */
struct input input_from(const struct options *options, struct header *header);

/*
 * Once the head of a stream of decisions is read: its jobs are billed by events only if they were
 * decided so, and within the same window, whatever a file of options has come to say since.
 */
void input_keep_stream_events(const struct options *options, struct header *header);

/* The same options, for another file. */
struct input input_for(struct input input, const char *const *file);

/* Adds the machines of --speeds or -M. */
void input_add_machines(const struct input *input, struct header *header);

#endif
