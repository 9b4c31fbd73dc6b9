/* The largest gain now: the highest bid, where the prices are the floors. */
#include "online/algorithm.h"
#include "online/index/bids.h"

static void *start(struct arena *arena, const struct market *market, const struct tuning *tuning)
{
    struct bids *const floors = arena_take(arena, 1, sizeof *floors);

    (void)tuning;
    bids_start(floors, arena, market, BY_ENVELOPE, NULL);
    return floors;
}

static struct decision place(struct run *run, struct offer job)
{
    struct bids *const floors = run->state;
    const struct bid bid = bids_best(floors, job);
    const struct decision decision = run_give(run, job, bid.rank);

    bids_raise(floors, bid.rank, ledger_floor(&run->ledger, bid.rank));
    run->threshold = bids_threshold(floors, bid);
    return decision;
}

static double guarantee(const struct tuning *tuning, uint32_t least_capacity)
{
    (void)tuning;
    (void)least_capacity;
    return 0.5;
}

const struct algorithm greedy = {
    .name = "greedy",
    .summary = "the machine that gains most",
    .takes = TAKES_CAP,
    .start = start,
    .place = place,
    .guarantee = guarantee,
};
