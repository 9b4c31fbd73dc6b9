/*
 * Says which times of a log are stray. Real logs have lines from a wrong clock, or with a
 * placeholder such as 2099, and those must not move the log's start, its end or its present.
 *
 * A time is stray if it lies far from the times of the lines around it, and such lines are few.
 * "Far" goes by the log's own gaps, and "few" is up to ten lines or 1% of all. So these are stray:
 *
 *  - a detour: up to ten lines in a row that leave the log's course, after which it goes on where
 *    it was. This finds a clock that is only an hour off. A sorted log has no detours.
 *  - an outlier: a time beyond an unusually wide gap, among the few earliest or the few latest.
 *    But more than ten lines that go on as usual within two weeks of the rest follow an outage.
 *  - any time that over a year parts from the main body of the log, however many there are.
 *
 * All other times are ordinary. The verdict is always on the lines so far, so the first lines after
 * an outage are stray until enough have followed.
 */
#ifndef OM_TIME_TIMELINE_H
#define OM_TIME_TIMELINE_H

#include "time/stretches.h"

enum { FEW_LINES = 10 };

/* A service that was down for months still has a single body of times. */
#define BETWEEN_BODIES (366 * DAY)

/* Starts zeroed. */
struct timeline {
    uint64_t count;
    struct stretches all;

    /* The last lines that are no detour so far. They are a ring, with the oldest at `oldest`. */
    int64_t recent[FEW_LINES + 1];
    size_t oldest, recent_count;

    uint64_t detours; /* their lines */
    int64_t first_detour;

    /* The course: the lines before the recent ones, without the detours. */
    struct stretches course;
    int64_t last, latest; /* of its times */
    double travelled;     /* the sum of its steps from line to line */
    uint64_t steps_back, late;
};

/* Takes the time of the log's next line, from EARLIEST to LATEST. */
void timeline_add(struct timeline *timeline, int64_t time);

/* From the first to the last of the ordinary times, and their count. */
struct stretch_of_time timeline_ordinary(const struct timeline *timeline);

/* One of the stray times, given the ordinary ones. There must be such a time. */
int64_t timeline_a_stray(const struct timeline *timeline, struct stretch_of_time ordinary);

/* Whether many lines come hours after lines with later times. */
bool timeline_is_disordered(const struct timeline *timeline, struct stretch_of_time ordinary);

/*
 * These two are for a clock that follows the log, which must have a line. The first is quick, and
 * gives the time that the last lines agree on. It stays at `shown` if only a few have gone back.
 * The second gives the ordinary times, within which the clock must stay. If this time is over a
 * year from the main body, and yet not among a few, it gives those around this time instead.
 */
int64_t timeline_recent(const struct timeline *timeline, int64_t shown);
struct stretch_of_time timeline_around(const struct timeline *timeline, int64_t time);

void timeline_copy(struct timeline *timeline, const struct timeline *other);
void timeline_free(struct timeline *timeline);

#endif
