/*
 * The calendar of a contract: spans such as "a day" or "6 hours", frequency caps, and opening
 * hours. All go by a zone's clock, which is written as if it were a time in UTC.
 *
 * In the texts, case does not count, and _ may stand for a blank.
 */
#ifndef OM_TIME_SCHEDULE_H
#define OM_TIME_SCHEDULE_H

#include "time/time.h"

enum { DAY_MINUTES = 24 * 60, WEEK_MINUTES = 7 * DAY_MINUTES };

/* Sets of weekdays have a bit for each. */
enum { WORKING_DAYS = 0x1F, WEEKEND = 0x60, ALL_DAYS = 0x7F };

/* The number of the day, counted from 1 January 1970. */
static inline int64_t day_of(int64_t clock)
{
    return time_floor(clock, DAY) / DAY;
}

/* From 0 for Monday. Day 0 was a Thursday. */
static inline unsigned weekday_of(int64_t day)
{
    return (unsigned)((day % 7 + 7 + 3) % 7);
}

static inline unsigned minute_of_week(int64_t clock)
{
    const int64_t day = day_of(clock);
    return weekday_of(day) * DAY_MINUTES + (unsigned)((clock - day * DAY) / MINUTE);
}

/* Cuts time from 1970 on into blocks of so many units. Zeroed, all time is one block. */
struct cycle {
    enum { LIFETIME, MINUTES, WEEKS, MONTHS } unit;
    uint32_t multiple;
};

#define DAILY ((struct cycle){MINUTES, DAY_MINUTES})

/* A number that is the same for all of a block, and differs between blocks. */
int64_t cycle_block(struct cycle cycle, int64_t clock);

struct frequency {
    uint32_t most;
    struct cycle cycle;
};

/* Reads caps such as "3/day; 10 per week", and returns how many there are, or 0 for a bad text. */
enum { MOST_FREQUENCIES = 8 };
size_t frequency_parse(struct text text, struct frequency caps[MOST_FREQUENCIES]);

struct hours {
    uint8_t open[WEEK_MINUTES / 8]; /* a bit for each minute of the week */
    const char *doubt; /* if their text probably meant something else: how it is read; or NULL */
};

/* Reads a text such as "Mon-Fri 9am-5pm; Sat 10-14", or returns false. */
bool hours_parse(struct text text, struct hours *hours);

static inline bool hours_open(const struct hours *hours, unsigned minute)
{
    return hours->open[minute / 8] >> minute % 8 & 1;
}

#endif
