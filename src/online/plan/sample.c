#include "online/plan/sample.h"

#include "base/hash.h"

#include <math.h>
#include <stdlib.h>

/*
 * A plan may start from a small part of the day, so each level keeps several jobs for each slot.
 * The most is what a plan has time to read, and estimates any count to about 1%.
 */
enum { PER_SLOT = 8, FEWEST_PER_LEVEL = 64, MOST_PER_LEVEL = 8192 };

/* Enough for 2^48 jobs. */
enum { SAMPLE_LEVELS = 48 };

/* Any number would do. It is not the user's seed, so that all trials can share a history. */
#define SAMPLE_KEY UINT64_C(0x9E3779B97F4A7C15)

static void release(void *owner)
{
    struct sample *const sample = owner;

    for (size_t i = 0; i < sample->count; i++)
        audience_release(sample->list[i].job.audience);
    free(sample->list);
    free(sample->cutoffs);
}

void sample_start(struct sample *sample, struct arena *arena, const struct market *market)
{
    const size_t wanted = FEWEST_PER_LEVEL + PER_SLOT * (size_t)sample_slots(market);

    *sample = (struct sample){0};
    sample_widen(sample, wanted < MOST_PER_LEVEL ? wanted : MOST_PER_LEVEL);
    arena_adopt(arena, release, sample);
}

void sample_widen(struct sample *sample, size_t per_level)
{
    sample->per_level = per_level;
    sample->prune_at = 2 * per_level;
}

static int level_of(uint64_t hash)
{
    return leading_zeros(hash | UINT64_C(1) << (64 - SAMPLE_LEVELS));
}

/* The level comes from the high bits of the hash, so among equal sizes the low bits decide. */
static bool passes(const struct sampled *job, struct cutoff cutoff)
{
    return job->job.size > cutoff.size ||
           (job->job.size == cutoff.size && reverse_bytes(job->hash) >= cutoff.hash);
}

static struct cutoff cutoff_at(const struct sampled *job)
{
    return (struct cutoff){job->job.size, reverse_bytes(job->hash)};
}

bool sample_add(struct sample *sample, struct offer job)
{
    struct sampled fresh = {job, 1, hash_index(job.number, SAMPLE_KEY)};

    /* Drop the job unless its level keeps it. Each lower level that does not doubles its weight. */
    if (sample->cutoffs && !passes(&fresh, sample->cutoffs[level_of(fresh.hash)]))
        return false;
    for (const struct cutoff *cutoff = sample->cutoffs; cutoff && !passes(&fresh, *cutoff);
         cutoff++)
        fresh.weight *= 2;
    if (job.audience)
        fresh.job.audience =
            audience_hold(job.audience->timeless ? job.audience->timeless : job.audience);
    sample->list = grow(sample->list, &sample->room, sample->count + 1, sizeof fresh);
    sample->list[sample->count++] = fresh;
    if (sample->count < sample->prune_at)
        return false;
    sample_prune(sample);
    return true;
}

static int compare_jobs(const void *left, const void *right)
{
    return passes(right, cutoff_at(left)) - passes(left, cutoff_at(right));
}

/* Goes from the largest job down, and moves up a level whenever the present one is full. */
void sample_prune(struct sample *sample)
{
    size_t reached[SAMPLE_LEVELS] = {0}, kept = 0;
    int level = 0;

    if (sample->count == 0)
        return;
    if (!sample->cutoffs)
        sample->cutoffs = allocate(SAMPLE_LEVELS, sizeof *sample->cutoffs);
    qsort(sample->list, sample->count, sizeof *sample->list, compare_jobs);

    for (size_t i = 0; i < sample->count; i++) {
        struct sampled job = sample->list[i];
        const int own = level_of(job.hash);
        if (own < level) {
            audience_release(job.job.audience);
            continue;
        }
        job.weight = ldexp(1, level);
        sample->list[kept++] = job;
        for (int above = level; above <= own; above++)
            reached[above]++;
        while (level + 1 < SAMPLE_LEVELS && reached[level] == sample->per_level)
            sample->cutoffs[level++] = cutoff_at(&job);
    }
    sample->count = kept;
    /* Sorting again only when the sample has grown by half keeps the cost for each job constant. */
    sample->prune_at = kept + kept / 2 + sample->per_level;
}
