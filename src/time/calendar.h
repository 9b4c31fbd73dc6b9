/* The calendar, and how om writes a time. A time is microseconds since 1970, in UTC. */
#ifndef OM_TIME_CALENDAR_H
#define OM_TIME_CALENDAR_H

#include "base/text.h"

#define SECOND INT64_C(1000000)
#define MINUTE (60 * SECOND)
#define HOUR (60 * MINUTE)
#define DAY (24 * HOUR)
#define WEEK (7 * DAY)

/* From the year 0 to the end of 9999. */
#define EARLIEST (-719528 * DAY)
#define LATEST (2932897 * DAY - 1)

/* The start of a day of the Gregorian calendar, from the year 0 on. */
int64_t time_of_date(int year, int month, int day);

/* The months from January 1970 to a time. */
int64_t time_month(int64_t time);

/* Rounds a time down to a whole number of units, such as SECOND or DAY. */
static inline int64_t time_floor(int64_t time, int64_t unit)
{
    return time - (time % unit + unit) % unit;
}

/* Whether a time of day is 23:59 or 23:59:59, which people write for the end of the day. */
static inline bool time_ends_day(int64_t time)
{
    return time == DAY - MINUTE || (time >= DAY - SECOND && time < DAY);
}

/* As RFC 3339 in UTC, with a fraction only if there is one. Returns the end, unterminated. */
enum { TIME_ROOM = 32 };
char *format_time(char *out, int64_t time);

/* A string for a message. */
const char *time_show(int64_t time, char *room);
#define SHOW_TIME(time) time_show(time, (char[TIME_ROOM]){0})

#endif
