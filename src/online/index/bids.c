#include "online/index/bids.h"

#include "base/bits.h"

#include <math.h>
#include <stdlib.h>

enum { QUICKER_TO_SCAN = 128 };

static int compare_speeds(const void *left, const void *right)
{
    const struct machine *const a = left, *const b = right;

    if (a->speed != b->speed)
        return a->speed > b->speed ? -1 : 1;
    return a->first_slot < b->first_slot ? -1 : 1;
}

/* An envelope needs falling speeds, so weights put the machines in an order of their own. */
static void start_weighted(struct bids *bids, struct arena *arena, const struct market *market,
                           const double *weights)
{
    struct machine *const order = allocate(bids->count, sizeof *order);

    for (uint32_t rank = 0; rank < bids->count; rank++)
        order[rank] = (struct machine){.speed = market->machines[rank].speed * weights[rank],
                                       .first_slot = rank};
    qsort(order, bids->count, sizeof *order, compare_speeds);
    envelope_start(&bids->envelope, arena, order, bids->count);
    bids->ranks = arena_take(arena, bids->count, sizeof *bids->ranks);
    bids->places = arena_take(arena, bids->count, sizeof *bids->places);
    for (uint32_t place = 0; place < bids->count; place++) {
        bids->ranks[place] = order[place].first_slot;
        bids->places[order[place].first_slot] = place;
    }
    free(order);
}

void bids_start(struct bids *bids, struct arena *arena, const struct market *market,
                enum bid_search search, const double *weights)
{
    *bids = (struct bids){.count = market->working};
    if (!market->rules.targeted && (search == BY_ENVELOPE || market->working > QUICKER_TO_SCAN)) {
        if (weights)
            start_weighted(bids, arena, market, weights);
        else
            envelope_start(&bids->envelope, arena, market->machines, market->working);
        return;
    }
    bids->speeds = arena_take(arena, market->working, sizeof(double));
    bids->prices = arena_take(arena, market->working, sizeof(double));
    for (uint32_t rank = 0; rank < market->working; rank++)
        bids->speeds[rank] = market->machines[rank].speed * (weights ? weights[rank] : 1);
}

/* A bid so small that it rounds to 0 is still a bid. */
static struct bid best_of_audience(const struct bids *bids, struct offer job)
{
    const struct audience *const audience = job.audience;
    struct bid best = {NO_MACHINE, job.reserve > 0 ? job.reserve : -1, HUGE_VAL};

    for (uint32_t i = 0; i < audience->working; i++) {
        const uint32_t rank = audience->ranks[i];
        const double above = audience_size(audience, i, job.size) - bids->prices[rank];
        const double amount = bids->speeds[rank] * above;
        const bool better = (amount > best.amount) & (above > 0);

        best.rank = better ? rank : best.rank;
        best.amount = better ? amount : best.amount;
        best.threshold =
            lesser(best.threshold, audience_threshold(audience, i, bids->prices[rank]));
    }
    best.amount = greater(best.amount, 0);
    return best;
}

static struct bid best_of_all(const struct bids *bids, double size)
{
    const double *const speeds = bids->speeds, *const prices = bids->prices;
    struct bid best = {NO_MACHINE, 0, 0};
    int64_t most = 0;

    /* Amounts above 0 are ordered as their bits are, and whole numbers compare without a branch. */
    for (uint32_t rank = 0; rank < bids->count; rank++) {
        const int64_t amount = (int64_t)bits_of(speeds[rank] * (size - prices[rank]));
        best.rank = amount > most ? rank : best.rank;
        most = amount > most ? amount : most;
    }
    best.amount = double_of((uint64_t)most);
    if (most > 0)
        return best;
    best.threshold = HUGE_VAL;
    for (uint32_t rank = bids->count; rank-- > 0;) {
        best.rank = size > prices[rank] ? rank : best.rank;
        best.threshold = lesser(prices[rank], best.threshold);
    }
    return best;
}

struct bid bids_best(const struct bids *bids, struct offer job)
{
    if (job.audience)
        return best_of_audience(bids, job);
    if (bids->prices)
        return best_of_all(bids, job.size);
    const uint32_t place = envelope_best(&bids->envelope, job.size);
    return (struct bid){bids->ranks && place != NO_MACHINE ? bids->ranks[place] : place,
                        place == NO_MACHINE ? 0 : envelope_gain(&bids->envelope, place, job.size),
                        envelope_threshold(&bids->envelope)};
}

void bids_raise(struct bids *bids, uint32_t rank, double price)
{
    if (rank == NO_MACHINE)
        return;
    if (bids->prices)
        bids->prices[rank] = greater(bids->prices[rank], price);
    else
        envelope_raise(&bids->envelope, bids->places ? bids->places[rank] : rank, price);
}
