/* The largest gain now: the highest bid, where the prices are the floors. */
#include "online/greedy.h"

#include "online/index/bids.h"

static void *start(struct arena *arena, const struct market *market, const struct tuning *tuning)
{
    struct bids *const floors = arena_take(arena, 1, sizeof *floors);

    (void)tuning;
    bids_start(floors, arena, market, BY_ENVELOPE, NULL);
    return floors;
}

struct decision greedy_follow(struct run *run, struct offer job, uint32_t rank)
{
    const struct decision decision = ledger_enter(&run->ledger, job, rank);

    bids_raise(run->state, rank, ledger_floor(&run->ledger, rank));
    return decision;
}

FLATTEN struct decision greedy_place(struct run *run, struct offer job)
{
    const struct bid bid = bids_best(run->state, job);
    const struct decision decision = greedy_follow(run, job, bid.rank);

    run->threshold = bids_threshold(run->state, bid);
    return decision;
}

const struct quote *greedy_choose(struct run *run, struct offer job, const struct quote *quotes,
                                  uint32_t count)
{
    const double *const weights = run->state;
    const struct quote *best = NULL;
    double most = job.reserve;

    for (const struct quote *quote = quotes; quote < quotes + count; quote++) {
        const double bid = weights ? weights[quote->rank] * quote->gain : quote->gain;
        if (bid > most) {
            most = bid;
            best = quote;
        }
    }
    return best;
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
    .place = greedy_place,
    .follow = greedy_follow,
    .guarantee = guarantee,
    .chooser = &(const struct chooser){.choose = greedy_choose},
};
