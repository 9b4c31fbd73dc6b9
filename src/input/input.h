/* The options that say what to read and how, which all programs that read a stream share. */
#ifndef OM_INPUT_INPUT_H
#define OM_INPUT_INPUT_H

#include "input/sheet.h"

extern const struct flag column_flags[]; /* -f, --id, --market */
extern const struct flag input_flags[];  /* machines, dialect, --skip-bad, --explain, --progress */

enum content {
    CONTENT_JOBS,
    CONTENT_DECISIONS, /* each job names its machine */
    CONTENT_LOG,       /* decisions that are to be continued, so the end must be sound */
    CONTENT_HISTORY,   /* jobs of another day, whose machines and markets may be gone */
};

struct input {
    const char *const *files;
    size_t file_count;
    enum content content;
    const char *size, *id, *market; /* the columns chosen, or NULL */
    struct dialect dialect;
    bool skip_bad, progress, explain;

    const char *speeds; /* or NULL */
    struct sheet sheet;
    const struct header *fallback; /* the machines if nothing else gives any, or NULL */
    bool machines_optional;

    bool echo;      /* the text of each size is wanted */
    bool eager;     /* with machines from options, start without waiting for a pipe's first line */
    bool continues; /* earlier jobs may have shown the decimal mark */
};

/* Also gives the header any targeting that the options ask for. */
struct input input_from(const struct options *options, struct header *header);

/* The same options, for another file. */
struct input input_for(struct input input, const char *const *file, enum content content);

/* Adds the machines of --speeds or -M. */
void input_add_machines(const struct input *input, struct header *header);

#endif
