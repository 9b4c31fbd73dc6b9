#include "input/targets/epochs.h"

#include "base/error.h"
#include "time/time.h"

#include <stdlib.h>

static int compare_times(const void *left, const void *right)
{
    const int64_t a = *(const int64_t *)left, b = *(const int64_t *)right;
    return (a > b) - (a < b);
}

/* The last bound that is not after the time. */
static size_t epoch_of(const struct epochs *epochs, int64_t time)
{
    size_t at = 0;

    for (size_t left = epochs->count; left > 1; left -= left / 2)
        at += epochs->bounds[at + left / 2] <= time ? left / 2 : 0;
    return at;
}

static void cut_week(struct epochs *epochs, const struct hours *hours)
{
    if (!epochs->shifts)
        epochs->shifts = allocate(WEEK_MINUTES, sizeof *epochs->shifts);
    for (unsigned minute = 1, first = 0; minute < WEEK_MINUTES; minute++) {
        first = hours_open(hours, minute) != hours_open(hours, minute - 1) ? minute : first;
        if (first > epochs->shifts[minute])
            epochs->shifts[minute] = (uint16_t)first;
    }
}

void epochs_start(struct epochs *epochs, const struct fleet *fleet)
{
    size_t count = 0, room = 2;
    int64_t *bounds = allocate(room, sizeof *bounds);

    *epochs = (struct epochs){.zone = fleet->rules.zone, .seen = {INT64_MAX, INT64_MIN}};
    bounds[count++] = INT64_MIN;
    bounds[count++] = INT64_MAX;
    for (size_t i = 0; i < fleet->count; i++)
        for (const struct terms *terms = fleet->machines[i].terms;; terms = terms->earlier) {
            bounds = grow(bounds, &room, count + 3, sizeof *bounds);
            if (terms->contract && terms->contract->flight.hours)
                cut_week(epochs, terms->contract->flight.hours);
            if (terms->dated) {
                bounds[count++] = terms->dates.start;
                bounds[count++] = terms->dates.end;
            }
            if (!terms->earlier)
                break;
            bounds[count++] = terms->since;
        }
    qsort(bounds, count, sizeof *bounds, compare_times);

    epochs->bounds = bounds;
    epochs->running = allocate(count, sizeof *epochs->running);
    epochs->count = count;
    for (size_t i = 0; i < fleet->count; i++)
        if (fleet->machines[i].terms->dated) {
            epochs->running[epoch_of(epochs, fleet->machines[i].terms->dates.start)]++;
            epochs->running[epoch_of(epochs, fleet->machines[i].terms->dates.end)]--;
        }
    for (size_t i = 1; i < count; i++)
        epochs->running[i] += epochs->running[i - 1];
}

void epochs_enter(struct epochs *epochs, int64_t time)
{
    if (time < epochs->bounds[epochs->current] || time >= epochs->bounds[epochs->current + 1])
        epochs->current = epoch_of(epochs, time);
    if (epochs->shifts)
        epochs->shift = epochs->shifts[minute_of_week(zone_clock(epochs->zone, time))];
    epochs->met |= epochs->running[epochs->current] > 0;
    epochs->seen.start = time < epochs->seen.start ? time : epochs->seen.start;
    epochs->seen.end = time >= epochs->seen.end ? time + 1 : epochs->seen.end;
}

void epochs_inherit(struct epochs *epochs, const struct epochs *other)
{
    epochs->seen = other->seen;
    epochs->met = other->met;
}

void epochs_report(const struct epochs *epochs)
{
    size_t first = 0, last = epochs->count;

    while (first < last && epochs->running[first] <= 0)
        first++;
    if (epochs->met || first == last || epochs->seen.end < epochs->seen.start)
        return;
    while (last - 1 > first && epochs->running[last - 1] <= 0)
        last--;
    const int64_t start = epochs->bounds[first],
                  end = last < epochs->count ? epochs->bounds[last] : INT64_MAX;
    note("no job falls in any machine's dates: the jobs are from %s to %s, and the dates from %s "
         "to %s; check --time, --zone and --dates",
         SHOW_TIME(epochs->seen.start), SHOW_TIME(epochs->seen.end - 1),
         start == INT64_MIN ? "any time" : SHOW_TIME(start),
         end == INT64_MAX ? "any time" : SHOW_TIME(end));
}

void epochs_free(struct epochs *epochs)
{
    free(epochs->bounds);
    free(epochs->running);
    free(epochs->shifts);
}
