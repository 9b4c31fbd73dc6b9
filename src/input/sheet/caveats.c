#include "input/sheet/caveats.h"

#include "base/hash.h"
#include "model/pages.h"
#include "time/schedule.h"

#include <stdio.h>

#define CPM_WORDS "cpm,vcpm,tcpm,ecpm,cpmv,tkp"

/* The kinds of warning. The first three are about a cell that is not read. */
enum {
    UNREAD_DATE,
    UNREAD_STATUS,
    UNREAD_BASIS,
    CPM_HEADING,
    CURRENCIES,
    MONEY_AS_CAP,
    MONEY_DELIVERED,
    JOBS_DELIVERED,
    ODD_HOURS,
    RIVALS_APART
};

enum { UNREAD_BYTES = 600 }; /* of the list of headings in a note, so that it stays readable */

/* A number in an unread cell is taken for a year only between these, to avoid false warnings. */
enum { FIRST_YEAR = 1970, LAST_YEAR = 2199 };

bool says_no_limit(struct text cell)
{
    struct text rest = cell, last = text_of("");

    if (text_among(cell, "unlimited,uncapped,inf,infinity,∞,-1,-1.0"))
        return true;
    if (!text_among(text_name_part(&rest), "no"))
        return false;
    for (struct text word; (word = text_name_part(&rest)).length > 0;)
        last = word;
    return !text_has_any(cell, "0123456789") &&
           text_among(last, "limit,limits,cap,caps,capping,budget,goal,max,maximum,schedule");
}

bool sets_no_term(struct text cell)
{
    return cell_is_missing_mark(cell) || text_among(cell, "none,not set") || says_no_limit(cell);
}

/* True the first time for each kind. */
static bool is_new(struct caveats *caveats, unsigned kind)
{
    const bool noted = caveats->noted >> kind & 1;

    caveats->noted |= 1U << kind;
    return !noted;
}

/* Takes the next run of digits or of letters, which is empty at the end. */
static struct text take_run(struct text *rest)
{
    while (rest->length > 0 && !is_digit(*rest->at) && !is_letter(*rest->at))
        *rest = text_from(*rest, 1);
    struct text run = {rest->at, 0};
    while (run.length < rest->length &&
           (is_digit(*run.at) ? is_digit : is_letter)(run.at[run.length]))
        run.length++;
    *rest = text_from(*rest, run.length);
    return run;
}

static bool has_word(struct text cell, const char *words)
{
    for (struct text run; (run = take_run(&cell)).length > 0;)
        if (text_among(run, words))
            return true;
    return false;
}

static bool is_month(struct text run)
{
    return month_take(&run) > 0;
}

static bool is_between(struct text run, uint64_t least, uint64_t most)
{
    uint64_t number;
    return count_parse(run, &number) && number >= least && number <= most &&
           (most > 99 || run.length <= 2);
}

/* Whether the cell starts with a year, a month and a day, in any usual order. */
static bool is_date(struct text cell)
{
    const struct text a = take_run(&cell), b = take_run(&cell), c = take_run(&cell);

    if (is_between(a, FIRST_YEAR, LAST_YEAR))
        return (is_month(b) || is_between(b, 1, 12)) && is_between(c, 1, 31);
    return (is_month(a) || is_between(a, 1, 31)) && (is_month(b) || is_between(b, 1, 31)) &&
           (is_between(c, FIRST_YEAR, LAST_YEAR) ||
            (c.length == 2 && is_digit(*c.at) && !text_starts(cell, ".")));
}

/* Whether the row has a column for the term, or the user has said that none is to be read. */
static bool is_settled(const struct caveats *caveats, const struct table *table, size_t term)
{
    return caveats->sheet->chosen[FIRST_TERM + term] || table->cells[FIRST_TERM + term].at;
}

#define IF_DATES_COUNT "it looks like a date; to have machines run on their dates, "

/* What a date in an unread column calls for, if the options leave anything to ask for; or NULL. */
static const char *date_warning(const struct caveats *caveats, const struct table *table)
{
    const bool start = is_settled(caveats, table, TERM_START);
    const bool end = is_settled(caveats, table, TERM_END);

    if (start && end)
        return caveats->targeting->time ? NULL : IF_DATES_COUNT "give --time";
    if (!caveats->targeting->time)
        return IF_DATES_COUNT "give --time, and name the columns with --columns start=COL,end=COL";
    if (!start && !end)
        return IF_DATES_COUNT "name the columns with --columns start=COL,end=COL";
    return end ? "it looks like a date; if it is a start, give --columns start=COL"
               : "it looks like a date; if it is an end, give --columns end=COL";
}

/* The warning of that kind for a cell that is not read, or NULL. */
static const char *warning(const struct caveats *caveats, const struct table *table,
                           const struct terms *terms, unsigned kind, struct text cell)
{
    if (kind == UNREAD_DATE)
        return is_date(cell) ? date_warning(caveats, table) : NULL;
    if (kind == UNREAD_STATUS && !terms->paused && has_word(cell, STOPPED_WORDS))
        return caveats->sheet->chosen[FIRST_TERM + TERM_STATUS]
                   ? "it says that the machine is stopped, yet it gets jobs"
                   : "it says that the machine is stopped, yet it gets jobs; name the column with "
                     "--columns status=COL";
    if (kind == UNREAD_BASIS && !terms->flat && !caveats->sheet->chosen[FIRST_TERM + TERM_BASIS] &&
        has_word(cell, CPM_WORDS))
        return "it says that the price is by the thousand; name the column with --columns "
               "basis=COL";
    return NULL;
}

static void check_unread_cell(struct caveats *caveats, const struct table *table,
                              const struct terms *terms, size_t column)
{
    const struct text cell = text_trim(fields_raw(&table->fields, column));
    const struct text name = table_heading(table, column);

    for (unsigned kind = UNREAD_DATE; kind <= UNREAD_BASIS; kind++) {
        const char *const meaning =
            caveats->noted >> kind & 1 ? NULL : warning(caveats, table, terms, kind, cell);
        if (meaning && is_new(caveats, kind))
            note_at(table->lines->place, "'%s'%s%s%s is not read: %s", SHOW(cell),
                    name.length ? " in the column '" : "", SHOW(name), name.length ? "'" : "",
                    meaning);
    }
}

/* A heading such as rateCPM has the word too. */
static void check_heading(const struct table *table)
{
    const struct layout *const layout = &table->layout;
    const struct text heading = layout->syntax.format->keyed
                                    ? layout->keys[SPEED]
                                    : text_trim(fields_raw(&layout->names, layout->columns[SPEED]));

    if (has_word(heading, CPM_WORDS) || text_contains(heading, "CPM") ||
        text_contains(heading, "Cpm"))
        note_at(
            table->lines->place,
            "the heading '%s' says CPM, yet this price is multiplied by each job's size; if it is "
            "for a thousand jobs, give --basis CPM",
            SHOW(heading));
}

static void check_currency(struct caveats *caveats, struct text currency, struct place place)
{
    const char *const shown = SHOW(currency);

    if (!*caveats->currency)
        snprintf(caveats->currency, sizeof caveats->currency, "%s", shown);
    if (!*shown || strcmp(shown, caveats->currency) == 0 || !is_new(caveats, CURRENCIES))
        return;
    note_at(
        place,
        "this price is in '%s' and an earlier one in '%s', yet they are compared as they stand; "
        "convert them to one currency",
        shown, caveats->currency);
}

/* Whether the word has this stem, in any case, as Tagesbudget has budget. */
static bool has_stem(struct text word, struct text stem)
{
    for (; word.length >= stem.length; word = text_from(word, 1))
        if (text_equal_folded((struct text){word.at, stem.length}, stem))
            return true;
    return false;
}

static bool suggests_term(struct text heading)
{
    static const char *const stems[] = {"budget", "frequen", "schedul", "daypart"};

    for (struct text word, before = text_of(""); (word = text_name_part(&heading)).length > 0;
         before = word) {
        if (text_among(word, "cap,caps,capping,capped,fcap,freq,limit,limits,pacing,pace,hours") ||
            (text_among(before, "day,time") && has_stem(word, text_of("part"))))
            return true;
        for (size_t i = 0; i < COUNT(stems); i++)
            if (has_stem(word, text_of(stems[i])))
                return true;
    }
    return false;
}

/* Whether the user has said, as by --columns budget=, that a term's own column is none. */
static bool is_waived(const struct sheet *sheet, struct text heading)
{
    for (size_t pick = FIRST_TERM; pick < COLUMNS; pick++) {
        const struct term *const term = term_of(pick);
        if (sheet->chosen[pick] && !*sheet->chosen[pick] &&
            (text_alike(heading, text_of(term->key)) ||
             (term->alias && text_alike(heading, text_of(term->alias)))))
            return true;
    }
    return false;
}

static void check_unread_term(struct caveats *caveats, struct text heading, struct text cell)
{
    caveats->unread.enough = UNREAD_BYTES;
    if (cell.length > 0 && suggests_term(heading) && !sets_no_term(cell) &&
        !is_waived(caveats->sheet, heading))
        list_new_name(&caveats->unread, heading);
}

static bool has_zero_limit(const struct machine_entry *entry)
{
    const struct terms *const terms = &entry->terms;
    struct frequency caps[MOST_FREQUENCIES];
    bool found = entry->capacity == 0 || amount_or_infinity(terms->budget) == 0 ||
                 amount_or_infinity(terms->daily_cap) == 0 ||
                 amount_or_infinity(terms->daily_budget) == 0;

    for (size_t i = frequency_parse(terms->frequency, caps); i-- > 0;)
        found |= caps[i].most == 0;
    return found;
}

/* Notes a cell that has been read, unless one of its kind has been noted. */
static void note_cell(struct caveats *caveats, const struct table *table, size_t term,
                      unsigned kind, const char *doubt)
{
    if (is_new(caveats, kind))
        note_at(table->lines->place, "%s '%s' %s", term_table[term].key,
                SHOW(text_trim(table->cells[FIRST_TERM + term])), doubt);
}

static bool is_money(const struct table *table, size_t term)
{
    const struct text cell = table->cells[FIRST_TERM + term];
    return cell.length > 0 && cell_currency(cell).length > 0;
}

static void check_category(struct caveats *caveats, const struct table *table,
                           const struct machine_entry *entry)
{
    const uint32_t market = (uint32_t)hash_text(entry->market, 0) | 1;
    uint32_t *const first = counts_at(&caveats->markets, category_hash(entry->terms.category));

    if (*first == 0)
        *first = market;
    if (*first != market)
        note_cell(caveats, table, TERM_CATEGORY, RIVALS_APART,
                  "is in another market too, and rivals in two markets may share a page; to keep "
                  "them apart, use --match in place of markets");
}

static void check_contract(struct caveats *caveats, const struct table *table,
                           const struct machine_entry *entry)
{
    const struct terms *const terms = &entry->terms;
    const bool goal_is_money = goal_unit_of(terms, entry->capacity) == IN_MONEY;
    struct hours hours;

    if (has_zero_limit(entry))
        count_line(&caveats->zeros, table->lines->place);
    if (terms->daily_cap.set && is_money(table, TERM_DAILY_CAP))
        note_cell(caveats, table, TERM_DAILY_CAP, MONEY_AS_CAP,
                  "is money, but is read as a count; put money in the column daily_budget");
    if (terms->delivered.set && !goal_is_money && is_money(table, TERM_DELIVERED))
        note_cell(caveats, table, TERM_DELIVERED, MONEY_DELIVERED,
                  "is money, but is read as a part of the capacity; write the count, or drop the "
                  "capacity so that the budget is the goal");
    if (goal_is_money && terms->delivered.value > amount_or_infinity(terms->budget) &&
        !is_money(table, TERM_DELIVERED))
        note_cell(caveats, table, TERM_DELIVERED, JOBS_DELIVERED,
                  "is read as money, and has used up the budget; if it is a count, give the "
                  "machine a capacity");
    if (terms->hours.length > 0 && hours_parse(terms->hours, &hours) && hours.doubt)
        note_cell(caveats, table, TERM_HOURS, ODD_HOURS, hours.doubt);
    if (terms->category.length > 0)
        check_category(caveats, table, entry);
}

void caveats_check(struct caveats *caveats, const struct table *table,
                   const struct machine_entry *entry)
{
    const struct terms *const terms = &entry->terms;
    const bool contracts = caveats->targeting->contracts;
    struct text currency = cell_currency(table->cells[SPEED]);

    for (size_t column = 0; column < table->fields.count; column++) {
        const struct text cell = text_trim(fields_raw(&table->fields, column));
        if (is_picked(table, column))
            continue;
        if (contracts)
            check_unread_term(caveats, table_heading(table, column), cell);
        if (currency.length == 0 && text_equal(cell_currency(cell), cell))
            currency = cell;
        check_unread_cell(caveats, table, terms, column);
    }
    if (!caveats->sheet->basis && table->cells[FIRST_TERM + TERM_BASIS].length == 0 &&
        is_new(caveats, CPM_HEADING))
        check_heading(table);
    check_currency(caveats, currency, table->lines->place);
    if (entry->speed == 0 && !terms->paused && !terms->penalty.set && !terms->share.set)
        count_line(&caveats->unpaid, table->lines->place);
    if (contracts)
        check_contract(caveats, table, entry);
}

void caveats_report(struct caveats *caveats, const struct table *table)
{
    if (caveats->unread.length > 0)
        note_at((struct place){table->lines->place.file, 0},
                "no limit is kept for %s, as om reads terms only under its own headings; name such "
                "a column as in --columns daily_budget=COL, with the keys of om-orders(5)",
                caveats->unread.text);
    note_count(caveats->zeros, "limit",
               "of 0, so that no job is taken; for no limit, write unlimited");
    note_count(caveats->unpaid, "machine",
               "with a speed of 0, so that no job is taken; give a house order a tiny rate, such "
               "as 0.001");
    counts_free(&caveats->markets);
}
