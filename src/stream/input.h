/* The options that say what to read and how, which all programs that read a stream share. */
#ifndef OM_STREAM_INPUT_H
#define OM_STREAM_INPUT_H

#include "io/options.h"
#include "stream/roster.h"

extern const struct flag column_flags[]; /* -f, --id, --market */
extern const struct flag input_flags[];  /* machines, dialect, --skip-bad, --progress */

enum content {
    CONTENT_JOBS,
    CONTENT_DECISIONS, /* each job names its machine */
    CONTENT_LOG,       /* decisions that are to be continued, so the end must be sound */
};

struct input {
    const char *const *files;
    size_t file_count;
    enum content content;
    const char *size, *id, *market; /* the columns chosen, or NULL */
    struct dialect dialect;
    bool skip_bad, progress;
};

/* Also puts into the roster any machines that the options give. */
struct input input_from(const struct options *options, struct roster *roster);

#endif
