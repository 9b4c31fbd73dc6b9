/* The clock on steady traffic, gaps and stray times. */
#include "online/plan/clock.h"
#include "instance.h"

#define START (20514 * DAY) /* 2 March 2026 */

/* One machine that ends with the run, and a clock for it. */
struct bench {
    struct fleet fleet;
    struct arena arena;
    struct clock clock;
    uint64_t jobs;
};

static void open_bench(struct bench *bench, int64_t length)
{
    *bench = (struct bench){0};
    fleet_add(
        &bench->fleet,
        (struct machine_entry){
            text_of("a"), text_of(""), 1, 10, {.dates = {START, START + length}, .dated = true}});
    fleet_seal(&bench->fleet, (struct rules){.targeted = true, .orders = true});
    clock_start(&bench->clock, &bench->arena, bench->fleet.markets,
                (struct horizon){true, .until = START + length});
}

static void close_bench(struct bench *bench)
{
    arena_free(&bench->arena);
    fleet_free(&bench->fleet);
}

static bool tick(struct bench *bench, int64_t time)
{
    return clock_tick(&bench->clock, (struct offer){1, .number = ++bench->jobs, .time = time},
                      false);
}

static double plans_for(int64_t jobs, int64_t length)
{
    struct bench bench;

    open_bench(&bench, length);
    for (int64_t i = 0; i < jobs; i++)
        tick(&bench, START + length / jobs * i);
    const uint64_t plans = bench.clock.plans;
    close_bench(&bench);
    return (double)plans;
}

static void check_number_of_plans(void)
{
    const double week = plans_for(10000, WEEK), year = plans_for(10000, 52 * WEEK);
    const double busy_year = plans_for(1000000, 52 * WEEK), quiet_week = plans_for(500, WEEK);

    CHECK(week >= 42 && week <= 60, "%g plans in a week", week);
    CHECK(year <= 1.25 * week, "%g plans for the same jobs in a year", year);
    CHECK(busy_year >= 6 * 360 && busy_year <= 6 * 370, "%g plans in a busy year", busy_year);
    CHECK(quiet_week >= 20 && quiet_week <= 35, "%g plans for 500 jobs", quiet_week);
}

/* Lines that are wrong by any amount, but never five of nine, do not move the clock. */
static void check_wrong_lines(void)
{
    const int64_t wrong[] = {0, LATEST, START - 30 * DAY, START + 30 * DAY}, step = 60 * SECOND;
    const size_t first_wrong = random_below(3);
    struct bench bench;

    open_bench(&bench, WEEK);
    for (size_t i = 0; i < WEEK / step; i++) {
        const int64_t time = START + (int64_t)i * step;
        const bool spoilt = i == first_wrong || (i > 20 && i % 20 < 4 && random_below(2));
        if (!tick(&bench, spoilt ? wrong[random_below(COUNT(wrong))] : time) || i < 3)
            continue;
        CHECK(fabs(bench.clock.now - (double)time) <= 9 * step, "job %zu", i);
        CHECK(fabs(bench.clock.start - START) <= 3 * step, "job %zu", i);
    }
    CHECK(bench.clock.plans >= 42 && bench.clock.plans <= 60, "%g plans",
          (double)bench.clock.plans);
    close_bench(&bench);
}

/* Ticks a job a minute for a day from this time on, and then the clock must be within that day. */
static void run_a_day(struct bench *bench, int64_t from)
{
    for (int64_t time = from; time < from + DAY; time += 60 * SECOND)
        tick(bench, time);
    CHECK(bench->clock.now >= (double)from && bench->clock.now < (double)(from + DAY), "from %s",
          SHOW_TIME(from));
}

/* The run keeps its start over a gap of months, and over whole days of other years. */
static void check_gaps(void)
{
    const int64_t days[] = {0, 200, -20000, 201, 30000, 202};
    struct bench bench;

    open_bench(&bench, 52 * WEEK);
    for (size_t i = 0; i < COUNT(days); i++) {
        run_a_day(&bench, START + days[i] * DAY);
        if (days[i] >= 0 && days[i] < 365)
            CHECK(fabs(bench.clock.start - START) <= HOUR, "day %d", (int)days[i]);
    }
    close_bench(&bench);
}

/* Up to ten lines in a row do not move it either, even at the start, or back into the run. */
static void check_wrong_run(void)
{
    const int64_t offsets[] = {-180 * DAY, -2 * DAY, -5 * HOUR, 5 * HOUR, 30 * DAY};
    const int64_t offset = offsets[random_below(COUNT(offsets))], step = 60 * SECOND;
    const size_t from = random_below(2) * random_below(9000), length = 1 + random_below(10);
    const size_t settled = 25; /* by then the right lines are enough to measure the gaps */
    struct bench bench;

    open_bench(&bench, WEEK);
    for (size_t i = 0; i < WEEK / step; i++) {
        const int64_t time = START + (int64_t)i * step;
        const bool wrong = i >= from && i < from + length && (from == 0 || from > settled);
        if (!tick(&bench, wrong ? time + offset : time) || i < settled)
            continue;
        CHECK(fabs(bench.clock.now - (double)time) <= 20 * step, "job %zu of %zu", i, from);
        CHECK(fabs(bench.clock.start - START) <= 20 * step, "job %zu of %zu", i, from);
    }
    close_bench(&bench);
}

static void check_shuffled(void)
{
    struct bench bench;

    open_bench(&bench, WEEK);
    for (size_t i = 0; i < 200000; i++)
        tick(&bench, START + (int64_t)random_between(0, WEEK));
    CHECK(bench.clock.plans < 5000, "%g plans", (double)bench.clock.plans);
    close_bench(&bench);
}

int main(void)
{
    check_number_of_plans();
    check_gaps();
    check_shuffled();
    for (size_t i = 0; i < cases(50); i++) {
        check_wrong_lines();
        check_wrong_run();
    }
    return 0;
}
