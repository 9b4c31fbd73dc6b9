/*
 * A bounded sample of one market's jobs that is most exact about the largest, as those fill the
 * slots. Each job draws a level from its number, l or more with chance 2^-l. Level l keeps the
 * largest few jobs that reach it, and a kept job stands for 2^l, l being the lowest that keeps it.
 */
#ifndef OM_ONLINE_PLAN_SAMPLE_H
#define OM_ONLINE_PLAN_SAMPLE_H

#include "model/audience.h"

enum { SAMPLE_LEVELS = 48 };

struct sampled {
    struct offer job; /* its audience is held, and heeds no dates */
    double weight;
    uint64_t hash;
};

/* Between settlings, jobs are only added at the end. */
struct sample {
    struct sampled *list;
    size_t count, room;
    size_t per_level, settle_at;
    struct cutoff {
        double size;
        uint64_t hash;
    } * cutoffs; /* by level, from the first settling on: what a job must pass */
};

void sample_start(struct sample *sample, struct arena *arena, const struct market *market);

/* True if that has settled it, to keep it within its bound. */
bool sample_add(struct sample *sample, struct offer job);

/* Drops the jobs that no level keeps, and puts the largest first. */
void sample_settle(struct sample *sample);

/* An earlier day. */
struct history {
    const struct fleet *fleet;
    struct sample *samples; /* by market, and settled */
    uint64_t jobs, checksum;
};

#endif
