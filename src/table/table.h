/*
 * Tells the rows of a table from its titles, headers, totals and comments, and finds the columns
 * that the caller wants. The first of those holds numbers, which is how a header is known.
 */
#ifndef OM_TABLE_TABLE_H
#define OM_TABLE_TABLE_H

#include "table/detect.h"

enum { TABLE_PICKS = 4, TABLE_TITLES = 20 };

/* A column that the caller wants. Zeroed, it is one that is not wanted. */
struct pick {
    const char *chosen; /* by the user, as a number from 1 or a name; or NULL, and then: */
    const char *name;   /* its name in a header */
    size_t number;      /* its number where there is no header */
    bool needed;
    const char *advice; /* for when it is not found */
};

/* The caller sets the first five members and zeroes the rest. */
struct table {
    struct lines *lines;
    struct dialect dialect;
    struct pick picks[TABLE_PICKS];
    bool lenient;        /* misshapen rows are marked and passed on, not refused */
    const char *way_out; /* what the refusal of a short row advises */

    struct fields fields; /* of the current row */
    bool misshapen;
    struct buffer scratch[TABLE_PICKS];

    /* What is known of the current file. */
    struct shape {
        char delimiter; /* 0 until settled */
        bool has_header;
        size_t width; /* of the header, or else of the first row */
        size_t columns[TABLE_PICKS];
        struct notation notations[TABLE_PICKS];
        uint64_t rows;
        size_t passed;              /* lines taken for titles or a header */
        struct place title, misfit; /* of the likeliest header; of a row that belied the header */
        size_t title_width;
    } shape;
    struct buffer header_text, title_text, comment_text;
    struct fields header;
};

/* Takes the current line of table->lines. True if it is a row, which is then split. */
bool table_take(struct table *table, struct text line);

/* Ends a file, and is ready for the next. Refuses one that was all titles. */
void table_end_file(struct table *table);

/* Whether a line starts as a comment does. A spreadsheet's #N/A is a cell. */
static inline bool starts_comment(struct text line)
{
    return text_starts(line, "#") && !text_starts(line, "#N/A");
}

void table_free(struct table *table);

static inline bool table_has(const struct table *table, int pick)
{
    return table->shape.columns[pick] != NO_COLUMN;
}

/* The current row's cell, as fields_text gives it. */
struct text table_text(struct table *table, int pick);

enum cell_kind table_number(struct table *table, int pick, double *value);

/* Refuses the current row's cell: "NAME 'cell' in column N COMPLAINT", then the advice. */
_Noreturn void table_refuse(struct table *table, int pick, const char *complaint,
                            const char *advice);

/* The fewest and the most cells of a row that needs no closer look. */
size_t table_fewest(const struct table *table);
size_t table_most(const struct table *table);

#endif
