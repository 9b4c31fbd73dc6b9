/*
 * The bytes of a list of files, one file after the other. Output is flushed before any call that
 * may block, and that is also when a deferred signal ends the program.
 */
#ifndef OM_IO_SOURCE_H
#define OM_IO_SOURCE_H

#include <stdbool.h>
#include <stdint.h>
#include <sys/types.h>

struct file {
    const char *name; /* as messages give it */
    int fd;           /* -1 unless open */
    bool standard_input, regular, ended;
    off_t size;       /* of a regular file */
    off_t replay_at;  /* where a rewind takes a regular file */
    uint64_t spooled; /* bytes of any other that wait in the spool */
};

struct source {
    struct file *files;
    size_t count, current;

    /* Between source_mark and source_rewind: */
    bool marked;
    size_t marked_file;
    const char *awaited; /* until it has been announced */
    double marked_at;
    int spool; /* -1 until needed */
};

/* No names, or the name -, mean standard input. Files are opened as they are reached. */
void source_open(struct source *source, const char *const *names, size_t count);
void source_close(struct source *source);

/* Returns 0 at the end of the current file. */
size_t source_read(struct source *source, char *bytes, size_t room);

/* False after the last file. */
bool source_next_file(struct source *source);

/* How much of the current file is read, from 0 to 1, or a negative number if it is a pipe. */
double source_fraction(const struct source *source);

/*
 * What is read after the mark is read again after the rewind; pipes go to a temporary file for
 * that. If the rewind is slow to come, a note says that the program waits for `awaited`.
 */
void source_mark(struct source *source, const char *awaited);
void source_rewind(struct source *source);

/* Seconds since some fixed moment. */
double seconds_now(void);

#endif
