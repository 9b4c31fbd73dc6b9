#include "online/plan/clock.h"

#include <math.h>

enum {
    PROBES = 31,
    PLANS = 20 /* up to the horizon, at least */,
    SHORTEST = 12 /* of the longest step */
};

#define LONGEST_STEP (4.0 * HOUR)

static void sort_rising(double *values, size_t count)
{
    for (size_t i = 1, at; i < count; i++) {
        const double value = values[i];
        for (at = i; at > 0 && values[at - 1] > value; at--)
            values[at] = values[at - 1];
        values[at] = value;
    }
}

struct extent {
    double first, last;
};

/* Of a sample's times, but for those far from `sane`, or if that is NAN from the middle one. */
static struct extent extent_of(const struct sample *sample, double sane)
{
    struct extent extent = {HUGE_VAL, -HUGE_VAL};
    double probes[PROBES] = {0};

    for (size_t i = 0; i < PROBES && sample->count > 0; i++) {
        const size_t at = i * sample->count / PROBES;
        probes[i] = (double)sample->list[at].job.time;
    }
    sort_rising(probes, PROBES);
    const double middle = probes[PROBES / 2];
    const double eighth = lesser(middle - probes[PROBES * 3 / 8], probes[PROBES * 5 / 8] - middle);

    for (size_t i = 0; i < sample->count; i++) {
        const double time = (double)sample->list[i].job.time;
        if (fabs(time - (isnan(sane) ? middle : sane)) <= WEEK + 16 * eighth)
            extent = (struct extent){lesser(extent.first, time), greater(extent.last, time)};
    }
    return extent;
}

/* A log of whole days starts a little late, and ends a little early. */
void clock_start(struct clock *clock, const struct market *market, struct horizon horizon,
                 const struct sample *history)
{
    *clock = (struct clock){market, horizon.until, horizon.expected == 0, .next = -HUGE_VAL};
    if (history && clock->by_time) {
        const struct extent extent = extent_of(history, NAN);
        const double length = extent.last + SECOND - extent.first;
        clock->earlier_end = extent.last + SECOND;
        clock->earlier_length = greater(floor(length / DAY + 0.4) * DAY, length);
    } else {
        clock->earlier_end = clock->earlier_length = (double)horizon.expected;
    }
}

/* Plans come often while little is known, and again before each end. */
static void set(struct clock *clock, double now, const struct sample *today)
{
    const int64_t until = clock->until;

    clock->now = now;
    clock->ticks_then = clock->ticks;
    clock->start = clock->by_time ? lesser(extent_of(today, now).first, now) : 0;
    clock->end = clock->by_time && until != NO_HORIZON ? (double)until
                                                       : clock->start + clock->earlier_length;

    const double longest =
        lesser((clock->end - clock->start) / PLANS, clock->by_time ? LONGEST_STEP : HUGE_VAL);
    double soon = (clock->end - now) / 3;
    for (uint32_t rank = 0; clock->by_time && rank < clock->market->working; rank++) {
        const double end = (double)terms_period(clock->market->machines[rank].terms).end;
        soon = end > now ? lesser(soon, (end - now) * 0.6) : soon;
    }
    const double step = greater(lesser(now - clock->start, soon), longest / SHORTEST);
    clock->next = soon > 0 ? now + lesser(step, longest) : HUGE_VAL;
}

/* The middle one of the last few. */
static double time_now(const struct clock *clock)
{
    const size_t count = clock->ticks < RECENT_TIMES ? clock->ticks : RECENT_TIMES;
    double times[RECENT_TIMES];

    memcpy(times, clock->recent, sizeof times);
    sort_rising(times, count);
    return times[count / 2];
}

/* Time also goes back, as after many wild ones. Yet a shuffled log must not plan at each job. */
bool clock_tick(struct clock *clock, struct offer job, const struct sample *today, bool forced)
{
    const bool rested = clock->ticks - clock->ticks_then > clock->ticks / 256;
    const double back = clock->by_time && rested ? clock->now - LONGEST_STEP : -HUGE_VAL;
    double now = clock->by_time ? (double)job.time : (double)(job.number - 1);

    clock->recent[clock->ticks++ % RECENT_TIMES] = now;
    if (clock->by_time && (forced || now >= clock->next || now < back))
        now = time_now(clock);
    if (!forced && now < clock->next && now >= back)
        return false;
    set(clock, now, today);
    return true;
}
