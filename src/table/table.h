/*
 * Gives the picked cells of each row of a file, in any format. detect.h yields the layout; the
 * rules here say which later lines are rows, and note whatever may have been misread.
 */
#ifndef OM_TABLE_TABLE_H
#define OM_TABLE_TABLE_H

#include "table/detect/detect.h"
#include "table/detect/doubts.h"
#include "table/detect/nonrows.h"
#include "table/sweep/sweep.h"

struct table {
    /* The caller may change these until the first row. */
    struct request request;
    void (*on_layout)(const struct table *table); /* called for each that comes into force */

    /* The current row. A cell's `at` is NULL if the file or the record has none. */
    struct text record;
    struct text cells[MOST_PICKS]; /* as fields_text gives them; numeric ones raw, and trimmed */
    bool misshapen;

    /* The current file. */
    struct lines *lines;
    struct search search;
    struct layout layout;
    bool settled;
    uint64_t rows;
    uint64_t gap; /* the number of the last line that was blank, a rule or a footer */
    struct sums sums;
    uint64_t watched_rows;
    struct place first_row;
    enum mark first_row_mark;
    struct spelling spelling; /* of the first pick */

    /* The sweep, and the next of its rows. */
    sweeper *sweeper;
    struct sweep *sweep;
    size_t next;
    uint64_t swept_at, split_at; /* the refills of the lines, at the sweep and at the last split */
    struct skeleton skeleton;

    struct doubts doubts;
    struct fields fields; /* of the current row, unless that was swept */
    struct buffer scratch[MOST_PICKS];
};

void table_open(struct table *table, struct lines *lines);
void table_close(struct table *table);

/* Takes the current line of the lines. True if it is a row. */
bool table_take(struct table *table, struct text line);

/* Says what the lines from here on are, unless a foreign table is under way. */
void table_expect(struct table *table, enum origin origin);

/* Ends a file, and is ready for the next. Refuses one that was all titles. */
void table_end_file(struct table *table);

static inline bool table_has(const struct table *table, size_t pick)
{
    return table->layout.columns[pick] != NO_COLUMN;
}

/* All cells of the current row. */
const struct fields *table_fields(struct table *table);

/* Refuses the current row's cell: "NAME 'cell' in column N COMPLAINT", then the advice. */
_Noreturn void table_refuse(const struct table *table, size_t pick, const char *complaint,
                            const char *advice);

/* In numbers.c. The first pick must be read for every row that is taken. */
enum cell_kind table_number(struct table *table, size_t pick, double *value);

/* While this holds, no row may be passed over. */
static inline bool table_watches_sums(const struct table *table)
{
    return table->rows <= table->watched_rows;
}

/* In explain.c: print the layout, and the decimal mark that its rows have shown so far. */
void table_explain(const struct table *table);
void table_explain_mark(const struct table *table);

#endif
