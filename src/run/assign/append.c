#include "run/assign/append.h"

#include "io/output.h"

static void write_line(struct buffer *line, const struct syntax *syntax, struct addition machine,
                       struct addition gain, struct text rest)
{
    machine.key = text_of("machine");
    gain.key = text_of("gain");
    syntax->format->append(line, syntax, machine);
    syntax->format->append(line, syntax, gain);
    buffer_add(line, rest);
    buffer_add_byte(line, '\n');
    out_raw_text(buffer_text(line));
}

void append_header(void *context, const struct table *table)
{
    struct appender *const appender = context;
    struct buffer *const line = &appender->line;
    const struct layout *const layout = &table->layout;
    struct syntax syntax = layout->syntax;

    if (layout->heading == HEADING_NONE || layout->heading == HEADING_FORMAT ||
        text_equal(buffer_text(&layout->line), buffer_text(&appender->last_header)))
        return;
    if (find_column(&layout->names, text_of("machine"), 0) != NO_COLUMN ||
        find_column(&layout->names, text_of("gain"), 0) != NO_COLUMN)
        note_at(layout->place, "the header has a machine or a gain already, so --append repeats "
                               "that name; rename the old one to tell them apart");
    if (layout->heading == HEADING_FIELDS && !text_has(layout->names.record, '\t'))
        syntax.format = &blanks_format;
    buffer_set(line, buffer_set(&appender->last_header, buffer_text(&layout->line)));
    write_line(line, &syntax, (struct addition){.value = LITERAL("machine")},
               (struct addition){.value = LITERAL("gain")}, text_of(""));
}

/* Brings the line to the header's width, so that the new cells stand under their names. */
static struct text fit_to_header(struct buffer *line, struct table *table)
{
    const struct syntax *const syntax = &table->layout.syntax;
    const struct fields *const row = table_fields(table);
    const bool delimited = syntax->format == &csv_format || syntax->format == &tabs_format;

    for (size_t count = row->count; count < syntax->width; count++)
        syntax->format->append(line, syntax, (struct addition){0});
    if (!delimited || row->count <= syntax->width)
        return text_of("");
    line->length = row->spans[syntax->width].start - 1;
    while (row->record.at[line->length] != syntax->delimiter)
        line->length--;
    const struct text surplus = text_from(row->record, line->length);
    return holds_nothing(surplus) ? text_of("") : surplus;
}

/* A line that could not be read becomes one cell, so that it cannot spoil those after it. */
static void set_unreadable(struct buffer *line, const struct syntax *syntax, struct text record)
{
    if (syntax->format->keyed) {
        buffer_set(line, text_of(syntax->format == &json_format ? "{}" : "bad=true"));
        syntax->format->append(line, syntax, (struct addition){LITERAL("line"), record, false});
    } else if (syntax->format == &csv_format) {
        line->length = 0;
        append_cell(line, record, true);
        for (size_t count = 1; count < syntax->width; count++)
            syntax->format->append(line, syntax, (struct addition){0});
    }
}

/* A spreadsheet that reads 0,5 as a half takes 1.5 for a date, and 1.125 for over a thousand. */
static bool has_decimal_comma(const struct table *table, const struct syntax *syntax)
{
    const enum mark mark = table->layout.notations[table->request.numbers].mark;

    if (syntax->format->keyed || table->layout.stream)
        return false;
    return mark == MARK_COMMA ||
           (mark == MARK_UNSET && syntax->delimiter == ';' && table->first_row_mark == MARK_COMMA);
}

static void check_keys(struct appender *appender, const struct table *table, struct syntax syntax)
{
    static const struct text keys[] = {LITERAL("machine"), LITERAL("gain")};
    struct fields *const fields = &appender->fields;

    if (appender->noted_keys ||
        !(text_contains(table->record, "machine") || text_contains(table->record, "gain")))
        return;
    syntax.keys = keys;
    syntax.key_count = COUNT(keys);
    split(fields, table->record, &syntax, NULL);
    appender->noted_keys =
        !fields->fault && (fields->found[0] != NO_COLUMN || fields->found[1] != NO_COLUMN);
    if (appender->noted_keys)
        note_at(table->lines->place, "the line has a machine or a gain already, so --append "
                                     "repeats that name; rename the old one to tell them apart");
}

void append_row(struct appender *appender, struct table *table, struct outcome outcome)
{
    struct buffer *const line = &appender->line;
    const struct layout *const layout = &table->layout;
    const struct syntax syntax = layout->syntax.format ? layout->syntax : syntax_for('\t', false);
    struct text rest = text_of("");
    char digits[FORMAT_ROOM];
    const struct text gain =
        text_between(digits, format_general(digits, outcome.gain, VALUE_DIGITS));

    char *const point = has_decimal_comma(table, &syntax) ? memchr(digits, '.', gain.length) : NULL;
    if (point)
        *point = ',';
    if (syntax.format->keyed)
        check_keys(appender, table, syntax);
    buffer_set(line, table->record);
    if (table->misshapen && table->fields.fault)
        set_unreadable(line, &syntax, table->record);
    else if (layout->heading != HEADING_NONE && layout->heading != HEADING_FORMAT)
        rest = fit_to_header(line, table);
    write_line(line, &syntax, (struct addition){.value = outcome.machine},
               (struct addition){.value = gain, .number = true}, rest);
}
