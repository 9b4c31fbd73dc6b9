#include "io/lines.h"

#include "base/memory.h"
#include "base/progress.h"
#include "base/seconds.h"

#include <inttypes.h>
#include <stdlib.h>

/* The bytes to read at a time. The fuzzer sets this small, to put block boundaries everywhere. */
#ifndef LINES_BLOCK
#define LINES_BLOCK (1 << 17)
#endif

void lines_open(struct lines *lines, const char *const *names, size_t count)
{
    *lines = (struct lines){.started_at = seconds_now()};
    lines->reported_at = lines->started_at;
    source_open(&lines->source, names, count);
    lines->place = source_place(&lines->source);
    lines->cursor.room = 2 * LINES_BLOCK + LINES_PADDING;
    lines->cursor.bytes = allocate(lines->cursor.room, 1);
}

void lines_close(struct lines *lines)
{
    source_close(&lines->source);
    free(lines->cursor.bytes);
    lines->cursor.bytes = NULL;
}

/* Once a second, and at the end of each file. */
static void report_progress(struct lines *lines, bool at_end)
{
    const double now = seconds_now();
    if (!at_end && now < lines->reported_at + 1)
        return;
    lines->reported_at = now;

    const uint64_t count = lines->earlier_lines + lines->cursor.passed;
    const double rate = (double)count / (now - lines->started_at + 1e-9);
    const double size = source_size(&lines->source);
    if (size == 0)
        note("%" PRIu64 " lines, %.0f lines/s", count, rate);
    else
        note("%" PRIu64 " lines, %.0f lines/s, %.0f%% of %s", count, rate,
             100 * ((double)lines->source.files[lines->source.current].at / size),
             lines->place.file);
}

/* A short block is the end of a file, or a pipe that waits for its writer. Neither is work. */
static void show_progress(const struct lines *lines, size_t got)
{
    const struct source *const source = &lines->source;
    const double size = source_size(source);

    if (got < LINES_BLOCK / 4) {
        status_wipe();
    } else if (size == 0) {
        progress_count(lines->earlier_lines + lines->cursor.passed, "lines read");
    } else {
        const struct progress_part outer = progress_enter(source->current, source->count);
        progress_report("reading", (double)source->files[source->current].at / size);
        progress_leave(outer);
    }
}

/* Reads another block, and keeps the text from the current line on. False at the file's end. */
static bool refill(struct lines *lines)
{
    struct cursor *const cursor = &lines->cursor;

    lines->refills++;
    if (cursor->start > 0) {
        memmove(cursor->bytes, cursor->bytes + cursor->start, cursor->end - cursor->start);
        cursor->next -= cursor->start;
        cursor->end -= cursor->start;
        cursor->start = 0;
    }
    cursor->bytes =
        grow(cursor->bytes, &cursor->room, cursor->end + LINES_BLOCK + LINES_PADDING, 1);
    const size_t got =
        decode_read(&cursor->decoder, &lines->source, cursor->bytes + cursor->end, LINES_BLOCK);
    cursor->end += got;
    memset(cursor->bytes + cursor->end, 0, LINES_PADDING);
    if (lines->progress)
        report_progress(lines, false);
    else if (!progress_wanted)
        show_progress(lines, got);
    return got > 0;
}

/* Whether another line starts at `next`. Only here is the LF of a CRLF ever waited for. */
static bool has_line(struct lines *lines)
{
    struct cursor *const cursor = &lines->cursor;

    while (cursor->next < cursor->end || refill(lines)) {
        const bool belongs_to_cr = cursor->after_cr && cursor->bytes[cursor->next] == '\n';
        cursor->after_cr = false;
        if (!belongs_to_cr)
            return true;
        cursor->had_lf = true;
        cursor->next++;
    }
    return false;
}

static _Noreturn void too_long(const struct lines *lines)
{
    const struct cursor *const cursor = &lines->cursor;

    if (cursor->passed >= lines->place.line)
        die_at(lines->place, "this record runs on for more than 16 MiB; is a quote left open?");
    if (memchr(cursor->bytes + cursor->start, 0, LINE_LIMIT))
        die_at(lines->place, "this is binary, not text: a line of more than 16 MiB with NUL bytes");
    die_at(lines->place, "this line is longer than 16 MiB; put each record on a line of its own");
}

enum { KEPT_OF_LONG_LINE = 80 }; /* bytes, which is enough to recognize it by */

/* Cuts what has been read of a line that begins at this offset from `start`. */
static void cut_line(struct cursor *cursor, size_t offset)
{
    char *const kept = cursor->bytes + cursor->start + offset + KEPT_OF_LONG_LINE;
    const struct text mark = LITERAL(CUT_MARK);
    const size_t rest = cursor->end - cursor->next;

    memmove(kept + mark.length, cursor->bytes + cursor->next, rest + LINES_PADDING);
    memcpy(kept, mark.at, mark.length);
    cursor->next = (size_t)(kept - cursor->bytes) + mark.length;
    cursor->end = cursor->next + rest;
}

/* Whether the CR at `next` ends a line. Among requests that end in LF, only CRLF does. */
static bool ends_at_cr(struct lines *lines)
{
    struct cursor *const cursor = &lines->cursor;

    return !lines->requests || !cursor->had_lf ||
           (cursor->next + 1 == cursor->end && !refill(lines)) ||
           cursor->bytes[cursor->next + 1] == '\n';
}

/* Moves `next` to the end of one line. */
static void find_line_end(struct lines *lines)
{
    struct cursor *const cursor = &lines->cursor;
    const size_t offset = cursor->next - cursor->start;

    for (bool cut = false;;) {
        cursor->next += strcspn(cursor->bytes + cursor->next, "\r\n");
        if (cut || cursor->next - cursor->start > LINE_LIMIT) {
            if (!lines->cuts_long || cursor->passed == 0 || offset > LINE_LIMIT / 4 * 3)
                too_long(lines);
            cut_line(cursor, offset);
            lines->refills++;
            cut = true;
        }
        const char byte = cursor->bytes[cursor->next];
        if (cursor->next == cursor->end) {
            if (!refill(lines))
                return;
        } else if (byte == '\n' || (byte == '\r' && ends_at_cr(lines))) {
            return;
        } else {
            cursor->next++;
        }
    }
}

/* Moves `next` past one line, and returns the text from `start` to that line's end. */
static struct text take_line(struct lines *lines)
{
    struct cursor *const cursor = &lines->cursor;

    find_line_end(lines);
    const struct text line = {cursor->bytes + cursor->start, cursor->next - cursor->start};
    lines->torn = cursor->next == cursor->end;
    if (!lines->torn && cursor->bytes[cursor->next++] == '\r') {
        cursor->after_cr = cursor->next == cursor->end;
        cursor->next += cursor->bytes[cursor->next] == '\n';
    }
    cursor->had_lf |= !lines->torn && cursor->bytes[cursor->next - 1] == '\n';
    cursor->passed++;
    return line;
}

static struct text without_mark(struct text line)
{
    return text_starts(line, "\xef\xbb\xbf") ? text_from(line, 3) : line;
}

bool lines_next(struct lines *lines, struct text *line)
{
    struct cursor *const cursor = &lines->cursor;

    cursor->start = cursor->next;
    if (!has_line(lines))
        return false;
    cursor->start = cursor->next;
    lines->place.line = cursor->passed + 1;
    *line = without_mark(take_line(lines));
    return true;
}

bool lines_extend(struct lines *lines, struct text *line)
{
    const size_t offset = (size_t)(line->at - lines->cursor.bytes) - lines->cursor.start;
    const bool more = has_line(lines);

    if (more)
        line->length = take_line(lines).length - offset;
    line->at = lines->cursor.bytes + lines->cursor.start + offset;
    return more;
}

void lines_unread(struct lines *lines)
{
    lines->cursor.next = lines->cursor.start;
    lines->cursor.after_cr = false;
    lines->cursor.passed = lines->place.line - 1;
}

struct text lines_retract(struct lines *lines)
{
    lines_unread(lines);
    return without_mark(take_line(lines));
}

#define GLANCE_SECONDS 0.1 /* tuning: how long to wait for a pipe's next line */

/* First waits, for a moment at most, until lines_look can return without blocking. */
bool lines_glance(struct lines *lines, struct text *line, struct text *next)
{
    const struct cursor *const cursor = &lines->cursor;
    const size_t offset = (size_t)(line->at - cursor->bytes) - cursor->start;
    double deadline = 0;
    bool ready = true;

    for (size_t seen = 0; ready && seen < LINE_LIMIT;) {
        struct text rest = text_from(lines_buffered(lines), seen);
        if (seen == 0 && cursor->after_cr && text_starts(rest, "\n"))
            rest = text_from(rest, 1);
        if (text_has(rest, '\n') || text_has(rest, '\r'))
            break;
        seen = lines_buffered(lines).length;
        if (deadline == 0)
            deadline = seconds_now() + GLANCE_SECONDS;
        ready = source_ready(&lines->source, deadline - seconds_now());
        if (ready && !refill(lines))
            break;
    }
    line->at = cursor->bytes + cursor->start + offset;
    return ready && lines_look(lines, line, next);
}

bool lines_look(struct lines *lines, struct text *line, struct text *next)
{
    const size_t length = line->length;

    if (length > LINE_LIMIT / 16 || !lines_extend(lines, line))
        return false;
    *next = text_from(*line, length);
    *next = without_mark(text_from(*next, text_starts(*next, "\r\n") ? 2 : 1));
    return true;
}

bool lines_next_file(struct lines *lines)
{
    struct cursor *const cursor = &lines->cursor;

    if (lines->progress && lines->source.marks == 0)
        report_progress(lines, true);
    if (!source_next_file(&lines->source))
        return false;
    if (lines->source.marks == 0)
        lines->earlier_lines += cursor->passed;
    *cursor = (struct cursor){.bytes = cursor->bytes, .room = cursor->room};
    lines->place = source_place(&lines->source);
    return true;
}

struct mark_in_lines lines_mark(struct lines *lines)
{
    struct mark_in_lines mark = {lines->cursor, source_mark(&lines->source), lines->place};

    mark.cursor.bytes = memcpy(allocate(mark.cursor.room, 1), lines->cursor.bytes, mark.cursor.end);
    return mark;
}

void lines_rewind(struct lines *lines, struct mark_in_lines mark)
{
    free(lines->cursor.bytes);
    lines->cursor = mark.cursor;
    lines->place = mark.place;
    lines->refills++;
    source_rewind(&lines->source, mark.source);
}

struct text lines_buffered(const struct lines *lines)
{
    const struct cursor *const cursor = &lines->cursor;
    return (struct text){cursor->bytes + cursor->next, cursor->end - cursor->next};
}
