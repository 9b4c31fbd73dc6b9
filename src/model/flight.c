#include "model/flight.h"

#include "base/bits.h"

static struct period overlap(struct period a, struct period b)
{
    return (struct period){a.start > b.start ? a.start : b.start, a.end < b.end ? a.end : b.end};
}

/* How much of the time between two clocks is within the hours. */
static int64_t open_time(const struct flight *flight, struct period clocks)
{
    int64_t open = 0;

    if (!flight->hours)
        return clocks.end > clocks.start ? clocks.end - clocks.start : 0;
    for (int64_t from = clocks.start, to; from < clocks.end; from = to) {
        to = time_floor(from, MINUTE) + MINUTE;
        if (flight_is_open(flight, from))
            open += (to < clocks.end ? to : clocks.end) - from;
    }
    return open;
}

static uint16_t open_minutes(const struct flight *flight, int64_t from, int64_t to)
{
    return (uint16_t)(open_time(flight, (struct period){from, to}) / MINUTE);
}

/*
 * Some zones change to summer time at midnight, and then a day starts at 01:00. So dates that start
 * or end just as the day changes are put at midnight, whatever the clock then shows.
 */
static struct period clocks_of(struct period dates, struct zone *zone)
{
    struct period clocks = {EARLIEST - DAY, LATEST + DAY};

    if (dates.start != ALL_TIME.start) {
        const int64_t first = zone_clock(zone, dates.start);
        const bool starts_day = zone_day(zone, dates.start - 1) < day_of(first);
        clocks.start = time_floor(first, starts_day ? DAY : MINUTE);
    }
    if (dates.end != ALL_TIME.end) {
        const int64_t last = zone_clock(zone, dates.end - 1);
        const int64_t unit = zone_day(zone, dates.end) > day_of(last) ? DAY : MINUTE;
        clocks.end = time_floor(last, unit) + unit;
    }

    /* Within the hour that comes twice in autumn, an end may seem to lie before its start. */
    if (clocks.end <= clocks.start)
        clocks.end = clocks.start + MINUTE;
    return clocks;
}

/* A first or last day does not count if the machine's part of it lies outside its hours. */
static void set_days(struct flight *flight)
{
    const int64_t first = day_of(flight->clocks.start), last = day_of(flight->clocks.end - 1);
    const bool runs_on_first =
        flight_minutes_between(flight, (struct period){first * DAY, (first + 1) * DAY}) > 0;
    const bool runs_on_last =
        flight_minutes_between(flight, (struct period){last * DAY, (last + 1) * DAY}) > 0;

    flight->days = (struct period){first + !runs_on_first, last + runs_on_last};
    if (runs_on_first)
        flight->before_start = open_minutes(flight, first * DAY, flight->clocks.start);
    if (runs_on_last)
        flight->after_end = open_minutes(flight, flight->clocks.end, (last + 1) * DAY);
}

/* The first eight days have each weekday in full, so no later day is longer than all of them. */
static bool has_short_days(const struct flight *flight)
{
    double longest = 0;

    for (int64_t day = flight->days.start; day < flight->days.start + 8; day++)
        longest = greater(longest, flight_minutes(flight, (struct period){day, day + 1}, ALL_DAYS));
    return flight->day_count > 1 && longest * flight->day_count != flight->minute_count;
}

struct flight flight_of(const struct terms *terms, struct zone *zone, struct arena *arena)
{
    struct flight flight = {.clocks = clocks_of(terms_period(terms), zone)};

    if (terms->hours.length > 0) {
        struct hours *const hours = arena_take(arena, 1, sizeof *hours);
        hours_parse(terms->hours, hours);
        flight.hours = hours;
    }
    for (int64_t day = 0; day < 7; day++) {
        const uint16_t minutes = open_minutes(&flight, day * DAY, (day + 1) * DAY);
        flight.minutes[weekday_of(day)] = minutes;
        flight.weekdays |= minutes > 0 ? 1U << weekday_of(day) : 0;
    }
    set_days(&flight);
    flight.day_count = greater(flight_days(&flight, ALL_TIME, ALL_DAYS), 1);
    flight.minute_count = greater(flight_minutes(&flight, ALL_TIME, ALL_DAYS), 1);
    flight.has_short_days = has_short_days(&flight);
    return flight;
}

static bool is_among(int64_t day, unsigned weekdays)
{
    return weekdays >> weekday_of(day) & 1;
}

/* How often the weekday of `day` comes from then until before `end`. */
static int64_t repeats(int64_t day, int64_t end)
{
    return (end - day + 6) / 7;
}

double flight_days(const struct flight *flight, struct period days, unsigned weekdays)
{
    const struct period own = overlap(days, flight->days);
    int64_t count = 0;

    weekdays &= flight->weekdays;
    if (weekdays == ALL_DAYS)
        return greater((double)(own.end - own.start), 0);
    for (int64_t day = own.start; day < own.end && day < own.start + 7; day++)
        if (is_among(day, weekdays))
            count += repeats(day, own.end);
    return (double)count;
}

double flight_minutes(const struct flight *flight, struct period days, unsigned weekdays)
{
    const struct period own = overlap(days, flight->days);
    int64_t count = 0;

    if (own.end <= own.start)
        return 0;
    if (!flight->hours && weekdays == ALL_DAYS)
        count = (own.end - own.start) * DAY_MINUTES;
    else
        for (int64_t day = own.start; day < own.end && day < own.start + 7; day++)
            if (is_among(day, weekdays))
                count += repeats(day, own.end) * flight->minutes[weekday_of(day)];
    if (own.start == flight->days.start && is_among(own.start, weekdays))
        count -= flight->before_start;
    if (own.end == flight->days.end && is_among(own.end - 1, weekdays))
        count -= flight->after_end;
    return (double)count;
}

double flight_minutes_between(const struct flight *flight, struct period clocks)
{
    return (double)open_time(flight, overlap(clocks, flight->clocks)) / MINUTE;
}

double flight_minutes_from(const struct flight *flight, int64_t clock)
{
    const int64_t day = day_of(clock);

    if (clock == day * DAY)
        return flight_minutes(flight, (struct period){day, day + 1}, ALL_DAYS);
    return flight_minutes_between(flight, (struct period){clock, (day + 1) * DAY});
}
