/*
 * The jobs of one market, as they are held until their bound is wanted.
 *
 * A job may have hundreds of machines, so jobs share their audiences. With thousands of dated
 * machines almost every job has its own. So once the audiences fill a fixed room, a job shares a
 * wide one, which also has machines that do not run at its time.
 */
#ifndef OM_OFFLINE_BOUND_HELD_H
#define OM_OFFLINE_BOUND_HELD_H

#include "billing/delivery.h"

struct held_job {
    double size, reserve;
    int64_t time, clock; /* the clock is the zone's */
    uint64_t user, page; /* the user is NO_USER unless the market has frequency caps */
    uint32_t audience;   /* its number */
    uint32_t machines;   /* of that audience, those that run at its time */
};

struct held {
    const struct market *market;
    struct held_job *jobs;
    size_t count, room;
    uint64_t pairs; /* of a job and a machine that runs at its time */
    bool has_caps;  /* some machine has a frequency cap */

    struct audience **audiences;
    size_t audience_count, audience_room;
    size_t spare_edges;    /* how many more the audiences may have, before wide ones are used */
    struct counts numbers; /* of the audiences, plus 1, by their hashes */
    struct period *dates;  /* by rank; empty if the machine's edits or hours must be looked at */
    uint32_t *places;      /* for held_running */
};

/* The arena frees it. */
void held_start(struct held *held, struct arena *arena, const struct market *market);

void held_add(struct held *held, struct offer job);

/* The job with the audience that it shares, which may be wide. */
static inline struct offer held_offer(const struct held *held, const struct held_job *job)
{
    return (struct offer){
        job->size, held->audiences[job->audience], 0, job->reserve, job->time, job->user,
        job->page};
}

/* For the machine at this place of that audience, under the terms of the job's time. */
static ALWAYS_INLINE struct quote held_quote(const struct held *held, const struct held_job *job,
                                             uint32_t place)
{
    const struct offer offer = held_offer(held, job);
    const struct terms *const latest = held->market->machines[offer.audience->ranks[place]].terms;

    return quote_of(held->market, offer, place, terms_at(latest, job->time));
}

static inline bool held_is_wide(const struct held *held, const struct held_job *job)
{
    return job->machines < held->audiences[job->audience]->working;
}

/* Where the job's machines stand in that audience. The list lasts until the next call. */
const uint32_t *held_running(const struct held *held, const struct held_job *job);

#endif
