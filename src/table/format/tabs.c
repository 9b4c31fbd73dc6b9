/*
 * Cells between tabs. Most writers of these never quote, so a quote holds a tab or a line end only
 * where that gives the row the width of its header.
 */
#include "table/format/formats.h"

enum { MOST_JOINED = 1000 };

static void split_line(struct fields *fields, struct text line, const struct syntax *syntax,
                       bool grouped)
{
    fields_start(fields, line);
    for (size_t start = 0, end; start <= line.length; start = end + 1) {
        end = start;
        if (grouped && text_starts(text_from(line, start), "\"")) {
            const size_t close = closing_quote(line, start + 1, DOUBLED);
            fields->open_quote |= close == line.length;
            if (close + 1 == line.length || (close < line.length && line.at[close + 1] == '\t'))
                end = close;
            else
                fields->stray_quote = true;
        }
        const char *const tab = memchr(line.at + end, '\t', line.length - end);
        end = tab ? (size_t)(tab - line.at) : line.length;
        add_unquoting(fields, syntax, start, end);
    }
}

static size_t count_cells(struct text line)
{
    size_t count = 0;
    for (; line.at; count++)
        text_cut(&line, '\t');
    return count;
}

/* Two lines that are both as wide as the header are two rows. */
static bool joins_lines(struct fields *fields, struct text line, const struct syntax *syntax,
                        struct lines *more)
{
    const size_t width = count_cells(line);
    struct text next;

    for (int joined = 0; fields->open_quote && joined < MOST_JOINED; joined++) {
        if (!lines_glance(more, &line, &next) ||
            (width >= syntax->width && count_cells(next) >= syntax->width))
            return false;
        if (text_has(next, '"'))
            split_line(fields, line, syntax, true);
    }
    return !fields->stray_quote && fields->count == syntax->width;
}

static void split_tabs(struct fields *fields, struct text line, const struct syntax *syntax,
                       struct lines *more)
{
    if (syntax->unquote && syntax->width > 0 && text_has(line, '"')) {
        split_line(fields, line, syntax, true);
        if (fields->open_quote && more) {
            if (joins_lines(fields, line, syntax, more))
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
