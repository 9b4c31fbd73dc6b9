/* Stretches against a plain scan; and the timeline on logs with strays, outages and nights. */
#include "time/timeline.h"
#include "instance.h"

#define START (20514 * DAY) /* 2 March 2026 */
#define CENTURY (36500 * DAY)

enum { MOST_LINES = 3 * MOST_STRETCHES };

static void check_stretches(size_t count)
{
    static double minutes[MOST_LINES];
    struct stretches stretches = {0};
    size_t at = 0;

    for (size_t i = 0; i < count; i++) {
        minutes[i] = 15.0 * random_below(8 * (uint32_t)count) + random_below(2);
        stretches_add(&stretches, (int64_t)minutes[i] * MINUTE);
    }
    qsort(minutes, count, sizeof *minutes, ascending);
    for (size_t first = 0, end; first < count; first = end, at++) {
        for (end = first + 1; end < count; end++)
            if ((int64_t)(minutes[end] - minutes[end - 1]) * MINUTE > CLOSE_TOGETHER
                                                                          << stretches.doublings)
                break;
        CHECK(at < stretches.count, "%zu times", count);
        const struct stretch_of_time own = stretches.list[at];
        CHECK(own.first == (int64_t)minutes[first] * MINUTE &&
                  own.last == (int64_t)minutes[end - 1] * MINUTE && own.count == end - first,
              "stretch %zu of %zu times", at, count);
    }
    CHECK(at == stretches.count && at <= MOST_STRETCHES, "%zu times", count);
    stretches_free(&stretches);
}

static void check_ordinary(struct timeline *timeline, struct stretch_of_time clean,
                           const char *what)
{
    const struct stretch_of_time found = timeline_ordinary(timeline);

    CHECK(found.first == clean.first && found.last == clean.last && found.count == clean.count,
          "%s: %s to %s, and %g of %g lines", what, SHOW_TIME(found.first), SHOW_TIME(found.last),
          (double)found.count, (double)clean.count);
    CHECK(!timeline_is_disordered(timeline, found), "%s", what);
    timeline_free(timeline);
}

static int64_t any_error(void)
{
    const double size = HOUR * pow((double)CENTURY / HOUR, random_between(0, 1));
    return (int64_t)size * (random_below(2) ? 1 : -1);
}

/* Runs of strays stand anywhere, also before the first line and after the last. */
static void check_strays(void)
{
    const size_t lines = 200 + random_below(5000), spacing = lines / 4;
    size_t left = lines / 100 > FEW_LINES ? lines / 100 : FEW_LINES;
    struct stretch_of_time clean = {START, START, lines};
    struct timeline timeline = {0};

    for (size_t i = 0; i <= lines; i++) {
        const bool at_end = i == 0 || i == lines;
        const bool spoilt = at_end || (i % spacing == 0 && i + spacing <= lines);
        const int64_t error = any_error();

        /* At an end, a time within the log cannot be told from a late line, and moves nothing. */
        for (size_t run = spoilt ? random_below(FEW_LINES + 1) : 0; run > 0 && left > 0; run--) {
            timeline_add(&timeline, clean.last + (!at_end ? error
                                                  : i     ? llabs(error)
                                                          : -llabs(error)));
            left--;
        }
        clean.last += i > 0 && i < lines ? (int64_t)random_between(0, 2 * MINUTE) : 0;
        if (i < lines)
            timeline_add(&timeline, clean.last);
    }
    check_ordinary(&timeline, clean, "strays");
}

/* A log with a line a minute, but for an outage; or but for its nights. It may stop anywhere. */
static void check_real_gaps(void)
{
    const size_t lines = 3000 + random_below(3000), after = 1 + FEW_LINES + random_below(60);
    const size_t outage = random_below(2) ? after : lines - after, day = 8 * 60;
    const bool nights = random_below(2);
    struct stretch_of_time clean = {START, START - MINUTE, nights ? 6 * day + after % 10 : lines};
    struct timeline timeline = {0};

    for (size_t i = 0; i < clean.count; i++) {
        clean.last += MINUTE;
        if (nights ? i > 0 && i % day == 0 : i == outage)
            clean.last += nights ? 16 * HOUR : 3 * DAY;
        timeline_add(&timeline, clean.last);
    }
    check_ordinary(&timeline, clean, nights ? "nights" : "an outage");
}

/* In a shuffled log no time is stray, although many lie far from their neighbours. */
static void check_shuffled(void)
{
    const size_t lines = 40 + random_below(400);
    struct timeline timeline = {0};
    int64_t times[440];

    for (size_t i = 0; i < lines; i++) {
        const size_t other = random_below((uint32_t)i + 1);
        times[i] = other < i ? times[other] : 0;
        times[other] = START + (int64_t)i * HOUR;
    }
    for (size_t i = 0; i < lines; i++)
        timeline_add(&timeline, times[i]);
    const struct stretch_of_time found = timeline_ordinary(&timeline);
    CHECK(found.count == lines && timeline_is_disordered(&timeline, found), "%zu lines", lines);
    timeline_free(&timeline);
}

int main(void)
{
    check_stretches(MOST_LINES);
    for (size_t i = 0; i < cases(1000); i++) {
        check_stretches(1 + random_below(40));
        check_strays();
        check_real_gaps();
        check_shuffled();
    }
    return 0;
}
