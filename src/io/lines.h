/*
 * The lines of a list of files, read in blocks. A line ends at LF, CRLF, a lone CR or the end of
 * its file, and is handed over as soon as that end is read. It is valid until the next call.
 */
#ifndef OM_IO_LINES_H
#define OM_IO_LINES_H

#include "base/text.h"
#include "io/decode.h"

enum {
    LINE_LIMIT = 16 << 20,
    LINES_PADDING = 128, /* so many bytes past the buffered text may be read, but mean nothing */
};

/* All that a rewind restores. */
struct cursor {
    struct decoder decoder;
    char *bytes;
    size_t room;
    size_t start, next, end; /* the current line, the one after it, and the end of the text */
    bool after_cr;           /* an LF at `next` would belong to the last line end */
    bool had_lf;             /* a line has ended with one */
    uint64_t passed;         /* the lines of this file before `next` */
};

struct mark_in_lines {
    struct cursor cursor;
    struct source_mark source;
    struct place place;
};

struct lines {
    struct source source;
    struct cursor cursor;
    uint64_t refills;   /* each may move the buffered text */
    struct place place; /* of the current line */
    bool torn;          /* the current line ended with its file, not with a line end */

    /* Set this if each line is a request: no quote joins two, and a lone CR cannot end one. */
    bool requests;
    bool cuts_long; /* set it to have a line past the limit cut short; see lines_was_cut */

    bool progress; /* set it to get reports on standard error */
    uint64_t earlier_lines;
    double started_at, reported_at;
};

void lines_open(struct lines *lines, const char *const *names, size_t count);
void lines_close(struct lines *lines);

/* The next line without its end or a byte-order mark. False at the end of each file. */
bool lines_next(struct lines *lines, struct text *line);

/* The start of such a line is kept, and this is put in place of its rest. */
#define CUT_MARK "... (cut, as the line is longer than 16 MiB)"

static inline bool lines_was_cut(const struct lines *lines, struct text line)
{
    return lines->cuts_long && text_ends(line, text_of(CUT_MARK));
}

/* False after the last file. */
bool lines_next_file(struct lines *lines);

/* Joins the next line to the current one, with the line end between. False if there is none. */
bool lines_extend(struct lines *lines, struct text *line);

/* Makes the current line, and any joined to it, the next to be read. */
void lines_unread(struct lines *lines);

/* Gives back the lines that were joined to the current one, and returns that alone. */
struct text lines_retract(struct lines *lines);

/* Joins the next line to `line`, unless that is very long, and returns it in `next`. */
bool lines_look(struct lines *lines, struct text *line, struct text *next);

/* Like lines_look, but gives up on a slow pipe, whose writer may be waiting for our answer. */
bool lines_glance(struct lines *lines, struct text *line, struct text *next);

/* For reading far ahead: see source_mark. The text of the current line is not valid afterwards. */
struct mark_in_lines lines_mark(struct lines *lines);
void lines_rewind(struct lines *lines, struct mark_in_lines mark);

/* What is buffered from the next line on, for callers that find the line ends themselves. */
struct text lines_buffered(const struct lines *lines);

/* Changes a byte of the current line. */
static inline void lines_replace(struct lines *lines, const char *at, char byte)
{
    lines->cursor.bytes[at - lines->cursor.bytes] = byte;
}

/* Passes over `count` buffered lines, up to `next`, which follows an LF. */
static inline void lines_skip(struct lines *lines, const char *next, size_t count)
{
    lines->cursor.next = (size_t)(next - lines->cursor.bytes);
    lines->cursor.passed += count;
}

#endif
