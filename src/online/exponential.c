/* Greedy against a price above the floor (Feldman, Korula, Mirrokni, Muthukrishnan and Pál). */
#include "base/bits.h"
#include "online/algorithm.h"
#include "online/index/bids.h"
#include "online/index/holdings.h"
#include "online/index/price.h"

struct pricing {
    struct bids bids;
    struct price **prices;     /* by rank; NULL at capacity 1, where the price is the floor */
    struct holdings *holdings; /* replaces `prices` with orders, whose capacities can be vast */
};

static void *start(struct arena *arena, const struct market *market, const struct tuning *tuning)
{
    struct pricing *const pricing = arena_take(arena, 1, sizeof *pricing);

    (void)tuning;
    bids_start(&pricing->bids, arena, market, BY_ENVELOPE, NULL);
    pricing->prices = arena_take(arena, market->working, sizeof(struct price *));
    pricing->holdings = market->rules.orders ? holdings_for(arena, market) : NULL;
    for (uint32_t rank = 0; rank < market->working && !pricing->holdings; rank++) {
        if (market->machines[rank].capacity == 1)
            continue;
        pricing->prices[rank] = arena_take(arena, 1, sizeof(struct price));
        price_start(pricing->prices[rank], arena, (uint32_t)market->machines[rank].capacity);
    }
    return pricing;
}

static struct decision follow(struct run *run, struct offer job, uint32_t rank)
{
    struct pricing *const pricing = run->state;
    const double size = offer_size_on(job, rank), floor = ledger_floor(&run->ledger, rank);
    const struct decision decision = ledger_enter(&run->ledger, job, rank);
    double price = ledger_floor(&run->ledger, rank);

    if (rank >= run->ledger.market->working || size <= floor)
        return decision;
    /* The price must not round to below the floor, or a job above the price might gain nothing. */
    if (pricing->prices[rank])
        price = greater(price, price_add(pricing->prices[rank], size));
    if (pricing->holdings) {
        holdings_add(&pricing->holdings[rank], size);
        price = greater(price, holdings_price(&pricing->holdings[rank]));
    }
    bids_raise(&pricing->bids, rank, price);
    return decision;
}

static struct decision place(struct run *run, struct offer job)
{
    const struct pricing *const pricing = run->state;
    const struct bid bid = bids_best(&pricing->bids, job);
    const struct decision decision = follow(run, job, bid.rank);

    run->threshold = bids_threshold(&pricing->bids, bid);
    return decision;
}

static double guarantee(const struct tuning *tuning, uint32_t least_capacity)
{
    (void)tuning;
    return price_guarantee(least_capacity);
}

const struct algorithm exponential = {
    .name = "exponential",
    .summary = "greedy against a price; best for large capacities",
    .start = start,
    .place = place,
    .follow = follow,
    .guarantee = guarantee,
};
