/* One record, split into cells by a format. */
#ifndef OM_TABLE_FORMAT_FIELDS_H
#define OM_TABLE_FORMAT_FIELDS_H

#include "base/error.h"
#include "base/memory.h"

enum { MOST_PICKS = 34 };

#define NO_COLUMN SIZE_MAX

/* How a cell is written. Its span leaves out the quotes. */
enum quoting {
    BARE,
    DOUBLED, /* in quotes, with "" for a quote */
    ESCAPED, /* in quotes, with JSON's backslash escapes */
    NESTED,  /* a JSON array or object */
};

/* Offsets, because the record moves when it grows by a line. */
struct span {
    uint32_t start;
    unsigned length : 30, quoting : 2;
};

/* Starts zeroed, and is reused from record to record. */
struct fields {
    struct text record;
    struct span *spans;
    size_t count, room;
    const char *fault; /* why the record cannot be read, or NULL */
    bool stray_quote;  /* in CSV: a quote stood where RFC 4180 allows none */
    bool open_quote;   /* the record ended inside quotes */

    /* In CSV, a quote left open before this line is known to fail. [1] is for semicolons. */
    struct place unclosed_until[2];

    /* Where each record names its own cells: */
    size_t found[MOST_PICKS];   /* the cell of each key, or NO_COLUMN */
    unsigned ranks[MOST_PICKS]; /* of those cells: the lower, the better the name fits */
    uint64_t repeated;          /* a bit for each key that appears twice */
};

void fields_start(struct fields *fields, struct text record);

static inline void fields_add(struct fields *fields, size_t start, size_t end, enum quoting quoting)
{
    if (fields->count == fields->room)
        fields->spans = grow(fields->spans, &fields->room, fields->count + 1, sizeof(struct span));
    fields->spans[fields->count++] =
        (struct span){(uint32_t)start, (unsigned)(end - start) & 0x3FFFFFFF, (unsigned)quoting & 3};
}

/* Makes the last cell the key's value, unless the key has a cell whose name fits better. */
static inline void fields_offer(struct fields *fields, uint32_t key, unsigned rank)
{
    const unsigned best = fields->found[key] == NO_COLUMN ? rank + 1 : fields->ranks[key];

    fields->repeated |= (uint64_t)(rank == best) << key;
    fields->found[key] = rank <= best ? fields->count - 1 : fields->found[key];
    fields->ranks[key] = rank <= best ? rank : best;
}

/* The cell within its quotes; empty past the last one. */
static inline struct text fields_raw(const struct fields *fields, size_t index)
{
    if (index >= fields->count)
        return (struct text){"", 0};
    return (struct text){fields->record.at + fields->spans[index].start,
                         fields->spans[index].length};
}

/*
 * The cell as it can stand in a line of output: unquoted, but with tabs and line ends written as
 * \t, \n and \r. `scratch` holds the text if it had to change.
 */
struct text fields_text(const struct fields *fields, size_t index, bool hex,
                        struct buffer *scratch);

/* The same, of any text. With `hex`, \xHH is a byte and \\ a backslash under any quoting. */
struct text unquoted(struct text raw, enum quoting quoting, bool hex, struct buffer *scratch);

/* Where each record names its own cells: the name before this one, as it is written. */
struct text fields_key(const struct fields *fields, size_t index);

/* The number of cells, without any empty or blank ones at the end. */
size_t fields_filled(const struct fields *fields);

/* The first cell from `from` on that is `name`, in any case and padding, or NO_COLUMN. */
size_t find_column(const struct fields *fields, struct text name, size_t from);

/* The quote that closes a cell whose text starts at `at`, or the length of the record. */
size_t closing_quote(struct text record, size_t at, enum quoting quoting);

/* Adds the text in quotes. */
void add_quoted(struct buffer *line, struct text text, enum quoting quoting);

/* For CSV. Where a spreadsheet parts cells at another sign, that sign could start a formula. */
static inline bool needs_csv_quotes(struct text value)
{
    return text_has_any(value, ",;\"\r\n");
}

/* Adds a value to a table's line, in quotes if told, and never as a spreadsheet's formula. */
void append_cell(struct buffer *line, struct text value, bool quote);

void fields_free(struct fields *fields);

#endif
