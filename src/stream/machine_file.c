/* A table of machines, read by the same rules as a table of jobs. */
#include "stream/roster.h"
#include "table/table.h"

#include <math.h>

enum { SPEED, NAME, CAPACITY, MARKET };

static double read_number(struct table *table, int pick)
{
    double value = 0;
    const enum cell_kind kind = table_number(table, pick, &value);

    if (kind == CELL_MISSING && pick == CAPACITY)
        return 1;
    if (!cell_is_number(kind))
        table_refuse(table, pick, cell_complaint(kind), cell_is_unclear(kind) ? "" : "; mend it");
    return value;
}

static struct machine_entry read_machine(struct table *table)
{
    const double speed = read_number(table, SPEED), capacity = read_number(table, CAPACITY);

    if (capacity != floor(capacity))
        table_refuse(table, CAPACITY, "is not a whole number", "; mend it");
    return (struct machine_entry){
        .name = table_has(table, NAME) ? text_trim(table_text(table, NAME)) : (struct text){0},
        .market = text_trim(table_text(table, MARKET)),
        .speed = speed,
        .capacity = capacity > SLOT_LIMIT ? UINT64_MAX : (uint64_t)capacity,
    };
}

static bool is_row_of_numbers(const struct table *table)
{
    for (size_t i = 0; i < table->fields.count; i++)
        if (fit_of(&table->fields, i) != FIT_NUMBER)
            return false;
    return !table->shape.has_header && table->fields.count > 1;
}

/* A column called "slots" or "advertiser" was probably meant to count. */
static void note_unread_column(const struct table *table)
{
    if (table_has(table, NAME) && table_has(table, CAPACITY) && table_has(table, MARKET))
        return;
    for (size_t column = 0; table->shape.has_header && column < table->header.count; column++) {
        const struct text name = text_trim(fields_raw(&table->header, column));
        bool read = name.length == 0;
        for (int pick = 0; pick < TABLE_PICKS; pick++)
            read |= table->shape.columns[pick] == column;
        if (!read) {
            note_at((struct place){table->lines->place.file, 0},
                    "the column '%s' is not read; only name, speed, capacity and market are",
                    SHOW(name));
            return;
        }
    }
}

void roster_read_file(struct roster *roster, const char *name, struct dialect dialect)
{
    static const char advice[] = "give the file a header from name, speed, capacity and market";
    struct lines lines;
    struct table table = {
        .lines = &lines,
        .dialect = dialect,
        .way_out = "mend the line",
        .picks = {[SPEED] = {.name = "speed", .number = 2, .needed = true, .advice = advice},
                  [NAME] = {.name = "name", .number = 1},
                  [CAPACITY] = {.name = "capacity", .number = 3},
                  [MARKET] = {.name = "market", .number = 4}},
    };
    bool lone_numbers = false;

    lines_open(&lines, &name, 1);
    for (struct text line; lines_next(&lines, &line);) {
        pass_on_failure(line, lines.place);
        if (!table_take(&table, line))
            continue;
        lone_numbers = table.shape.rows == 1 && is_row_of_numbers(&table);
        roster_add(roster, read_machine(&table), lines.place);
    }
    if (lone_numbers)
        die_at(lines.place, "one row of numbers can be one machine or several speeds; put each "
                            "speed on a line of its own, add a header, or use --speeds");
    note_unread_column(&table);
    table_end_file(&table);
    if (roster->fleet.count == 0)
        die_at((struct place){lines.place.file, 0}, "there are no machines in it; list one a line");
    table_free(&table);
    lines_close(&lines);
}
