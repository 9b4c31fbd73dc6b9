#include "table/detect/nonrows.h"

#include "number/number.h"

/* An odd quote opens a cell that goes on in the next line. */
bool holds_nothing(struct text line)
{
    bool open = false;

    for (size_t i = 0; i < line.length; i++) {
        const char byte = line.at[i];
        if (!is_blank(byte) && byte != ',' && byte != ';' && byte != '"')
            return false;
        open ^= byte == '"';
    }
    return !open;
}

static bool is_prose(struct text comment)
{
    return text_starts(comment, "# ");
}

bool is_row_despite_hash(const struct layout *layout, const struct request *request, size_t column,
                         struct text line, struct fields *scratch)
{
    const size_t width = layout->syntax.width;

    if (layout->heading != HEADING_LINE || width < 2)
        return false;
    split(scratch, line, &layout->syntax, NULL);
    const enum fit fit = fit_of(scratch, column);
    if (layout->syntax.format == &aligned_format) /* where any line has the table's width */
        return fit == FIT_NUMBER;
    if (is_prose(line))
        return scratch->open_quote || (scratch->count == width && fit != FIT_TEXT);
    return scratch->open_quote || scratch->count == width ||
           (request->short_rows && scratch->count < width && fit == FIT_NUMBER);
}

bool is_shaped_like_row(const struct layout *layout, struct text line, struct fields *scratch)
{
    const struct syntax *const syntax = &layout->syntax;

    if (layout->stream || layout->heading == HEADING_FIELDS ||
        (is_prose(line) && syntax->format == &blanks_format))
        return false;
    split(scratch, text_from(line, starts_comment(line)), syntax, NULL);
    if (syntax->format->keyed)
        return !scratch->fault && fit_of(scratch, scratch->found[0]) == FIT_NUMBER;
    const bool cut_short = starts_comment(line) && !is_prose(line) &&
                           scratch->count < syntax->width && layout->heading == HEADING_LINE;
    return (scratch->count == syntax->width || cut_short) &&
           fit_of(scratch, layout->columns[0]) == FIT_NUMBER;
}

bool is_rule(struct text line)
{
    if (text_starts(line, "```"))
        return true;
    for (size_t i = 0; i < line.length; i++)
        if (!text_has(text_of("-=+|:,; \t"), line.at[i]))
            return false;
    return text_contains(line, "---") || text_contains(line, "===") ||
           (text_has_any(line, "|+") && text_has(line, '-') && !text_has_any(line, ",;"));
}

bool is_remark(struct text line, size_t column, struct fields *scratch)
{
    split_by(scratch, line, ',', false);
    if (fit_of(scratch, column) >= FIT_MISSING)
        return false;
    if (text_starts(line, "; "))
        return !text_has_any(text_from(line, 1), ";\t") &&
               cell_kind(text_from(line, 1)) == CELL_TEXT;
    return (text_starts(line, "% ") || text_starts(line, "%%")) && !text_has_any(line, ",;\t");
}

bool is_row_count(struct text line)
{
    uint64_t count;

    line = text_from(line, text_starts(line, "("));
    return count_parse(text_word(&line), &count) && text_starts(line, " row") &&
           !text_has(line, '|');
}

size_t fields_directive(struct text line)
{
    struct text rest = line;
    const struct text word = text_word(&rest);

    if (text_equal_folded(word, text_of("#fields:")) ||
        (text_is(word, "#fields") && text_starts(rest, "\t")))
        return past_blanks(line, word.length);
    return 0;
}

bool shares_names(const struct fields *a, const struct fields *b)
{
    if (a->count > b->count)
        return shares_names(b, a);
    for (size_t i = 0; i < a->count; i++)
        if (!text_alike(fields_raw(a, i), fields_raw(b, i)) &&
            (b->count > 1000 || find_column(b, fields_raw(a, i), 0) == NO_COLUMN))
            return false;
    return true;
}
