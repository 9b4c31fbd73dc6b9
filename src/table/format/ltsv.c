/* Labeled tab-separated values: label:value between tabs, with no quoting. */
#include "table/format/formats.h"

static void split_ltsv(struct fields *fields, struct text line, const struct syntax *syntax,
                       struct lines *more)
{
    (void)more;
    fields_start(fields, line);
    memset(fields->found, 0xFF, sizeof fields->found); /* NO_COLUMN */
    for (struct text rest = line; rest.at;) {
        struct text value = text_cut(&rest, '\t');
        const struct text label = text_cut(&value, ':');
        if (!value.at)
            continue;
        fields_add(fields, (size_t)(value.at - line.at),
                   (size_t)(value.at - line.at) + value.length, BARE);
        name_last_cell(fields, syntax, label);
    }
}

/* In a title such as "Cost: 5" a blank follows the colon. */
static bool claims(struct text line)
{
    bool first = true;

    for (line = text_trim(line); line.at; first = false) {
        struct text value = text_cut(&line, '\t');
        const struct text label = text_cut(&value, ':');
        if (!value.at || (first && text_starts(value, " ")) || label.length == 0 ||
            is_digit(*label.at))
            return false;
        for (size_t i = 0; i < label.length; i++)
            if (!is_letter(label.at[i]) && !is_digit(label.at[i]) &&
                !text_has(text_of("_.-"), label.at[i]))
                return false;
    }
    return true;
}

static void append(struct buffer *line, const struct syntax *syntax, struct addition addition)
{
    (void)syntax;
    buffer_add_byte(line, '\t');
    buffer_add(line, addition.key);
    buffer_add_byte(line, ':');
    buffer_add(line, addition.value);
}

const struct format ltsv_format = {
    .name = "LTSV", .keyed = true, .may_claim = claims, .split = split_ltsv, .append = append};
