/*
 * Finds outliers, or "wild" times. Real logs have lines from 1970 or 2099, where a clock was unset
 * or a cell was a placeholder, and one such line must not make a log seem to last for decades.
 *
 * So the times of a log are parted into stretches wherever more than a year passes without one. The
 * stretch that holds the median time is the ordinary one, and the times of all others are wild. A
 * year is long enough that a service which was down for months still has a single stretch.
 */
#ifndef OM_TIME_TIMELINE_H
#define OM_TIME_TIMELINE_H

#include "time/time.h"

struct stretch_of_time {
    int64_t first, last;
    uint64_t count; /* of the times in it; if it is 0, there is no such stretch */
};

/* Starts zeroed. */
struct timeline {
    struct stretch_of_time *stretches; /* the earliest first */
    size_t count, room;
};

/* Takes times from EARLIEST to LATEST, in any order. */
void timeline_add(struct timeline *timeline, int64_t time);

/* The stretch of the times that are not wild. */
struct stretch_of_time timeline_ordinary(const struct timeline *timeline);

/* The stretch that this time would join, for a caller who knows that it is not wild. */
struct stretch_of_time timeline_around(const struct timeline *timeline, int64_t time);

void timeline_copy(struct timeline *timeline, const struct timeline *other);
void timeline_free(struct timeline *timeline);

#endif
