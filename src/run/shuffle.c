#include "run/shuffle.h"

#include "base/hash.h"

void shuffle_add(struct shuffle *shuffle, uint32_t market, struct offer job)
{
    shuffle->jobs = grow(shuffle->jobs, &shuffle->room, shuffle->count + 1, sizeof *shuffle->jobs);
    shuffle->jobs[shuffle->count++] =
        (struct arrival){job.size, audience_hold(job.audience), market};
}

static const struct arrival *shuffled(const struct shuffle *shuffle, uint64_t seed,
                                      struct arena *arena)
{
    struct arrival *const jobs = arena_take(arena, shuffle->count, sizeof *jobs);
    const uint64_t key = hash_key("om-compare order", seed);

    for (size_t i = 0; i < shuffle->count; i++) {
        const size_t place = (size_t)multiply_high(hash_index(i, key), i + 1);
        jobs[i] = jobs[place];
        jobs[place] = shuffle->jobs[i];
    }
    return jobs;
}

void shuffle_run(const struct shuffle *shuffle, const struct fleet *fleet, struct series *series,
                 size_t count, struct tuning tuning, size_t orders, bool worst)
{
    for (; orders > 0; orders--, tuning.seed++) {
        struct arena arena = {0};
        struct trials trials;
        const struct arrival *const jobs = shuffled(shuffle, tuning.seed, &arena);

        trials_start(&trials, &arena, fleet, series, count, tuning, worst);
        for (size_t i = 0; i < shuffle->count; i++)
            trials_offer(&trials, jobs[i].market,
                         (struct offer){jobs[i].size, jobs[i].audience, i + 1});
        trials_finish(&trials, series, count);
        arena_free(&arena);
    }
}
