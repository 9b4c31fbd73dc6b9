#include "table/detect.h"

enum { MOST_CANDIDATES = 7 };

/* The delimiters worth trying on this line, the most telling first, ending with 0. */
static const char *candidates(struct text line, struct dialect dialect, char *list)
{
    char *next = list;

    if (dialect.delimiter && (!dialect.advisory || text_has(line, dialect.delimiter)))
        *next++ = dialect.delimiter;
    if (!dialect.delimiter || dialect.advisory) {
        for (const char *delimiter = "\t;,"; *delimiter; delimiter++)
            if (text_has(line, *delimiter))
                *next++ = *delimiter;
        *next++ = DELIMITER_NONE;
        *next++ = DELIMITER_BLANKS;
    }
    *next = '\0';
    return list;
}

size_t find_column(const struct fields *fields, struct text name)
{
    for (size_t i = 0; i < fields->count; i++)
        if (text_alike(text_trim(fields_raw(fields, i)), text_trim(name)))
            return i;
    return NO_COLUMN;
}

char detect_by_name(struct fields *fields, struct text line, struct dialect dialect,
                    struct text name)
{
    char list[MOST_CANDIDATES];
    const char *delimiter = candidates(line, dialect, list);

    fields->unquote = true;
    for (; *delimiter; delimiter++) {
        /* In "id,max size" the blank is part of a name, and no column is called size. */
        if (*delimiter == DELIMITER_BLANKS && (*list == ',' || *list == ';'))
            continue;
        fields_split(fields, line, *delimiter, NULL);
        if (find_column(fields, name) != NO_COLUMN)
            break;
    }
    return *delimiter;
}

char detect_by_count(struct fields *fields, struct text line, struct dialect dialect)
{
    char list[MOST_CANDIDATES];
    char best = *candidates(line, dialect, list);
    size_t most = 0;

    for (const char *delimiter = list; *delimiter && best != '\t'; delimiter++) {
        fields_split(fields, line, *delimiter, NULL);
        if (fields->count > most && (*delimiter != DELIMITER_BLANKS || most <= 1)) {
            best = *delimiter;
            most = fields->count;
        }
    }
    fields_split(fields, line, best, NULL);
    return best;
}

enum fit fit_of(const struct fields *fields, size_t column)
{
    if (column >= fields->count)
        return FIT_ABSENT;
    const enum cell_kind kind = cell_kind(fields_raw(fields, column));
    if (cell_is_number(kind))
        return FIT_NUMBER;
    if (kind == CELL_MISSING)
        return FIT_MISSING;
    return kind == CELL_TEXT ? FIT_TEXT : FIT_MALFORMED;
}

/* Splits the line, and returns the column to look at. */
static size_t split_for(struct fields *fields, struct text line, char delimiter, size_t column,
                        bool or_only)
{
    fields->unquote = delimiter == DELIMITER_NONE;
    fields_split(fields, line, delimiter, NULL);
    return or_only && fields->count == 1 ? 0 : column;
}

/* Whether the line is one number in quotes, or with a unit after a blank: "5", 12 % or 1,20 €. */
static bool is_one_cell(struct text line)
{
    line = text_trim(line);
    return text_starts(line, "\"") || (text_has(line, ' ') && !is_digit(line.at[line.length - 1]));
}

struct reading detect_by_column(struct fields *fields, struct text line, struct dialect dialect,
                                size_t column, bool or_only)
{
    char list[MOST_CANDIDATES];
    struct reading best = {*candidates(line, dialect, list), FIT_ABSENT, false};
    struct text best_cell = {0};
    bool stray_quote = false;

    for (const char *delimiter = list; *delimiter; delimiter++) {
        const size_t at = split_for(fields, line, *delimiter, column, or_only);
        const struct text cell = text_trim(fields_raw(fields, at));
        const enum fit fit = fit_of(fields, at);

        if (*delimiter == DELIMITER_NONE && (fit != FIT_NUMBER || !is_one_cell(line)))
            continue;
        /* Words in a header with tabs, such as "Top 10 share", are not columns. */
        if (*delimiter == DELIMITER_BLANKS && best.delimiter == '\t' && best.fit == FIT_TEXT)
            continue;

        bool better = fit > best.fit;
        if (fit == FIT_NUMBER && best.fit == FIT_NUMBER && best.delimiter == ',' &&
            dialect.delimiter != ',' && !text_equal(cell, best_cell)) {
            better = stray_quote || (dialect.mark == MARK_COMMA && text_has(cell, ','));
            struct notation notation = {.mark = dialect.mark, .preferred = MARK_POINT};
            double value;
            best.disputed = !better && cell_is_number(cell_read(&notation, cell, &value));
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
