/*
 * The jobs that om-forecast expects: those of a log, moved on by whole weeks or days.
 *
 * A quarter may bring many millions, so they are not listed. All those of one day that may go to
 * the same machines form a batch, whose number of jobs is exact. A few examples stand for the sizes
 * and the reserves in each batch.
 */
#ifndef OM_FORECAST_TRAFFIC_H
#define OM_FORECAST_TRAFFIC_H

#include "input/targets/epochs.h"
#include "online/plan/past.h"

struct traffic {
    struct period days; /* as day_of has them */
    int64_t start;      /* within the first of those, on the zone's clock */
    struct batch {
        struct audience *audience; /* the machines that are running when the jobs come */
        size_t day;                /* counted from the first */
        uint64_t kind;             /* of one of its jobs: the hash of its audience at any time, */
        int64_t time;              /* and when it comes */
        double jobs;
        size_t seen, example; /* how many of the log's jobs it has had, and its latest example */
    } * batches;
    struct example {
        double size, reserve;
        double jobs; /* that it stands for */
        size_t batch;
    } * examples;           /* in the order of their days */
    size_t *first_examples; /* by day, and then their count */
    size_t batch_count, batch_room, example_count, example_room;
};

static inline size_t traffic_days(const struct traffic *traffic)
{
    return (size_t)(traffic->days.end - traffic->days.start);
}

/* The time that a log covers, given a sample of each of its markets, and its ordinary times. */
struct period traffic_span(const struct sample *samples, size_t count, struct stretch_of_time times,
                           struct zone *zone);

/* For a market with contracts, and its fleet's epochs. Each job comes `volume` times over. */
struct traffic traffic_of(const struct market *market, struct epochs *epochs,
                          const struct past *past, struct period future, double volume);

void traffic_free(struct traffic *traffic);

#endif
