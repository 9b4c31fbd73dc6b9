/* A job as the mathematics sees it: its size, and under targeting the machines it may go to. */
#ifndef OM_MODEL_AUDIENCE_H
#define OM_MODEL_AUDIENCE_H

#include "base/bits.h"
#include "model/fleet.h"

/* On this machine a job counts as its size times the factor, or if it is flat, as the factor. */
struct edge {
    uint32_t rank;
    double factor;
};

/* The eligible machines of one market. It is shared, and freed when its last holder lets go. */
struct audience {
    uint64_t hash;   /* the same for the same working machines and factors, on every system */
    double *factors; /* NULL if all are 1; on a flat machine, minus what every job counts as */
    struct audience *timeless; /* by the latest terms, ignoring their dates; or NULL */
    uint32_t holders;
    uint32_t count, working; /* the leading ones are not idle */
    uint32_t ranks[];        /* rising */
};

/* From edges in rising rank. The caller is its one holder. */
struct audience *audience_new(const struct market *market, const struct edge *edges, size_t count);

/* These take NULL too. */
struct audience *audience_hold(struct audience *audience);
void audience_release(struct audience *audience);

/* Like the audience's hash, but it covers the idle machines too. */
uint64_t audience_checksum(const struct audience *audience);

/* Where the rank stands in the audience, or NO_MACHINE. */
uint32_t audience_find(const struct audience *audience, uint32_t rank);

/* The edge at this index, as audience_new was given it. */
static inline struct edge audience_edge(const struct audience *audience, uint32_t index)
{
    return (struct edge){audience->ranks[index],
                         audience->factors ? fabs(audience->factors[index]) : 1};
}

/* What a job of this size counts as, for a factor as an audience stores it. */
static inline double factored_size(double size, double factor)
{
    return greater(size * factor, 0 - factor);
}

static inline double audience_size(const struct audience *audience, uint32_t index, double size)
{
    return audience->factors ? factored_size(size, audience->factors[index]) : size;
}

/* A job no larger than the result counts for at most `worth` on that machine, unless it is flat. */
static inline double audience_threshold(const struct audience *audience, uint32_t index,
                                        double worth)
{
    if (!audience->factors)
        return worth;
    const double factor = audience->factors[index];
    return factor > 0 ? worth / factor * (1 - 0x1p-50) : 0x1p1023; /* rounded down; or any size */
}

struct offer {
    double size;
    struct audience *audience; /* NULL without targeting */
    uint64_t number;           /* from 1, among the jobs of all markets */
    double reserve;            /* what it earns if no machine gets it */
    int64_t time;
    uint64_t user, page; /* hashes of their names */
};

enum { NO_USER = 0, NO_PAGE = 0 };

/* What the job counts as on an eligible machine, or on NO_MACHINE. */
static inline double offer_size_on(struct offer job, uint32_t rank)
{
    if (!job.audience || !job.audience->factors || rank == NO_MACHINE)
        return job.size;
    return audience_size(job.audience, audience_find(job.audience, rank), job.size);
}

/* These three give the count of a job's working machines, and each one's rank and worth. */
static inline uint32_t offer_machines(struct offer job, const struct market *market)
{
    return job.audience ? job.audience->working : market->working;
}

static inline uint32_t offer_rank(struct offer job, uint32_t index)
{
    return job.audience ? job.audience->ranks[index] : index;
}

static inline double offer_worth(struct offer job, const struct market *market, uint32_t index)
{
    return market->machines[offer_rank(job, index)].speed *
           (job.audience ? audience_size(job.audience, index, job.size) : job.size);
}

/* The job's expected clicks on the machine at this index: size x factor, even if that is flat. */
static inline double offer_clicks(struct offer job, uint32_t index)
{
    return job.audience->factors ? job.size * fabs(job.audience->factors[index]) : job.size;
}

#endif
