#include "online/plan/clock.h"

#include <math.h>

/* Even a short run gets so many plans, or its first errors would last until its end. */
#define FEWEST_PLANS 20

/* Traffic changes with the time of day, and six plans a day follow that well enough. */
#define USUAL_STEP (4.0 * HOUR)

/* Fewer jobs than this tell little that is new, and earn too little to pay for a plan. */
#define JOBS_PER_USUAL_STEP 200

/* Halving the way to an end must stop somewhere: at this part of the run, 20 minutes of a week. */
#define SHORTEST_STEP (1.0 / 500)

/*
 * Among thousands of machines one is always about to end, and each plan is slow. So beyond this
 * many machines, the shortest step towards a machine's end grows in proportion to their number.
 */
#define FEW_MACHINES 400.0

/* Four times the jobs halve the error of a forecast. */
enum { GROWTH = 4 };

/* The first jobs, one for this many slots, need no new plan, as they can be displaced later. */
enum { SLOTS_PER_BLIND_JOB = 256 };

/* The middle one of so many times is the first reading that one wrong line cannot spoil. */
enum { FIRST_SURE_READING = 3 };

/* In a shuffled log, time keeps going back. That causes a plan only after 0.4% more jobs. */
enum { JOBS_PER_STEP_BACK = 256 };

static void release(void *owner)
{
    timeline_free(owner);
}

void clock_start(struct clock *clock, struct arena *arena, const struct market *market,
                 struct horizon horizon)
{
    *clock = (struct clock){market, horizon, .earliest = HUGE_VAL, .next = -HUGE_VAL};
    arena_adopt(arena, release, &clock->times);
}

static double recent_time(const struct clock *clock)
{
    return (double)timeline_recent(&clock->times,
                                   clock->plans > 0 ? (int64_t)clock->now : EARLIEST);
}

/* The earliest reading that was not a stray. */
static double start_of_run(struct clock *clock, double now, struct stretch_of_time ordinary)
{
    if (clock->jobs < FIRST_SURE_READING)
        return now;
    clock->earliest = lesser(clock->earliest, now);
    return greater(clock->earliest, (double)ordinary.first);
}

/* The horizon, or the end of a machine if that comes sooner. Feedback fills a paced one. */
static double next_end(const struct clock *clock)
{
    double next = clock->end;

    for (uint32_t rank = 0; clock->horizon.by_time && rank < clock->market->working; rank++) {
        const struct terms *const terms = clock->market->machines[rank].terms;
        const double end = (double)terms_period(terms).end;

        if (end > clock->now && !(terms->contract && contract_is_paced(terms->contract)))
            next = lesser(next, end);
    }
    return next;
}

int64_t start_of_day(struct zone *zone, int64_t time, int64_t days)
{
    return zone_time(zone, (struct moment){.clock = (zone_day(zone, time) + days) * DAY});
}

static void set(struct clock *clock, double now, double start)
{
    const struct horizon horizon = clock->horizon;
    struct zone *const zone = clock->market->rules.zone;

    clock->plans++;
    clock->jobs_then = clock->jobs;
    clock->now = now;
    clock->start = start;
    clock->end = clock->far_end =
        horizon.until != NO_HORIZON ? (double)horizon.until : clock->start + horizon.length;

    const bool daily = horizon.by_time && clock->market->rules.contracts;
    double length = clock->end - clock->start;
    clock->midnight = daily ? (double)start_of_day(zone, (int64_t)now, 1) : HUGE_VAL;
    if (daily) {
        clock->far_end = greater(clock->far_end, clock->midnight);
        clock->end = lesser(clock->far_end, (double)start_of_day(zone, (int64_t)now, DAYS_AHEAD));
        length = greater(lesser(length, DAYS_AHEAD * DAY), DAY);
    }
    const double shortest = length * SHORTEST_STEP;
    const double crowding = greater(clock->market->working / FEW_MACHINES, 1);
    const double to_horizon = greater((clock->end - now) / 2, shortest);
    const double to_next_end = greater((next_end(clock) - now) / 2, shortest * crowding);
    const double step = lesser(lesser(to_horizon, to_next_end), length / FEWEST_PLANS);

    clock->next = now < clock->end ? lesser(now + step, clock->midnight) : HUGE_VAL;
}

/* A plan is also due if time has gone far back, as it does after many wrong times in a row. */
static inline bool is_due(const struct clock *clock, double position)
{
    const uint64_t jobs = clock->jobs - clock->jobs_then;
    const uint64_t blind_jobs =
        clock->market->rules.capped ? 0 : clock->market->working_slots / SLOTS_PER_BLIND_JOB;
    const uint64_t jobs_to_learn = (GROWTH - 1) * clock->jobs_then + blind_jobs;

    if (position >= clock->next || (jobs >= jobs_to_learn && clock->now < clock->end))
        return true;
    if (!clock->horizon.by_time || fabs(position - clock->now) < USUAL_STEP)
        return false;
    return position > clock->now ? jobs >= JOBS_PER_USUAL_STEP && clock->now < clock->end
                                 : jobs > clock->jobs / JOBS_PER_STEP_BACK;
}

static bool is_within(struct stretch_of_time stretch, double time)
{
    return time >= (double)stretch.first && time <= (double)stretch.last;
}

/* Each step towards the true time costs more than the one before, and is taken only if needed. */
static bool tick_by_time(struct clock *clock, int64_t time, bool forced)
{
    timeline_add(&clock->times, time);
    if (clock->jobs == FIRST_SURE_READING)
        clock->earliest = recent_time(clock);
    if (!forced && (!is_due(clock, (double)time) || !is_due(clock, recent_time(clock))))
        return false;
    const double recent = recent_time(clock);
    const struct stretch_of_time ordinary = timeline_around(&clock->times, (int64_t)recent);
    const double now = greater(lesser(recent, (double)ordinary.last), (double)ordinary.first);

    if (!forced && now != recent && clock->plans > 0 && is_within(ordinary, clock->now))
        return false;
    set(clock, now, start_of_run(clock, now, ordinary));
    return true;
}

bool clock_tick(struct clock *clock, struct offer job, bool forced)
{
    clock->jobs++;
    if (clock->horizon.by_time)
        return tick_by_time(clock, job.time, forced);
    if (!forced && !is_due(clock, (double)(job.number - 1)))
        return false;
    set(clock, (double)(job.number - 1), 0);
    return true;
}
