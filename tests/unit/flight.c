/* The days and minutes of random flights, against a scan of every minute. */
#include "model/flight.h"
#include "check.h"

#include <math.h>

enum { DAYS = 20, MONDAY = 20514 /* 2 March 2026, as day_of has it */ };

static const char *const schedules[] = {"", "Mon-Fri 9-17", "Fri 18:00-02:00", "Sat,Sun",
                                        "Mon 6:30-7:15; Tue-Thu 8-20"};

static int64_t random_time(void)
{
    const int64_t unit = (int64_t[]){DAY, HOUR, SECOND}[random_below(3)];

    return MONDAY * DAY + unit * random_below((size_t)(DAYS * DAY / unit));
}

/* A minute counts if any part of it lies within the dates. */
static double scan_day(const struct flight *flight, struct period dates, int64_t day)
{
    double minutes = 0;

    for (int64_t clock = day * DAY; clock < (day + 1) * DAY; clock += MINUTE)
        minutes +=
            clock + MINUTE > dates.start && clock < dates.end && flight_is_open(flight, clock);
    return minutes;
}

static void check_flight(void)
{
    const int64_t a = random_time(), b = random_time();
    const struct terms terms = {.dates = {a < b ? a : b, a < b ? b : a + SECOND},
                                .dated = true,
                                .hours = text_of(schedules[random_below(COUNT(schedules))])};
    const struct period days = {MONDAY + random_below(DAYS), MONDAY + random_below(DAYS + 2)};
    const unsigned weekdays = random_below(2) ? ALL_DAYS : random_below(ALL_DAYS);
    struct arena arena = {0};
    const struct flight flight = flight_of(&terms, &(struct zone){0}, &arena);
    double minutes = 0, count = 0, shortest = HUGE_VAL, longest = 0;

    for (int64_t day = MONDAY; day <= MONDAY + DAYS; day++) {
        const double own = scan_day(&flight, terms.dates, day);

        CHECK(flight_minutes_between(&flight, (struct period){day * DAY, (day + 1) * DAY}) == own,
              "a day has not %g minutes", own);
        if (own == 0)
            continue;
        shortest = fmin(shortest, own);
        longest = fmax(longest, own);
        if (period_has(days, day) && weekdays >> weekday_of(day) & 1) {
            minutes += own;
            count++;
        }
    }
    CHECK(flight_minutes(&flight, days, weekdays) == minutes, "it has not %g minutes", minutes);
    CHECK(flight_days(&flight, days, weekdays) == count, "it has not %g days", count);
    CHECK(flight.has_short_days == (shortest < longest), "its days have %g to %g minutes", shortest,
          longest);
    arena_free(&arena);
}

int main(void)
{
    for (size_t i = 0; i < cases(1000); i++)
        check_flight();
    return 0;
}
