#include "input/sheet/dates.h"

#include <inttypes.h>
#include <stdlib.h>

#define FIRST(order) ((order) == DAY_FIRST ? "day" : "month")

void dates_start(struct dates *dates, const char *zone, enum date_order given)
{
    *dates = (struct dates){.given = given};
    if (!zone_open(&dates->zone, zone))
        die(UNKNOWN_ZONE, SHOW(text_of(zone)));
}

static bool is_open(struct text cell)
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

/* Sets the cell's time under each order. */
static void read_cell(struct dates *dates, const struct table *table, size_t pick, bool end,
                      int64_t times[2])
{
    const struct text cell = text_trim(table->cells[pick]);
    const struct place place = table->lines->place;
    struct moment moments[2];

    times[0] = times[1] = end ? INT64_MAX : INT64_MIN;
    if (is_open(cell))
        return;
    const bool fits[] = {time_parse(cell, DAY_FIRST, moments),
                         time_parse(cell, MONTH_FIRST, moments + 1)};
    if (!fits[0] && !fits[1])
        table_refuse(table, pick, moment_complaint(moments[0], term_table[TERM_START].refusal), "");
    if (moments[fits[1]].short_year && dates->given == ORDER_UNSET)
        table_refuse(table, pick, "has a year of two digits",
                     "; write it in full, or give --dates dmy or --dates mdy");
    if (fits[0] != fits[1])
        take_evidence(dates, fits[0] ? DAY_FIRST : MONTH_FIRST, cell, place);

    for (int i = 0; i < 2; i++) {
        struct moment moment = moments[fits[i] ? i : !i];
        if (end && moment.whole_day)
            moment.clock = time_floor(moment.clock, DAY) + DAY;
        times[i] = zone_time(&dates->zone, moment);
        times[i] = end && times[i] == LATEST ? INT64_MAX : times[i];
    }
    if (times[0] != times[1] && dates->doubted.length == 0) {
        buffer_set(&dates->doubted, cell);
        dates->doubted_at = place;
    }
    if (moments[fits[1]].counted && times[0] > 1900 * SECOND && times[0] < DAY &&
        count_line(&dates->serials, place))
        note_at(place,
                "'%s' is read as Unix time, %s; if it is a year or a spreadsheet's number of a "
                "day, write it as a date",
                SHOW(cell), SHOW_TIME(times[0]));
}

void dates_read(struct dates *dates, const struct table *table, size_t pick, struct terms *terms)
{
    int64_t starts[2], ends[2];

    read_cell(dates, table, pick, false, starts);
    read_cell(dates, table, pick + 1, true, ends);
    dates->current =
        (struct flight){{{starts[0], ends[0]}, {starts[1], ends[1]}}, .place = table->lines->place};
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
                "a date here has the %s first, so all of this sheet's are read "
                "so, against --dates",
                FIRST(order));
    for (size_t i = 0; i < dates->count; i++) {
        const struct flight *const flight = &dates->list[i];
        const struct period period = flight->readings[order == MONTH_FIRST];
        if (period.end <= period.start)
            die_at(flight->place,
                   "machine '%s' would start at %s, but is over by %s; mend its dates",
                   SHOW(fleet->machines[flight->machine].name), SHOW_TIME(period.start),
                   SHOW_TIME(period.end));
        fleet_set_dates(fleet, flight->machine, period);
    }
    free(dates->list);
    buffer_free(&dates->doubted);
}
