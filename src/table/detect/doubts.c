/* Refuses a row that is misshapen, and notes one that may have been misread. */
#include "table/table.h"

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
                "the columns may have shifted: '%s' has %zu fields where %s has %zu, and '%s' is "
                "read as the %s; quote cells that hold the delimiter, fill empty ones, or use tabs",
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

void table_check_row(struct table *table)
{
    if (table->fields.fault)
        MISSHAPEN(table, "%s, or give --skip-bad", table->fields.fault);
    else if (table->layout.syntax.format->keyed)
        check_keys(table);
    else
        check_width(table);
    if (table->rows > 0)
        return;
    table->first_row = table->lines->place;
    if (header_looks_like_row(table))
        count_line(&table->skipped, table->layout.place);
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
               "shaped like a row, but skipped as a header, title or comment; if that is wrong, "
               "mend its number or drop its #");
    if (table->shifted.count > 1)
        note_count(table->shifted, "row", "whose columns may have shifted");
}
