/* Finds a table's delimiter from one line, with no look-ahead. */
#ifndef OM_TABLE_DETECT_H
#define OM_TABLE_DETECT_H

#include "table/cell.h"
#include "table/fields.h"

#define NO_COLUMN SIZE_MAX

/* What the user said about a file. Starts zeroed. */
struct dialect {
    char delimiter;
    enum mark mark;
    bool advisory; /* it was said of another file, and holds only where this one agrees */
};

/* How well a cell serves as the number that it should be, from worst to best. */
enum fit { FIT_ABSENT, FIT_TEXT, FIT_MALFORMED, FIT_MISSING, FIT_NUMBER };

struct reading {
    char delimiter;
    enum fit fit;
    bool disputed; /* blanks and commas both find a number there, and not the same one */
};

enum fit fit_of(const struct fields *fields, size_t column);

/*
 * The delimiter that best makes a number of this column. With `or_only`, a row of one cell is read
 * as that column. These functions leave the line split in `fields` by the delimiter they return.
 */
struct reading detect_by_column(struct fields *fields, struct text line, struct dialect dialect,
                                size_t column, bool or_only);

/* The delimiter that makes `name` a cell of the line, or 0 if none does. */
char detect_by_name(struct fields *fields, struct text line, struct dialect dialect,
                    struct text name);

/* The delimiter of a line of words, where blanks are the last resort. */
char detect_by_count(struct fields *fields, struct text line, struct dialect dialect);

/* The first cell that is `name`, in any case and with any blanks around it, or NO_COLUMN. */
size_t find_column(const struct fields *fields, struct text name);

#endif
