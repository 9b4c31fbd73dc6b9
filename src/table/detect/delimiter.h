/* Finds a table's delimiter from one line. */
#ifndef OM_TABLE_DETECT_DELIMITER_H
#define OM_TABLE_DETECT_DELIMITER_H

#include "number/cell.h"
#include "table/format/formats.h"

/* Stands for a detected |, which means a padded table. A | that the user names is read as CSV. */
enum { DELIMITER_BARS = '\r' };

/* What the user said about a file. Starts zeroed. */
struct dialect {
    char delimiter;
    enum mark mark;
    bool advisory; /* it was given for another file, so it applies only if this one fits it */
    bool keep_totals;
    enum first_row { FIRST_ROW_GUESSED, FIRST_ROW_HEADER, FIRST_ROW_DATA } first_row;
};

struct syntax syntax_for(char delimiter, bool unquote);

static inline bool is_csv(char delimiter)
{
    return syntax_for(delimiter, false).format == &csv_format;
}

/* Splits one line, without joining the next line to it if a quote stays open. */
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

/* The delimiter that gives the most cells. A tab always wins; blanks and bars are a last resort. */
char delimiter_by_count(struct fields *fields, struct text line, struct dialect dialect);

#endif
