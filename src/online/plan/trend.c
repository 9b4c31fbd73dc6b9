#include "online/plan/trend.h"

#include "number/real.h"

#include <math.h>

/* By time only the last hours are compared, so that a dead day or a busy one is soon forgotten. */
#define WINDOW (8.0 * HOUR)

/*
 * Under contracts feedback takes care of the hours, and the plan needs steady prices more than
 * quick ones. A busy night says little about the day, so there a whole week is compared.
 */
#define WINDOW_FOR_CONTRACTS ((double)WEEK)

/* The forecast's error is measured over so many days. A sample's counts alone err by CHANCE. */
enum { DAYS_CHECKED = 7, DAYS_COUNTED = DAYS_CHECKED + 7 };
#define CHANCE 0.03

/* Where traffic is thin, the window grows to hold this many jobs, whose count errs by some 7%. */
#define JOBS_IN_WINDOW 200.0

/* This many jobs are added to both counts of a ratio, so that small counts cannot swing it. */
#define FEW_JOBS 30.0

/* Sizes are taken to differ only beyond three standard errors, which chance seldom reaches. */
#define STANDARD_ERRORS 3.0

/* A difference under 0.1% may be a mere rounding error, as where all sizes are equal. */
#define LEAST_DIFFERENCE 0.001

/* Jobs are counted in so many classes by their audience, and again by their size. */
enum { CLASSES = 32 };
enum { BY_AUDIENCE, BY_SIZE, CLASSINGS };

/* Sums over some jobs, by their weights. */
struct census {
    double jobs, classes[CLASSINGS][CLASSES];
    double sized, squared_weights, logs, squared_logs; /* of the jobs whose size is not 0 */
};

/* The run's jobs in the window; those that the past foretells for it; and a period of the past. */
struct comparison {
    struct census seen, foretold, usual;
};

static void count_in(struct census *census, const struct offer *job, double weight)
{
    /* Read as a number, a double's bits are nearly its binary logarithm, plus a constant. */
    const double log = (double)bits_of(job->size) * 0x1p-52, sized = job->size > 0 ? weight : 0;
    const uint64_t half_octave = bits_of(job->size) >> (FRACTION_BITS - 1);

    census->jobs += weight;
    census->classes[BY_AUDIENCE][job->audience ? job->audience->hash % CLASSES : 0] += weight;
    census->classes[BY_SIZE][half_octave % CLASSES] += weight;
    census->sized += sized;
    census->squared_weights += sized * sized;
    census->logs += sized * log;
    census->squared_logs += sized * log * log;
}

/*
 * Measures how far the run follows the order of the history. For each class, it takes the excess of
 * its share in the history's start over its share in the whole history, and likewise for the run's
 * start. It returns the slope of the second excess against the first: 1 if the run follows the
 * history, and 0 if not. While the run has few jobs, the slope is held toward 0.
 */
static double order_followed(const struct comparison *counts, size_t classing)
{
    double together = 0, squares = FEW_JOBS / counts->seen.jobs;

    for (size_t i = 0; i < CLASSES; i++) {
        const double usual = counts->usual.classes[classing][i] / counts->usual.jobs;
        const double foretold =
            counts->foretold.classes[classing][i] / counts->foretold.jobs - usual;
        const double seen = counts->seen.classes[classing][i] / counts->seen.jobs - usual;
        if (usual > 0) {
            together += foretold * seen / usual;
            squares += foretold * foretold / usual;
        }
    }
    return greater(lesser(together / squares, 1), 0);
}

static double mean_log(const struct census *census)
{
    return census->logs / census->sized;
}

/* The variance of the mean, where that of one job is 1. */
static double variance_of_mean(const struct census *census)
{
    return census->squared_weights / census->sized / census->sized;
}

/* The ratio of the geometric means of the sizes, less the part that chance could explain. */
static double size_ratio(const struct comparison *counts, double order)
{
    const struct census *const usual = &counts->usual;
    const double expected = order * mean_log(&counts->foretold) + (1 - order) * mean_log(usual);
    const double rise = mean_log(&counts->seen) - expected;
    const double variance = usual->squared_logs / usual->sized - mean_log(usual) * mean_log(usual);
    const double chance = STANDARD_ERRORS * STANDARD_ERRORS * variance *
                          (variance_of_mean(&counts->seen) + variance_of_mean(&counts->foretold));

    if (fabs(rise) <= LEAST_DIFFERENCE || rise * rise <= chance)
        return 1;
    return real_exp(M_LN2 * (rise - chance / rise));
}

static double window_of(const struct clock *clock)
{
    const double age = clock->now - clock->start;

    if (!clock->horizon.by_time)
        return age;
    const double least = clock->market->rules.contracts ? WINDOW_FOR_CONTRACTS : WINDOW;
    return lesser(age, greater(least, age * JOBS_IN_WINDOW / (double)clock->jobs_then));
}

/* Adds jobs that came so long before the plan to the count of their day, of which 0 is the last. */
static void count_by_day(double days[DAYS_COUNTED], double age, double jobs)
{
    if (age > 0 && age < DAYS_COUNTED * DAY)
        days[(size_t)(age / DAY)] += jobs;
}

/*
 * Compares each of the run's last days with what the history foretold for it. With no history of a
 * day or more, it takes the run's own day of a week before, or if there was none, the day before.
 */
static double error_of(const struct past *past, const struct past *run, const struct clock *clock,
                       double volume)
{
    const double days = floor((clock->now - clock->start) / DAY);
    const bool by_history = past->is_history && past->period >= DAY;
    double seen[DAYS_COUNTED] = {0}, foretold[DAYS_COUNTED] = {0}, wrong = 0, jobs = FEW_JOBS;

    for (size_t i = 0; i < run->count; i++)
        count_by_day(seen, clock->now - past_position(run, clock, i), run->jobs[i].weight);
    for (size_t i = 0; by_history && i < past->count; i++) {
        const struct recurrence recurrence = past_recurrence(past, clock, i);
        const int repeats = (int)(DAYS_CHECKED * DAY / past->period);

        for (int repeat = 1; repeat <= repeats; repeat++)
            count_by_day(foretold, repeat * past->period - recurrence.wait,
                         recurrence.weight * volume);
    }
    for (int day = 0; day < DAYS_CHECKED && day + !by_history < days; day++) {
        if (!by_history)
            foretold[day] = seen[day + 7 < days ? day + 7 : day + 1];
        wrong += fabs(seen[day] - foretold[day]);
        jobs += seen[day];
    }
    return greater(wrong / jobs - CHANCE, 0);
}

struct trend trend_of(const struct past *past, const struct past *run, const struct clock *clock)
{
    const double window = window_of(clock);
    struct trend trend = {past->number_scale, 1, clock->horizon.by_time ? 1 : 0, 0};
    struct comparison counts = {0};

    if (!clock->horizon.by_time && !past->is_history)
        return trend;
    for (size_t i = 0; i < run->count; i++) {
        const double age = clock->now - past_position(run, clock, i);
        if (age > 0 && age <= window)
            count_in(&counts.seen, &run->jobs[i].job, run->jobs[i].weight);
    }
    for (size_t i = 0; i < past->count; i++) {
        const struct recurrence recurrence = past_recurrence(past, clock, i);
        const double times_in_window = floor((window + recurrence.wait) / past->period);
        if (past->is_history)
            count_in(&counts.usual, &past->jobs[i].job, recurrence.weight);
        if (times_in_window > 0)
            count_in(&counts.foretold, &past->jobs[i].job, recurrence.weight * times_in_window);
    }

    if (clock->horizon.by_time)
        trend.volume = (counts.seen.jobs + FEW_JOBS) / (counts.foretold.jobs + FEW_JOBS);
    else if (counts.seen.jobs > 0 && counts.foretold.jobs > 0)
        trend.order =
            greater(order_followed(&counts, BY_AUDIENCE), order_followed(&counts, BY_SIZE));
    if (clock->horizon.by_time && clock->market->rules.contracts)
        trend.error = error_of(past, run, clock, trend.volume);
    if (past->is_history && counts.seen.sized > 0 && counts.foretold.sized > 0)
        trend.size = size_ratio(&counts, trend.order);
    return trend;
}
