#include "input/sheet/sheet.h"

#include "input/sheet/caveats.h"
#include "input/sheet/dates.h"
#include "input/targets/lists.h"
#include "number/format.h"
#include "number/number.h"
#include "table/cells.h"
#include "table/explain.h"

#include <math.h>
#include <stdio.h>
#include <unistd.h>

#define MONEY_AS_CAPACITY "with money as its capacity, which is read as a number of jobs"

/* A sheet while it is read. */
struct sheet_reader {
    const struct sheet *sheet;
    struct table table;
    struct machine_entry entry;
    struct buffer filters;
    struct arena texts; /* of the terms */
    struct caveats caveats;
    struct dates dates;
    struct count_of_lines priceless, empty, budgets, merged, unpriced;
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
static bool parse_speed(struct sheet_reader *reader)
{
    const struct text cell = reader->table.cells[SPEED];
    const enum cell_kind kind = cell.at ? cell_kind(cell) : CELL_MISSING;

    if (kind != CELL_MISSING && kind != CELL_TEXT) {
        reader->entry.speed = read_number(&reader->table, SPEED, 0);
        return true;
    }
    if (!reader->sheet->skip_bad)
        table_refuse(&reader->table, SPEED, cell_complaint(kind), "; mend it, or give --skip-bad");
    count_line(&reader->priceless, reader->table.lines->place);
    return false;
}

/* The row's machine as the run that is continued has it, or NULL. */
static const struct machine *earlier_machine(const struct sheet_reader *reader)
{
    const struct fleet *const fleet = reader->sheet->earlier;
    const uint32_t number = fleet ? names_find(&fleet->machine_names, reader->entry.name) : NO_NAME;

    return number == NO_NAME ? NULL : &fleet->machines[number];
}

/*
 * Up to release 1.5.0 a daily limit left the capacity at 1. A restart raises that as any edit does,
 * but no edit can take the goal from a machine that has a penalty, or has delivered a part of it.
 */
static bool must_keep_one_job(const struct sheet_reader *reader)
{
    const struct machine *const earlier = earlier_machine(reader);

    if (!earlier || earlier->capacity != 1 ||
        !(earlier->terms->delivered.set || earlier->terms->penalty.set))
        return false;
    note_at(reader->table.lines->place,
            "this machine keeps the capacity of 1 with which this run began; to have it take more "
            "jobs, write a larger number as its capacity");
    return true;
}

static void parse_share(struct sheet_reader *reader, const struct targeting *targeting)
{
    struct table *const table = &reader->table;

    if (!targeting->contracts)
        table_refuse(table, CAPACITY, "is a share",
                     "; for a sponsorship give --contracts, or write a number of jobs, as in 2500");
    double share = 0;
    const enum cell_kind kind = table_number(table, CAPACITY, &share);

    if (cell_is_unclear(kind))
        table_refuse(table, CAPACITY, cell_complaint(kind), "");
    if (!cell_is_number(kind) || !is_share(share))
        table_refuse(table, CAPACITY, "is not a share above 0% and up to 100%",
                     "; write one like 25%");
    reader->entry.terms.share = (struct amount){share, true};
    reader->entry.capacity = UNLIMITED;
}

static void parse_capacity(struct sheet_reader *reader)
{
    struct table *const table = &reader->table;
    const struct terms *const terms = &reader->entry.terms;

    reader->entry.capacity = UNLIMITED;
    if (says_no_limit(table->cells[CAPACITY]))
        return;
    const double capacity = read_number(table, CAPACITY, -1);
    if (capacity != floor(capacity))
        table_refuse(table, CAPACITY, "is not a whole number", "; mend it");
    if (capacity < 0 && terms->budget.set)
        return;
    if (capacity < 0 && (terms->daily_cap.set || terms->daily_budget.set) &&
        !must_keep_one_job(reader))
        return;
    if (capacity < 0 && table_has(table, CAPACITY))
        count_line(&reader->empty, table->lines->place);
    else if (capacity > 0 && cell_currency(table->cells[CAPACITY]).length > 0)
        count_line(&reader->budgets, table->lines->place);
    reader->entry.capacity = (uint64_t)lesser(fabs(capacity), BOOKING_LIMIT + 1);
}

static _Noreturn void refuse_term(const struct table *table, size_t pick, const char *complaint)
{
    char way_out[80] = "";

    if (term_of(pick)->scope >= WITH_CONTRACTS && !table->request.picks[pick].chosen)
        snprintf(way_out, sizeof way_out, " (to ignore the column, give --columns %s=)",
                 term_of(pick)->key);
    table_refuse(table, pick, complaint, way_out);
}

/* An amount may have the sheet's decimal mark or currency, so table_number reads it. */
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
    if (reader->sheet->basis)
        term_parse(&term_table[TERM_BASIS], terms, text_of(reader->sheet->basis), NULL);
    for (size_t pick = FIRST_TERM + TERM_END + 1; pick < COLUMNS; pick++) {
        if (table->cells[pick].length == 0)
            continue;
        const struct text cell = text_trim(table->cells[pick]);
        const struct term *const term = term_of(pick);

        if (cell.length == 0 || (term->scope >= WITH_CONTRACTS && sets_no_term(cell)))
            continue;
        if (term->kind == TERM_AMOUNT)
            parse_amount(reader, pick);
        else if (!term_parse(term, terms, cell, &reader->texts))
            refuse_term(table, pick, term->refusal);
    }
}

/*
 * What was delivered of a goal has used up a part of the budget, which is known if the goal counts
 * what the machine pays for. A run that goes on keeps the amount with which it began.
 */
static void spend_delivered(struct sheet_reader *reader)
{
    struct machine_entry *const entry = &reader->entry;
    struct terms *const terms = &entry->terms;
    const struct machine *const earlier = earlier_machine(reader);
    const struct place place = reader->table.lines->place;
    const double spent = terms->delivered.value * entry->speed / (terms->flat ? 1000 : 1);
    const bool matters = terms->budget.set && entry->capacity != UNLIMITED && spent > 0;
    const bool known = terms->flat != terms->clicks && spent <= NUMBER_MAX;

    if (earlier && !term_differs(&term_table[TERM_DELIVERED], earlier->terms, terms))
        terms->spent = earlier->terms->spent;
    else if (matters && known)
        terms->spent = (struct amount){spent, true};
    if (matters && !known)
        count_line(&reader->unpriced, place);
    else if (matters && earlier && !earlier->terms->spent.set)
        note_at(place,
                "the budget does not count the %.15g that was delivered before this run, as it did "
                "not when the run began; if it should, lower it by that much",
                spent);
}

static void check_contract(const struct sheet_reader *reader, const struct targeting *targeting)
{
    const char *complaint = "";
    const struct term *const term = contract_flaw(&reader->entry.terms, reader->entry.capacity,
                                                  targeting->time, targeting->user, &complaint);

    if (term)
        refuse_term(&reader->table, FIRST_TERM + (size_t)(term - term_table), complaint);
}

/* Whether the run that is continued read this cell as a plain list. Then it must stay one. */
static bool was_plain(const struct sheet_reader *reader, const char *column, struct text cell)
{
    const struct machine *const earlier = earlier_machine(reader);

    if (!earlier || !text_equal(find_filter(earlier->terms->filters, column), cell))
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

    if (!parse_speed(reader))
        return;
    reader->entry.name = text_trim(table->cells[NAME]);
    reader->entry.market = text_trim(table->cells[MARKET]);
    header_name_machine(header, &reader->entry, name);
    parse_terms(reader); /* before the capacity, whose default depends on the other limits */
    if (text_has(table->cells[CAPACITY], '%'))
        parse_share(reader, &header->targeting);
    else
        parse_capacity(reader);
    if (reader->entry.terms.flat == PER_DAY && !reader->entry.terms.share.set)
        refuse_term(table, FIRST_TERM + TERM_BASIS, CPD_NEEDS_SHARE);
    if (header->targeting.contracts) {
        check_contract(reader, &header->targeting);
        spend_delivered(reader);
    }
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
    caveats_check(&reader->caveats, table, &reader->entry);
}

static bool is_row_of_numbers(const struct table *table)
{
    for (size_t i = 0; i < table->fields.count; i++)
        if (fit_of(&table->fields, i) != FIT_NUMBER)
            return false;
    return table->layout.heading == HEADING_NONE && table->fields.count > 1 &&
           !table->request.picks[SPEED].chosen;
}

static void report(struct sheet_reader *reader, const struct targeting *targeting)
{
    struct table *const table = &reader->table;

    headings_note_unread(table, reader->sheet, targeting);
    caveats_report(&reader->caveats, table);
    note_count(reader->unpriced, "budget",
               "still whole, as om cannot know what the delivered part of the goal has cost; "
               "write only what is left of the budget");
    if (table->doubts.unseen.count == 0 || table->doubts.seen >> CAPACITY & 1)
        note_count(reader->empty, "row", "with an empty capacity, taken as 1");
    note_count(reader->budgets, "row",
               reader->sheet->chosen[FIRST_TERM + TERM_BUDGET] ? MONEY_AS_CAPACITY
                                                               : MONEY_AS_CAPACITY
                   "; for a budget, give --columns budget=COL");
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
    struct sheet_reader reader = {sheet, .caveats = {sheet, .targeting = &header->targeting}};
    struct table *const table = &reader.table;
    struct lines lines;
    bool lone_numbers = false;

    lines_open(&lines, &sheet->file, 1);
    source_refuse_output(&lines.source, STDOUT_FILENO, "standard output");
    table_open(table, &lines);
    headings_pick(table, sheet, &header->targeting);
    table_watch(table, sheet->explain ? table_explain : NULL, NULL);
    dates_start(&reader.dates, &header->targeting, sheet->date_order);
    if (headings_name_any(sheet, WITH_ORDERS))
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
    if (stream.fleet.count > 0) { /* the file is a stream, so any rows were jobs */
        if (sheet->basis && !stream.targeting.orders)
            note_at((struct place){lines.place.file, 0},
                    "--basis is not applied, as these machines are those of a stream");
        header_refuse_odd_term(&stream, &header->targeting);
        header_adopt(header, &stream, false);
    } else if (lone_numbers) {
        die_at(lines.place, "one row of numbers can be one machine or several speeds; put each "
                            "speed on a line of its own, add a header, or use --speeds");
    } else {
        report(&reader, &header->targeting);
    }
    if (header->fleet.count == 0)
        die_at((struct place){lines.place.file, 0}, "there are no machines in it; list one a line");
    header_free(&stream);
    buffer_free(&reader.filters);
    arena_free(&reader.texts);
    table_close(table);
    lines_close(&lines);
}
