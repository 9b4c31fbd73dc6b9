/*
 * A machine's flight: the times at which it may run, by its dates and its hours.
 *
 * A goal is spread over a flight's minutes, so a day on which the machine may run for only half an
 * hour weighs little. All of it goes by the zone's clock, and days are numbered as day_of has them.
 * On that clock every day has 1,440 minutes, so a change to or from summer time changes no weight.
 */
#ifndef OM_MODEL_FLIGHT_H
#define OM_MODEL_FLIGHT_H

#include "model/terms.h"
#include "time/schedule.h"
#include "time/zone.h"

struct flight {
    const struct hours *hours; /* or NULL */
    struct period clocks;      /* its dates, widened to whole minutes */
    struct period days;        /* from its first day to after its last */

    /* Minutes within its hours: by weekday, and those that its first and its last day lack. */
    uint16_t minutes[7], before_start, after_end;
    unsigned weekdays; /* a bit for each day of the week that has any such minute */

    double day_count, minute_count; /* in which it may run, but at least 1 */
    bool has_short_days;            /* its days do not all have the same number of minutes */
};

/* The arena keeps its hours. */
struct flight flight_of(const struct terms *terms, struct zone *zone, struct arena *arena);

/*
 * These count the days and the minutes in which the machine may run, among these days and these
 * weekdays (as bits). They take the same short time for any span of days.
 */
double flight_days(const struct flight *flight, struct period days, unsigned weekdays);
double flight_minutes(const struct flight *flight, struct period days, unsigned weekdays);

/* The same between two times of the clock, at most a day apart, with parts of minutes. */
double flight_minutes_between(const struct flight *flight, struct period clocks);

/* The same from a time of the clock to the next midnight. */
double flight_minutes_from(const struct flight *flight, int64_t clock);

/* Whether that time of the zone's clock is within its hours. Its dates play no part. */
static inline bool flight_is_open(const struct flight *flight, int64_t clock)
{
    return !flight->hours || hours_open(flight->hours, minute_of_week(clock));
}

#endif
