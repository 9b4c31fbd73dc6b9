/*
 * Columns that a line of dashes marks out, as sacct and sqlite print them. Cells may be empty or
 * hold blanks. A row that runs over the gaps is read as words.
 */
#include "table/format/formats.h"

/* Takes so many characters, or all that there are. */
static struct text take_characters(struct text *rest, size_t count)
{
    const char *const at = rest->at;

    while (count-- > 0 && rest->length > 0)
        text_character(rest);
    return text_between(at, rest->at);
}

static void split_aligned(struct fields *fields, struct text line, const struct syntax *syntax,
                          struct lines *more)
{
    struct text rule = syntax->rule, rest = line;

    fields_start(fields, line);
    for (const char *passed = rule.at; text_trim(rule).length > 0; passed = rule.at) {
        const struct text dashes = text_word(&rule);
        if (text_trim(take_characters(&rest, (size_t)(dashes.at - passed))).length > 0) {
            blanks_format.split(fields, line, syntax, more);
            return;
        }
        const bool last = text_trim(rule).length == 0;
        const struct text cell = text_trim(take_characters(&rest, last ? SIZE_MAX : dashes.length));
        const size_t start = (size_t)(cell.at - line.at);
        add_unquoting(fields, syntax, start, start + cell.length);
    }
}

const struct format aligned_format = {
    .name = "aligned table", .split = split_aligned, .append = append_word};
