#include "input/sheet/headings.h"

#include <stdio.h>

static const struct {
    struct pick pick;
    const char *otherwise; /* what a note says if the sheet lacks the column */
} columns[FIRST_TERM] = {
    {{.name = "speed", .number = 2, .needed = true, .numeric = true}, ""},
    {{.name = "name", .number = 1}, "the machines are named m1, m2, ..., "},
    {{.name = "capacity", .number = 3, .numeric = true, .counts = true, .may_be_cut = true},
     "each has capacity 1, "},
    {{.name = "market", .number = 4}, "there are no markets, "},
};

static struct pick pick_of(size_t column)
{
    if (column < FIRST_TERM)
        return columns[column].pick;
    const struct term *const term = term_of(column);
    const bool amount = term->kind == TERM_AMOUNT;

    return (struct pick){.name = term->key,
                         .alias = term->alias,
                         .numeric = amount,
                         .counts = amount,
                         .may_be_cut = true};
}

/* The column that the text names before an equals sign, or COLUMNS. */
static size_t column_named(struct text text)
{
    const struct text key = text_trim(text_cut(&text, '='));
    size_t i = 0;

    while (i < COLUMNS && !(text.at && text_is(key, pick_of(i).name)))
        i++;
    return i;
}

static const char *unknown_key(struct text entry, struct arena *arena)
{
    char *const message = arena_take(arena, 512, 1);
    int length =
        snprintf(message, 512,
                 "'%s' is an unknown key; --columns takes KEY=COL, as in name=COL, with the keys",
                 SHOW(text_trim(text_cut(&entry, '='))));

    for (size_t i = 0; i < COLUMNS; i++)
        length += snprintf(message + length, 32, "%s %s", i > 0 ? "," : "", pick_of(i).name);
    return message;
}

/* A heading may contain commas, so a comma ends it only if a known KEY= follows. */
void headings_choose(struct sheet *sheet, struct text list, struct arena *arena)
{
    while (list.at) {
        const size_t key = column_named(list);
        struct text heading = list;
        if (key == COLUMNS)
            die_usage("%s", unknown_key(text_cut(&list, ','), arena));

        sheet->key_errors[key] = NULL;
        for (text_cut(&list, ','); list.at && column_named(list) == COLUMNS;) {
            const struct text part = text_cut(&list, ',');
            if (text_has(part, '=') && !sheet->key_errors[key])
                sheet->key_errors[key] = unknown_key(part, arena);
        }
        heading.length -= list.at ? list.length + 1 : 0;
        text_cut(&heading, '=');
        if ((heading.length == 0 && key == SPEED) || text_is(heading, "0"))
            die_usage("--columns takes %s=COL, with a heading or a number from 1",
                      pick_of(key).name);
        sheet->chosen[key] = arena_copy(arena, heading).at;
    }
}

static bool is_named(const struct sheet *sheet, size_t column)
{
    return sheet->chosen[column] && *sheet->chosen[column];
}

static bool is_mapped(const struct sheet *sheet)
{
    for (size_t i = 0; i < COLUMNS; i++)
        if (is_named(sheet, i))
            return true;
    return false;
}

bool headings_name_any(const struct sheet *sheet, enum term_scope scope)
{
    for (size_t i = FIRST_TERM; i < COLUMNS; i++)
        if (is_named(sheet, i) && term_of(i)->scope == scope)
            return true;
    return false;
}

/* Whether the user has said that the column with this heading is something else. */
static bool is_taken(struct text heading, const struct sheet *sheet,
                     const struct targeting *targeting)
{
    for (size_t i = 0; i < COLUMNS; i++)
        if (sheet->chosen[i] && text_alike(heading, text_of(sheet->chosen[i])))
            return true;
    for (size_t i = 0; i < targeting->count; i++)
        if (text_alike(heading, text_of(targeting->matches[i].sheet)))
            return true;
    return false;
}

static bool is_wanted(size_t column, const struct sheet *sheet, const struct targeting *targeting)
{
    if (sheet->chosen[column] && !is_named(sheet, column))
        return false;
    if (column < FIRST_TERM)
        return true;
    if (term_of(column)->scope >= WITH_CONTRACTS && !sheet->chosen[column] &&
        is_taken(text_of(term_of(column)->key), sheet, targeting))
        return false;
    if (term_of(column)->scope == WITH_ORDERS)
        return sheet->chosen[column] || sheet->basis || targeting->time || targeting->reserve ||
               targeting->capped;
    return targeting_heeds(targeting, term_of(column));
}

void headings_pick(struct table *table, const struct sheet *sheet,
                   const struct targeting *targeting)
{
    struct request request = {
        .dialect = sheet->dialect, .way_out = "mend the line", .short_rows = true};

    request.dialect.advisory = true;
    request.dialect.first_row = FIRST_ROW_GUESSED; /* --header and --no-header speak of the log */
    for (; request.count < COLUMNS; request.count++) {
        struct pick *const pick = &request.picks[request.count];
        if (!is_wanted(request.count, sheet, targeting))
            continue;
        *pick = pick_of(request.count);
        pick->chosen = sheet->chosen[request.count];
        pick->advice = pick->chosen ? "check --columns"
                                    : "give the file a header from name, speed, capacity and "
                                      "market, or map its own with --columns name=COL,speed=COL";
        pick->alias = pick->chosen ? NULL : pick->alias;
        pick->misspelt = sheet->key_errors[request.count] != NULL;
        pick->advice = pick->misspelt ? sheet->key_errors[request.count] : pick->advice;
        pick->may_be_cut |= request.count == SPEED && sheet->skip_bad;
        if (pick->number > 2 && (is_mapped(sheet) || targeting->count > 0))
            pick->number = 0;
    }
    for (size_t i = 0; i < targeting->count; i++)
        request.picks[request.count++] = (struct pick){
            .chosen = targeting->matches[i].sheet,
            .name = targeting->matches[i].sheet,
            .advice = "name the machine file's column for it with --match COL=SHEETCOL",
            .may_be_cut = true};
    table_request(table, &request);
}

bool is_picked(const struct table *table, size_t column)
{
    const size_t *const picked =
        table->layout.syntax.format->keyed ? table->fields.found : table->layout.columns;

    for (size_t pick = 0; pick < table->request.count; pick++)
        if (picked[pick] == column)
            return true;
    return false;
}

/* A column called "slots" or "advertiser" was probably meant to count. */
static void note_unread_columns(const struct table *table)
{
    const struct layout *const layout = &table->layout;
    struct name_list unread = {.enough = 600};
    struct buffer effects = {0};

    for (size_t column = 0; layout->heading == HEADING_LINE && column < layout->names.count;
         column++)
        if (!is_picked(table, column) && text_trim(fields_raw(&layout->names, column)).length > 0)
            list_name(&unread, fields_raw(&layout->names, column));
    for (size_t i = 0; i < FIRST_TERM; i++)
        buffer_add_string(&effects, table_has(table, i) ? "" : columns[i].otherwise);
    if (unread.length > 0)
        note_at((struct place){table->lines->place.file, 0},
                "not read: %s; %sand %s; to use a column, see --columns and --match", unread.text,
                SHOW_UP_TO(256, buffer_text(&effects)),
                table->request.count > COLUMNS ? "only --match limits their jobs"
                                               : "nothing is targeted");
    buffer_free(&effects);
}

/* A sheet that was written for contracts must not lose them in silence. */
static void note_unread_contracts(const struct table *table, const struct sheet *sheet)
{
    const struct fields *const names = &table->layout.names;
    const struct text first_record = buffer_text(&table->doubts.first_record);
    struct name_list unread = {.enough = 200};

    for (size_t i = FIRST_TERM + TERM_BUDGET; i < COLUMNS; i++) {
        const struct pick pick = pick_of(i);
        size_t column = find_column(names, text_of(pick.name), 0);
        if (column == NO_COLUMN && pick.alias)
            column = find_column(names, text_of(pick.alias), 0);
        if (sheet->chosen[i] || table_has(table, i) || term_of(i)->scope != WITH_CONTRACTS)
            continue;
        if (column != NO_COLUMN && !is_picked(table, column))
            list_name(&unread, fields_raw(names, column));
        else if (table->layout.syntax.format && table->layout.syntax.format->keyed &&
                 text_contains(first_record, pick.name))
            list_name(&unread, text_of(pick.name));
    }
    if (unread.length > 0)
        note_at((struct place){table->lines->place.file, 0},
                "the terms in %s are kept only under --contracts; give that option (see "
                "om-orders(5)), or --columns KEY= to ignore a column that means something else",
                unread.text);
}

void headings_note_unread(const struct table *table, const struct sheet *sheet,
                          const struct targeting *targeting)
{
    if (!is_mapped(sheet))
        note_unread_columns(table);
    if (!targeting->contracts)
        note_unread_contracts(table, sheet);
}
