#include "online/bids.h"

#include "base/bits.h"

#include <math.h>

enum { QUICKER_TO_SCAN = 128 };

void bids_start(struct bids *bids, struct arena *arena, const struct market *market,
                enum bid_search search)
{
    *bids = (struct bids){.count = market->working};
    if (!market->targeted && (search == BY_ENVELOPE || market->working > QUICKER_TO_SCAN)) {
        envelope_start(&bids->envelope, arena, market->machines, market->working);
        return;
    }
    bids->speeds = arena_take(arena, market->working, sizeof(double));
    bids->prices = arena_take(arena, market->working, sizeof(double));
    for (uint32_t rank = 0; rank < market->working; rank++)
        bids->speeds[rank] = market->machines[rank].speed;
}

/* A bid so small that it rounds to 0 is still a bid. */
static struct bid best_of_audience(const struct bids *bids, struct offer job)
{
    const struct audience *const audience = job.audience;
    struct bid best = {NO_MACHINE, -1, HUGE_VAL};

    for (uint32_t i = 0; i < audience->working; i++) {
        const uint32_t rank = audience->ranks[i];
        const double above = audience_size(audience, i, job.size) - bids->prices[rank];
        const double amount = bids->speeds[rank] * above;
        const bool better = (amount > best.amount) & (above > 0);

        best.rank = better ? rank : best.rank;
        best.amount = better ? amount : best.amount;
        best.bar = lesser(best.bar, audience_bar(audience, i, bids->prices[rank]));
    }
    best.amount = greater(best.amount, 0);
    return best;
}

/* Finding the amount first, and then whose it is, leaves the processor nothing to guess wrong. */
static struct bid best_of_all(const struct bids *bids, double size)
{
    const double *const speeds = bids->speeds, *const prices = bids->prices;
    struct bid best = {NO_MACHINE, 0, HUGE_VAL};

    for (uint32_t rank = 0; rank < bids->count; rank++) {
        best.amount = greater(speeds[rank] * (size - prices[rank]), best.amount);
        best.bar = lesser(prices[rank], best.bar);
    }
    if (size > best.bar)
        for (best.rank = 0; speeds[best.rank] * (size - prices[best.rank]) != best.amount ||
                            size <= prices[best.rank];)
            best.rank++;
    return best;
}

struct bid bids_best(const struct bids *bids, struct offer job)
{
    if (job.audience)
        return best_of_audience(bids, job);
    if (bids->prices)
        return best_of_all(bids, job.size);
    const uint32_t rank = envelope_best(&bids->envelope, job.size);
    return (struct bid){rank,
                        rank == NO_MACHINE ? 0 : envelope_gain(&bids->envelope, rank, job.size),
                        envelope_bar(&bids->envelope)};
}

void bids_raise(struct bids *bids, uint32_t rank, double price)
{
    if (rank == NO_MACHINE)
        return;
    if (bids->prices)
        bids->prices[rank] = greater(bids->prices[rank], price);
    else
        envelope_raise(&bids->envelope, rank, price);
}
