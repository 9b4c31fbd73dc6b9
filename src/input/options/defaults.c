#include "input/options/defaults.h"

#include "number/format.h"

static bool is_column(struct text column, const char *name)
{
    return name && text_alike(column, text_of(name));
}

/* Where no option picks the sizes or the markets, they have their usual names. */
static const char *column_of(const struct options *options, const char *name, const char *usual)
{
    return option(options, name) ? option(options, name) : usual;
}

static bool holds_numbers(struct text column, const struct options *options,
                          const struct targeting *targeting)
{
    return is_column(column, column_of(options, "field", "size")) ||
           is_column(column, targeting->reserve);
}

static bool holds_text(struct text column, const struct options *options,
                       const struct targeting *targeting)
{
    const char *const names[] = {option(options, "id"), column_of(options, "market", "market"),
                                 targeting->eligible,   targeting->time,
                                 targeting->user,       targeting->page,
                                 targeting->event};
    bool found = false;

    for (size_t i = 0; i < COUNT(names); i++)
        found |= is_column(column, names[i]);
    for (size_t i = 0; i < targeting->count; i++)
        found |= is_column(column, targeting->matches[i].column);
    for (struct text parts = text_of(targeting->time ? targeting->time : ""); parts.at;)
        found |= text_alike(column, text_cut(&parts, '+'));
    return found;
}

/* It is read on its own, so that neither it nor the log can change how the other is read. */
static struct text plain_number(struct default_cell cell, enum mark mark, struct arena *arena)
{
    char digits[FORMAT_ROOM];
    double number;
    const enum cell_kind kind =
        cell_read(&(struct notation){.preferred = mark}, cell.value, &number);

    if (!cell_is_number(kind))
        die_usage("--default for '%s' takes a number, but '%s' %s", SHOW(cell.column),
                  SHOW(cell.value), cell_complaint(kind));
    return arena_copy(arena, text_between(digits, format_exact_plain(digits, number)));
}

static struct default_cell parse(const char *argument)
{
    struct text value = text_of(argument);
    const struct text column = text_trim(text_cut(&value, '='));

    if (column.length == 0 || !value.at || text_trim(value).length == 0 ||
        text_has_any(text_trim(value), "\t\r\n"))
        die_usage("--default takes COL=VALUE, with a value of one cell, as in ctr=0.003, not '%s'",
                  SHOW(text_of(argument)));
    return (struct default_cell){column, text_trim(value)};
}

struct defaults defaults_from(const struct options *options, const struct targeting *targeting,
                              enum mark mark, struct arena *arena)
{
    struct defaults defaults = {0};

    while (option_nth(options, "default", defaults.count))
        defaults.count++;
    defaults.list = arena_take(arena, defaults.count, sizeof *defaults.list);
    for (size_t i = 0; i < defaults.count; i++) {
        struct default_cell cell = parse(option_nth(options, "default", i));

        if (holds_numbers(cell.column, options, targeting))
            cell.value = plain_number(cell, mark, arena);
        else if (!holds_text(cell.column, options, targeting))
            die_usage("--default is given for '%s', but no option reads that column; pick it with "
                      "-f, --reserve, --match or the like",
                      SHOW(cell.column));
        defaults.list[i] = cell;
    }
    return defaults;
}

struct text defaults_find(const struct defaults *defaults, const struct pick *pick)
{
    for (size_t i = defaults->count; i-- > 0;)
        if (is_column(defaults->list[i].column, pick->chosen ? pick->chosen : pick->name))
            return defaults->list[i].value;
    return (struct text){0};
}
