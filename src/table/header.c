#include "table/header.h"

#include "number/number.h"

#include <stdio.h>

/* The column that the user chose by number, or NO_COLUMN. */
static size_t chosen_column(const struct pick *pick)
{
    uint64_t number;
    if (!pick->chosen || !count_parse(text_of(pick->chosen), &number) || number == 0)
        return NO_COLUMN;
    return (size_t)(number < LINE_LIMIT ? number : LINE_LIMIT) - 1;
}

/* The name to look for in a header, or NULL. */
static const char *wanted_name(const struct pick *pick)
{
    if (chosen_column(pick) != NO_COLUMN)
        return NULL;
    return pick->chosen ? pick->chosen : pick->name;
}

static _Noreturn void refuse_name(struct place place, const struct pick *pick,
                                  const struct fields *names)
{
    char list[2048] = "";
    size_t used = 0;

    for (size_t i = 0; i < names->count && used < sizeof list; i++)
        used += (size_t)snprintf(list + used, sizeof list - used, "%s'%s'", i > 0 ? ", " : "",
                                 SHOW(text_trim(fields_raw(names, i))));
    die_at(place, "no column is named '%s': the columns are %s; %s", wanted_name(pick), list,
           pick->advice);
}

/* Where a pick stands among the cells of a header, or of the first row if `names` is NULL. */
static size_t locate(const struct table *table, int index, const struct fields *names)
{
    const struct pick *const pick = &table->picks[index];
    const char *const name = wanted_name(pick);
    const bool needed = pick->needed || pick->chosen;

    if (!name)
        return chosen_column(pick);
    if (!pick->chosen && table->shape.width == 1 && (index == 0 || !needed))
        return index == 0 ? 0 : NO_COLUMN;
    if (names) {
        const size_t column = find_column(names, text_of(name));
        if (column == NO_COLUMN && needed)
            refuse_name(table->lines->place, pick, names);
        return column;
    }
    if (pick->chosen)
        die_at(table->lines->place, "there is no header, so no column is named '%s'; %s", name,
               pick->advice);
    return needed || pick->number <= table->shape.width ? pick->number - 1 : NO_COLUMN;
}

static void settle(struct table *table, char delimiter, size_t width, const struct fields *names)
{
    struct shape *const shape = &table->shape;
    const struct dialect dialect = table->dialect;

    shape->delimiter = delimiter;
    shape->width = width;
    for (int i = 0; i < TABLE_PICKS; i++) {
        shape->columns[i] = locate(table, i, names);
        shape->notations[i] = (struct notation){
            .mark = dialect.advisory ? MARK_UNSET : dialect.mark,
            .preferred = dialect.mark,
            .delimiter = delimiter,
            .may_split = width == 1 && !is_csv(delimiter) && !shape->has_header && !dialect.mark &&
                         !dialect.delimiter,
        };
    }
}

/* `line` is the current line if `more` is given, and may then go on in the lines after it. */
static void adopt_header(struct table *table, struct text line, char delimiter, struct lines *more)
{
    table->header.unquote = true;
    fields_split(&table->header, line, delimiter, more);
    table->header.record = buffer_set(&table->header_text, table->header.record);
    table->shape.has_header = true;
    settle(table, delimiter, table->header.count, &table->header);
}

/* A comment such as "# id,size" or "#,name,size" names the columns of a table with no header. */
static bool adopt_comment(struct table *table, struct text line, const char *name)
{
    struct fields *const names = &table->header;
    const char delimiter =
        detect_by_name(names, buffer_text(&table->comment_text), table->dialect, text_of(name));

    if (!delimiter || (!table->picks[0].chosen && !is_csv(delimiter)))
        return false;
    fields_split(&table->fields, line, delimiter, NULL);
    if (table->fields.count != names->count ||
        fit_of(&table->fields, find_column(names, text_of(name))) < FIT_MALFORMED)
        return false;
    settle(table, delimiter, names->count, names);
    return true;
}

/* Passes over a line, but keeps the widest, which a refusal will list as the likely header. */
static void pass_title(struct table *table, struct text line)
{
    struct shape *const shape = &table->shape;
    const char delimiter = detect_by_count(&table->fields, line, table->dialect);
    const size_t width = delimiter == DELIMITER_BLANKS ? 1 : table->fields.count;

    if (width > shape->title_width) {
        buffer_set(&table->title_text, line);
        shape->title = table->lines->place;
        shape->title_width = width;
    }
    if (++shape->passed > TABLE_TITLES)
        header_insist(table);
}

/* Whether the one line passed so far was the header of a single column that `line` belongs to. */
static bool follows_lone_header(struct table *table, struct text line)
{
    if (table->shape.passed != 1 || table->shape.title_width != 1)
        return false;
    const bool has_blank = text_has(text_trim(line), ' ') || text_has(text_trim(line), '\t');
    table->fields.unquote = true;
    fields_split(&table->fields, line, DELIMITER_NONE, NULL);
    const enum fit fit = fit_of(&table->fields, 0);
    return has_blank ? fit == FIT_NUMBER && !is_digit(line.at[line.length - 1]) : fit != FIT_TEXT;
}

/* The first line, where no header was found by name: a row, a header or a title. */
static bool take_first_line(struct table *table, struct text line)
{
    const struct pick *const pick = &table->picks[0];
    const size_t column = pick->chosen ? chosen_column(pick) : pick->number - 1;
    struct fields *const fields = &table->fields;
    struct reading reading = detect_by_column(fields, line, table->dialect, column, !pick->chosen);

    /* The column may lie beyond a line end inside quotes. */
    for (const char *csv = ",;"; *csv && reading.fit == FIT_ABSENT; csv++) {
        if (!text_has(line, '"') || (table->dialect.delimiter && table->dialect.delimiter != *csv))
            continue;
        fields_split(fields, line, *csv, table->lines);
        line = fields->record;
        reading = detect_by_column(fields, line, table->dialect, column, !pick->chosen);
    }
    if (reading.disputed)
        die_at(table->lines->place,
               "'%s' has two readings; give -d , if commas part its columns, or else -d blank with "
               "--decimal-comma or --decimal-point",
               SHOW(line));

    /* Spreadsheets pad a title with empty cells, so past column 1 an empty one proves nothing. */
    const bool padded = !pick->chosen && column > 0 && reading.fit == FIT_MISSING;
    if (reading.fit >= FIT_MALFORMED && !padded) {
        fields_split(fields, line, reading.delimiter, table->lines);
        settle(table, reading.delimiter, fields->count, NULL);
        return true;
    }
    if (!pick->chosen) {
        pass_title(table, line);
        return false;
    }
    if (reading.fit == FIT_ABSENT && table->lenient) {
        table->misshapen = true;
        return true;
    }
    if (reading.fit == FIT_ABSENT)
        die_at(table->lines->place, "there is no column %s in '%s'; %s", pick->chosen, SHOW(line),
               pick->advice);

    const char delimiter = detect_by_count(fields, line, table->dialect);
    if (column < fields->count)
        reading.delimiter = delimiter;
    table->shape.title = table->lines->place;
    table->shape.passed++;
    adopt_header(table, line, reading.delimiter, table->lines);
    return false;
}

/* The delimiter under which the line is a header that names the first pick, or 0. */
static char names_pick(struct table *table, struct text line)
{
    const struct pick *const pick = &table->picks[0];
    const char delimiter =
        detect_by_name(&table->fields, line, table->dialect, text_of(wanted_name(pick)));

    /* Outside CSV, a number in its usual place makes a row whose id happens to be that name. */
    if (delimiter && !pick->chosen && !is_csv(delimiter) && table->shape.passed == 0 &&
        fit_of(&table->fields, pick->number - 1) == FIT_NUMBER)
        return 0;
    return delimiter;
}

bool header_seek(struct table *table, struct text line)
{
    const struct pick *const pick = &table->picks[0];
    const char *const name = wanted_name(pick);

    /* om passes on a NUL inside an id, and so must read it back: after a size and a tab. */
    if (text_has(line, '\0') &&
        !cell_is_number(cell_kind(text_cut(&(struct text){line.at, line.length}, '\t'))))
        die_at(table->lines->place, "this is binary, not text: it has NUL bytes; if it is UTF-16 "
                                    "with no byte-order mark, convert it with iconv");
    if (line.length == sizeof "sep=" && text_starts(line, "sep="))
        return false; /* a hint for Excel, which the next line bears out */

    if (name) {
        const char delimiter = names_pick(table, line);
        if (delimiter) {
            adopt_header(table, line, delimiter, table->lines);
            return false;
        }
        if (table->shape.passed == 0 && adopt_comment(table, line, name)) {
            fields_split(&table->fields, line, table->shape.delimiter, table->lines);
            return true;
        }
    }
    if (table->shape.passed == 0 && !(name && pick->chosen))
        return take_first_line(table, line);
    if (!pick->chosen && follows_lone_header(table, line)) {
        adopt_header(table, buffer_text(&table->title_text), DELIMITER_NONE, NULL);
        return true;
    }
    pass_title(table, line);
    return false;
}

/* Whether the row holds the header's names, in any order. */
static bool repeats_header(const struct table *table)
{
    const struct fields *const row = &table->fields;

    for (size_t i = 0; i < row->count; i++)
        if (!text_alike(fields_raw(row, i), fields_raw(&table->header, i)) &&
            (row->count > 1000 || find_column(&table->header, fields_raw(row, i)) == NO_COLUMN))
            return false;
    return row->count == table->header.count;
}

bool header_again(struct table *table)
{
    struct shape *const shape = &table->shape;
    const struct text line = table->fields.record;

    if (repeats_header(table)) {
        if (!text_equal(line, buffer_text(&table->header_text)) && wanted_name(&table->picks[0]))
            adopt_header(table, line, shape->delimiter, NULL);
        return true;
    }
    if (shape->rows > 0 || table->fields.count == shape->width || !wanted_name(&table->picks[0]))
        return false;

    /* A title such as "Cost report" can pass for a header until the next line belies it. */
    const char delimiter = names_pick(table, line);
    if (delimiter) {
        adopt_header(table, line, delimiter, NULL);
        return true;
    }
    if (table->lenient || is_csv(shape->delimiter) || shape->delimiter == '\t') {
        fields_split(&table->fields, line, shape->delimiter, NULL);
        return false;
    }
    *shape = (struct shape){.passed = shape->passed + 2, .misfit = table->lines->place};
    return true;
}

void header_insist(struct table *table)
{
    const struct shape *const shape = &table->shape;
    const struct pick *const pick = &table->picks[0];

    if (shape->rows > 0 || shape->passed == 0 || (shape->has_header && wanted_name(pick)))
        return;
    if (shape->has_header)
        die_at(shape->title, "'%s' in column %s is not a number, and no row follows it; %s",
               SHOW(fields_raw(&table->header, shape->columns[0])), pick->chosen, pick->advice);
    if (shape->misfit.file)
        die_at(shape->misfit, "this line does not fit the header above it; mend it or remove it");
    detect_by_count(&table->fields, buffer_text(&table->title_text), table->dialect);
    refuse_name(shape->title, pick, &table->fields);
}
