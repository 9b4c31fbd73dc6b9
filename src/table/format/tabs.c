/*
 * Cells between tabs. Most writers of these never quote, so a quote holds a tab or a line end only
 * where that gives the row the width of its header.
 */
#include "table/format/formats.h"

/* Returns how many cells end before any quote that stays open. */
static size_t split_line(struct fields *fields, struct text line, const struct syntax *syntax,
                         bool grouped)
{
    size_t whole = 0;

    fields_start(fields, line);
    for (size_t start = 0, end; start <= line.length; start = end + 1) {
        end = start;
        if (grouped && text_starts(text_from(line, start), "\"")) {
            const size_t close = closing_quote(line, start + 1, DOUBLED);
            fields->open_quote |= close == line.length;
            if (close + 1 == line.length || (close < line.length && line.at[close + 1] == '\t'))
                end = close;
            else
                fields->stray_quote |= !fields->open_quote;
        }
        const char *const tab = memchr(line.at + end, '\t', line.length - end);
        end = tab ? (size_t)(tab - line.at) : line.length;
        add_unquoting(fields, syntax, start, end);
        whole += !fields->open_quote;
    }
    return whole;
}

/* Two lines that are both as wide as the header are two rows. */
static bool joins_lines(struct fields *fields, struct text line, const struct syntax *syntax,
                        struct lines *more)
{
    const size_t width = count_cells(line, '\t');
    struct text next;

    for (int joined = 0; fields->open_quote; joined++) {
        if (joined == MOST_JOINED || fields->stray_quote || !lines_look(more, &line, &next) ||
            (width >= syntax->width && count_cells(next, '\t') >= syntax->width) ||
            (text_has(next, '"') && split_line(fields, line, syntax, true) > syntax->width))
            return false;
    }
    return !fields->stray_quote && fields->count == syntax->width;
}

static void split_tabs(struct fields *fields, struct text line, const struct syntax *syntax,
                       struct lines *more)
{
    if (syntax->unquote && syntax->width > 0 && text_has(line, '"')) {
        split_line(fields, line, syntax, true);
        if (fields->open_quote && more && !more->requests) {
            source_await(&more->source, AWAITED_QUOTE);
            const bool joined = joins_lines(fields, line, syntax, more);
            source_await(&more->source, NULL);
            if (joined)
                return;
            line = lines_retract(more);
        } else if (fields->count >= syntax->width) {
            return;
        }
    }
    split_line(fields, line, syntax, false);
}

static void append(struct buffer *line, const struct syntax *syntax, struct addition addition)
{
    buffer_add_byte(line, '\t');
    append_cell(line, addition.value, syntax->unquote && text_starts(addition.value, "\""));
}

const struct format tabs_format = {.name = "TSV", .split = split_tabs, .append = append};
