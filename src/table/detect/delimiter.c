#include "table/detect/delimiter.h"

enum { MOST_CANDIDATES = 8 };

struct syntax syntax_for(char delimiter, bool unquote)
{
    struct syntax syntax = {.format = &csv_format, .delimiter = delimiter, .unquote = unquote};

    if (delimiter == '\t')
        syntax.format = &tabs_format;
    else if (delimiter == DELIMITER_BARS)
        syntax.format = &pipes_format;
    else if (delimiter == DELIMITER_BLANKS || delimiter == DELIMITER_NONE)
        syntax.format = &blanks_format;
    return syntax;
}

void split_by(struct fields *fields, struct text line, char delimiter, bool unquote)
{
    const struct syntax syntax = syntax_for(delimiter, unquote);
    split(fields, line, &syntax, NULL);
}

enum fit fit_of(const struct fields *fields, size_t column)
{
    if (column >= fields->count)
        return FIT_ABSENT;
    struct buffer scratch = {0};
    const enum cell_kind kind = cell_kind(fields->spans[column].quoting == ESCAPED
                                              ? fields_text(fields, column, false, &scratch)
                                              : fields_raw(fields, column));
    buffer_free(&scratch);
    if (cell_is_number(kind))
        return FIT_NUMBER;
    if (kind == CELL_MISSING)
        return FIT_MISSING;
    return kind == CELL_TEXT ? FIT_TEXT : FIT_MALFORMED;
}

/* Fills `list` with the delimiters of `order` that are worth trying on this line, ending with 0. */
static const char *candidates(struct text line, struct dialect dialect, const char *order,
                              char *list)
{
    char *next = list;

    if (dialect.delimiter && (!dialect.advisory || text_has(line, dialect.delimiter)))
        *next++ = dialect.delimiter;
    for (; *order && (!dialect.delimiter || dialect.advisory); order++)
        if (*order == DELIMITER_NONE || *order == DELIMITER_BLANKS ||
            (*order == DELIMITER_BARS ? text_contains(line, bar_of(line)) : text_has(line, *order)))
            *next++ = *order;
    *next = '\0';
    return list;
}

char delimiter_by_name(struct fields *fields, struct text line, struct dialect dialect,
                       struct text name)
{
    static const char order[] = {'\t', ';', ',', DELIMITER_BARS, DELIMITER_NONE, DELIMITER_BLANKS,
                                 0};
    char list[MOST_CANDIDATES];
    const char *delimiter = candidates(line, dialect, order, list);

    for (; *delimiter; delimiter++) {
        /* In "id,max size" the blank is part of a name, and no column is called size. */
        if (*delimiter == DELIMITER_BLANKS && (*list == ',' || *list == ';'))
            continue;
        split_by(fields, line, *delimiter, true);
        if (find_column(fields, name, 0) != NO_COLUMN)
            break;
    }
    return *delimiter;
}

/* Bars are tried last, so that columns are numbered as in awk, where a lone bar is a word. */
static const char usual_order[] = {'\t',           ';', ',', DELIMITER_NONE, DELIMITER_BLANKS,
                                   DELIMITER_BARS, 0};

char delimiter_by_count(struct fields *fields, struct text line, struct dialect dialect)
{
    char list[MOST_CANDIDATES];
    char best = *candidates(line, dialect, usual_order, list);
    size_t most = 0;

    for (const char *delimiter = list; *delimiter && best != '\t'; delimiter++) {
        const bool last_resort = *delimiter == DELIMITER_BLANKS || *delimiter == DELIMITER_BARS;
        split_by(fields, line, *delimiter, true);
        if (fields->count > most && (!last_resort || most <= 1)) {
            best = *delimiter;
            most = fields->count;
        }
    }
    split_by(fields, line, best, true);
    return best;
}

/* Splits the line, and returns the column to look at. */
static size_t split_for(struct fields *fields, struct text line, char delimiter, size_t column,
                        bool or_only)
{
    split_by(fields, line, delimiter, delimiter == DELIMITER_NONE);
    return or_only && fields->count == 1 ? 0 : column;
}

/* Whether the line is one number in quotes, or with a sign after a blank: "5", 12 % or 1,20 €. */
static bool is_one_cell(struct text line)
{
    line = text_trim(line);
    const char last = line.at[line.length - 1];
    return text_starts(line, "\"") || (text_has(line, ' ') && !is_digit(last) && !is_letter(last));
}

/* Whether the delimiter is ruled out for this line, even if it fits better than the best so far. */
static bool is_hopeless(char delimiter, enum fit fit, struct text line, struct reading best)
{
    if (delimiter == DELIMITER_NONE)
        return fit != FIT_NUMBER || !is_one_cell(line);
    if (delimiter == DELIMITER_BARS)
        return fit != FIT_NUMBER && best.fit != FIT_ABSENT;
    /* Words in a header with tabs, such as "Top 10 share", are not columns. */
    return delimiter == DELIMITER_BLANKS && best.delimiter == '\t' && best.fit == FIT_TEXT;
}

struct reading delimiter_by_column(struct fields *fields, struct text line, struct dialect dialect,
                                   size_t column, bool or_only)
{
    char list[MOST_CANDIDATES];
    struct reading best = {*candidates(line, dialect, usual_order, list), FIT_ABSENT, false};
    struct text best_cell = {0};
    bool stray_quote = false;

    for (const char *delimiter = list; *delimiter; delimiter++) {
        const size_t at = split_for(fields, line, *delimiter, column, or_only);
        const struct text cell = text_trim(fields_raw(fields, at));
        const enum fit fit = fit_of(fields, at);

        if (is_hopeless(*delimiter, fit, line, best))
            continue;
        bool better = fit > best.fit;
        /* Both commas and blanks find a number, as in "1,5 2". Decide, or mark it as disputed. */
        if (fit == FIT_NUMBER && best.fit == FIT_NUMBER && best.delimiter == ',' &&
            dialect.delimiter != ',' && *delimiter != DELIMITER_BARS &&
            !text_equal(cell, best_cell) && !is_letter(cell.at[cell.length - 1])) {
            struct notation notation = {
                .mark = dialect.mark, .preferred = MARK_POINT, .threes_only = true};
            double value;
            const bool reads = cell_is_number(cell_read(&notation, cell, &value));
            better = stray_quote || (dialect.mark == MARK_COMMA && text_has(cell, ','));
            best.disputed = !better && reads;
        }
        if (better) {
            best = (struct reading){*delimiter, fit, false};
            best_cell = cell;
            stray_quote = fields->stray_quote;
        }
    }
    split_for(fields, line, best.delimiter, column, or_only);
    return best;
}
