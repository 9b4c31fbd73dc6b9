/*
 * Holds the calendar against libc's, and the zones against clocks that are set forward. Shows that
 * a time is read whole or refused, and that om reads back whatever time it writes.
 */
#include "check.h"
#include "time/time_format.h"
#include "time/zone.h"

#include <inttypes.h>
#include <time.h>

static int64_t read_back(const char *text, enum date_order order, struct zone *zone)
{
    struct moment moment;

    CHECK(time_parse(text_of(text), order, &moment), "%s", text);
    return zone_time(zone, moment);
}

/* Each form is given to strftime. It is then read as a --time-format, and if it is usual, without.
 */
static const struct spelling {
    const char *form;
    int64_t unit;
    enum date_order order;
    enum { ANY_YEAR, NEAR_YEARS, BY_FORMAT } reach; /* the last two are tried from 1990 to 2068 */
} spellings[] = {
    {"%Y-%m-%dT%H:%M:%SZ", SECOND, ORDER_UNSET, ANY_YEAR},
    {"%Y-%m-%d %H:%M", MINUTE, MONTH_FIRST, ANY_YEAR},
    {"%Y/%m/%d", DAY, DAY_FIRST, ANY_YEAR},
    {"[%d/%b/%Y:%H:%M:%S +0000]", SECOND, MONTH_FIRST, ANY_YEAR},
    {"%a, %d %b %Y %H:%M:%S GMT", SECOND, ORDER_UNSET, ANY_YEAR},
    {"%m/%d/%Y %I:%M %p", MINUTE, MONTH_FIRST, ANY_YEAR},
    {"%d.%m.%Y, %H:%M:%S UTC", SECOND, DAY_FIRST, ANY_YEAR},
    {"%A, %B %d, %Y %I %p", HOUR, DAY_FIRST, ANY_YEAR},
    {"%a %b %e %T %Y", SECOND, ORDER_UNSET, ANY_YEAR},
    {"%a %b %e %r UTC %Y", SECOND, ORDER_UNSET, ANY_YEAR},
    {"%a %d %b %T +0000 %Y", SECOND, ORDER_UNSET, ANY_YEAR},
    {"%F %T.000 +0000 +00", SECOND, ORDER_UNSET, ANY_YEAR},
    {"%a %b %d %Y %T GMT+0000", SECOND, ORDER_UNSET, ANY_YEAR},
    {"%F-%T", SECOND, ORDER_UNSET, ANY_YEAR},
    {"%d-%b-%y %I.%M.%S %p", SECOND, ORDER_UNSET, NEAR_YEARS},
    {"%d/%b/%y:%T", SECOND, ORDER_UNSET, NEAR_YEARS},
    {"%Y%m%d%H%M%S.000", SECOND, ORDER_UNSET, NEAR_YEARS},
    {"%y%m%d%H", HOUR, ORDER_UNSET, BY_FORMAT},
    {"%Hh%M, day %j of %Y", MINUTE, ORDER_UNSET, BY_FORMAT},
    {"%D %R%z", MINUTE, ORDER_UNSET, BY_FORMAT},
};

/* A reading is the time, or else this. */
#define REFUSED INT64_MIN

static int64_t reading(const char *text, const struct spelling *spelling, bool by_format)
{
    struct moment moment;
    const bool read = by_format ? time_format_parse(text_of(text), spelling->form, &moment)
                                : time_parse(text_of(text), spelling->order, &moment);

    return read ? moment.clock - moment.offset : REFUSED;
}

/*
 * If a character were passed over, then changing it would not change the reading. So another digit
 * in the place of one must give another time or none, and a stray sign must be refused anywhere.
 */
static void check_whole(const char *text, const struct spelling *spelling, bool by_format)
{
    const size_t length = strlen(text), at = random_below(length), gap = random_below(length + 1);
    char changed[96];

    snprintf(changed, sizeof changed, "%s", text);
    changed[at] = (char)('0' + random_below(10));
    CHECK(!is_digit(text[at]) || changed[at] == text[at] ||
              reading(changed, spelling, by_format) != reading(text, spelling, by_format),
          "'%s' is read as '%s'", changed, text);

    snprintf(changed, sizeof changed, "%.*s%c%s", (int)gap, text, "#=*?\xe2"[random_below(5)],
             text + gap);
    CHECK(reading(changed, spelling, by_format) == REFUSED, "'%s' is read", changed);
}

static void check_spellings(time_t seconds)
{
    const int64_t time = seconds * SECOND;
    const bool near = time >= time_of_date(1990, 1, 1) && time < time_of_date(2069, 1, 1);
    struct tm civil;
    char text[80];

    gmtime_r(&seconds, &civil);
    for (const struct spelling *spelling = spellings; spelling < spellings + COUNT(spellings);
         spelling++) {
        const bool by_format = spelling->reach == BY_FORMAT || random_below(4) == 0;
        /* om's own form is tried on every day. A part of the days keeps the others quick. */
        if ((spelling->reach != ANY_YEAR && !near) || (spelling > spellings && random_below(4) > 0))
            continue;
        strftime(text, sizeof text, spelling->form, &civil);
        CHECK(reading(text, spelling, by_format) == time_floor(time, spelling->unit), "%s", text);
        CHECK(spelling > spellings || strcmp(text, SHOW_TIME(time)) == 0, "%s", text);
        check_whole(text, spelling, by_format);
    }
}

/* No part of a time stands in for a year that is missing. */
static void check_yearless(time_t seconds)
{
    static const char *const forms[] = {"%b %e %T", "%a %d %b %R", "%b %d, %I:%M %p", "%m/%d-%T",
                                        "%m-%d %T.250 +0000"};
    struct moment moment;
    struct tm civil;
    char text[80];

    strftime(text, sizeof text, forms[random_below(COUNT(forms))], gmtime_r(&seconds, &civil));
    CHECK(!time_parse(text_of(text), MONTH_FIRST, &moment), "'%s' is read", text);
}

/* A journal takes back only a time that om would write as it stands. */
static void check_written(int64_t time)
{
    struct moment moment;

    CHECK(time_parse(text_of(SHOW_TIME(time)), ORDER_UNSET, &moment) && moment.standard &&
              moment.clock == time,
          "%" PRId64, time);
}

/* A clock is read as a time at which it was shown, and as no later one. */
static void check_zone(const char *name)
{
    struct zone zone;
    struct tm civil;
    char text[32], again[32];

    if (!zone_open(&zone, name)) {
        printf("the zone %s is not installed: skipped\n", name);
        return;
    }
    for (time_t seconds = 1700000000; seconds < 1740000000; seconds += 1 + random_below(3000)) {
        strftime(text, sizeof text, "%Y-%m-%d %H:%M:%S", localtime_r(&seconds, &civil));
        const time_t read = read_back(text, ORDER_UNSET, &zone) / SECOND;
        strftime(again, sizeof again, "%Y-%m-%d %H:%M:%S", localtime_r(&read, &civil));
        CHECK(strcmp(text, again) == 0 && read <= seconds, "%s in %s", text, name);
    }
}

int main(void)
{
    for (int64_t day = time_of_date(1896, 1, 1); day < time_of_date(2104, 1, 1); day += DAY) {
        check_spellings(day / SECOND + random_below(86400));
        check_yearless(day / SECOND + random_below(86400));
    }
    check_written(EARLIEST);
    check_written(LATEST);
    for (size_t i = 0; i < cases(100000); i++) {
        const int64_t time = EARLIEST + (int64_t)(random_bits() % (uint64_t)(LATEST - EARLIEST));
        check_written(time_floor(time, (int64_t[]){1, SECOND / 1000, SECOND}[i % 3]));
    }
    check_zone("Europe/Berlin");
    check_zone("America/Havana");      /* it changes at midnight */
    check_zone("Australia/Lord_Howe"); /* by half an hour */
    return 0;
}
