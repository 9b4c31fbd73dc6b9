#include "table/table.h"

#include "table/header.h"

#include <strings.h>

/* An odd quote opens a cell that goes on in the next line. */
static bool holds_nothing(struct text line)
{
    bool open = false;

    for (size_t i = 0; i < line.length; i++) {
        if (!text_has(text_of(" \t,;\""), line.at[i]))
            return false;
        open ^= line.at[i] == '"';
    }
    return !open;
}

static bool all_cells_empty(const struct fields *fields)
{
    for (size_t i = 0; i < fields->count; i++)
        if (text_trim(fields_raw(fields, i)).length > 0)
            return false;
    return true;
}

/* scan.h sends here every row that might pass this test. */
static bool marks_total(struct text cell)
{
    static const char *const marks[] = {"total", "totals", "grand total"};
    struct text rest = text_trim(cell);
    const struct text word = text_trim(text_cut(&rest, ':'));

    for (size_t i = 0; i < sizeof marks / sizeof *marks; i++)
        if (word.length == strlen(marks[i]) && strncasecmp(word.at, marks[i], word.length) == 0)
            return true;
    return false;
}

static bool is_data_despite_hash(struct table *table, struct text line)
{
    if (!table->shape.delimiter)
        buffer_set(&table->comment_text, text_from(line, 1));
    if (!table->shape.has_header || table->shape.width < 2)
        return false;
    fields_split(&table->fields, line, table->shape.delimiter, NULL);
    return table->fields.count == table->shape.width || table->fields.open_quote;
}

/* Without a header or a choice of column, only a constant width shows that rows are read right. */
static bool has_fixed_width(const struct table *table)
{
    return !table->shape.has_header && !table->picks[0].chosen;
}

size_t table_fewest(const struct table *table)
{
    size_t fewest = has_fixed_width(table) ? table->shape.width : 0;

    for (int i = 0; i < TABLE_PICKS; i++)
        if (table_has(table, i) && table->shape.columns[i] >= fewest)
            fewest = table->shape.columns[i] + 1;
    return fewest;
}

size_t table_most(const struct table *table)
{
    const bool delimited = table->shape.has_header && table->shape.delimiter != DELIMITER_BLANKS;
    return has_fixed_width(table) || delimited ? table->shape.width : SIZE_MAX;
}

/* Spreadsheets leave out empty cells at the end of a row, so only needed columns are missed. */
static void check_width(struct table *table)
{
    const struct shape *const shape = &table->shape;
    const size_t count = table->fields.count;
    const struct place place = table->lines->place;
    const char *const plural = count == 1 ? "" : "s";

    for (int i = 0; i < TABLE_PICKS; i++) {
        const struct pick *const pick = &table->picks[i];
        if (!table_has(table, i) || shape->columns[i] < count || !(pick->needed || pick->chosen))
            continue;
        table->misshapen = true;
        if (!table->lenient)
            die_at(place, "'%s' has %zu field%s, but the %s is in column %zu; %s",
                   SHOW(table->fields.record), count, plural, pick->name, shape->columns[i] + 1,
                   table->way_out);
    }
    if (has_fixed_width(table) && count != shape->width) {
        table->misshapen = true;
        if (!table->lenient)
            die_at(place, "'%s' has %zu field%s, but the first row has %zu; mend the line, or %s",
                   SHOW(table->fields.record), count, plural, shape->width, table->picks[0].advice);
    }
    /* An unquoted 1,234 or "Smith, John" would put another number in the column. */
    if (count > table_most(table) && fit_of(&table->fields, shape->columns[0] + 1) == FIT_NUMBER) {
        table->misshapen = true;
        if (!table->lenient)
            die_at(place,
                   "'%s' has %zu fields, but the header has %zu; quote a cell that holds "
                   "the delimiter",
                   SHOW(table->fields.record), count, shape->width);
    }
}

/* Whether the row, under a header, is something other than data. */
static bool is_furniture(struct table *table)
{
    const struct fields *const fields = &table->fields;

    for (size_t i = 0; i < 2; i++)
        if (marks_total(fields_raw(fields, i)) &&
            !text_equal(fields->record, table->header.record)) {
            note_at(table->lines->place, "skipped the row '%s', which is a total",
                    SHOW(text_trim(fields_raw(fields, i))));
            return true;
        }
    return fit_of(fields, table->shape.columns[0]) != FIT_NUMBER && header_again(table);
}

bool table_take(struct table *table, struct text line)
{
    struct shape *const shape = &table->shape;

    table->misshapen = false;
    if (holds_nothing(line) || (starts_comment(line) && !is_data_despite_hash(table, line)))
        return false;
    if (shape->delimiter) {
        table->fields.unquote = shape->has_header || shape->delimiter == DELIMITER_NONE;
        fields_split(&table->fields, line, shape->delimiter, table->lines);
    } else if (!header_seek(table, line)) {
        return false;
    } else if (!shape->delimiter) {
        for (int i = 0; i < TABLE_PICKS; i++)
            shape->columns[i] = NO_COLUMN;
        return true; /* misshapen, and no guide to the rest */
    }
    if (all_cells_empty(&table->fields) || (shape->has_header && is_furniture(table)))
        return false;
    check_width(table);
    shape->rows++;
    return true;
}

void table_end_file(struct table *table)
{
    header_insist(table);
    table->shape = (struct shape){0};
    table->comment_text.length = 0;
}

void table_free(struct table *table)
{
    fields_free(&table->fields);
    fields_free(&table->header);
    buffer_free(&table->header_text);
    buffer_free(&table->title_text);
    buffer_free(&table->comment_text);
    for (int i = 0; i < TABLE_PICKS; i++)
        buffer_free(&table->scratch[i]);
}

struct text table_text(struct table *table, int pick)
{
    return fields_text(&table->fields, table->shape.columns[pick], &table->scratch[pick]);
}

enum cell_kind table_number(struct table *table, int pick, double *value)
{
    const struct text cell = text_trim(fields_raw(&table->fields, table->shape.columns[pick]));
    return cell_read(&table->shape.notations[pick], cell, value);
}

void table_refuse(struct table *table, int pick, const char *complaint, const char *advice)
{
    const size_t column = table->shape.columns[pick];
    die_at(table->lines->place, "%s '%s' in column %zu %s%s", table->picks[pick].name,
           SHOW(text_trim(fields_raw(&table->fields, column))), column + 1, complaint, advice);
}
