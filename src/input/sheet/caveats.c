#include "input/sheet/caveats.h"

#include "model/terms.h"
#include "number/time.h"

#include <stdio.h>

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

    if (is_between(a, 1970, 2199))
        return (is_month(b) || is_between(b, 1, 12)) && is_between(c, 1, 31);
    return (is_month(a) || is_between(a, 1, 31)) && (is_month(b) || is_between(b, 1, 31)) &&
           (is_between(c, 1970, 2199) ||
            (c.length == 2 && is_digit(*c.at) && !text_starts(cell, ".")));
}

static bool is_stopped(struct text cell)
{
    return has_word(cell, STOPPED_WORDS);
}

static bool is_per_thousand(struct text cell)
{
    return has_word(cell, "cpm,vcpm,tcpm,ecpm,cpmv,tkp");
}

static const struct {
    bool (*shows)(struct text cell);
    const char *meaning;
} kinds[] = {
    {is_date, "it looks like a date; to have machines run on their dates, give --time, and name "
              "the columns with --columns start=COL,end=COL"},
    {is_stopped, "it says that the machine is stopped, yet it gets jobs; name the column with "
                 "--columns status=COL"},
    {is_per_thousand, "it says that the price is by the thousand; name the column with --columns "
                      "basis=COL"},
};

static void check_currency(struct caveats *caveats, struct text currency, struct place place)
{
    const char *const shown = SHOW(currency);

    if (!*caveats->currency)
        snprintf(caveats->currency, sizeof caveats->currency, "%s", shown);
    if (!*shown || strcmp(shown, caveats->currency) == 0 || caveats->noted >> COUNT(kinds))
        return;
    caveats->noted |= 1U << COUNT(kinds);
    note_at(
        place,
        "this price is in '%s' and an earlier one in '%s', yet they are compared as they stand; "
        "convert them to one currency",
        shown, caveats->currency);
}

bool is_picked(const struct table *table, size_t column)
{
    const size_t *const columns =
        table->layout.syntax.format->keyed ? table->fields.found : table->layout.columns;

    for (size_t pick = 0; pick < table->request.count; pick++)
        if (columns[pick] == column)
            return true;
    return false;
}

void caveats_check(struct caveats *caveats, const struct table *table)
{
    struct text currency = cell_currency(table->cells[0]);

    for (size_t column = 0; column < table->fields.count; column++) {
        const struct text cell = text_trim(fields_raw(&table->fields, column));
        const struct text name = text_trim(fields_raw(&table->layout.names, column));
        if (is_picked(table, column))
            continue;
        if (currency.length == 0 && text_equal(cell_currency(cell), cell))
            currency = cell;
        for (unsigned i = 0; i < COUNT(kinds); i++) {
            if (caveats->noted >> i & 1 || !kinds[i].shows(cell))
                continue;
            caveats->noted |= 1U << i;
            note_at(table->lines->place, "'%s'%s%s%s is not read: %s", SHOW(cell),
                    name.length ? " in the column '" : "", SHOW(name), name.length ? "'" : "",
                    kinds[i].meaning);
        }
    }
    check_currency(caveats, currency, table->lines->place);
}
