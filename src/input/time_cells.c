#include "input/time_cells.h"

#include "time/time_format.h"

#include <stdio.h>

/* The cells of --time DAY+CLOCK as one, which is empty if either of them is. */
static struct text join_clock(struct record *record, struct text day)
{
    const struct text clock = record_cell(record, record->columns.clock);

    if (day.length == 0 || clock.length == 0)
        return text_of("");
    buffer_set(&record->joined, day);
    buffer_add_byte(&record->joined, ' ');
    buffer_add(&record->joined, clock);
    return buffer_text(&record->joined);
}

static void reject_time(struct record *record, struct text cell, const char *format)
{
    const size_t clock = record->columns.clock;
    const char *cause = "does not fit the --time-format ";
    struct moment moment;
    char complaint[512];

    if (!format && record->input->date_order == ORDER_UNSET &&
        (time_parse(cell, DAY_FIRST, &moment) || time_parse(cell, MONTH_FIRST, &moment)))
        cause = "needs --dates dmy or --dates mdy";
    else if (!format)
        cause = time_complaint(cell, "is not like 2026-03-27T14:30:00Z, or Unix time (for another "
                                     "form, give --time-format)");
    snprintf(complaint, sizeof complaint, "%s%s%s%s%s", clock ? "with the clock '" : "",
             clock ? SHOW(record_cell(record, clock)) : "", clock ? "' " : "", cause,
             format ? SHOW(text_of(format)) : "");
    record_reject(record, JOB_TIME, complaint);
    record_echo(record, "", text_of("-"));
}

/* All times of a log have one form, so only the first is checked for a misleading one. */
static void check_first_time(struct record *record, struct text cell, struct moment moment)
{
    const char *const format = moment.counted ? time_format_suspected(cell, moment.clock) : NULL;

    record->had_time = true;
    if (format)
        note_at(record->table->lines->place,
                "'%s' is read as Unix time, %s; if it is a date, give --time-format %s, and if "
                "not, --time-format %%s",
                SHOW(cell), SHOW_TIME(moment.clock), format);
    if (moment.whole_day && moment.clock % DAY == 0 && record->groups.epochs.shifts)
        note_at(record->table->lines->place,
                "'%s' has no time of day, so the job comes at midnight, yet machines have hours; "
                "give the clock too, as in --time DAY+CLOCK if it has a column of its own",
                SHOW(cell));
}

/*
 * A stream has its times in UTC, and one that is already written that way is passed on unchanged.
 */
bool read_time(struct record *record)
{
    const enum date_order order = record->input->date_order;
    const char *const format =
        record_in_stream(record) ? NULL : record->header->targeting.time_format;
    struct text cell = record_cell(record, JOB_TIME);
    struct moment moment;

    if (record->columns.clock > 0)
        cell = join_clock(record, cell);
    if (record->table->misshapen ||
        !(format ? time_format_parse(cell, format, &moment) : time_parse(cell, order, &moment)) ||
        (moment.short_year && order == ORDER_UNSET)) {
        reject_time(record, cell, format);
        return false;
    }
    if (!record->had_time)
        check_first_time(record, cell, moment);
    if (!moment.zoned && !record->zone.open)
        zone_require(&record->zone, record->header->targeting.zone);
    record->job.offer.time = zone_time(&record->zone, moment);
    if (record->purpose->echo && !moment.standard)
        cell = text_between(record->respelled[1],
                            format_time(record->respelled[1], record->job.offer.time));
    record_echo(record, "", cell);
    return true;
}

void parse_time(struct record *record, size_t pick)
{
    (void)pick;
    if (!read_time(record))
        return;
    groups_take_time(&record->groups, record->job.offer.time);
    if (!record->literal) /* or the job is being read again */
        timeline_add(&record->times, record->job.offer.time);
}
