/*
 * A summary of many times in little memory: the stretches in which they lie close together. Times
 * may be added in any order.
 */
#ifndef OM_TIME_STRETCHES_H
#define OM_TIME_STRETCHES_H

#include "time/time.h"

/* Times this near to each other are always in one stretch. */
#define CLOSE_TOGETHER (30 * MINUTE)

/* Before there are more stretches than this, ever wider gaps are closed. */
enum { MOST_STRETCHES = 4096 };

struct stretch_of_time {
    int64_t first, last;
    uint64_t count; /* of the times in it; if it is 0, there is no such stretch */
};

/* Starts zeroed. */
struct stretches {
    struct stretch_of_time *list; /* the earliest first */
    size_t count, room;
    unsigned doublings; /* of the widest gap within a stretch */
};

void stretches_add_anywhere(struct stretches *stretches, int64_t time);

/* Takes times from EARLIEST to LATEST. Nearly each is a little later than all before it. */
static inline void stretches_add(struct stretches *stretches, int64_t time)
{
    if (stretches->count > 0) {
        struct stretch_of_time *const last = &stretches->list[stretches->count - 1];
        if (time >= last->last && time <= last->last + CLOSE_TOGETHER) {
            last->last = time;
            last->count++;
            return;
        }
    }
    stretches_add_anywhere(stretches, time);
}

/* The gap between the stretch at this index and the one before. */
static inline int64_t gap_before(const struct stretches *stretches, size_t index)
{
    return stretches->list[index].first - stretches->list[index - 1].last;
}

void stretches_copy(struct stretches *stretches, const struct stretches *other);
void stretches_free(struct stretches *stretches);

#endif
