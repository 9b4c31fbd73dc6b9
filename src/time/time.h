/* Reads dates and times as logs and sheets write them. */
#ifndef OM_TIME_TIME_H
#define OM_TIME_TIME_H

#include "time/calendar.h"

/* How to read 03/04/2026. While the order is unset, such a date is not accepted. */
enum date_order { ORDER_UNSET, DAY_FIRST, MONTH_FIRST };

/* A date and time as a text gives it, before any zone of --zone is applied. */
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
const char *time_complaint(struct text text, const char *otherwise);

/* For the end of a period: a date with no time of day includes all of that day. */
static inline struct moment moment_as_end(struct moment moment)
{
    moment.clock = moment.whole_day ? time_floor(moment.clock, DAY) + DAY : moment.clock;
    return moment;
}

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

/* Reads a time as a stream has it. */
bool stream_time_parse(struct text text, int64_t *time);

#endif
