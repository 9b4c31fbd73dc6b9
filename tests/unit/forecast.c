/* The forecast, and its thinning, on traffic whose future is known. */
#include "instance.h"
#include "online/plan/thin.h"

#define MONDAY (20514 * DAY) /* 2 March 2026 */

/* So many jobs an hour on weekdays, twice that at weekends, and none before six in the morning. */
struct traffic {
    int64_t per_hour;
    double size; /* they are uniform up to twice this */
};

static int64_t jobs_in_hour(struct traffic traffic, int64_t hour)
{
    const int64_t of_week = (hour % 168 + 168) % 168;
    return of_week % 24 < 6 ? 0 : traffic.per_hour * (of_week >= 120 ? 2 : 1);
}

/* Gives the jobs of these hours, counted from Monday, to a sample or else to a forecast. */
static uint64_t play(struct traffic traffic, int64_t from, int64_t to, struct sample *sample,
                     struct forecast *forecast)
{
    uint64_t number = 0;

    for (int64_t hour = from; hour < to; hour++)
        for (int64_t i = 0, count = jobs_in_hour(traffic, hour); i < count; i++) {
            const struct offer job = {random_between(0, 2 * traffic.size), .number = ++number,
                                      .time = MONDAY + hour * HOUR + HOUR * i / count};
            if (sample)
                sample_add(sample, job);
            else
                forecast_note(forecast, job);
        }
    return number;
}

struct totals {
    double jobs, sizes;
};

static struct totals totals_of(const struct future *future, int64_t from, int64_t to)
{
    struct totals totals = {0};

    for (const struct future_job *entry = future->jobs; entry < future->jobs + future->count;
         entry++)
        if (entry->job.time >= from && entry->job.time <= to) {
            totals.jobs += entry->weight;
            totals.sizes += entry->weight * entry->job.size;
        }
    return totals;
}

static void check_near(double found, double expected, double error, const char *what)
{
    CHECK(fabs(found - expected) <= error * expected, "%s: %g, not %g", what, found, expected);
}

/* Compares each whole day from now to the end, and the nights, with the traffic. */
static void check_days(const struct forecast *forecast, struct traffic traffic, int64_t days)
{
    struct future future = forecast_jobs(forecast, 100000);
    const int64_t tomorrow = ((int64_t)forecast->clock.now - MONDAY) / DAY + 1;

    for (int64_t day = tomorrow; day < days; day++) {
        const int64_t midnight = MONDAY + day * DAY;
        const struct totals totals = totals_of(&future, midnight, midnight + DAY);
        const double jobs = 18 * (double)jobs_in_hour(traffic, 24 * day + 12);
        check_near(totals.jobs, jobs, 0.08, "a day's jobs");
        check_near(totals.sizes / totals.jobs, traffic.size, 0.12, "their mean size");
        CHECK(totals_of(&future, midnight, midnight + 5 * HOUR).jobs == 0, "night %d", (int)day);
    }
    const struct totals all = totals_of(&future, EARLIEST, LATEST);
    CHECK(totals_of(&future, (int64_t)forecast->clock.now, MONDAY + days * DAY).jobs == all.jobs,
          "outside the run");

    thin_out(&future, 1000);
    CHECK(future.count <= 1000 && future.count > 900, "%zu entries", future.count);
    check_near(totals_of(&future, EARLIEST, LATEST).jobs, all.jobs, 0.08,
               "the jobs after thinning");
    check_near(totals_of(&future, EARLIEST, LATEST).sizes, all.sizes, 0.08, "their sizes");
    free(future.jobs);
}

/* The history is last week, with its own volume and sizes, and two strays outside its span. */
static void check_history(const struct fleet *fleet, struct traffic earlier)
{
    const struct traffic today = {100, 1};
    struct arena arena = {0};
    struct sample sample;
    struct forecast forecast;

    sample_start(&sample, &arena, fleet->markets);
    const uint64_t jobs = play(earlier, -168, 0, &sample, NULL);
    sample_add(&sample, (struct offer){1, .number = jobs + 1, .time = MONDAY - 60 * DAY});
    sample_add(&sample, (struct offer){1, .number = jobs + 2, .time = 0});
    sample_prune(&sample);
    const struct history history = {fleet, &sample, .jobs = jobs + 2,
                                    .span = {MONDAY - WEEK, MONDAY}};

    forecast_start(&forecast, &arena, fleet->markets,
                   (struct outlook){0, MONDAY + 2 * WEEK, &history});
    play(today, 0, 46, NULL, &forecast);
    check_days(&forecast, today, 14);
    arena_free(&arena);
}

/* After a week, the run knows its own weekends. */
static void check_own_past(const struct fleet *fleet)
{
    const struct traffic traffic = {60, 1};
    struct arena arena = {0};
    struct forecast forecast;

    forecast_start(&forecast, &arena, fleet->markets, (struct outlook){.until = MONDAY + 3 * WEEK});
    play(traffic, 0, 168 + 46, NULL, &forecast);
    check_days(&forecast, traffic, 21);
    arena_free(&arena);
}

/* By count, the jobs to come are those expected less those that have come. */
static void check_count(const struct fleet *fleet)
{
    struct arena arena = {0};
    struct forecast forecast;

    forecast_start(&forecast, &arena, fleet->markets, (struct outlook){.expected = 50000});
    play((struct traffic){200, 3}, 0, 100, NULL, &forecast);
    const struct future future = forecast_jobs(&forecast, 3000);
    const struct totals all = totals_of(&future, EARLIEST, LATEST);
    check_near(all.jobs, 50000 - forecast.clock.now, 0.01, "the jobs by count");
    check_near(all.sizes / all.jobs, 3, 0.03, "their mean size");
    free(future.jobs);
    arena_free(&arena);
}

int main(void)
{
    struct fleet fleet = {0};

    fleet_add(&fleet, (struct machine_entry){text_of("a"), text_of(""), 1, .capacity = 100000});
    fleet_seal(&fleet, (struct rules){0});
    check_history(&fleet, (struct traffic){100, 1});
    check_history(&fleet, (struct traffic){50, 3});
    check_history(&fleet, (struct traffic){150, 0.5});
    check_own_past(&fleet);
    check_count(&fleet);
    fleet_free(&fleet);
    return 0;
}
