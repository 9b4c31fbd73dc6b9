#include "time/calendar.h"

#include "number/format.h"

/* Years are counted from 1 March of the year -400, so that a leap day is the last of its year. */
enum { DAYS_IN_400_YEARS = 146097, DAYS_BEFORE_1970 = 719468 + DAYS_IN_400_YEARS };

static uint32_t days_before(uint32_t year)
{
    return 365 * year + year / 4 - year / 100 + year / 400;
}

int64_t time_of_date(int year, int month, int day)
{
    const uint32_t years = (uint32_t)(year + 400 - (month < 3)),
                   months = (uint32_t)(month + 9) % 12;
    return ((int64_t)(days_before(years) + (153 * months + 2) / 5) + day - 1 - DAYS_BEFORE_1970) *
           DAY;
}

static char *put_two(char *out, uint32_t number, char after)
{
    memcpy(out, three_digits[number] + 1, 2);
    out[2] = after;
    return out + 3;
}

/* The whole years in so many days. */
static inline uint32_t years_in(uint32_t days)
{
    const uint32_t years = (days + 2) * UINT64_C(400) / DAYS_IN_400_YEARS & UINT32_MAX;
    return years - (days_before(years) > days);
}

int64_t time_month(int64_t time)
{
    const uint32_t days = (uint32_t)((time + DAYS_BEFORE_1970 * DAY) / DAY), years = years_in(days);
    const uint32_t since_march = (5 * (days - days_before(years)) + 2) / 153;

    return 12 * ((int64_t)years - 400 - 1970) + 2 + since_march;
}

char *format_time(char *out, int64_t time)
{
    const uint64_t since = (uint64_t)(time + DAYS_BEFORE_1970 * DAY);
    const uint32_t days = (uint32_t)(since / DAY), seconds = (uint32_t)(since % DAY / SECOND);
    const uint32_t fraction = (uint32_t)(since % SECOND), years = years_in(days);
    const uint32_t day = days - days_before(years), months = (5 * day + 2) / 153;
    const uint32_t year = years - 400 + (months >= 10);

    out = put_two(put_two(out, year / 100, 0) - 1, year % 100, '-');
    out = put_two(put_two(out, (months + 2) % 12 + 1, '-'), day - (153 * months + 2) / 5 + 1, 'T');
    out = put_two(put_two(put_two(out, seconds / 3600, ':'), seconds / 60 % 60, ':'), seconds % 60,
                  '.');
    memcpy(out, three_digits[fraction / 1000], 3);
    memcpy(out + 3, three_digits[fraction % 1000], 3);
    out += fraction == 0 ? -1 : fraction % 1000 == 0 ? 3 : 6;
    *out = 'Z';
    return out + 1;
}

const char *time_show(int64_t time, char *room)
{
    *format_time(room, time) = '\0';
    return room;
}
