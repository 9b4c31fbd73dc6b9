#include "table/cells.h"

#include "table/sweep/plan.h"

#include <stdio.h>

const char *table_complain(const struct table *table, size_t pick, const char *complaint,
                           char room[COMPLAINT_BYTES])
{
    char where[128];

    if (table->layout.syntax.format->keyed)
        snprintf(where, sizeof where, "at the key '%s'", SHOW(table->layout.keys[pick]));
    else
        snprintf(where, sizeof where, "in column %zu", table->layout.columns[pick] + 1);
    snprintf(room, COMPLAINT_BYTES, "%s '%s' %s %s", table->request.picks[pick].name,
             SHOW(text_trim(table->cells[pick])), where, complaint);
    return room;
}

void table_refuse(const struct table *table, size_t pick, const char *complaint, const char *advice)
{
    die_at(table->lines->place, "%s%s",
           table_complain(table, pick, complaint, (char[COMPLAINT_BYTES]){0}), advice);
}

/* The decimal mark that the other cells of the row agree on, if any shows one. */
static enum mark mark_of_row(struct table *table)
{
    const struct fields *const row = table_fields(table);
    enum mark found = MARK_UNSET;

    for (size_t i = 0; i < row->count; i++) {
        const enum mark mark = cell_mark(fields_raw(row, i));
        if (mark != MARK_UNSET && found != MARK_UNSET && mark != found)
            return MARK_UNSET;
        found = mark == MARK_UNSET ? found : mark;
    }
    return found;
}

/* Until a column shows its decimal mark, other cells decide how 1.234 is read, or cause a note. */
static enum cell_kind read_unmarked(struct table *table, size_t pick, double *value)
{
    struct notation *const notation = &table->layout.notations[pick];
    const struct text cell = table->cells[pick];
    enum cell_kind kind = cell_read(notation, cell, value);

    if (table->rows == 1)
        table->first_row_mark = mark_of_row(table);
    if ((kind != CELL_AMBIGUOUS && notation->mark == MARK_UNSET) || notation->preferred ||
        cell_mark(cell) != MARK_UNSET || table->layout.heading == HEADING_FORMAT)
        return kind;
    enum mark shown = mark_of_row(table);
    shown = shown == MARK_UNSET ? table->first_row_mark : shown;

    if (kind == CELL_AMBIGUOUS && shown != MARK_UNSET) {
        notation->mark = shown;
        kind = cell_read(notation, cell, value);
    } else if (shown != MARK_COMMA) {
        if (table->request.continues && cell_is_number(kind))
            note_at(
                table->lines->place,
                "'%s' is read as %.15g, but the log does not show which decimal mark the earlier "
                "jobs had; to be sure, give --decimal-point or --decimal-comma",
                SHOW(cell), *value);
        return kind;
    }
    note_at(table->lines->place,
            "other cells have a decimal %s, and '%s' is read as %.15g; to be sure, give "
            "--decimal-point or --decimal-comma",
            shown == MARK_COMMA ? "comma" : "point", SHOW(cell), *value);
    return kind;
}

/* A stream's numbers are plain, and so are those of JSON, outside strings. */
static bool is_plain_by_format(struct table *table, size_t pick)
{
    if (table->layout.syntax.format != &json_format)
        return table->layout.stream;
    if (table->request.dialect.mark != MARK_COMMA)
        return true;
    const struct fields *const row = table_fields(table);
    return row->found[pick] >= row->count || row->spans[row->found[pick]].quoting != ESCAPED;
}

enum cell_kind table_number(struct table *table, size_t pick, double *value)
{
    struct notation *const notation = &table->layout.notations[pick];
    const struct text cell = table->cells[pick];
    enum cell_kind kind;

    if (!cell.at)
        return CELL_MISSING;
    if (is_plain_by_format(table, pick) && number_parse(cell, value))
        kind = CELL_PLAIN;
    else if (notation->mark == MARK_UNSET)
        kind = read_unmarked(table, pick, value);
    else
        kind = cell_read(notation, cell, value);
    if (pick > 0 || !cell_is_number(kind))
        return kind;

    if (!table->spelling.known)
        table->spelling = spelling_of(cell, kind == CELL_SPELLED);
    table->last_summed = table->lines->place;
    if (table_watches_sums(table) && sums_match(&table->sums, *value) &&
        sums_judge(&table->sums, *value, table_fields(table), table->layout.columns[0]))
        note_at(table->lines->place,
                "'%s' sums the rows above it, but is read as an ordinary row; remove it if it is a "
                "total",
                SHOW(table->record));
    return kind;
}
