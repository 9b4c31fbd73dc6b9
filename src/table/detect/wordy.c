#include "table/detect/wordy.h"

#include "number/number.h"

#define USUAL_HEADINGS                                                                             \
    "job,machine,source,target,src,dst,from,to,left,right,node1,node2,user,item,worker,task"

/* A data frame's own header: no name for its index, and then 0, 1, 2 or 1, 2, 3. */
static bool counts_columns(const struct fields *fields)
{
    uint64_t first = 0, number;

    for (size_t i = 1; i < fields->count; i++) {
        if (!count_parse(fields_raw(fields, i), &number) ||
            (i == 1 ? number > 1 : number != first + i - 1))
            return false;
        first = i == 1 ? number : first;
    }
    return fields->count > 2 && fields_raw(fields, 0).length == 0;
}

/* A header has the usual names, or only words with a number below. Its first cell may be absent. */
static bool is_header(const struct fields *fields, const struct fields *below)
{
    bool words = true, above_number = false;
    size_t usual = 0;

    for (size_t i = 0; i < fields->count; i++) {
        words &= fit_of(fields, i) != FIT_NUMBER;
        above_number |= fit_of(fields, i) == FIT_TEXT &&
                        fit_of(below, i + (below->count == fields->count + 1)) >= FIT_MISSING;
        usual += i < 2 && text_among(text_trim(fields_raw(fields, i)), USUAL_HEADINGS);
    }
    return (words && above_number) || usual == 2 || counts_columns(fields);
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

bool take_wordy_line(struct search *search, struct text *line)
{
    struct fields *const fields = &search->fields, below = {0};
    const struct dialect dialect = search->request->dialect;
    const size_t length = line->length;
    struct text next;

    if (!lines_look(search->lines, line, &next))
        next = text_of("");
    const struct text own = {line->at, length};
    const char delimiter = delimiter_of(fields, own, dialect),
               later = delimiter_of(&below, next, dialect);
    split_by(&below, next, later, true);
    const bool ruled = next.length > 0 && is_rule(next),
               parted = later != delimiter && below.count > 1;

    split_by(fields, own, delimiter, true);
    split_by(&below, next, delimiter, true);
    const bool header = is_header(fields, &below);
    const bool padded =
        fields->count > 1 && fit_of(fields, 0) == FIT_TEXT && fit_of(&below, 1) != FIT_NUMBER &&
        text_ends(text_trim(own),
                  (struct text){(char[]){delimiter, delimiter}, fields->count > 2 ? 2 : 1}) &&
        fit_of(fields, 1) == FIT_MISSING;
    const bool title = padded || (fields->count < 2 && search->request->count > 1) ||
                       (delimiter == DELIMITER_BLANKS && parted && below.count < 2 &&
                        fit_of(fields, 0) == FIT_TEXT);

    fields_free(&below);
    *line = lines_retract(search->lines);
    if (ruled)
        return propose_header(search, *line,
                              (char)(text_has(*line, '|') ? DELIMITER_BLANKS : delimiter));
    if (title)
        return pass_title(search, *line, TITLE_TEXT);
    return header ? propose_header(search, *line, delimiter)
                  : settle_headless(search, line, delimiter);
}
