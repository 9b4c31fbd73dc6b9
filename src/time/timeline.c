#include "time/timeline.h"

#include "base/memory.h"

#include <stdlib.h>

#define WIDEST_GAP (366 * DAY)

/* The first stretch that does not end too long before the time, or else their count. */
static size_t first_within_reach(const struct timeline *timeline, int64_t time)
{
    size_t low = 0, high = timeline->count;

    while (low < high) {
        const size_t middle = (low + high) / 2;
        if (timeline->stretches[middle].last < time - WIDEST_GAP)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static bool reaches(const struct timeline *timeline, size_t at, int64_t time)
{
    return at < timeline->count && timeline->stretches[at].first <= time + WIDEST_GAP;
}

static void add_anywhere(struct timeline *timeline, int64_t time)
{
    const size_t at = first_within_reach(timeline, time);
    struct stretch_of_time *own;

    if (!reaches(timeline, at, time)) {
        timeline->stretches =
            grow(timeline->stretches, &timeline->room, timeline->count + 1, sizeof *own);
        own = &timeline->stretches[at];
        memmove(own + 1, own, (timeline->count++ - at) * sizeof *own);
        *own = (struct stretch_of_time){time, time, 1};
        return;
    }
    own = &timeline->stretches[at];
    own->first = time < own->first ? time : own->first;
    own->last = time > own->last ? time : own->last;
    own->count++;

    /* The time may have bridged the gap to the next stretch. */
    if (reaches(timeline, at + 1, time)) {
        own->last = own[1].last;
        own->count += own[1].count;
        memmove(own + 1, own + 2, (--timeline->count - at - 1) * sizeof *own);
    }
}

/* Nearly every time in a log is a little later than all before it, so that case is tried first. */
void timeline_add(struct timeline *timeline, int64_t time)
{
    if (timeline->count > 0) {
        struct stretch_of_time *const last = &timeline->stretches[timeline->count - 1];
        if (time >= last->last && time <= last->last + WIDEST_GAP) {
            last->last = time;
            last->count++;
            return;
        }
    }
    add_anywhere(timeline, time);
}

struct stretch_of_time timeline_ordinary(const struct timeline *timeline)
{
    uint64_t all = 0, passed = 0;

    for (size_t i = 0; i < timeline->count; i++)
        all += timeline->stretches[i].count;
    for (size_t i = 0; i < timeline->count; i++) {
        passed += timeline->stretches[i].count;
        if (2 * passed >= all)
            return timeline->stretches[i];
    }
    return (struct stretch_of_time){0};
}

struct stretch_of_time timeline_around(const struct timeline *timeline, int64_t time)
{
    const size_t at = first_within_reach(timeline, time);
    return reaches(timeline, at, time) ? timeline->stretches[at] : (struct stretch_of_time){0};
}

void timeline_copy(struct timeline *timeline, const struct timeline *other)
{
    timeline->stretches =
        grow(timeline->stretches, &timeline->room, other->count, sizeof *other->stretches);
    for (timeline->count = 0; timeline->count < other->count; timeline->count++)
        timeline->stretches[timeline->count] = other->stretches[timeline->count];
}

void timeline_free(struct timeline *timeline)
{
    free(timeline->stretches);
    *timeline = (struct timeline){0};
}
