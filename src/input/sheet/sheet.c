#include "input/sheet/sheet.h"

#include "input/sheet/caveats.h"
#include "input/sheet/dates.h"
#include "input/targets/lists.h"
#include "number/format.h"
#include "table/explain.h"

#include <math.h>
#include <stdio.h>
#include <unistd.h>

#define NO_LIMIT_WORDS "unlimited,no limit,inf,infinity,∞,-1,-1.0"

/* A sheet while it is read. */
struct sheet_reader {
    const struct sheet *sheet;
    struct table table;
    struct machine_entry entry;
    struct buffer filters;
    struct arena texts; /* of the terms */
    struct caveats caveats;
    struct dates dates;
    struct count_of_lines priceless, empty, budgets, merged, zeros;
};

/* The value of a cell that may be missing. */
static double read_number(struct table *table, size_t pick, double if_missing)
{
    double value = 0;
    const enum cell_kind kind = table_number(table, pick, &value);

    if (kind == CELL_MISSING)
        return if_missing;
    if (!cell_is_number(kind))
        table_refuse(table, pick, cell_complaint(kind), cell_is_unclear(kind) ? "" : "; mend it");
    return value;
}

/* False leaves the row out. */
static bool parse_speed(struct sheet_reader *reader, size_t pick)
{
    const struct text cell = reader->table.cells[pick];
    const enum cell_kind kind = cell.at ? cell_kind(cell) : CELL_MISSING;

    if (kind != CELL_MISSING && kind != CELL_TEXT) {
        reader->entry.speed = read_number(&reader->table, pick, 0);
        return true;
    }
    if (!reader->sheet->skip_bad)
        table_refuse(&reader->table, pick, cell_complaint(kind), "; mend it, or give --skip-bad");
    count_line(&reader->priceless, reader->table.lines->place);
    return false;
}

static void parse_name(struct sheet_reader *reader, size_t pick)
{
    reader->entry.name = text_trim(reader->table.cells[pick]);
}

static void parse_capacity(struct sheet_reader *reader, size_t pick)
{
    struct table *const table = &reader->table;

    reader->entry.capacity = UNLIMITED;
    if (text_among(table->cells[pick], NO_LIMIT_WORDS))
        return;
    if (text_ends(table->cells[pick], text_of("%")))
        table_refuse(table, pick, "is a share", "; give the number of jobs that it stands for");
    const double capacity = read_number(table, pick, -1);
    if (capacity != floor(capacity))
        table_refuse(table, pick, "is not a whole number", "; mend it");
    if (capacity < 0 && reader->entry.terms.budget.set)
        return;
    if (capacity < 0 && table_has(table, pick))
        count_line(&reader->empty, table->lines->place);
    else if (capacity > 0 && cell_currency(table->cells[pick]).length > 0)
        count_line(&reader->budgets, table->lines->place);
    reader->entry.capacity = (uint64_t)lesser(fabs(capacity), BOOKING_LIMIT + 1);
}

static void parse_market(struct sheet_reader *reader, size_t pick)
{
    reader->entry.market = text_trim(reader->table.cells[pick]);
}

/* A sheet's columns, as picks of its table. One for each term follows, then one for each filter. */
enum { SPEED, NAME, CAPACITY, MARKET, FIRST_TERM, COLUMNS = FIRST_TERM + TERM_CAPACITY };
static const struct column {
    struct pick pick;
    void (*parse)(struct sheet_reader *reader, size_t pick);
    const char *otherwise; /* what holds without it */
} columns[FIRST_TERM] = {
    {{.name = "speed", .number = 2, .needed = true, .numeric = true}, NULL, ""},
    {{.name = "name", .number = 1}, parse_name, "the machines are named m1, m2, ..., "},
    {{.name = "capacity", .number = 3, .numeric = true, .counts = true, .may_be_cut = true},
     parse_capacity,
     "each has capacity 1, "},
    {{.name = "market", .number = 4}, parse_market, "there are no markets, "},
};

static const struct term *term_of(size_t column)
{
    return &term_table[column - FIRST_TERM];
}

static struct pick pick_of(size_t column)
{
    if (column < FIRST_TERM)
        return columns[column].pick;
    const size_t term = column - FIRST_TERM;
    const bool amount = term_table[term].kind == TERM_AMOUNT;
    const char *const alias = term == TERM_DAILY_CAP      ? "daily cap"
                              : term == TERM_DAILY_BUDGET ? "daily budget"
                                                          : NULL;

    return (struct pick){.name = term_table[term].key,
                         .alias = alias,
                         .numeric = amount,
                         .counts = amount,
                         .may_be_cut = true};
}

static _Noreturn void refuse_term(const struct table *table, size_t pick, const char *complaint)
{
    char way_out[80] = "";

    if (term_of(pick)->scope == WITH_CONTRACTS && !table->request.picks[pick].chosen)
        snprintf(way_out, sizeof way_out, " (to ignore the column, give --columns %s=)",
                 term_of(pick)->key);
    table_refuse(table, pick, complaint, way_out);
}

/* Numbers are written as the sheet writes them, so the table reads those. */
static void parse_amount(struct sheet_reader *reader, size_t pick)
{
    struct table *const table = &reader->table;
    const bool is_limit = term_of(pick)->edits == EDITABLE;
    struct amount amount = {0};
    const enum cell_kind kind = table_number(table, pick, &amount.value);

    if (cell_is_unclear(kind))
        table_refuse(table, pick, cell_complaint(kind), "");
    if (!cell_is_number(kind) || text_has(table->cells[pick], '%'))
        refuse_term(table, pick, term_of(pick)->refusal);
    if (amount.value == 0 && is_limit)
        count_line(&reader->zeros, table->lines->place);
    amount.set = amount.value > 0 || is_limit;
    term_set_amount(term_of(pick), &reader->entry.terms, amount);
}

/* The two dates are read together, as either may show how the other is written. */
static void parse_terms(struct sheet_reader *reader)
{
    struct table *const table = &reader->table;
    struct terms *const terms = &reader->entry.terms;

    *terms = (struct terms){0};
    dates_read(&reader->dates, table, FIRST_TERM + TERM_START, terms);
    for (size_t pick = FIRST_TERM + TERM_END + 1; pick < COLUMNS; pick++) {
        if (table->cells[pick].length == 0)
            continue;
        const struct text cell = text_trim(table->cells[pick]);
        const struct term *const term = term_of(pick);

        if (term->scope == WITH_CONTRACTS &&
            (cell_is_missing_mark(cell) || text_among(cell, NO_LIMIT_WORDS ",none,")))
            continue;
        if (term->kind == TERM_AMOUNT)
            parse_amount(reader, pick);
        else if (!term_parse(term, terms, cell, &reader->texts))
            refuse_term(table, pick, term->refusal);
    }
}

static void check_contract(const struct sheet_reader *reader, const struct targeting *targeting)
{
    const char *complaint = "";
    const struct term *const term = contract_flaw(&reader->entry.terms, reader->entry.capacity,
                                                  targeting->time, targeting->user, &complaint);

    if (term)
        refuse_term(&reader->table, FIRST_TERM + (size_t)(term - term_table), complaint);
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

/* A heading may have commas: only one before a key ends it. */
void sheet_choose_columns(struct sheet *sheet, struct text list, struct arena *arena)
{
    while (list.at) {
        const size_t key = column_named(list);
        struct text heading = list;
        if (key == COLUMNS)
            die_usage("%s", unknown_key(text_cut(&list, ','), arena));

        sheet->slips[key] = NULL;
        for (text_cut(&list, ','); list.at && column_named(list) == COLUMNS;) {
            const struct text part = text_cut(&list, ',');
            if (text_has(part, '=') && !sheet->slips[key])
                sheet->slips[key] = unknown_key(part, arena);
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

bool sheet_names_contracts(const struct sheet *sheet)
{
    for (size_t i = FIRST_TERM; i < COLUMNS; i++)
        if (is_named(sheet, i) && term_of(i)->scope == WITH_CONTRACTS)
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
    if (term_of(column)->scope == WITH_CONTRACTS && !sheet->chosen[column] &&
        is_taken(text_of(term_of(column)->key), sheet, targeting))
        return false;
    if (term_of(column)->scope == WITH_ORDERS)
        return sheet->chosen[column] || targeting->time || targeting->reserve || targeting->capped;
    return targeting_heeds(targeting, term_of(column));
}

static void pick_columns(struct table *table, const struct sheet *sheet,
                         const struct targeting *targeting)
{
    struct request request = {
        .dialect = sheet->dialect, .way_out = "mend the line", .short_rows = true};

    request.dialect.advisory = true;
    for (; request.count < COLUMNS; request.count++) {
        struct pick *const pick = &request.picks[request.count];
        if (!is_wanted(request.count, sheet, targeting))
            continue;
        *pick = pick_of(request.count);
        pick->chosen = sheet->chosen[request.count];
        pick->advice = pick->chosen ? "check --columns"
                                    : "give the file a header from name, speed, capacity and "
                                      "market, or map its own with --columns name=COL,speed=COL";
        pick->misspelt = sheet->slips[request.count] != NULL;
        pick->advice = pick->misspelt ? sheet->slips[request.count] : pick->advice;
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

/* A run that goes on from a stream in which this cell is a plain list keeps it so. */
static bool was_plain(const struct sheet_reader *reader, const char *column, struct text cell)
{
    const struct fleet *const fleet = reader->sheet->earlier;
    const uint32_t number = fleet ? names_find(&fleet->machine_names, reader->entry.name) : NO_NAME;

    if (number == NO_NAME ||
        !text_equal(find_filter(fleet_entry(fleet, number).terms.filters, column), cell))
        return false;
    note_at(reader->table.lines->place,
            "'%s' is a plain list, as it was when this run began; a new run reads it in full",
            SHOW(cell));
    return true;
}

static void add_row(struct sheet_reader *reader, struct header *header)
{
    const struct table *const table = &reader->table;
    const size_t count = header->fleet.count;
    char name[1 + FORMAT_ROOM];

    if (!parse_speed(reader, SPEED))
        return;
    parse_terms(reader); /* before the capacity, whose default depends on the budget */
    for (size_t i = NAME; i < FIRST_TERM; i++)
        columns[i].parse(reader, i);
    if (header->targeting.contracts)
        check_contract(reader, &header->targeting);
    header_name_machine(header, &reader->entry, name);
    reader->filters.length = 0;
    for (size_t i = COLUMNS; i < table->request.count; i++) {
        const char *const column = table->request.picks[i].name;
        const struct text cell = text_trim(table->cells[i]);
        const bool marked = lists_need_mark(cell) && !was_plain(reader, column, cell);
        add_filter(&reader->filters, column, marked ? text_of(LIST_MARK) : cell);
        buffer_add(&reader->filters, marked ? cell : text_of(""));
    }
    reader->entry.terms.filters = buffer_text(&reader->filters);
    header_add(header, reader->entry, table->lines->place);
    if (header->fleet.count == count)
        count_line(&reader->merged, table->lines->place);
    else
        dates_keep(&reader->dates, &header->fleet);
    caveats_check(&reader->caveats, table);
}

static bool is_row_of_numbers(const struct table *table)
{
    for (size_t i = 0; i < table->fields.count; i++)
        if (fit_of(&table->fields, i) != FIT_NUMBER)
            return false;
    return table->layout.heading == HEADING_NONE && table->fields.count > 1 &&
           !table->request.picks[0].chosen;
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
    struct name_list unread = {.enough = 200};

    for (size_t i = FIRST_TERM + TERM_BUDGET; i < COLUMNS; i++) {
        const struct pick pick = pick_of(i);
        size_t column = find_column(names, text_of(pick.name), 0);
        if (column == NO_COLUMN && pick.alias)
            column = find_column(names, text_of(pick.alias), 0);
        if (column != NO_COLUMN && !sheet->chosen[i] && !is_picked(table, column))
            list_name(&unread, fields_raw(names, column));
    }
    if (unread.length > 0)
        note_at((struct place){table->lines->place.file, 0},
                "the terms in %s are kept only under --contracts; if a column means something "
                "else, give --columns KEY= to say so",
                unread.text);
}

static void report(struct sheet_reader *reader)
{
    struct table *const table = &reader->table;

    if (!is_mapped(reader->sheet))
        note_unread_columns(table);
    note_unread_contracts(table, reader->sheet);
    note_count(reader->zeros, "limit",
               "of 0, so that no job is taken; for no limit, leave the cell empty");
    if (table->doubts.unseen.count == 0 || table->doubts.seen >> CAPACITY & 1)
        note_count(reader->empty, "row", "with an empty capacity, taken as 1");
    note_count(reader->budgets, "row", "with money as its capacity, taken as so many jobs");
    note_count(reader->priceless, "row", "with no speed, left out");
    note_count(reader->merged, "row",
               "with the name and terms of an earlier one, counted once; to add its "
               "capacity, give it a name of its own");
    table_end_file(table);
    doubts_report(&table->doubts);
}

/* `#machine speed capacity ...` is a header, as om-score writes one. */
static bool is_machine_line(struct text line)
{
    double speed;

    if (!is_directive(line, "#machine"))
        return false;
    text_word(&line);
    line = text_trim(line);
    if (text_has(line, '\t'))
        text_cut(&line, '\t');
    else
        text_word(&line);
    return number_parse(text_word(&line), &speed);
}

void sheet_read(const struct sheet *sheet, struct header *header)
{
    struct header stream = {0};
    struct sheet_reader reader = {.sheet = sheet};
    struct table *const table = &reader.table;
    struct lines lines;
    bool lone_numbers = false;

    lines_open(&lines, &sheet->file, 1);
    source_refuse_output(&lines.source, STDOUT_FILENO, "standard output");
    table_open(table, &lines);
    pick_columns(table, sheet, &header->targeting);
    table_watch(table, sheet->explain ? table_explain : NULL);
    dates_start(&reader.dates, header->targeting.time ? header->targeting.zone : NULL,
                sheet->date_order);
    for (size_t i = FIRST_TERM; i < COLUMNS; i++)
        if (is_named(sheet, i) && term_of(i)->scope == WITH_ORDERS)
            header_use_orders(header, false);

    for (struct text line; lines_next(&lines, &line);) {
        pass_on_failure(line, lines.place);
        if (is_directive(line, "#om") || is_machine_line(line) ||
            (stream.fleet.count > 0 && is_directive(line, "#machine"))) {
            header_take_from(&stream, &lines, line);
        } else if (header_is_complete(&stream)) {
            break;
        } else if (stream.fleet.count == 0 && table_take(table, line)) {
            lone_numbers = table->rows == 1 && is_row_of_numbers(table);
            add_row(&reader, header);
            header_look_ahead(header, &lines, false);
        }
    }
    dates_settle(&reader.dates, &header->fleet);
    if (stream.fleet.count > 0) { /* and any rows were its jobs */
        header_adopt(header, &stream, false);
    } else if (lone_numbers) {
        die_at(lines.place, "one row of numbers can be one machine or several speeds; put each "
                            "speed on a line of its own, add a header, or use --speeds");
    } else {
        report(&reader);
    }
    if (header->fleet.count == 0)
        die_at((struct place){lines.place.file, 0}, "there are no machines in it; list one a line");
    header_free(&stream);
    buffer_free(&reader.filters);
    arena_free(&reader.texts);
    table_close(table);
    lines_close(&lines);
}
