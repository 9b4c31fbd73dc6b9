#include "table/table.h"

#include "table/detect/named.h"
#include "table/sweep/plan.h"

#include <stdlib.h>

static void reset(struct table *table)
{
    detect_reset(&table->search);
    layout_free(&table->layout);
    for (size_t i = 0; i < MOST_PICKS; i++)
        table->layout.columns[i] = NO_COLUMN;
    table->settled = false;
    table->rows = table->gap = table->watched_rows = 0;
    sweep_plan_free(&table->sweep->plan);
    table_forget_sums(table);
    table->sweep->rows = 0;
}

void table_open(struct table *table, struct lines *lines)
{
    *table = (struct table){
        .lines = lines,
        .search = {.request = &table->request, .lines = lines, .layout = &table->layout},
        .doubts = {.request = &table->request, .layout = &table->layout},
        .sweeper = sweeper_choose(),
        .sweep = allocate(1, sizeof *table->sweep)};
    totals_prepare();
    reset(table);
}

void table_close(struct table *table)
{
    if (table->sweep)
        reset(table);
    fields_free(&table->fields);
    doubts_free(&table->doubts);
    for (size_t i = 0; i < MOST_PICKS; i++)
        buffer_free(&table->scratch[i]);
    free(table->sweep);
    table->sweep = NULL;
}

/* For a header that is new, or has moved the columns. */
static void locate_picks(struct table *table)
{
    layout_locate(&table->layout, &table->request, table->lines->place);
    doubts_restart(&table->doubts);
    table->spelling = (struct spelling){0};
    table->sweep->rows = 0;
    if (table->on_layout)
        table->on_layout(table->watcher, table);
}

static void settle(struct table *table)
{
    source_await(&table->lines->source, NULL);
    locate_picks(table);
    doubts_check_titles(&table->doubts, &table->search.titles);
    table->settled = true;
    table->layout.ruled = table->search.ruled;
    table->layout.escapes = table->layout.syntax.format == &weblog_format ? HEX : NO_HEX;
    if (table->search.zeek && !table->layout.stream && table->layout.heading <= HEADING_FIELDS)
        table->layout.escapes = HEX_AND_EMPTY;

    const struct layout *const layout = &table->layout;
    if (layout->syntax.width > 1 && !layout->stream && layout->heading != HEADING_FORMAT &&
        !table->request.dialect.keep_totals &&
        source_size(&table->lines->source) <= (double)WATCHED_BYTES)
        table->watched_rows = WATCHED_ROWS;
}

void table_expect(struct table *table, enum origin origin)
{
    if (table->settled && table->layout.stream)
        reset(table);
    detect_expect(&table->search, origin);
}

void table_expect_json(struct table *table)
{
    assume_json(&table->search);
    settle(table);
    table->doubts.was_told = true;
}

static bool take_comment(struct table *table, struct text line)
{
    if (is_row_despite_hash(&table->layout, &table->request, table->layout.columns[0], line,
                            &table->search.fields))
        return false;
    if (detect_renaming(&table->search, line))
        locate_picks(table);
    else
        doubts_check_comment(&table->doubts, line, table->lines->place);
    return true;
}

static bool take_total(struct table *table)
{
    const struct fields *const row = &table->fields;
    const size_t mark =
        layout_has_totals(&table->layout, &table->request) ? find_total_mark(row) : NO_COLUMN;

    if (mark == NO_COLUMN || text_equal(row->record, table->layout.names.record))
        return false;
    note_at(table->lines->place,
            "skipped the row '%s', which is a total; if it is not, give --keep-totals",
            SHOW(text_trim(fields_raw(row, mark))));
    table->sums.section = (struct run_of_rows){0};
    table->sums.last = false;
    return true;
}

static bool take_header_again(struct table *table)
{
    struct layout *const layout = &table->layout;
    const struct fields *const row = &table->fields;

    if (row->count != layout->names.count || !shares_names(row, &layout->names) ||
        spoils_header(&table->request, &layout->names, row))
        return false;
    if (!text_equal(row->record, layout->names.record) && pick_name(&table->request.picks[0])) {
        layout_head(layout, HEADING_LINE, layout->syntax, row->record, 0, layout->place);
        locate_picks(table);
    }
    return true;
}

/* Skips a footer: prose that a blank line or a rule sets apart from the rows. */
static bool take_footer(struct table *table)
{
    const struct fields *const row = &table->fields;
    const struct syntax *const syntax = &table->layout.syntax;

    if (table->request.lenient || table->gap + 1 != table->lines->place.line ||
        !text_has(text_trim(row->record), ' ') || row->count == syntax->width ||
        (row->count > syntax->width && syntax->delimiter != DELIMITER_BLANKS))
        return false;
    note_at(table->lines->place, "skipped '%s', which looks like a footer", SHOW(row->record));
    table->gap = table->lines->place.line;
    return true;
}

/* Whether the line, which is split, is no row after all. */
static bool take_nonrow(struct table *table)
{
    const struct layout *const layout = &table->layout;
    const struct fields *const row = &table->fields;

    if ((fields_filled(row) == 0 && !table->request.each_line) || take_total(table))
        return true;
    return layout->heading == HEADING_LINE && fit_of(row, layout->columns[0]) != FIT_NUMBER &&
           (take_header_again(table) || take_footer(table));
}

static struct text cell_at(struct table *table, size_t pick, size_t column)
{
    const struct text raw = fields_raw(&table->fields, column);
    const bool numeric = table->request.picks[pick].numeric, hex = table->layout.escapes != NO_HEX;

    if (table->layout.escapes == HEX_AND_EMPTY && text_is(raw, "(empty)"))
        return text_of("");
    if (numeric && !text_has(raw, '\\'))
        return text_trim(raw);
    const struct text text = fields_text(&table->fields, column, hex, &table->scratch[pick]);
    return numeric ? text_trim(text) : text;
}

static void pick_cells(struct table *table)
{
    const struct fields *const row = &table->fields;
    const bool keyed = table->settled && table->layout.syntax.format->keyed;

    for (size_t i = 0; i < table->request.count; i++) {
        const size_t column = keyed ? row->found[i] : table->layout.columns[i];
        if (column == NO_COLUMN || (keyed && row->fault))
            table->cells[i] =
                table->request.picks[i].chosen && keyed ? text_of("") : (struct text){0};
        else
            table->cells[i] = cell_at(table, i, column);
    }
    table->record = row->record;
}

static bool is_gap(struct table *table, struct text line)
{
    const struct layout *const layout = &table->layout;

    if (table->request.each_line && layout->heading != HEADING_NONE && !table->search.ruled)
        return text_trim(line).length == 0;
    return holds_nothing(line) ||
           (table->settled && (layout->ruled || layout->syntax.format == &pipes_format) &&
            is_frame(layout, line, &table->search.fields));
}

/* Whether the cell reads as a number of the first pick. The column's notation is not changed. */
static bool is_number(const struct table *table, struct text cell)
{
    struct notation notation = table->layout.notations[0];
    double value;

    return cell_is_number(cell_read(&notation, cell, &value));
}

/* In a file of one column, 1 200 or 5 € is one cell despite its blank. The sweep agrees. */
static void split_row(struct table *table, struct text line)
{
    const struct syntax *const syntax = &table->layout.syntax;

    split(&table->fields, line, syntax, table->lines);
    table->split_at = table->lines->refills;
    if (syntax->format == &blanks_format && syntax->width == 1 && table->fields.count > 1 &&
        layout_has_fixed_width(&table->layout, &table->request) &&
        is_number(table, text_trim(line)))
        split_by(&table->fields, line, DELIMITER_NONE, false);
}

bool table_take(struct table *table, struct text line)
{
    struct fields *const row = &table->fields;

    table->misshapen = false;
    if (is_gap(table, line)) {
        table->gap = table->lines->place.line;
        return false;
    }
    if (table->settled ? starts_comment(line) && take_comment(table, line)
                       : !detect(&table->search, &line))
        return false;
    if (!table->layout.syntax.format) {
        table->misshapen = true; /* no layout is known yet, and this row cannot show it */
        fields_start(row, line);
        pick_cells(table);
        return true;
    }
    if (!table->settled) {
        if (table->on_first_row)
            table->on_first_row(table, &line);
        settle(table);
        if (is_gap(table, line))
            return false;
    }

    split_row(table, line);
    if (lines_was_cut(table->lines, row->record))
        row->fault = "this line is longer than 16 MiB";
    if (!row->fault && !table->layout.syntax.format->keyed && take_nonrow(table))
        return false;
    table->misshapen = !doubts_check_row(&table->doubts, row, table->lines->place);
    if (table->rows++ == 0) {
        table->first_row = table->lines->place;
        doubts_check_header(&table->doubts, row, table->first_row);
    }
    pick_cells(table);
    return true;
}

size_t table_sweep(struct table *table)
{
    struct sweep *const sweep = table->sweep;
    const struct text text = lines_buffered(table->lines);
    const uint64_t refills = table->lines->refills;

    /* The last sweep stays valid after a line was read the slow way, if both agree on its end. */
    if (table->swept_at == refills && table->next < sweep->rows) {
        table->next += sweep_row(sweep, table->next) != text.at;
        if (table->next < sweep->rows && sweep_row(sweep, table->next) == text.at)
            return sweep->rows - table->next;
    }
    table->next = sweep->rows = 0;
    table->swept_at = refills;
    if (table->sweeper && table->rows > 0 && text.length > 0 && !table->lines->cursor.after_cr &&
        sweep_plan(&sweep->plan, &table->doubts, table->spelling,
                   table->fields.record.at && table->split_at == refills ? &table->fields : NULL))
        table->sweeper(sweep, text);
    return sweep->rows;
}

/* A row with no number may be empty, or the header again. */
bool table_swept_has_number(const struct table *table)
{
    const struct sweep *const sweep = table->sweep;
    const struct text cell = sweep_cell(sweep, table->next, sweep->plan.columns[0]);

    return cell.length > 0 && text_trim(cell).length == cell.length &&
           (table->request.picks[0].numeric ? is_number(table, cell) : is_digit(*cell.at));
}

const struct fields *table_fields(struct table *table)
{
    if (!table->fields.record.at)
        split(&table->fields, table->record, &table->layout.syntax, NULL);
    return &table->fields;
}

struct text table_heading(const struct table *table, size_t column)
{
    if (table->layout.syntax.format->keyed)
        return fields_key(&table->fields, column);
    return text_trim(fields_raw(&table->layout.names, column));
}

void table_end_file(struct table *table)
{
    if (!table->settled && detect_end(&table->search))
        settle(table);
    if (sums_lead(&table->sums))
        note_at(table->first_row, "this row has no label and sums the rows below it, but is read "
                                  "as an ordinary row; remove it if it is a total");
    if (table->sums.last && table_watches_sums(table))
        note_at(table->last_summed, "this last row sums the rows above it, but is read as an "
                                    "ordinary row; remove it if it is a total");
    reset(table);
}
