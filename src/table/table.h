/*
 * Reads a file in any format, and gives for each row the cells that the caller asked for, its
 * "picks". detect.h finds the layout. This decides which later lines are rows, and notes doubts.
 */
#ifndef OM_TABLE_TABLE_H
#define OM_TABLE_TABLE_H

#include "number/number.h"
#include "table/detect/detect.h"
#include "table/sweep/sweep.h"

struct table {
    struct request request;
    void (*on_layout)(void *watcher, const struct table *table);
    void *watcher;
    void (*on_first_row)(struct table *table, struct text *line);

    /* The current row. A cell's `at` is NULL if the file or the record has none. */
    struct text record;
    struct text cells[MOST_PICKS]; /* as fields_text gives them; numeric ones trimmed */
    bool misshapen;

    /* The current file. */
    struct lines *lines;
    struct search search;
    struct layout layout;
    bool settled; /* the layout is known */
    uint64_t rows;
    uint64_t gap; /* the number of the last line that was blank, a rule or a footer */
    struct sums sums;
    uint64_t watched_rows;
    struct place first_row, last_summed;
    enum mark first_row_mark;
    struct spelling spelling; /* of the first pick */

    /* The sweep, and the next of its rows. */
    sweeper *sweeper;
    struct sweep *sweep;
    size_t next;
    uint64_t swept_at, split_at; /* lines->refills at the last sweep, and at the last split */

    struct doubts doubts;
    struct fields fields; /* of the current row, unless that was swept */
    struct buffer scratch[MOST_PICKS];
};

void table_open(struct table *table, struct lines *lines);
void table_close(struct table *table);

/* Says which columns are wanted. That can change until a file's layout is settled. */
static inline void table_request(struct table *table, const struct request *request)
{
    table->request = *request;
}

/* Has `on_layout` called for each layout that comes into force. */
static inline void table_watch(struct table *table,
                               void (*on_layout)(void *watcher, const struct table *table),
                               void *watcher)
{
    table->on_layout = on_layout;
    table->watcher = watcher;
}

/*
 * Has `on_first_row` called when the syntax and any header are known, but the picks are not yet
 * located. It may change the request, and look at later lines if it keeps `line` valid.
 */
static inline void table_preview(struct table *table,
                                 void (*on_first_row)(struct table *table, struct text *line))
{
    table->on_first_row = on_first_row;
}

/* Takes the current line of the lines. True if it is a row. */
bool table_take(struct table *table, struct text line);

/* Makes the current line the record, though it is no row and has no cells. */
static inline void table_take_aside(struct table *table, struct text line)
{
    table->record = line;
    table->fields.record.at = NULL;
    table->misshapen = false;
}

/* Says what the lines from here on are, unless a foreign table is under way. */
void table_expect(struct table *table, enum origin origin);

/* Before the first line: settles that the lines are JSON, so that none can be taken otherwise. */
void table_expect_json(struct table *table);

/* Ends a file, and is ready for the next. Refuses one that was all titles. */
void table_end_file(struct table *table);

static inline bool table_has(const struct table *table, size_t pick)
{
    return table->layout.columns[pick] != NO_COLUMN;
}

/* All cells of the current row. */
const struct fields *table_fields(struct table *table);

/* The name of a cell of the current row: its heading, or its key. It may be empty. */
struct text table_heading(const struct table *table, size_t column);

/* For a file that is left before its end. */
static inline void table_forget_sums(struct table *table)
{
    table->sums = (struct sums){0};
}

/* Whether rows are still being added up to spot totals. While they are, none may be skipped. */
static inline bool table_watches_sums(const struct table *table)
{
    return table->rows <= table->watched_rows;
}

/* Returns how many swept rows lie ahead, from table->next on, until a line is read otherwise. */
size_t table_sweep(struct table *table);

/* Skips `count` swept rows, which must be ordinary. */
static inline void table_pass(struct table *table, size_t count)
{
    table->next += count;
    table->rows += count;
    lines_skip(table->lines, sweep_row(table->sweep, table->next), count);
}

bool table_swept_has_number(const struct table *table);

/* Takes the next swept row as table_take would. False if it must be read the slow way. */
static ALWAYS_INLINE bool table_take_swept(struct table *table)
{
    const struct sweep *const sweep = table->sweep;
    const size_t row = table->next;

    if (UNLIKELY(sweep->keys[row] >= KEY_OTHER_CELL) &&
        (sweep->keys[row] == KEY_ODD_ROW || !table_swept_has_number(table)))
        return false;
    for (uint64_t picks = sweep->plan.present; picks; picks &= picks - 1)
        table->cells[trailing_zeros(picks)] =
            sweep_cell(sweep, row, sweep->plan.columns[trailing_zeros(picks)]);
    for (uint64_t picks = sweep->plan.absent; picks; picks &= picks - 1)
        table->cells[trailing_zeros(picks)] = (struct text){0};
    table->record = text_between(sweep_row(sweep, row), sweep_row(sweep, row + 1) - 1);
    table->record.length -= table->record.at[table->record.length - 1] == '\r';
    table->fields.record.at = NULL;
    table->misshapen = false;
    table_pass(table, 1);
    table->lines->place.line = table->lines->cursor.passed;
    return true;
}

/* A quicker table_number for the swept row just taken, if its spelling has no signs such as $. */
static inline bool table_swept_number(const struct table *table, uint64_t key, double *value)
{
    return !table_watches_sums(table) &&
           number_of_digits(table->cells[0], (size_t)(key >> 56), value);
}

#endif
