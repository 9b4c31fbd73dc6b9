/* Finds a table's delimiter from one line. */
#ifndef OM_TABLE_DETECT_DELIMITER_H
#define OM_TABLE_DETECT_DELIMITER_H

#include "number/cell.h"
#include "table/format/formats.h"

/* A bar that om finds by itself parts a ruled table. One that the user names makes CSV. */
enum { DELIMITER_BARS = '\r' };

/* What the user said about a file. Starts zeroed. */
struct dialect {
    char delimiter;
    enum mark mark;
    bool advisory; /* it was said of another file, and holds only where this one agrees */
    bool keep_totals;
};

struct syntax syntax_for(char delimiter, bool unquote);

static inline bool is_csv(char delimiter)
{
    return syntax_for(delimiter, false).format == &csv_format;
}

/* Splits the line alone. */
void split_by(struct fields *fields, struct text line, char delimiter, bool unquote);

/* How well a cell serves as the number that it should be, from worst to best. */
enum fit { FIT_ABSENT, FIT_TEXT, FIT_MALFORMED, FIT_MISSING, FIT_NUMBER };

enum fit fit_of(const struct fields *fields, size_t column);

struct reading {
    char delimiter;
    enum fit fit;
    bool disputed; /* blanks and commas both find a number there, and not the same one */
};

/*
 * The delimiter that best makes a number of this column. With `or_only`, a row of one cell is read
 * as that column. These functions leave the line split in `fields` by the delimiter they return.
 */
struct reading delimiter_by_column(struct fields *fields, struct text line, struct dialect dialect,
                                   size_t column, bool or_only);

/* The delimiter that makes `name` a cell of the line, or 0 if none does. */
char delimiter_by_name(struct fields *fields, struct text line, struct dialect dialect,
                       struct text name);

/* The delimiter of a line of words, where blanks are the last resort. */
char delimiter_by_count(struct fields *fields, struct text line, struct dialect dialect);

#endif
