#include "table/detect/shift.h"

static bool has_word(const struct fields *row, size_t from, size_t to)
{
    for (size_t i = from; i < to; i++)
        if (look_of(fields_raw(row, i)) == LOOKS_WORD)
            return true;
    return false;
}

static bool is_words(const struct layout *layout)
{
    return layout->syntax.delimiter == DELIMITER_BLANKS;
}

static void learn(struct pattern *pattern, const struct layout *layout, const struct fields *row)
{
    const size_t width = layout->syntax.width;
    size_t compared = pattern->last + 1 + !is_words(layout);

    /* A header vouches for all columns but its last, which may be free text. */
    if (layout->heading != HEADING_NONE && compared < width - 1)
        compared = width - 1;
    pattern->compared = compared < PATTERN_COLUMNS ? compared : PATTERN_COLUMNS;
    for (size_t i = 0; i < pattern->compared; i++)
        pattern->looks[i] =
            (unsigned char)(i == layout->columns[0] ? LOOKS_EMPTY : look_of(fields_raw(row, i)));
    pattern->quoted =
        is_words(layout) && !layout->syntax.unquote &&
        text_has(text_between(row->record.at, fields_raw(row, layout->columns[0]).at), '"');
    pattern->free_text = has_word(row, layout->columns[0] + 1, row->count);
    pattern->known = true;
}

static bool looks_otherwise(const struct pattern *pattern, const struct fields *row)
{
    for (size_t i = 1; i < pattern->compared; i++)
        if ((pattern->looks[i] | look_of(fields_raw(row, i))) == LOOKS_CLASH)
            return true;
    return false;
}

bool may_be_shifted(struct pattern *pattern, const struct layout *layout, size_t picks,
                    const struct fields *row)
{
    const size_t width = layout->syntax.width, number = layout->columns[0];
    size_t count = row->count;

    for (size_t i = 0; i < picks && !pattern->known; i++)
        if (layout->columns[i] != NO_COLUMN && layout->columns[i] > pattern->last)
            pattern->last = layout->columns[i];
    if (!pattern->known && count >= width)
        learn(pattern, layout, row);
    while (count > width && fields_raw(row, count - 1).length == 0)
        count--;

    if ((is_words(layout) && pattern->last == 0) || (count == width && !pattern->quoted))
        return false;
    if (looks_otherwise(pattern, row))
        return true;
    if (count <= width)
        return count < width && is_words(layout) && !pattern->free_text;

    /* It is too wide. The extra cells are free text, unless they are numbers, or text is picked. */
    if (layout->heading != HEADING_NONE)
        return pattern->last > number || !has_word(row, number + 1, count);
    return !has_word(row, number + 1, count) && has_word(row, 0, number);
}
