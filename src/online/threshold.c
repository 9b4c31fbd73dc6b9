/* The paper's rule for one fast machine among equal slow ones: it takes only clear improvements. */
#include "base/bits.h"
#include "online/algorithm.h"
#include "online/index/envelope.h"

struct split {
    double factor;
    double fast_threshold;
    struct envelope rest; /* index i is rank i + 1 */
};

static void *start(struct arena *arena, const struct market *market, const struct tuning *tuning)
{
    struct split *const split = arena_take(arena, 1, sizeof *split);

    split->factor = 1 + tuning->gamma;
    envelope_start(&split->rest, arena, market->machines + 1, market->working - 1);
    return split;
}

static struct decision place(struct run *run, struct offer job)
{
    struct split *const split = run->state;
    const uint32_t rank =
        job.size > split->fast_threshold ? 0 : envelope_best(&split->rest, job.size) + 1;
    const struct decision decision = ledger_give(&run->ledger, rank, job.size);
    const double floor = ledger_floor(&run->ledger, rank);

    if (rank == 0)
        split->fast_threshold = split->factor * floor;
    else
        envelope_raise(&split->rest, rank - 1, floor);
    run->threshold = lesser(split->fast_threshold, envelope_threshold(&split->rest));
    return decision;
}

const struct algorithm threshold = {
    .name = "threshold",
    .summary = "greedy, but the fastest machine waits for a jump",
    .takes = TAKES_GAMMA,
    .scope = FOR_COMPLETE_GRAPH,
    .start = start,
    .place = place,
};
