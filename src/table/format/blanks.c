/*
 * Words between blanks, counted as awk counts them, or with DELIMITER_NONE one cell a line. Quotes
 * join words only where that leaves the row as wide as its header.
 */
#include "table/format/formats.h"

static void split_line(struct fields *fields, struct text line, const struct syntax *syntax,
                       bool grouped)
{
    fields_start(fields, line);
    for (size_t start, end = 0; (start = past_blanks(line, end)) < line.length;) {
        end = start;
        if (grouped && line.at[start] == '"') {
            const size_t close = closing_quote(line, start + 1, DOUBLED);
            if (close + 1 == line.length || (close < line.length && is_blank(line.at[close + 1])))
                end = close;
            else
                grouped = close < line.length;
        }
        while (end < line.length && !is_blank(line.at[end]))
            end++;
        add_unquoting(fields, syntax, start, end);
    }
}

static void split_blanks(struct fields *fields, struct text line, const struct syntax *syntax,
                         struct lines *more)
{
    (void)more;
    if (syntax->delimiter == DELIMITER_NONE) {
        fields_start(fields, line);
        add_unquoting(fields, syntax, 0, line.length);
        return;
    }
    if (syntax->unquote && syntax->width > 0 && text_has(line, '"')) {
        split_line(fields, line, syntax, true);
        if (fields->count >= syntax->width)
            return;
    }
    split_line(fields, line, syntax, false);
}

const struct format blanks_format = {.name = "words", .split = split_blanks, .append = append_word};
