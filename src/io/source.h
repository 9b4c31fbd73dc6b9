/*
 * The bytes of a list of files, one file after the other. Output is flushed before any call that
 * may block, and that is also when a deferred signal ends the program.
 */
#ifndef OM_IO_SOURCE_H
#define OM_IO_SOURCE_H

#include "base/error.h"

#include <sys/types.h>

/* The offsets are into a regular file itself, or else into the spool, a temporary copy. */
struct file {
    const char *name; /* as messages give it */
    int fd;           /* -1 unless open */
    bool standard_input, regular, ended;
    off_t start, at;
    off_t end; /* the most that it has been seen to hold */
};

struct source {
    struct file *files;
    size_t count, current;

    unsigned marks; /* that have yet to be rewound */
    int spool;      /* -1 until needed */
    off_t spooled;

    const char *awaited; /* until it has been announced */
    double awaited_since;
};

struct source_mark {
    size_t file;
    off_t at;
};

/* No names, or the name -, mean standard input. Files are opened as they are reached. */
void source_open(struct source *source, const char *const *names, size_t count);
void source_close(struct source *source);

static inline struct place source_place(const struct source *source)
{
    return (struct place){source->files[source->current].name, 0};
}

/* Refuses an input that is also the output `fd`, called `what`, as reading it would never end. */
void source_refuse_output(const struct source *source, int fd, const char *what);

/* Returns 0 at the end of the current file. */
size_t source_read(struct source *source, char *bytes, size_t room);

/* Whether source_read would return at once, now or within so many seconds. */
bool source_ready(struct source *source, double seconds);

/* Whether reading the current file can never block. */
bool source_is_regular(const struct source *source);

/* The size of all the files, which is infinite if any is a pipe. */
double source_bytes(const struct source *source);

/* False after the last file. */
bool source_next_file(struct source *source);

/* The bytes of the current file, or 0 if it is a pipe. */
double source_size(const struct source *source);

/* What is read after a mark is read again after its rewind; pipes go to a temporary file. */
struct source_mark source_mark(struct source *source);
void source_rewind(struct source *source, struct source_mark mark);

/* Names what the caller waits for, to be noted if the wait grows long. NULL ends the wait. */
void source_await(struct source *source, const char *awaited);

#endif
