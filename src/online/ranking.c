/*
 * Greedy with each speed cut by a random share, drawn once (Karp, Vazirani and Vazirani; Aggarwal,
 * Goel, Karande and Mehta). Its guarantee of 1 - 1/e holds only where all sizes are equal.
 */
#include "number/real.h"
#include "online/index/bids.h"
#include "online/intervals.h"

#include <stdlib.h>

struct ranked {
    struct bids floors;
    uint32_t *ranks; /* without targeting: of the machines in the order of their cut speeds */
};

static int compare_machines(const void *left, const void *right)
{
    const struct machine *const a = left, *const b = right;

    if (a->speed != b->speed)
        return a->speed > b->speed ? -1 : 1;
    return a->first_slot < b->first_slot ? -1 : 1;
}

static void *start(struct arena *arena, const struct market *market, const struct tuning *tuning)
{
    struct ranked *const ranked = arena_take(arena, 1, sizeof *ranked);
    struct machine *const machines = allocate(market->working, sizeof *machines);
    struct market cut = *market;

    for (uint32_t rank = 0; rank < market->working; rank++) {
        const double x = slot_offset(market->machines[rank].name, 0, tuning->seed);
        machines[rank].speed = market->machines[rank].speed * (1 - real_exp(x - 1));
        machines[rank].first_slot = rank;
    }
    /* An envelope needs its machines in falling speed. */
    if (!market->rules.targeted) {
        qsort(machines, market->working, sizeof *machines, compare_machines);
        ranked->ranks = arena_take(arena, market->working, sizeof *ranked->ranks);
        for (uint32_t i = 0; i < market->working; i++)
            ranked->ranks[i] = machines[i].first_slot;
    }
    cut.machines = machines;
    bids_start(&ranked->floors, arena, &cut, BY_QUICKEST, NULL);
    free(machines);
    return ranked;
}

static struct decision place(struct run *run, struct offer job)
{
    struct ranked *const ranked = run->state;
    const struct bid bid = bids_best(&ranked->floors, job);
    const uint32_t rank =
        ranked->ranks && bid.rank != NO_MACHINE ? ranked->ranks[bid.rank] : bid.rank;
    const struct decision decision = run_give(run, job, rank);

    bids_raise(&ranked->floors, bid.rank, ledger_floor(&run->ledger, rank));
    run->threshold = bids_threshold(&ranked->floors, bid);
    return decision;
}

const struct algorithm ranking = {
    .name = "ranking",
    .summary = "greedy with a random handicap; for targeting with equal sizes",
    .takes = TAKES_SEED | TAKES_CAP,
    .scope = FOR_TARGETING,
    .start = start,
    .place = place,
};
