/*
 * Standard output, through one buffer. Only whole lines are written and every write is checked.
 * A closed pipe ends the program silently, as SIGPIPE does, even if that signal is ignored.
 */
#ifndef OM_IO_OUTPUT_H
#define OM_IO_OUTPUT_H

#include "base/compiler.h"
#include "base/text.h"

extern struct output {
    char *at; /* the free part of the buffer, and its length: */
    size_t left;
    char separator; /* of fields; at first a tab */
} output;

/* False, with errno set, unless all of the text was written. */
bool write_all(int fd, struct text text);

/* If `fd` is a pipe, asks for room for several blocks, so that both ends can work at once. */
void pipe_widen(int fd);

/*
 * From here on, a failing program still writes the lines it has finished. A standard descriptor
 * that is closed stays unusable, but no file can take its number.
 */
void out_open(void);

/* A failure also writes a last line of this mark and the message, unless to a terminal. */
void out_mark_failure(const char *mark);

/* Calls `earlier` before each write. If it returns a message, the program fails with that. */
void out_write_after(const char *(*earlier)(void *context), void *context);

/* Whether standard output is the regular file of this name. */
bool out_is_file(const char *name);

void out_flush(void);
void out_close(void);

/* For tight loops: write up to `most` bytes at out_reserve(most), and hand back their end. */
void out_make_room(size_t most);

static inline char *out_reserve(size_t most)
{
    if (most > output.left)
        out_make_room(most);
    return output.at;
}

static inline void out_commit(char *end)
{
    output.left -= (size_t)(end - output.at);
    output.at = end;
}

/* As out_commit, with the separator after the field. */
static inline void out_field_end(char *end)
{
    *end = output.separator;
    out_commit(end + 1);
}

/* Text as it is. */
void out_raw_text(struct text text);

/* As printf, up to 8 KiB. */
void out_format(const char *format, ...) PRINTF_LIKE(1);

/* Each of these adds a field and a separator; out_end_line makes the last one a newline. */
void out_text(struct text text);
void out_string(const char *string);
void out_count(uint64_t count);
void out_value(double value); /* a computed value: 15 digits */
void out_exact(double value); /* a given value: it must read back the same */
void out_ratio(double ratio); /* 6 decimals, or - for NAN */

static inline void out_end_line(void)
{
    output.at[-1] = '\n';
}

#endif
