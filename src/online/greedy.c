/* The largest gain now: an envelope whose prices are the floors. */
#include "online/algorithm.h"
#include "online/envelope.h"

static void *start(struct arena *arena, const struct market *market, const struct tuning *tuning)
{
    struct envelope *const floors = arena_take(arena, 1, sizeof *floors);

    (void)tuning;
    envelope_start(floors, arena, market->machines, market->working);
    return floors;
}

static struct decision place(struct run *run, double size)
{
    struct envelope *const floors = run->state;
    const uint32_t rank = envelope_best(floors, size);
    const struct decision decision = ledger_give(&run->ledger, rank, size);

    envelope_raise(floors, rank, ledger_floor(&run->ledger, rank));
    run->bar = envelope_bar(floors);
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
    .start = start,
    .place = place,
    .guarantee = guarantee,
};
