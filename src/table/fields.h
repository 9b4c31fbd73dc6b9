/* Splits one record into cells. */
#ifndef OM_TABLE_FIELDS_H
#define OM_TABLE_FIELDS_H

#include "base/memory.h"
#include "io/lines.h"

/*
 * A delimiter is one of these, a tab, or any other byte. Any other makes the record CSV as in
 * RFC 4180, where a quoted cell may hold delimiters, line ends and doubled quotes.
 */
enum { DELIMITER_NONE = '\n', DELIMITER_BLANKS = ' ' };

static inline bool is_csv(char delimiter)
{
    return delimiter != DELIMITER_NONE && !is_blank(delimiter);
}

/* Starts zeroed, and is reused from record to record. */
struct fields {
    struct text record;
    struct span *spans;
    size_t count, room;
    bool unquote;     /* outside CSV: take the quotes off a cell that starts and ends with one */
    bool stray_quote; /* in CSV: a quote stood where RFC 4180 allows none */
    bool open_quote;  /* in CSV: the record ended inside quotes */
};

/* A quote that is open at the end of the line is followed into `more`, unless that is NULL. */
void fields_split(struct fields *fields, struct text line, char delimiter, struct lines *more);

/* The cell within its quotes; empty past the last one. */
struct text fields_raw(const struct fields *fields, size_t index);

/*
 * The cell as it can stand in a line of output: doubled quotes made single, and tabs and line ends
 * written as \t, \n and \r. `scratch` holds the text if it had to change.
 */
struct text fields_text(const struct fields *fields, size_t index, struct buffer *scratch);

void fields_free(struct fields *fields);

#endif
