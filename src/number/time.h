/* Dates and times as logs and sheets write them. A time is microseconds since 1970, in UTC. */
#ifndef OM_NUMBER_TIME_H
#define OM_NUMBER_TIME_H

#include "base/text.h"

#define SECOND INT64_C(1000000)
#define MINUTE (60 * SECOND)
#define HOUR (60 * MINUTE)
#define DAY (24 * HOUR)
#define WEEK (7 * DAY)

/* From the year 0 to the end of 9999. */
#define EARLIEST (-719528 * DAY)
#define LATEST (2932897 * DAY - 1)

/* How to read 03/04/2026. While the order is unset, such a date is not accepted. */
enum date_order { ORDER_UNSET, DAY_FIRST, MONTH_FIRST };

/* What a text says. */
struct moment {
    int64_t clock;  /* the time, if it were meant in UTC */
    int64_t offset; /* of its zone from UTC, if it is `zoned` */
    bool zoned;
    bool standard;   /* format_time would write it as it stands */
    bool counted;    /* it is Unix time */
    bool whole_day;  /* it is a date alone, or has the last minute or second of one */
    bool short_year; /* it is all numbers with two digits for the year, which may have come first */
    bool yearless, odd_zone; /* why a text was refused: it has no year, or a zone such as EST */
};

/* What to say of a text that time_parse has refused, if the cause is known; or else `otherwise`. */
const char *moment_complaint(struct moment moment, const char *otherwise);

/* Reads a time in any of the usual forms. It must be all of the text. */
bool time_parse(struct text text, enum date_order order, struct moment *moment);

/* Reads digits, and any fraction, as Unix time even if they could be a date. */
bool unix_time_parse(struct text text, struct moment *moment);

/* pandas writes 20260308 as 20260308.0 if any cell of its column is empty. */
static inline struct text without_zero_fraction(struct text text)
{
    return (struct text){text.at, text.length - (text_ends(text, text_of(".0")) ? 2 : 0)};
}

/* Takes any spaces, and says whether there were some. */
bool spaces_take(struct text *text);

/* Takes a month's English name, or three letters or more of it, and returns its number; or 0. */
int month_take(struct text *text);

/* Z, UTC, +01:00, -0500, UTC+2 and the like. */
bool offset_parse(struct text text, int64_t *offset);

/* The start of a day of the Gregorian calendar, from the year 0 on. */
int64_t time_of_date(int year, int month, int day);

/* The months from January 1970 to a time. */
int64_t time_month(int64_t time);

/* The start of the second, the day or the like that a time is in. */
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
