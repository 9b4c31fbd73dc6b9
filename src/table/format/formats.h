/* The formats of foreign files. Each is one file, and only turns lines into cells and back. */
#ifndef OM_TABLE_FORMAT_FORMATS_H
#define OM_TABLE_FORMAT_FORMATS_H

#include "io/lines.h"
#include "table/format/fields.h"

/* A delimiter is one of these, a tab, or a sign. */
enum { DELIMITER_NONE = '\n', DELIMITER_BLANKS = ' ' };

/* Where a quote may be a stray one, its closing quote is sought in at most this many rows. */
enum { MOST_JOINED = 1000 };
#define AWAITED_QUOTE "the quote that closes a cell; is one left open?"
#define UNCLOSED_QUOTE "a quote opens here and never closes; close it or remove it"

/* All that a format needs to know about a file. */
struct syntax {
    const struct format *format;
    char delimiter;
    bool unquote;            /* where quoting is not part of the format: quotes still count */
    bool lenient;            /* a quote that does not close is a stray one */
    size_t width;            /* the cells that a row should have, or 0 */
    struct text rule;        /* the dashes that mark out aligned columns, or a line with bars */
    const struct text *keys; /* of a keyed format: those to find; `at` may be NULL */
    size_t key_count;
};

/* A cell to add to a line. The value's `at` is NULL for none. */
struct addition {
    struct text key, value;
    bool number;
};

struct format {
    const char *name;
    bool keyed;        /* each record names its own cells */
    const char *names; /* of the columns, with blanks between, if the format fixes them */

    /* If the format shows in any one line, whether this is such a line. Otherwise NULL. */
    bool (*claims)(struct text line);
    bool (*may_claim)(struct text line); /* the same, but weaker: other readings come first */

    /* Unless `more` is NULL, `line` is its current line, and may go on in those after it. */
    void (*split)(struct fields *fields, struct text line, const struct syntax *syntax,
                  struct lines *more);

    void (*append)(struct buffer *line, const struct syntax *syntax, struct addition addition);
};

extern const struct format csv_format, tabs_format, pipes_format, blanks_format, aligned_format,
    json_format, logfmt_format, ltsv_format, weblog_format;

static inline size_t count_cells(struct text line, char delimiter)
{
    size_t count = 0;

    for (; line.at; count++)
        text_cut(&line, delimiter);
    return count;
}

static inline void split(struct fields *fields, struct text line, const struct syntax *syntax,
                         struct lines *more)
{
    syntax->format->split(fields, line, syntax, more);
}

/* Adds a cell of a format that has no quoting of its own. */
static inline void add_unquoting(struct fields *fields, const struct syntax *syntax, size_t start,
                                 size_t end)
{
    const char *const bytes = fields->record.at;

    if (syntax->unquote && end - start >= 2 && bytes[start] == '"' && bytes[end - 1] == '"')
        fields_add(fields, start + 1, end - 1, DOUBLED);
    else
        fields_add(fields, start, end, BARE);
}

/* Adds a cell to a line of any format that has blanks between its cells. */
static inline void append_word(struct buffer *line, const struct syntax *syntax,
                               struct addition addition)
{
    const struct text value = addition.value;

    /* A lone column has no delimiter of its own, and its cells may hold blanks. */
    if (syntax->width == 1) {
        tabs_format.append(line, syntax, addition);
        return;
    }
    buffer_add_byte(line, ' ');
    if (value.at)
        append_cell(line, value, text_has_any(value, " \""));
    else
        buffer_add_byte(line, '-');
}

/* Offers the last cell to each key that equals `name` in any case. The exact case ranks first. */
static inline void name_last_cell(struct fields *fields, const struct syntax *syntax,
                                  struct text name)
{
    for (uint32_t i = 0; i < syntax->key_count; i++)
        if (syntax->keys[i].at && text_equal_folded(syntax->keys[i], name))
            fields_offer(fields, i, !text_equal(syntax->keys[i], name));
}

/* The delimiter of a ruled table that has this line: an ASCII bar, or the box-drawing one. */
static inline const char *bar_of(struct text line)
{
    return text_starts(text_trim(line), "│") || (!text_has(line, '|') && text_contains(line, "│"))
               ? "│"
               : "|";
}

static inline size_t past_blanks(struct text text, size_t at)
{
    while (at < text.length && is_blank(text.at[at]))
        at++;
    return at;
}

#endif
