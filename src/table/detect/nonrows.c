#include "table/detect/nonrows.h"

#include "number/number.h"

#include <stdlib.h>

enum { KEPT_BYTES = 4096 }; /* titles are cut to this, once they total LINE_LIMIT bytes */

void titles_add(struct titles *titles, struct text line, struct place place, enum title_kind kind)
{
    if (kind == TITLE_COMMENT && titles->count >= TITLE_LIMIT)
        return;
    if (titles->arena.taken > LINE_LIMIT && line.length > KEPT_BYTES)
        line.length = KEPT_BYTES;
    titles->list = grow(titles->list, &titles->room, titles->count + 1, sizeof *titles->list);
    titles->list[titles->count++] = (struct title){arena_copy(&titles->arena, line), place, kind};
    titles->texts += kind != TITLE_COMMENT;
}

const struct title *titles_last(const struct titles *titles)
{
    for (size_t i = titles->count; i-- > 0;)
        if (titles->list[i].kind != TITLE_COMMENT)
            return &titles->list[i];
    return NULL;
}

void refuse_json_document(struct place place, bool array)
{
    die_at(place, "this is one JSON %s, and om reads one object a line; pipe it through: jq -c %s",
           array ? "array" : "document", array ? "'.[]'" : ". (or '.KEY[]' for a list inside it)");
}

void titles_free(struct titles *titles)
{
    free(titles->list);
    arena_free(&titles->arena);
    *titles = (struct titles){0};
}

/* A line with an odd number of quotes is not empty: it opens a cell that goes on in the next. */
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

/* Whether the line has only box-drawing characters, and not just vertical ones. */
static bool is_drawn(struct text line)
{
    bool across = false;

    for (line = text_trim(line); line.length > 0;) {
        const uint32_t code = text_character(&line);
        if (code >> 7 != 0x2500 >> 7)
            return false;
        across |= code != 0x2502;
    }
    return across;
}

bool is_rule(struct text line)
{
    if (text_starts(line, "```") || is_drawn(line))
        return true;
    for (size_t i = 0; i < line.length; i++)
        if (!text_has(text_of("-=+|:,; \t"), line.at[i]))
            return false;
    return text_contains(line, "---") || text_contains(line, "===") ||
           (text_has_any(line, "|+") && text_has(line, '-') && !text_has_any(line, ",;"));
}

bool is_percent_comment(struct text line)
{
    return text_starts(line, "% ") || text_starts(line, "%%") || text_is(line, "%");
}

bool is_remark(struct text line, size_t column, struct fields *scratch)
{
    split_by(scratch, line, ',', false);
    if (fit_of(scratch, column) >= FIT_MISSING)
        return false;
    if (text_starts(line, "; "))
        return !text_has_any(text_from(line, 1), ";\t") &&
               cell_kind(text_from(line, 1)) == CELL_TEXT;
    return is_percent_comment(line) && !text_has_any(line, ",;\t");
}

/* What psql, mysql and DuckDB print under a result: (2 rows), 2 rows in set. */
static bool is_row_count(struct text line)
{
    uint64_t count;

    if (text_starts(line, "│") && text_ends(text_trim(text_from(line, strlen("│"))), text_of("│")))
        line = (struct text){line.at + strlen("│"), text_trim(line).length - 2 * strlen("│")};
    line = text_from(line, text_starts(line, "("));
    return count_parse(text_word(&line), &count) && text_starts(line, " row") &&
           !text_contains(line, bar_of(line));
}

/* The first column proves nothing, as a count starts with a number. Nor do cells between blanks. */
bool is_frame(const struct layout *layout, struct text line, struct fields *scratch)
{
    const struct format *const format = layout->syntax.format;

    if (!is_rule(line) && !is_row_count(line))
        return false;
    if (layout->columns[0] == 0 || format == &blanks_format || format->keyed)
        return true;
    split(scratch, line, &layout->syntax, NULL);
    return fit_of(scratch, layout->columns[0]) != FIT_NUMBER;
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

enum { MOST_REORDERED = 1000 }; /* wider headers must agree in order, as the search is quadratic */

bool shares_names(const struct fields *a, const struct fields *b)
{
    if (a->count > b->count)
        return shares_names(b, a);
    for (size_t i = 0; i < a->count; i++)
        if (!text_alike(fields_raw(a, i), fields_raw(b, i)) &&
            (b->count > MOST_REORDERED || find_column(b, fields_raw(a, i), 0) == NO_COLUMN))
            return false;
    return true;
}
