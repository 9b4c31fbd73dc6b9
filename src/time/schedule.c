#include "time/schedule.h"

/* Nine digits fit in 32 bits, and so do the hours in a cycle of up to LONGEST_CYCLE days. */
enum { MOST_DIGITS = 9, LONGEST_CYCLE = 100000 };

int64_t cycle_block(struct cycle cycle, int64_t clock)
{
    if (cycle.unit == LIFETIME)
        return 0;
    if (cycle.unit == HOURS)
        return time_floor(clock, cycle.multiple * HOUR);
    if (cycle.unit == WEEKS)
        return time_floor(day_of(clock) + weekday_of(0), 7 * (int64_t)cycle.multiple);
    return time_floor(time_month(clock), cycle.multiple);
}

static void skip_blanks(struct text *rest)
{
    while (rest->length > 0 && (*rest->at == ' ' || *rest->at == '_'))
        *rest = text_from(*rest, 1);
}

/* Takes the next word or sign, and any blanks after it, if it is in the comma-separated list. */
static bool take(struct text *rest, const char *words)
{
    size_t length = text_span(*rest, is_letter);

    if (length == 0)
        length = text_starts(*rest, "–") ? strlen("–") : 1;
    if (rest->length == 0 || !text_among((struct text){rest->at, length}, words))
        return false;
    *rest = text_from(*rest, length);
    skip_blanks(rest);
    return true;
}

static bool take_comma(struct text *rest)
{
    if (!text_starts(*rest, ","))
        return take(rest, "and,&");
    *rest = text_from(*rest, 1);
    skip_blanks(rest);
    return true;
}

/* Returns the count of digits, which is 0 if there is no number, or it is too long. */
static size_t take_number(struct text *rest, uint32_t *number)
{
    const size_t digits = text_span(*rest, is_digit);

    if (digits == 0 || digits > MOST_DIGITS)
        return 0;
    for (*number = 0; rest->length > 0 && is_digit(*rest->at); *rest = text_from(*rest, 1))
        *number = 10 * *number + (uint32_t)(*rest->at - '0');
    skip_blanks(rest);
    return digits;
}

static bool take_cycle(struct text *rest, struct cycle *cycle)
{
    static const struct {
        const char *words;
        struct cycle one;
    } units[] = {
        {"h,hr,hrs,hour,hours", {HOURS, 1}},
        {"d,day,days", {HOURS, 24}},
        {"w,wk,wks,week,weeks", {WEEKS, 1}},
        {"mo,month,months", {MONTHS, 1}},
        {"lifetime,life,flight,campaign,total", {LIFETIME, 0}},
    };
    uint32_t multiple = 1;

    take_number(rest, &multiple);
    for (size_t i = 0; i < sizeof units / sizeof *units; i++)
        if (take(rest, units[i].words)) {
            *cycle = (struct cycle){units[i].one.unit, units[i].one.multiple * multiple};
            return multiple > 0 && multiple <= (cycle->unit == LIFETIME ? 1 : LONGEST_CYCLE);
        }
    return false;
}

size_t frequency_parse(struct text text, struct frequency caps[MOST_FREQUENCIES])
{
    size_t count = 0;

    do {
        if (count == MOST_FREQUENCIES || !take_number(&text, &caps[count].most))
            return 0;
        take(&text, "impression,impressions,imp,imps,impr,time,times,view,views,x");
        bool per = take(&text, "/,per,every,each,a,an,in");
        if (per && take(&text, "user,reader,visitor,person"))
            per = take(&text, "/,per,every,each,a,an,in");
        if (!per || !take_cycle(&text, &caps[count++].cycle))
            return 0;
    } while ((take(&text, ";") || take_comma(&text)) && text.length > 0);
    return text.length == 0 ? count : 0;
}

/* The number of a weekday, or 7 if none comes next. */
static unsigned take_weekday(struct text *rest)
{
    static const char *const names[] = {
        "mo,mon,monday,mondays",       "tu,tue,tues,tuesday,tuesdays",
        "we,wed,wednesday,wednesdays", "th,thu,thur,thurs,thursday,thursdays",
        "fr,fri,friday,fridays",       "sa,sat,saturday,saturdays",
        "su,sun,sunday,sundays"};
    unsigned day = 0;

    while (day < 7 && !take(rest, names[day]))
        day++;
    return day;
}

#define THROUGH "-,–,to,through"

/* Takes a day or a range of days, and returns a bit for each; or takes nothing, and returns 0. */
static unsigned take_days(struct text *rest)
{
    struct text ahead = *rest;

    if (take(rest, "weekday,weekdays"))
        return WORKING_DAYS;
    if (take(rest, "weekend,weekends"))
        return WEEKEND;
    if (take(rest, "daily,everyday,always,all"))
        return ALL_DAYS;
    unsigned day = take_weekday(&ahead), days = 1U << day;
    const unsigned last = take(&ahead, THROUGH) ? take_weekday(&ahead) : day;
    if (day == 7 || last == 7)
        return 0;
    while (day != last) {
        day = (day + 1) % 7;
        days |= 1U << day;
    }
    *rest = ahead;
    return days;
}

struct time_of_day {
    uint32_t minute;
    enum { HALF_UNSAID, AM, PM, FULL_CLOCK } half; /* FULL_CLOCK: 09 or 17, of 24 hours */
};

static bool take_time_of_day(struct text *rest, struct time_of_day *time)
{
    uint32_t hour = 0, minute = 0;
    const bool leading_zero = text_starts(*rest, "0");
    const size_t digits = take_number(rest, &hour);

    if (digits == 0 || digits > 2 || (take(rest, ":,.") && take_number(rest, &minute) != 2))
        return false;
    time->half = leading_zero || hour > 12 ? FULL_CLOCK : HALF_UNSAID;
    if (hour >= 1 && hour <= 12)
        time->half = take(rest, "am") ? AM : take(rest, "pm") ? PM : time->half;
    if (time->half == AM || time->half == PM)
        hour = hour % 12 + (time->half == PM ? 12 : 0);
    time->minute = 60 * hour + minute;
    return minute < 60 && time->minute <= DAY_MINUTES;
}

/* Takes a range such as 9-17, and opens it on each of the days. */
static bool take_range(struct text *rest, unsigned days, struct hours *hours)
{
    struct time_of_day from, to;

    if (!take_time_of_day(rest, &from) || !take(rest, THROUGH) || !take_time_of_day(rest, &to))
        return false;
    if (from.half == HALF_UNSAID && to.half == PM && from.minute + DAY_MINUTES / 2 < to.minute)
        from.minute += DAY_MINUTES / 2; /* 1-5pm */

    /* Whoever writes 9-5 or 7pm-11 hardly means the next morning, so that is refused. */
    if (to.minute <= from.minute && to.half == HALF_UNSAID &&
        (from.half == PM || from.minute < 13 * 60))
        return false;
    const uint32_t end = to.minute + (to.minute <= from.minute ? DAY_MINUTES : 0);
    for (unsigned day = 0; day < 7; day++)
        for (uint32_t minute = from.minute; days >> day & 1 && minute < end; minute++) {
            const uint32_t at = (day * DAY_MINUTES + minute) % WEEK_MINUTES;
            hours->open[at / 8] |= (uint8_t)(1 << at % 8);
        }
    return end > from.minute;
}

/* A clause is days and then ranges. With no days it is daily, and with no range all day. */
static bool take_clause(struct text *rest, struct hours *hours)
{
    unsigned days = 0;
    bool ranged = false;

    for (unsigned more; (more = take_days(rest)) != 0; take_comma(rest))
        days |= more;
    take(rest, ":,from");
    for (; rest->length > 0 && is_digit(*rest->at); take_comma(rest)) {
        ranged = take_range(rest, days ? days : ALL_DAYS, hours);
        if (!ranged)
            return false;
    }
    if (days && !ranged)
        take_range(&(struct text)LITERAL("0-24"), days, hours);

    /* In "9-17 Mon-Fri" the days would be taken for a clause of their own, so that is refused. */
    return take(rest, ";") ? days || ranged : days || (ranged && rest->length == 0);
}

bool hours_parse(struct text text, struct hours *hours)
{
    *hours = (struct hours){{0}};
    while (text.length > 0)
        if (!take_clause(&text, hours))
            return false;
    return true;
}
