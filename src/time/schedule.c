#include "time/schedule.h"

/* Nine digits fit in 32 bits, and so do the minutes in a cycle of up to LONGEST_CYCLE days. */
enum { MOST_DIGITS = 9, LONGEST_CYCLE = 100000 };

int64_t cycle_block(struct cycle cycle, int64_t clock)
{
    if (cycle.unit == LIFETIME)
        return 0;
    if (cycle.unit == MINUTES)
        return time_floor(clock, cycle.multiple * MINUTE);
    if (cycle.unit == WEEKS)
        return time_floor(day_of(clock) + weekday_of(0), 7 * (int64_t)cycle.multiple);
    return time_floor(time_month(clock), cycle.multiple);
}

/* Brackets only group what is clear without them, as in (Monday[09:00-21:00]). */
static bool is_filler(char byte)
{
    return text_has(text_of(" _()[]"), byte);
}

static void skip_blanks(struct text *rest)
{
    *rest = text_from(*rest, text_span(*rest, is_filler));
}

/* Takes the next word or sign, and any blanks after it, if it is in the comma-separated list. */
static bool take(struct text *rest, const char *words)
{
    struct text after = text_from(*rest, text_span(*rest, is_letter));

    if (rest->length == 0)
        return false;
    if (after.at == rest->at)
        text_character(&after);
    if (!text_among(text_between(rest->at, after.at), words))
        return false;
    *rest = after;
    skip_blanks(rest);
    return true;
}

/* Takes one word from each of the lists in turn, or takes nothing. */
static bool take_phrase(struct text *rest, const char *const *lists)
{
    struct text ahead = *rest;

    for (; *lists; lists++)
        if (!take(&ahead, *lists))
            return false;
    *rest = ahead;
    return true;
}

#define TAKE_PHRASE(rest, ...) take_phrase(rest, (const char *const[]){__VA_ARGS__, NULL})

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
        {"min,mins,minute,minutes", {MINUTES, 1}},
        {"h,hr,hrs,hour,hours", {MINUTES, 60}},
        {"d,day,days", {MINUTES, DAY_MINUTES}},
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

#define THROUGH "-,–,—,to,through,thru,until,till"

/* Takes a day or a range of days, and returns a bit for each; or takes nothing, and returns 0. */
static unsigned take_days(struct text *rest)
{
    struct text ahead = *rest;

    if (take(rest, "weekday,weekdays"))
        return WORKING_DAYS;
    if (take(rest, "weekend,weekends"))
        return WEEKEND;
    if (TAKE_PHRASE(rest, "all", "days,week") || TAKE_PHRASE(rest, "every", "day") ||
        take(rest, "daily,everyday,always,all"))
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

/* A range that ends by the early morning, or follows one that ends at lunch, may lack its pm. */
enum { EARLY_MORNING = 7 * 60, NOON = 12 * 60, AFTER_LUNCH = 14 * 60 };

struct time_of_day {
    uint32_t minute;
    enum { HALF_UNSAID, AM, PM, FULL_CLOCK } half; /* FULL_CLOCK: 09 or 17, of 24 hours */
};

/* Takes am or a.m. if the letter is "a", and likewise for "p". */
static bool take_half(struct text *rest, const char *letter, const char *word)
{
    return take(rest, word) || TAKE_PHRASE(rest, letter, ".", "m", ".") ||
           TAKE_PHRASE(rest, letter, ".", "m");
}

static bool take_time_of_day(struct text *rest, struct time_of_day *time)
{
    const bool noon = take(rest, "noon"), leading_zero = text_starts(*rest, "0");
    uint32_t hour = 0, minute = 0;

    if (noon || take(rest, "midnight")) {
        *time = noon ? (struct time_of_day){NOON, PM} : (struct time_of_day){0, AM};
        return true;
    }
    const size_t digits = take_number(rest, &hour);
    if (digits == 0 || digits > 2 || (take(rest, ":,.") && take_number(rest, &minute) != 2))
        return false;
    TAKE_PHRASE(rest, ":", "0", "0"); /* seconds */
    time->half = leading_zero || hour > 12 ? FULL_CLOCK : HALF_UNSAID;
    if (hour >= 1 && hour <= 12 && take_half(rest, "a", "am"))
        time->half = AM;
    else if (hour >= 1 && hour <= 12 && take_half(rest, "p", "pm"))
        time->half = PM;
    if (time->half == AM || time->half == PM)
        hour = hour % 12 + (time->half == PM ? 12 : 0);
    time->minute = 60 * hour + minute;
    return minute < 60 && time->minute <= DAY_MINUTES;
}

/* Days, and the times on each of them. Starts zeroed. */
struct clause {
    unsigned days;
    bool open[2 * DAY_MINUTES]; /* a range may run on into the next day */
    uint32_t end;               /* of the last range, or 0 if there is none */
};

static void open_range(struct clause *clause, uint32_t from, uint32_t end)
{
    for (uint32_t minute = from; minute < end; minute++)
        clause->open[minute] = true;
    clause->end = end;
}

/* The doubt about a range that makes more sense with a time in the afternoon, or NULL. */
static const char *doubt_range(struct time_of_day from, struct time_of_day to, uint32_t earlier_end)
{
    if (to.half == AM || to.half == PM || to.minute < 60 || to.minute >= NOON)
        return NULL;
    if (to.minute <= from.minute && to.minute + NOON > from.minute && from.minute < NOON + 60)
        return "run on until the next morning; write pm if they end in the afternoon, and am if "
               "not";
    const bool early = from.half == HALF_UNSAID && to.minute <= EARLY_MORNING;
    const bool goes_back = to.minute < earlier_end && earlier_end <= AFTER_LUNCH;
    if (from.minute < to.minute && (early || goes_back))
        return "have a range that is read as one in the morning; write pm if it is in the "
               "afternoon, and am if not";
    return NULL;
}

/* Takes a range such as 9-17. */
static bool take_range(struct text *rest, struct clause *clause, const char **doubt)
{
    struct time_of_day from, to;

    if (!take_time_of_day(rest, &from) || !take(rest, THROUGH) || !take_time_of_day(rest, &to))
        return false;
    if (from.half == HALF_UNSAID && to.half == PM && from.minute + NOON < to.minute)
        from.minute += NOON; /* 1-5pm */

    /* Whoever writes 9-5 or 7pm-11 hardly means the next morning, so that is refused. */
    if (to.minute <= from.minute && to.half == HALF_UNSAID &&
        (from.half == PM || from.minute < NOON + 60))
        return false;
    if (!*doubt)
        *doubt = doubt_range(from, to, clause->end);
    open_range(clause, from.minute, to.minute + (to.minute <= from.minute ? DAY_MINUTES : 0));
    return clause->end > from.minute;
}

static bool take_whole_day(struct text *rest)
{
    return TAKE_PHRASE(rest, "2", "4", "/,x,×", "7") ||
           TAKE_PHRASE(rest, "2", "4", "h,hrs,hours") || TAKE_PHRASE(rest, "all", "day") ||
           take(rest, "anytime");
}

static bool starts_range(struct text text)
{
    return (text.length > 0 && is_digit(*text.at)) || take(&text, "noon,midnight") ||
           take_whole_day(&text);
}

/* Takes any ranges that come next. False if one is bad. */
static bool take_ranges(struct text *rest, struct clause *clause, const char **doubt)
{
    for (; starts_range(*rest); take_comma(rest))
        if (take_whole_day(rest))
            open_range(clause, 0, DAY_MINUTES);
        else if (!take_range(rest, clause, doubt))
            return false;
    return true;
}

static void take_all_days(struct text *rest, struct clause *clause)
{
    for (unsigned more; !starts_range(*rest) && (more = take_days(rest)) != 0; take_comma(rest))
        clause->days |= more;
}

/* A clause with no days is daily, and one with no range is all day. */
static void open_clause(struct clause *clause, struct hours *hours)
{
    const unsigned days = clause->days ? clause->days : ALL_DAYS;

    if (clause->end == 0)
        open_range(clause, 0, DAY_MINUTES);
    for (unsigned day = 0; day < 7; day++)
        for (uint32_t minute = 0; days >> day & 1 && minute < 2 * DAY_MINUTES; minute++) {
            const uint32_t at = (day * DAY_MINUTES + minute) % WEEK_MINUTES;
            hours->open[at / 8] |= (uint8_t)(clause->open[minute] << at % 8);
        }
}

/* A clause has days and then ranges, or ranges and then days. Either part may be missing. */
static bool take_clause(struct text *rest, struct clause *clause, const char **doubt)
{
    take_all_days(rest, clause);
    take(rest, ":,from");
    if (!take_ranges(rest, clause, doubt))
        return false;
    if (clause->days == 0 && clause->end > 0) {
        const bool promised = take(rest, "on");
        take_all_days(rest, clause);
        return clause->days > 0 || !promised;
    }
    return clause->days > 0;
}

/* Ranges with no days must follow a semicolon. In "9-12 Mon 14-17" they would not seem daily. */
bool hours_parse(struct text text, struct hours *hours)
{
    bool apart = true, had_only_days = false, had_only_ranges = false;

    *hours = (struct hours){0};
    skip_blanks(&text);
    do {
        struct clause clause = {0};

        if (!take_clause(&text, &clause, &hours->doubt) || (clause.days == 0 && !apart))
            return false;
        had_only_days |= clause.end == 0;
        had_only_ranges |= clause.days == 0;
        apart = take(&text, ";");
        open_clause(&clause, hours);
    } while (text.length > 0);
    if (had_only_days && had_only_ranges)
        hours->doubt = "are read as whole days, and as times on every day besides; to have those "
                       "times on those days only, drop the semicolon between them";
    return true;
}
