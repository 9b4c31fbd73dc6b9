/* The lines of a file that are not rows: titles, comments, rules and the like. */
#ifndef OM_TABLE_DETECT_NONROWS_H
#define OM_TABLE_DETECT_NONROWS_H

#include "table/detect/layout.h"

enum { TITLE_LIMIT = 1000 };

enum title_kind { TITLE_COMMENT, TITLE_TEXT, TITLE_LIKE_ROW };

/* The lines above a table, kept until the layout shows whether any was a row. Starts zeroed. */
struct titles {
    struct title {
        struct text text;
        struct place place;
        enum title_kind kind;
    } * list;
    size_t count, room;
    size_t texts; /* those that are no comments */
    struct arena arena;
};

void titles_add(struct titles *titles, struct text line, struct place place, enum title_kind kind);

/* The last that is no comment, or NULL. */
const struct title *titles_last(const struct titles *titles);

_Noreturn void refuse_json_document(struct place place, bool array);

void titles_free(struct titles *titles);

/* Only blanks, delimiters and empty quotes. */
bool holds_nothing(struct text line);

/* Whether a line starts as a comment does. A spreadsheet's #N/A is a cell. */
static inline bool starts_comment(struct text line)
{
    return text_starts(line, "#") && !text_starts(line, "#N/A");
}

/* Whether a line that starts with # is a row, as "#1 Plumbing,9" is if it fits the header line. */
bool is_row_despite_hash(const struct layout *layout, const struct request *request, size_t column,
                         struct text line, struct fields *scratch);

/* Whether a line that is skipped has the table's width, and a number in the column. */
bool is_shaped_like_row(const struct layout *layout, struct text line, struct fields *scratch);

/* Dashes under or around a header, or the fence of a Markdown block. */
bool is_rule(struct text line);

/* Whether a line starts like a % comment. It may still be a header, such as "% share,id". */
bool is_percent_comment(struct text line);

/* A comment that starts with ; or %, as those above job traces and matrices do. */
bool is_remark(struct text line, size_t column, struct fields *scratch);

/* Whether a line is a rule or a count of rows, and not a row such as "2 rows of seats,4". */
bool is_frame(const struct layout *layout, struct text line, struct fields *scratch);

/* Where the names start in a #Fields line, or 0 for any other. */
size_t fields_directive(struct text line);

/* Whether every name in the shorter of the two lines is also in the other. */
bool shares_names(const struct fields *a, const struct fields *b);

#endif
