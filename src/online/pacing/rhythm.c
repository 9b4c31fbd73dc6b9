#include "online/pacing/rhythm.h"

#include "base/bits.h"

/* A day counts this part as much as the next. Single days are noisy, so about five are averaged. */
#define FADING 0.8

/* Each hour is taken to have had so many more jobs, as an hour that had none may yet have some. */
#define EXTRA_JOBS 0.5

/*
 * A busy morning is partly a busy day, and partly a burst that will pass. So when today's jobs are
 * compared with the usual ones, this part of a usual day is added to both.
 */
#define STEADYING 0.3

static size_t hour_of(int64_t clock)
{
    return (size_t)((clock - time_floor(clock, DAY)) / HOUR);
}

/* A run that began at noon has not seen that day's morning, which thus counts as its mean hour. */
void rhythm_end_day(struct rhythm *rhythm)
{
    const size_t first_hour = hour_of(rhythm->start);
    double jobs = 0;

    for (size_t hour = first_hour; hour < DAY_HOURS; hour++)
        jobs += rhythm->seen[hour];
    if (jobs == 0)
        return;
    for (size_t hour = 0; hour < DAY_HOURS; hour++) {
        const double seen =
            hour < first_hour ? jobs / (double)(DAY_HOURS - first_hour) : rhythm->seen[hour];
        rhythm->earlier[hour] = FADING * rhythm->earlier[hour] + seen;
        rhythm->seen[hour] = 0;
    }
    rhythm->days = FADING * rhythm->days + 1;
}

/* The usual jobs within the flight, from this clock to the end of its hour. */
static double usual_from(const struct rhythm *rhythm, const struct flight *flight, int64_t clock)
{
    const struct period rest = {clock, time_floor(clock, HOUR) + HOUR};

    return (rhythm->earlier[hour_of(clock)] + EXTRA_JOBS) / greater(rhythm->days, 1) *
           flight_minutes_between(flight, rest) / 60;
}

void rhythm_begin_day(struct rhythm *rhythm, const struct flight *flight, int64_t start)
{
    rhythm->start = start;
    rhythm->come = 0;
    for (size_t hour = DAY_HOURS; hour-- > 0;) {
        const int64_t clock = time_floor(start, DAY) + (int64_t)hour * HOUR;
        rhythm->usual[hour] = rhythm->usual[hour + 1];
        if (clock + HOUR > start)
            rhythm->usual[hour] += usual_from(rhythm, flight, clock > start ? clock : start);
    }
}

/*
 * Within an hour the jobs may all come at once, as those of a newsletter do, or in a log that has
 * only dates. So the hour is as far gone as its time or its usual jobs are, whichever is further.
 */
double rhythm_share(const struct rhythm *rhythm, const struct flight *flight, int64_t clock)
{
    const size_t hour = hour_of(clock);
    const double all = rhythm->usual[0], after = rhythm->usual[hour + 1];
    const double by_time = lesser(after + usual_from(rhythm, flight, clock), all);

    if (all == 0)
        return 1;
    if (rhythm->days == 0)
        return 1 - by_time / all;
    const double rest = lesser(by_time, greater(rhythm->usual[hour] - rhythm->seen[hour], after));
    const double busy = (rhythm->come + STEADYING * all) / (all - rest + STEADYING * all);

    return rest > 0 ? rhythm->come / (rhythm->come + busy * rest) : 1;
}
