/* The lines of a file that are plainly no rows. */
#ifndef OM_TABLE_DETECT_NONROWS_H
#define OM_TABLE_DETECT_NONROWS_H

#include "table/detect/layout.h"

/* Only blanks, delimiters and empty quotes. */
bool holds_nothing(struct text line);

/* Whether a line starts as a comment does. A spreadsheet's #N/A is a cell. */
static inline bool starts_comment(struct text line)
{
    return text_starts(line, "#") && !text_starts(line, "#N/A");
}

/* Such a line is a row all the same if it fits under a header line, as "#1 Plumbing,9" may. */
bool is_row_despite_hash(const struct layout *layout, const struct request *request, size_t column,
                         struct text line, struct fields *scratch);

/* Whether a line that is skipped has the table's width, and a number in the column. */
bool is_shaped_like_row(const struct layout *layout, struct text line, struct fields *scratch);

/* Dashes under or around a header, or the fence of a Markdown block. */
bool is_rule(struct text line);

/* A comment that starts with ; or %, as those above job traces and matrices do. */
bool is_remark(struct text line, size_t column, struct fields *scratch);

/* What psql and mysql print under a result: (2 rows), 2 rows in set. */
bool is_row_count(struct text line);

/* Where the names start in a #Fields line, or 0 for any other. */
size_t fields_directive(struct text line);

/* Whether the narrower of the two has only names that the other has too. */
bool shares_names(const struct fields *a, const struct fields *b);

#endif
