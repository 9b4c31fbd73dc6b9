/* Holds the calendar against libc's, and the zones against clocks that are set forward. */
#include "check.h"
#include "number/zone.h"

#include <inttypes.h>
#include <time.h>

static int64_t read_back(const char *text, enum date_order order, struct zone *zone)
{
    struct moment moment;

    CHECK(time_parse(text_of(text), order, &moment), "%s", text);
    return zone_time(zone, moment);
}

static void check_spellings(time_t seconds)
{
    static const struct {
        const char *form;
        enum date_order order;
        int64_t unit;
    } spellings[] = {
        {"%Y-%m-%dT%H:%M:%SZ", ORDER_UNSET, SECOND},
        {"%Y-%m-%d %H:%M", MONTH_FIRST, 60 * SECOND},
        {"%Y/%m/%d", DAY_FIRST, DAY},
        {"[%d/%b/%Y:%H:%M:%S +0000]", MONTH_FIRST, SECOND},
        {"%a, %d %b %Y %H:%M:%S GMT", ORDER_UNSET, SECOND},
        {"%m/%d/%Y %I:%M %p", MONTH_FIRST, 60 * SECOND},
        {"%d.%m.%Y, %H:%M:%S UTC", DAY_FIRST, SECOND},
        {"%A, %B %d, %Y %I %p", DAY_FIRST, HOUR},
    };
    struct tm civil;
    char text[80];

    gmtime_r(&seconds, &civil);
    for (size_t i = 0; i < COUNT(spellings); i++) {
        strftime(text, sizeof text, spellings[i].form, &civil);
        CHECK(read_back(text, spellings[i].order, &(struct zone){0}) ==
                  time_floor(seconds * SECOND, spellings[i].unit),
              "%s", text);
        CHECK(i > 0 || strcmp(text, SHOW_TIME(seconds * SECOND)) == 0, "%s", text);
    }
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
    for (int64_t day = time_of_date(1896, 1, 1); day < time_of_date(2104, 1, 1); day += DAY)
        check_spellings(day / SECOND + random_below(86400));
    for (size_t i = 0; i < cases(100000); i++) {
        const int64_t time = EARLIEST + (int64_t)(random_bits() % (uint64_t)(LATEST - EARLIEST));
        CHECK(read_back(SHOW_TIME(time), ORDER_UNSET, &(struct zone){0}) == time, "%" PRId64, time);
    }
    check_zone("Europe/Berlin");
    check_zone("America/Havana");      /* it changes at midnight */
    check_zone("Australia/Lord_Howe"); /* by half an hour */
    return 0;
}
