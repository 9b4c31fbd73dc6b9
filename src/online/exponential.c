/* Greedy against a price above the floor (Feldman, Korula, Mirrokni, Muthukrishnan and Pál). */
#include "base/bits.h"
#include "number/real.h"
#include "online/algorithm.h"
#include "online/envelope.h"
#include "online/price.h"

struct pricing {
    struct envelope envelope;
    struct price **prices; /* by rank; NULL at capacity 1, where the price is the floor */
};

static void *start(struct arena *arena, const struct market *market, const struct tuning *tuning)
{
    struct pricing *const pricing = arena_take(arena, 1, sizeof *pricing);

    (void)tuning;
    envelope_start(&pricing->envelope, arena, market->machines, market->working);
    pricing->prices = arena_take(arena, market->working, sizeof(struct price *));
    for (uint32_t rank = 0; rank < market->working; rank++) {
        if (market->machines[rank].capacity == 1)
            continue;
        pricing->prices[rank] = arena_take(arena, 1, sizeof(struct price));
        price_start(pricing->prices[rank], arena, market->machines[rank].capacity);
    }
    return pricing;
}

static struct decision place(struct run *run, double size)
{
    struct pricing *const pricing = run->state;
    const uint32_t rank = envelope_best(&pricing->envelope, size);
    const struct decision decision = ledger_give(&run->ledger, rank, size);
    double price = ledger_floor(&run->ledger, rank);

    /* Rounding must not take a mean below its least term: a job above the price has to gain. */
    if (pricing->prices[rank])
        price = greater(price, price_add(pricing->prices[rank], size));
    envelope_raise(&pricing->envelope, rank, price);
    run->bar = envelope_bar(&pricing->envelope);
    return decision;
}

static double guarantee(const struct tuning *tuning, uint32_t least_capacity)
{
    (void)tuning;
    return 1 - 1 / real_power(real_long_log(1 + 1.0 / least_capacity), least_capacity);
}

const struct algorithm exponential = {
    .name = "exponential",
    .summary = "greedy against a price; for large capacities",
    .start = start,
    .place = place,
    .guarantee = guarantee,
};
