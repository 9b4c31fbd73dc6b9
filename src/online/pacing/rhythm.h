/*
 * When one machine's jobs come: on which weekdays, and in which hours of the day.
 *
 * Days differ far more in their number of jobs than in their shape. So the shape is learnt from the
 * machine's earlier days, and says what share of today's jobs has probably come by now. Until a day
 * has been seen, all hours count alike.
 */
#ifndef OM_ONLINE_PACING_RHYTHM_H
#define OM_ONLINE_PACING_RHYTHM_H

#include "model/flight.h"

enum { DAY_HOURS = 24 };

/* Starts zeroed. */
struct rhythm {
    unsigned weekdays;      /* a bit for each that has had a job */
    double seen[DAY_HOURS]; /* the jobs since today began */

    /* The earlier days that had jobs: their sums by the hour, and their count. Both fade. */
    double earlier[DAY_HOURS], days;

    /* Today, within the machine's flight. */
    int64_t start;
    double come;                 /* the jobs so far */
    double usual[DAY_HOURS + 1]; /* the jobs of a usual day, from each hour on */
};

/* Takes jobs of this minute of the week that the machine would accept, but for its flight. */
static inline void rhythm_add(struct rhythm *rhythm, unsigned minute, double jobs)
{
    rhythm->weekdays |= 1U << minute / DAY_MINUTES;
    rhythm->seen[minute % DAY_MINUTES / 60] += jobs;
}

/* Takes a job that is within the machine's flight as well. */
static inline void rhythm_add_eligible(struct rhythm *rhythm)
{
    rhythm->come++;
}

/* Makes the jobs seen an earlier day. */
void rhythm_end_day(struct rhythm *rhythm);

/* Turns to the day that begins at this clock. */
void rhythm_begin_day(struct rhythm *rhythm, const struct flight *flight, int64_t start);

/* From 0 to 1: the share of today's jobs that has come by this clock, which must be of today. */
double rhythm_share(const struct rhythm *rhythm, const struct flight *flight, int64_t clock);

#endif
