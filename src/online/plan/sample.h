/*
 * A sample of one market's jobs, in which each job has a weight: the number that it stands for.
 *
 * The largest jobs fill the slots, so the sample must be exact about them, and may be rough about
 * the small ones. Each job draws a level from a hash of its number: half of all jobs reach level 1,
 * a quarter level 2, and so on. Each level keeps the largest few of the jobs that reach it. A job
 * has the weight 2^l, where l is the lowest level that keeps it.
 *
 * So the very largest jobs are all there with the weight 1, every second of the next largest is
 * there with the weight 2, and the size of the sample follows the logarithm of the jobs.
 */
#ifndef OM_ONLINE_PLAN_SAMPLE_H
#define OM_ONLINE_PLAN_SAMPLE_H

#include "model/audience.h"

/* The job's audience has the machines that would take it if their dates did not count. */
struct sampled {
    struct offer job;
    double weight;
    uint64_t hash;
};

/* Jobs are added at the end, and now and then pruned: those that no level keeps are dropped. */
struct sample {
    struct sampled *list;
    size_t count, room;
    size_t per_level, prune_at;
    struct cutoff {
        double size;
        uint64_t hash;
    } * cutoffs; /* by level, from the first pruning on: the least job that the level keeps */
};

/* The slots that a sample must be exact about. Under contracts, jobs of any size may matter. */
static inline uint32_t sample_slots(const struct market *market)
{
    return market->rules.contracts ? SLOT_LIMIT : market->working_slots;
}

void sample_start(struct sample *sample, struct arena *arena, const struct market *market);

/* Sets how many jobs each level keeps. The first pruning comes at twice that many jobs. */
void sample_widen(struct sample *sample, size_t per_level);

/* True if the sample was then pruned, which moves its jobs. */
bool sample_add(struct sample *sample, struct offer job);

/* Also sorts the jobs by falling size. */
void sample_prune(struct sample *sample);

/* An earlier log, as --history gives it. */
struct history {
    const struct fleet *fleet;
    struct sample *samples; /* by market, and pruned */
    uint64_t jobs, checksum;
    struct period span; /* of its times, if it has any, without the strays */
};

#endif
