/* Cells between bars, padded and perhaps bordered: the tables of psql, mysql and Markdown. */
#include "table/format/formats.h"

static bool has_borders(struct text line)
{
    line = text_trim(line);
    return line.length > 1 && line.at[0] == '|' && line.at[line.length - 1] == '|';
}

/* Markdown writes a bar inside a cell as \|, and psql just as it is, but with no padding. */
static bool is_bar(struct text line, size_t at, bool padded)
{
    const char before = (char)(at > 0 ? line.at[at - 1] : ' ');
    return line.at[at] == '|' && before != '\\' && (!padded || before == ' ');
}

static size_t next_bar(struct text line, size_t at, bool wary, bool padded)
{
    const size_t open = past_blanks(line, at);

    if (wary && text_starts(text_from(line, open), "\""))
        at = closing_quote(line, open + 1, DOUBLED);
    while (at < line.length && !is_bar(line, at, padded))
        at++;
    return at;
}

static void split_line(struct fields *fields, struct text line, const struct syntax *syntax,
                       bool bordered, bool wary)
{
    const struct text inner = text_trim(line);
    const size_t first = bordered ? (size_t)(inner.at - line.at) + 1 : 0;

    fields_start(fields, line);
    line.length = bordered ? first + inner.length - 2 : line.length;
    for (size_t start = first, end; start <= line.length; start = end + 1) {
        end = next_bar(line, start, wary, wary && text_contains(syntax->rule, " |"));
        const struct text cell = text_trim((struct text){line.at + start, end - start});
        start = (size_t)(cell.at - line.at);
        add_unquoting(fields, syntax, start, start + cell.length);
    }
}

/* Without borders, a row may start and end with an empty cell. The header's width tells. */
static void split_pipes(struct fields *fields, struct text line, const struct syntax *syntax,
                        struct lines *more)
{
    (void)more;
    if (syntax->width > 0) {
        split_line(fields, line, syntax, false, false);
        if (fields->count == syntax->width)
            return;
    }
    split_line(fields, line, syntax, has_borders(line), false);
    if (syntax->width == 0 || fields->count <= syntax->width)
        return;
    split_line(fields, line, syntax, has_borders(line), true);
    if (fields->count != syntax->width)
        split_line(fields, line, syntax, has_borders(line), false);
}

static void append(struct buffer *line, const struct syntax *syntax, struct addition addition)
{
    const struct text value = addition.value;
    const bool padded = text_has(buffer_text(line), ' '), bordered = has_borders(syntax->rule);

    if (!bordered)
        buffer_add_string(line, padded ? " |" : "|");
    buffer_add_string(line, padded ? " " : "");
    append_cell(line, value, text_has_any(value, "|\\") || text_starts(value, "\""));
    if (bordered)
        buffer_add_string(line, padded ? " |" : "|");
}

const struct format pipes_format = {.name = "ruled table", .split = split_pipes, .append = append};
