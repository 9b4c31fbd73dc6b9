#include "input/sheet/caveats.h"

#include <stdio.h>

#define CPM_WORDS "cpm,vcpm,tcpm,ecpm,cpmv,tkp"

/* The kinds of warning. The first three are about a cell that is not read. */
enum { UNREAD_DATE, UNREAD_STATUS, UNREAD_BASIS, CPM_HEADING, CURRENCIES };

/* A number in an unread cell is taken for a year only between these, to avoid false warnings. */
enum { FIRST_YEAR = 1970, LAST_YEAR = 2199 };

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
        return caveats->timed ? NULL : IF_DATES_COUNT "give --time";
    if (!caveats->timed)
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

void caveats_check(struct caveats *caveats, const struct table *table, const struct terms *terms)
{
    struct text currency = cell_currency(table->cells[SPEED]);

    for (size_t column = 0; column < table->fields.count; column++) {
        const struct text cell = text_trim(fields_raw(&table->fields, column));
        const struct text name = text_trim(fields_raw(&table->layout.names, column));
        if (is_picked(table, column))
            continue;
        if (currency.length == 0 && text_equal(cell_currency(cell), cell))
            currency = cell;
        for (unsigned kind = UNREAD_DATE; kind <= UNREAD_BASIS; kind++) {
            const char *const meaning =
                caveats->noted >> kind & 1 ? NULL : warning(caveats, table, terms, kind, cell);
            if (meaning && is_new(caveats, kind))
                note_at(table->lines->place, "'%s'%s%s%s is not read: %s", SHOW(cell),
                        name.length ? " in the column '" : "", SHOW(name), name.length ? "'" : "",
                        meaning);
        }
    }
    if (!caveats->sheet->basis && table->cells[FIRST_TERM + TERM_BASIS].length == 0 &&
        is_new(caveats, CPM_HEADING))
        check_heading(table);
    check_currency(caveats, currency, table->lines->place);
}
