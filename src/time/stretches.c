#include "time/stretches.h"

#include "base/memory.h"

#include <stdlib.h>

static int64_t widest_gap(const struct stretches *stretches)
{
    return CLOSE_TOGETHER << stretches->doublings;
}

/* The first stretch that does not end too long before the time, or else their count. */
static size_t first_within_reach(const struct stretches *stretches, int64_t time)
{
    size_t low = 0, high = stretches->count;

    while (low < high) {
        const size_t middle = (low + high) / 2;
        if (stretches->list[middle].last < time - widest_gap(stretches))
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static bool reaches(const struct stretches *stretches, size_t at, int64_t time)
{
    return at < stretches->count && stretches->list[at].first <= time + widest_gap(stretches);
}

static void join(struct stretch_of_time *stretch, struct stretch_of_time next)
{
    stretch->last = next.last;
    stretch->count += next.count;
}

static void close_wider_gaps(struct stretches *stretches)
{
    size_t last = 0;

    stretches->doublings++;
    for (size_t i = 1; i < stretches->count; i++)
        if (reaches(stretches, i, stretches->list[last].last))
            join(&stretches->list[last], stretches->list[i]);
        else
            stretches->list[++last] = stretches->list[i];
    stretches->count = last + 1;
}

void stretches_add_anywhere(struct stretches *stretches, int64_t time)
{
    const size_t at = first_within_reach(stretches, time);
    struct stretch_of_time *own;

    if (!reaches(stretches, at, time)) {
        stretches->list =
            grow(stretches->list, &stretches->room, stretches->count + 1, sizeof *own);
        own = &stretches->list[at];
        memmove(own + 1, own, (stretches->count++ - at) * sizeof *own);
        *own = (struct stretch_of_time){time, time, 1};
        while (stretches->count > MOST_STRETCHES)
            close_wider_gaps(stretches);
        return;
    }
    own = &stretches->list[at];
    own->first = time < own->first ? time : own->first;
    own->last = time > own->last ? time : own->last;
    own->count++;

    /* The time may have bridged the gap to the next stretch. */
    if (reaches(stretches, at + 1, time)) {
        join(own, own[1]);
        memmove(own + 1, own + 2, (--stretches->count - at - 1) * sizeof *own);
    }
}

void stretches_copy(struct stretches *stretches, const struct stretches *other)
{
    stretches->list = grow(stretches->list, &stretches->room, other->count, sizeof *other->list);
    for (stretches->count = 0; stretches->count < other->count; stretches->count++)
        stretches->list[stretches->count] = other->list[stretches->count];
    stretches->doublings = other->doublings;
}

void stretches_free(struct stretches *stretches)
{
    free(stretches->list);
    *stretches = (struct stretches){0};
}
