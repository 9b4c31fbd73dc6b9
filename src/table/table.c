#include "table/table.h"

#include <stdio.h>
#include <stdlib.h>

static void reset(struct table *table)
{
    search_reset(&table->search);
    layout_free(&table->layout);
    for (size_t i = 0; i < MOST_PICKS; i++)
        table->layout.columns[i] = NO_COLUMN;
    table->settled = false;
    table->rows = table->gap = table->watched_rows = 0;
    table->skeleton.text.length = 0;
    table->sums = (struct sums){0};
    table->sweep->rows = 0;
}

void table_open(struct table *table, struct lines *lines)
{
    *table = (struct table){.lines = lines,
                            .search = {&table->request, lines, &table->layout},
                            .sweeper = sweeper_choose(),
                            .sweep = allocate(1, sizeof *table->sweep)};
    totals_prepare();
    reset(table);
}

void table_close(struct table *table)
{
    search_reset(&table->search);
    layout_free(&table->layout);
    fields_free(&table->fields);
    skeleton_free(&table->skeleton);
    buffer_free(&table->model);
    for (size_t i = 0; i < MOST_PICKS; i++)
        buffer_free(&table->scratch[i]);
    free(table->sweep);
    table->sweep = NULL;
}

/* For a header that is new, or has moved the columns. */
static void locate_picks(struct table *table)
{
    layout_locate(&table->layout, &table->request, table->lines->place);
    table->pattern = (struct pattern){0};
    table->spelling = (struct spelling){0};
    table->sweep->rows = 0;
    if (table->on_layout)
        table->on_layout(table);
}

static void settle(struct table *table)
{
    source_await(&table->lines->source, NULL);
    locate_picks(table);
    titles_count(&table->search.titles, &table->layout, &table->skipped);
    table->settled = true;

    const struct layout *const layout = &table->layout;
    if (layout->syntax.width > 1 && !layout->stream && layout->heading != HEADING_FORMAT &&
        !table->request.dialect.keep_totals && source_size(&table->lines->source) <= WATCHED_BYTES)
        table->watched_rows = WATCHED_ROWS;
}

void table_expect(struct table *table, enum origin origin)
{
    if (table->settled && table->layout.stream)
        reset(table);
    if (table->search.titles.texts == 0 && table->search.origin < origin)
        table->search.origin = origin;
}

/* Whether two cells are the same but for their digits, as two dates or two ids are. */
static bool same_shape(struct text a, struct text b)
{
    for (bool any = false;; any = true) {
        const bool digits = a.length > 0 && is_digit(*a.at);
        if (a.length == 0 || b.length == 0 || (digits ? !is_digit(*b.at) : *a.at != *b.at))
            return any && a.length == 0 && b.length == 0;
        do
            a = text_from(a, 1);
        while (digits && a.length > 0 && is_digit(*a.at));
        do
            b = text_from(b, 1);
        while (digits && b.length > 0 && is_digit(*b.at));
    }
}

/* A number with a slip in it, such as l0, O.5 or ~7. */
static bool is_mistyped_number(struct text cell)
{
    for (size_t i = 0; i < cell.length; i++)
        if ((is_letter(cell.at[i]) && !strchr("lIOoS", cell.at[i])) || cell.at[i] & 0x80)
            return false;
    return text_has_any(cell, "0123456789");
}

/* A header that is known only by having no number may be a row with a bad one. */
static bool header_looks_like_row(const struct table *table)
{
    const struct layout *const layout = &table->layout;
    const char *const name = pick_name(&table->request.picks[0]);

    if (layout->heading != HEADING_LINE ||
        (name && find_column(&layout->names, text_of(name), 0) != NO_COLUMN))
        return false;
    for (size_t i = 0; i < layout->names.count; i++)
        if (i == layout->columns[0]
                ? is_mistyped_number(fields_raw(&layout->names, i))
                : same_shape(fields_raw(&layout->names, i), fields_raw(&table->fields, i)))
            return true;
    return false;
}

static bool take_comment(struct table *table, struct text line)
{
    if (is_row_despite_hash(&table->layout, &table->request, table->layout.columns[0], line,
                            &table->search.fields))
        return false;
    if (detect_renaming(&table->search, line))
        locate_picks(table);
    else if (is_shaped_like_row(&table->layout, line, &table->search.fields))
        count_line(&table->skipped, table->lines->place);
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
    return true;
}

static bool take_header_again(struct table *table)
{
    struct layout *const layout = &table->layout;
    const struct fields *const row = &table->fields;

    if (row->count != layout->names.count || !shares_names(row, &layout->names))
        return false;
    if (!text_equal(row->record, layout->names.record) && pick_name(&table->request.picks[0])) {
        layout_head(layout, HEADING_LINE, layout->syntax, row->record, 0);
        locate_picks(table);
    }
    return true;
}

/* Prose that a blank line or a rule sets apart from the rows. */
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
static bool take_furniture(struct table *table)
{
    const struct layout *const layout = &table->layout;
    const struct fields *const row = &table->fields;
    size_t empty = 0;

    while (empty < row->count && text_trim(fields_raw(row, empty)).length == 0)
        empty++;
    if (empty == row->count || take_total(table))
        return true;
    return layout->heading == HEADING_LINE && fit_of(row, layout->columns[0]) != FIT_NUMBER &&
           (take_header_again(table) || take_footer(table));
}

#define MISSHAPEN(table, ...)                                                                      \
    ((table)->request.lenient ? (void)((table)->misshapen = true)                                  \
                              : die_at((table)->lines->place, __VA_ARGS__))

/* Spreadsheets leave out empty cells at the end of a row, so only needed columns are missed. */
static void check_width(struct table *table)
{
    const struct request *const request = &table->request;
    const struct layout *const layout = &table->layout;
    const struct fields *const row = &table->fields;
    const size_t count = row->count, width = layout->syntax.width;
    const char *const plural = count == 1 ? "" : "s";

    for (size_t i = 0; i < request->count; i++) {
        const struct pick *const pick = &request->picks[i];
        if (table_has(table, i) && layout->columns[i] >= count && pick_is_vital(pick))
            MISSHAPEN(table, "'%s' has %zu field%s, but the %s is in column %zu; %s",
                      SHOW(row->record), count, plural, pick->name, layout->columns[i] + 1,
                      request->way_out);
    }
    if (count != width && layout_has_fixed_width(layout, request))
        MISSHAPEN(table, "'%s' has %zu field%s, but the first row has %zu; mend the line, or %s",
                  SHOW(row->record), count, plural, width, request->picks[0].advice);

    /* An unquoted 1,234 or "Smith, John" would put another number in the column. */
    if (count > width && layout->heading == HEADING_LINE &&
        layout->syntax.delimiter != DELIMITER_BLANKS &&
        fit_of(row, layout->columns[0] + 1) == FIT_NUMBER)
        MISSHAPEN(table,
                  "'%s' has %zu fields, but the header has %zu; quote a cell that holds the "
                  "delimiter",
                  SHOW(row->record), count, width);

    if (!table->misshapen && layout->heading != HEADING_FORMAT &&
        may_be_shifted(&table->pattern, layout, request->count, row) &&
        count_line(&table->shifted, table->lines->place))
        note_at(table->lines->place,
                "the columns of '%s' may have shifted: it has %zu fields where %s has %zu, so "
                "'%s' may not be the %s; quote cells that hold the delimiter, fill empty ones, or "
                "use tabs",
                SHOW(row->record), count, layout->heading ? "the header" : "the first row", width,
                SHOW_UP_TO(32, fields_raw(row, layout->columns[0])), request->picks[0].name);
}

static void check_keys(struct table *table)
{
    const struct fields *const row = &table->fields;

    for (uint32_t i = 0; i < table->request.count; i++) {
        table->seen |= (uint32_t)(row->found[i] != NO_COLUMN) << i;
        if ((row->repeated & ~table->repeated) >> i & 1)
            note_at(table->lines->place, "the key '%s' stands twice, and the last is read",
                    SHOW(table->layout.keys[i]));
    }
    table->repeated |= row->repeated;
    if (count_line(&table->unseen, table->lines->place))
        buffer_set(&table->model, row->record);
    if (table->unseen.count == 100 && !(table->seen & 1))
        note_at(table->lines->place, "no line so far has the key '%s'",
                SHOW(table->layout.keys[0]));
}

static void pick_cells(struct table *table)
{
    const struct fields *const row = &table->fields;
    const bool keyed = table->settled && table->layout.syntax.format->keyed;

    for (size_t i = 0; i < table->request.count; i++) {
        const struct pick *const pick = &table->request.picks[i];
        const size_t column = keyed ? row->found[i] : table->layout.columns[i];

        if (column == NO_COLUMN || (keyed && row->fault))
            table->cells[i] = pick->chosen && keyed ? text_of("") : (struct text){0};
        else if (pick->numeric)
            table->cells[i] = text_trim(fields_raw(row, column));
        else
            table->cells[i] = fields_text(row, column, &table->scratch[i]);
    }
    table->record = row->record;
}

static bool is_gap(const struct table *table, struct text line)
{
    const struct layout *const layout = &table->layout;

    return holds_nothing(line) ||
           (table->settled && (layout->ruled || layout->syntax.format == &pipes_format) &&
            (is_rule(line) || is_row_count(line)));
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
        table->misshapen = true; /* and no guide to the rest */
        fields_start(row, line);
        pick_cells(table);
        return true;
    }
    if (!table->settled) {
        settle(table);
        if (is_gap(table, line))
            return false;
    }

    split(row, line, &table->layout.syntax, table->lines);
    table->split_at = table->lines->refills;
    if (row->fault)
        MISSHAPEN(table, "%s, or give --skip-bad", row->fault);
    else if (table->layout.syntax.format->keyed)
        check_keys(table);
    else if (take_furniture(table))
        return false;
    else
        check_width(table);
    if (table->rows++ == 0) {
        table->first_row = table->lines->place;
        if (header_looks_like_row(table))
            count_line(&table->skipped, table->layout.place);
    }
    pick_cells(table);
    return true;
}

const struct fields *table_fields(struct table *table)
{
    if (!table->fields.record.at)
        split(&table->fields, table->record, &table->layout.syntax, NULL);
    return &table->fields;
}

void table_end_file(struct table *table)
{
    if (!table->settled && detect_end(&table->search))
        settle(table);
    if (sums_lead(&table->sums))
        note_at(table->first_row, "this row has no label and sums the rows below it, but is read "
                                  "like them; remove it if it is a total");
    reset(table);
}

void table_report(const struct table *table)
{
    const struct request *const request = &table->request;

    for (size_t i = 0; i < request->count && table->unseen.count > 0; i++) {
        const struct pick *const pick = &request->picks[i];
        if (table->seen >> i & 1 || !(pick->needed || pick->chosen))
            continue;
        (i == 0 ? die_at : note_at)(
            table->unseen.first, "no line has the key '%s': the first is '%s'; %s%s",
            SHOW(text_of(pick_name(pick))), SHOW(buffer_text(&table->model)), pick->advice,
            table->unseen.count == 1 && text_has(buffer_text(&table->model), '[')
                ? ", or split a list into lines with: jq -c '.KEY[]'"
                : "");
    }
    note_count(table->skipped, "line",
               "skipped as a header, title or comment, but shaped like a row");
    if (table->shifted.count > 1)
        note_count(table->shifted, "row", "whose columns may have shifted");
}

void table_refuse(const struct table *table, size_t pick, const char *complaint, const char *advice)
{
    char where[128];

    if (table->layout.syntax.format->keyed)
        snprintf(where, sizeof where, "at the key '%s'", SHOW(table->layout.keys[pick]));
    else
        snprintf(where, sizeof where, "in column %zu", table->layout.columns[pick] + 1);
    die_at(table->lines->place, "%s '%s' %s %s%s", table->request.picks[pick].name,
           SHOW(text_trim(table->cells[pick])), where, complaint, advice);
}
