#include "online/index/bids.h"

#include "base/bits.h"

#include <math.h>
#include <stdlib.h>

enum { QUICKER_TO_SCAN = 128 }; /* tuning: up to this many machines, a scan beats an envelope */

static int compare_speeds(const void *left, const void *right)
{
    const struct machine *const a = left, *const b = right;

    if (a->speed != b->speed)
        return a->speed > b->speed ? -1 : 1;
    return a->first_slot < b->first_slot ? -1 : 1;
}

/* Multiplies the speeds by the weights. Without targeting it sorts them again, for the envelope. */
static struct machine *weigh(struct bids *bids, struct arena *arena, const struct market *market,
                             const double *weights)
{
    struct machine *const order = allocate(bids->count, sizeof *order);

    for (uint32_t rank = 0; rank < bids->count; rank++) /* first_slot is borrowed for the rank */
        order[rank] = (struct machine){.speed = market->machines[rank].speed * weights[rank],
                                       .first_slot = rank};
    if (market->rules.targeted)
        return order;
    qsort(order, bids->count, sizeof *order, compare_speeds);
    bids->ranks = arena_take(arena, bids->count, sizeof *bids->ranks);
    bids->places = arena_take(arena, bids->count, sizeof *bids->places);
    for (uint32_t place = 0; place < bids->count; place++) {
        bids->ranks[place] = order[place].first_slot;
        bids->places[order[place].first_slot] = place;
    }
    return order;
}

void bids_start(struct bids *bids, struct arena *arena, const struct market *market,
                enum bid_search search, const double *weights)
{
    *bids = (struct bids){.count = market->working};
    struct machine *const weighed = weights ? weigh(bids, arena, market, weights) : NULL;
    const struct machine *const machines = weighed ? weighed : market->machines;

    if (!market->rules.targeted && (search == BY_ENVELOPE || market->working > QUICKER_TO_SCAN)) {
        envelope_start(&bids->envelope, arena, machines, market->working);
    } else {
        bids->speeds = arena_take(arena, market->working, sizeof(double));
        bids->prices = arena_take(arena, market->working, sizeof(double));
        for (uint32_t place = 0; place < market->working; place++)
            bids->speeds[place] = machines[place].speed;
    }
    free(weighed);
}

/* With no reserve the best amount starts at -1, so that a bid that rounds to 0 still wins. */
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

    /* Positive doubles order as their bits do, and integers can be compared without a branch. */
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

static struct bid best_in_envelope(const struct envelope *envelope, double size)
{
    const uint32_t place = envelope_best(envelope, size);
    return (struct bid){place, place == NO_MACHINE ? 0 : envelope_gain(envelope, place, size),
                        envelope_threshold(envelope)};
}

struct bid bids_best(const struct bids *bids, struct offer job)
{
    if (job.audience)
        return best_of_audience(bids, job);
    struct bid best =
        bids->prices ? best_of_all(bids, job.size) : best_in_envelope(&bids->envelope, job.size);

    if (bids->ranks && best.rank != NO_MACHINE)
        best.rank = bids->ranks[best.rank];
    return best;
}

void bids_raise(struct bids *bids, uint32_t rank, double price)
{
    if (rank >= bids->count)
        return;
    const uint32_t place = bids->places ? bids->places[rank] : rank;

    if (bids->prices)
        bids->prices[place] = greater(bids->prices[place], price);
    else
        envelope_raise(&bids->envelope, place, price);
}
