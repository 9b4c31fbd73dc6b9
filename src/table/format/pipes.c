/* Cells between bars, padded and perhaps bordered, as from SQL shells and in Markdown. */
#include "table/format/formats.h"

static bool has_borders(struct text line, const char *bar)
{
    line = text_trim(line);
    return line.length > strlen(bar) && text_starts(line, bar) && text_ends(line, text_of(bar));
}

/* Markdown writes a bar inside a cell as \|, and psql just as it is, but with no padding. */
static bool is_bar(struct text line, size_t at, const char *bar, bool padded)
{
    const char before = (char)(at > 0 ? line.at[at - 1] : ' ');
    return line.at[at] == *bar && text_starts(text_from(line, at), bar) && before != '\\' &&
           (!padded || before == ' ');
}

/* With `wary`, a bar is text if it is in quotes, or lacks the padding of the header's bars. */
static void split_line(struct fields *fields, struct text line, const struct syntax *syntax,
                       const char *bar, bool bordered, bool wary)
{
    const struct text inner = text_trim(line);
    const size_t step = strlen(bar), first = bordered ? (size_t)(inner.at - line.at) + step : 0;
    const bool padded = wary && (bar[1] || text_contains(syntax->rule, " |"));

    fields_start(fields, line);
    line.length = bordered ? first + inner.length - 2 * step : line.length;
    for (size_t start = first, end; start <= line.length; start = end + step) {
        const size_t open = past_blanks(line, start);
        end = wary && text_starts(text_from(line, open), "\"")
                  ? closing_quote(line, open + 1, DOUBLED)
                  : start;
        while (end < line.length && !is_bar(line, end, bar, padded))
            end++;
        const struct text cell = text_trim((struct text){line.at + start, end - start});
        start = (size_t)(cell.at - line.at);
        add_unquoting(fields, syntax, start, start + cell.length);
    }
}

/* Bars at both ends may be borders, or may follow empty cells. The header's width decides. */
static void split_pipes(struct fields *fields, struct text line, const struct syntax *syntax,
                        struct lines *more)
{
    const char *const bar = bar_of(syntax->rule.length > 0 ? syntax->rule : line);
    const bool bordered = has_borders(line, bar);

    (void)more;
    if (syntax->width > 0) {
        split_line(fields, line, syntax, bar, false, false);
        if (fields->count == syntax->width)
            return;
    }
    split_line(fields, line, syntax, bar, bordered, false);
    if (syntax->width == 0 || fields->count <= syntax->width)
        return;
    split_line(fields, line, syntax, bar, bordered, true);
    if (fields->count != syntax->width)
        split_line(fields, line, syntax, bar, bordered, false);
}

static void append(struct buffer *line, const struct syntax *syntax, struct addition addition)
{
    const struct text value = addition.value;
    const char *const bar = bar_of(syntax->rule);
    const char *const pad = text_has(buffer_text(line), ' ') ? " " : "";
    const bool bordered = has_borders(syntax->rule, bar);

    buffer_add_string(line, pad);
    buffer_add_string(line, bordered ? "" : bar);
    buffer_add_string(line, bordered ? "" : pad);
    append_cell(line, value,
                text_contains(value, bar) || text_has(value, '\\') || text_starts(value, "\""));
    buffer_add_string(line, bordered ? pad : "");
    buffer_add_string(line, bordered ? bar : "");
}

const struct format pipes_format = {.name = "ruled table", .split = split_pipes, .append = append};
