#include "table/detect/text_rows.h"

/* Whether a line has only words, with a number below one of them. Its first cell may be absent. */
static bool heads_numbers(const struct fields *fields, const struct fields *below)
{
    bool words = true, above_number = false;

    for (size_t i = 0; i < fields->count; i++) {
        words &= fit_of(fields, i) != FIT_NUMBER;
        above_number |= fit_of(fields, i) == FIT_TEXT &&
                        fit_of(below, i + (below->count == fields->count + 1)) >= FIT_MISSING;
    }
    return words && above_number;
}

/* The one comma of "a b 1,5" is a decimal mark. */
static char delimiter_of(struct fields *fields, struct text line, struct dialect dialect)
{
    const char delimiter = delimiter_by_count(fields, line, dialect);

    if (delimiter != ',' || fields->count > 2 || dialect.delimiter)
        return delimiter;
    split_by(fields, line, DELIMITER_BLANKS, true);
    return fields->count == 3 && fit_of(fields, 2) == FIT_NUMBER &&
                   text_has(fields_raw(fields, 2), ',')
               ? DELIMITER_BLANKS
               : ',';
}

/* The next line that is neither blank nor plainly a comment, or an empty one. May move `line`. */
static struct text look_below(struct lines *lines, struct text *line)
{
    for (struct text next; lines_look(lines, line, &next);)
        if (text_trim(next).length > 0 && !text_starts(next, "# ") && !is_percent_comment(next))
            return next;
    return text_of("");
}

bool take_text_line(struct search *search, struct text *line)
{
    struct fields *const fields = &search->fields, below = {0};
    const struct dialect dialect = search->request->dialect;
    const size_t length = line->length;
    const struct text next = look_below(search->lines, line);
    const struct text own = {line->at, length};
    const char delimiter = delimiter_of(fields, own, dialect),
               later = delimiter_of(&below, next, dialect);
    split_by(&below, next, later, true);
    const bool ruled = is_rule(next), parted = later != delimiter && below.count > 1;

    split_by(fields, own, delimiter, true);
    split_by(&below, next, delimiter, true);
    const bool header = dialect.first_row == FIRST_ROW_HEADER ||
                        (next.length > 0 && heads_numbers(fields, &below)) ||
                        search->request->is_header(fields, &below);
    const bool padded =
        fields->count > 1 && fit_of(fields, 0) == FIT_TEXT &&
        (fit_of(&below, 1) != FIT_NUMBER || dialect.first_row == FIRST_ROW_HEADER) &&
        text_ends(text_trim(own),
                  (struct text){(char[]){delimiter, delimiter}, fields->count > 2 ? 2 : 1}) &&
        fit_of(fields, 1) == FIT_MISSING;
    const bool title = padded || (fields->count < 2 && search->request->count > 1) ||
                       (delimiter == DELIMITER_BLANKS && parted && below.count < 2 &&
                        fit_of(fields, 0) == FIT_TEXT);

    fields_free(&below);
    *line = lines_retract(search->lines);
    if (dialect.first_row == FIRST_ROW_DATA)
        return settle_headless(search, line, delimiter);
    if (ruled)
        return propose_header(search, *line,
                              (char)(text_has(*line, '|') ? DELIMITER_BLANKS : delimiter));
    if (title)
        return pass_title(search, *line, TITLE_TEXT);
    return header ? propose_header(search, *line, delimiter)
                  : settle_headless(search, line, delimiter);
}
