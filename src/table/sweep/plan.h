/* Between the table and the sweep: says what an ordinary row is, and takes those that are. */
#ifndef OM_TABLE_SWEEP_PLAN_H
#define OM_TABLE_SWEEP_PLAN_H

#include "number/number.h"
#include "table/table.h"

/* Returns how many swept rows lie ahead, from table->next on, until a line is read otherwise. */
size_t table_sweep(struct table *table);

/* Passes over so many of them, which are ordinary. */
static inline void table_pass(struct table *table, size_t count)
{
    table->next += count;
    table->rows += count;
    lines_skip(table->lines, sweep_row(table->sweep, table->next), count);
}

bool swept_row_has_number(const struct table *table);

/* Takes the next of them as table_take would, unless it is out of the ordinary. */
static ALWAYS_INLINE bool table_take_swept(struct table *table)
{
    const struct sweep *const sweep = table->sweep;
    const size_t row = table->next;

    if (UNLIKELY(sweep->keys[row] >= KEY_OTHER_CELL) &&
        (sweep->keys[row] == KEY_ODD_ROW || !swept_row_has_number(table)))
        return false;
    for (uint32_t picks = sweep->plan.present; picks; picks &= picks - 1)
        table->cells[trailing_zeros(picks)] =
            sweep_cell(sweep, row, sweep->plan.columns[trailing_zeros(picks)]);
    for (uint32_t picks = sweep->plan.absent; picks; picks &= picks - 1)
        table->cells[trailing_zeros(picks)] = (struct text){0};
    table->record = text_between(sweep_row(sweep, row), sweep_row(sweep, row + 1) - 1);
    table->record.length -= table->record.at[table->record.length - 1] == '\r';
    table->fields.record.at = NULL;
    table->misshapen = false;
    table_pass(table, 1);
    table->lines->place.line = table->lines->cursor.passed;
    return true;
}

/* A short way round table_number for the row just taken, if its spelling has no signs. */
static inline bool swept_number(const struct table *table, uint64_t key, double *value)
{
    return !table_watches_sums(table) &&
           number_of_digits(table->cells[0], (size_t)(key >> 56), value);
}

#endif
