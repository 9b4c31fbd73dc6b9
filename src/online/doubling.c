/* The algorithm of Charikar, Henzinger and Nguyễn, as published. */
#include "online/intervals.h"

static void *start(struct arena *arena, const struct market *market, const struct tuning *tuning)
{
    struct intervals *const intervals = arena_take(arena, 1, sizeof *intervals);
    intervals_start(intervals, arena, market, tuning);
    return intervals;
}

static struct decision place(struct run *run, struct offer job)
{
    const uint32_t rank = intervals_place(run->state, job.size);
    run->threshold = intervals_threshold(run->state);
    return ledger_give(&run->ledger, rank, job.size);
}

static double guarantee(const struct tuning *tuning, uint32_t least_capacity)
{
    (void)least_capacity;
    return tuning->alpha;
}

const struct algorithm doubling = {
    .name = "doubling",
    .summary = "the paper's randomized doubling",
    .takes = TAKES_SEED | TAKES_C,
    .scope = FOR_COMPLETE_GRAPH,
    .start = start,
    .place = place,
    .guarantee = guarantee,
};
