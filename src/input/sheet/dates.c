#include "input/sheet/dates.h"

#include "table/cells.h"
#include "time/time_format.h"

#include <inttypes.h>
#include <stdlib.h>

#define FIRST(order) ((order) == DAY_FIRST ? "day" : "month")

void dates_start(struct dates *dates, const struct targeting *targeting, enum date_order given)
{
    *dates = (struct dates){.format = targeting->time_format, .given = given};
    if (targeting->time)
        zone_require(&dates->zone, targeting->zone);
}

static bool means_no_date(struct text cell)
{
    return cell.length == 0 || cell_is_missing_mark(cell) ||
           text_among(cell, "none,open,never,ongoing,unlimited,immediately,no end date");
}

static void take_evidence(struct dates *dates, enum date_order order, struct text cell,
                          struct place place)
{
    if (dates->shown == ORDER_UNSET) {
        dates->shown = order;
        dates->shown_at = place;
    } else if (order != dates->shown) {
        die_at(place,
               "'%s' has the %s first, but a date on line %" PRIu64 " has the %s first; write all "
               "dates in one way",
               SHOW(cell), FIRST(order), dates->shown_at.line, FIRST(dates->shown));
    }
}

/*
 * Reads the cell with the day first and with the month first, or refuses it. Where only one way
 * fits, or --time-format does, both moments are the same, and the cell shows the sheet's order.
 */
static void read_both_ways(struct dates *dates, const struct table *table, size_t pick,
                           struct moment moments[2])
{
    const struct text cell = text_trim(table->cells[pick]);
    bool fits[] = {time_parse(cell, DAY_FIRST, moments),
                   time_parse(cell, MONTH_FIRST, moments + 1)};
    struct moment formatted;

    if (dates->format && time_format_parse(cell, dates->format, &formatted)) {
        for (int i = 0; i < 2; i++) {
            fits[i] = fits[i] && moments[i].clock == formatted.clock;
            moments[i] = formatted;
        }
    } else if (!fits[0] && !fits[1]) {
        table_refuse(table, pick, time_complaint(cell, term_table[TERM_START].refusal), "");
    } else if (moments[fits[1]].short_year && dates->given == ORDER_UNSET) {
        table_refuse(table, pick, "has a year of two digits",
                     "; write it in full, or give --dates dmy or --dates mdy");
    }
    if (fits[0] != fits[1]) {
        take_evidence(dates, fits[0] ? DAY_FIRST : MONTH_FIRST, cell, table->lines->place);
        moments[fits[0]] = moments[fits[1]];
    }
}

/* Besides dates in some format, this notes a year alone, and a mistyped date like 20260230. */
static void check_number(struct dates *dates, struct text cell, int64_t time, struct place place)
{
    const char *const format = time_format_suspected(cell, time);
    const bool advise = format && !dates->format;
    const bool like_year = time > 1900 * SECOND && time < DAY;

    if ((format || like_year || cell.length == strlen("20260230")) &&
        count_line(&dates->numbers, place))
        note_at(place,
                "'%s' is read as Unix time, %s; if it is a date, write it like 2026-03-27%s%s",
                SHOW(cell), SHOW_TIME(time), advise ? ", or give --time-format " : "",
                advise ? format : "");
}

/* Sets the cell's time under each order. */
static void read_cell(struct dates *dates, const struct table *table, size_t pick, bool end,
                      int64_t times[2])
{
    const struct text cell = text_trim(table->cells[pick]);
    const struct place place = table->lines->place;
    struct moment moments[2];

    times[0] = times[1] = end ? INT64_MAX : INT64_MIN;
    if (means_no_date(cell))
        return;
    read_both_ways(dates, table, pick, moments);
    for (int i = 0; i < 2; i++) {
        times[i] = zone_time(&dates->zone, end ? moment_as_end(moments[i]) : moments[i]);
        times[i] = end && times[i] == LATEST ? INT64_MAX : times[i];
    }
    if (times[0] != times[1] && dates->doubted.length == 0) {
        buffer_set(&dates->doubted, cell);
        dates->doubted_at = place;
    }
    if (moments[0].counted)
        check_number(dates, cell, times[0], place);
    if (end && moments[0].clock % DAY == 0 && !moments[0].whole_day && !moments[0].counted &&
        !text_contains(cell, "24:00"))
        count_line(&dates->midnights, place);
    else if (end && times[0] < INT64_MAX)
        dates->has_other_end = true;
}

void dates_read(struct dates *dates, const struct table *table, size_t pick, struct terms *terms)
{
    int64_t starts[2], ends[2];

    read_cell(dates, table, pick, false, starts);
    read_cell(dates, table, pick + 1, true, ends);
    dates->current = (struct dated_row){{{starts[0], ends[0]}, {starts[1], ends[1]}},
                                        .place = table->lines->place};
    terms->dates = dates->current.readings[0];
    terms->dated = starts[0] > INT64_MIN || ends[0] < INT64_MAX;
}

void dates_keep(struct dates *dates, const struct fleet *fleet)
{
    dates->current.machine = fleet->count - 1;
    if (!fleet->machines[fleet->count - 1].terms->dated)
        return;
    dates->list = grow(dates->list, &dates->room, dates->count + 1, sizeof *dates->list);
    dates->list[dates->count++] = dates->current;
}

void dates_settle(struct dates *dates, struct fleet *fleet)
{
    const enum date_order order = dates->shown != ORDER_UNSET ? dates->shown : dates->given;

    if (order == ORDER_UNSET && dates->doubted.length > 0)
        die_at(
            dates->doubted_at,
            "'%s' can have the day or the month first; say which with --dates dmy or --dates mdy",
            SHOW(buffer_text(&dates->doubted)));
    if (dates->given != ORDER_UNSET && order != dates->given)
        note_at(dates->shown_at,
                "a date here has the %s first, so all dates of this sheet are read that way, "
                "despite --dates",
                FIRST(order));
    if (dates->midnights.count > 0 && !dates->has_other_end)
        note_at(dates->midnights.first,
                "every end is at 00:00:00, so the day that it names is excluded; to include that "
                "day, write the date alone");
    for (size_t i = 0; i < dates->count; i++) {
        const struct dated_row *const row = &dates->list[i];
        const struct period period = row->readings[order == MONTH_FIRST];
        if (period.end <= period.start)
            die_at(row->place, "machine '%s' would start at %s, but is over by %s; mend its dates",
                   SHOW(fleet->machines[row->machine].name), SHOW_TIME(period.start),
                   SHOW_TIME(period.end));
        fleet_set_dates(fleet, row->machine, period);
    }
    free(dates->list);
    buffer_free(&dates->doubted);
}
