#include "online/plan/slots.h"

#include "number/sort.h"

#include <stdlib.h>

enum {
    MOST_PORTIONS = 1024,      /* of one machine; more would be finer than the forecast is */
    PORTIONS_IN_ALL = 1 << 18, /* which take a few milliseconds to gather and sort */
    FEWEST_PORTIONS = 8,       /* that each machine may have beyond its share of PORTIONS_IN_ALL */
};

static size_t portions_of(const struct ledger *ledger, uint32_t rank)
{
    const struct market *const market = ledger->market;
    const size_t share = FEWEST_PORTIONS + PORTIONS_IN_ALL / market->working;
    const size_t most = share < MOST_PORTIONS ? share : MOST_PORTIONS;

    if (market->rules.capped || market->machines[rank].capacity == UNLIMITED)
        return 0;
    return ledger->held[rank] < most ? (size_t)ledger->held[rank] : most;
}

void slots_take(struct slots *slots, const struct ledger *ledger)
{
    const struct market *const market = ledger->market;
    size_t all = 0;

    if (!slots->supplies)
        slots->supplies = allocate(market->working, sizeof *slots->supplies);
    for (uint32_t rank = 0; rank < market->working; rank++)
        all += portions_of(ledger, rank);
    slots->costs =
        grow(slots->costs, &slots->room, 2 * all, sizeof *slots->costs); /* half to sort in */

    double *costs = slots->costs;
    for (uint32_t rank = 0; rank < market->working; rank++) {
        const struct machine *const machine = &market->machines[rank];
        const uint64_t held = ledger->held[rank];
        const size_t portions = portions_of(ledger, rank);

        for (size_t i = 0; i < portions; i++)
            costs[i] = machine->speed * ledger_size(ledger, rank, i * held / portions);
        sort_falling(costs, portions, costs + portions);
        slots->supplies[rank] =
            (struct supply){(double)(machine->capacity - held),
                            portions > 0 ? (double)held / (double)portions : 0, costs, portions};
        costs += portions;
    }
}

void slots_add_option(const struct slots *slots, const struct market *market,
                      struct problem *problem, struct offer job, uint32_t index)
{
    const uint32_t rank = offer_rank(job, index);
    const double worth = offer_worth(job, market, index);

    if (worth > greater(job.reserve, supply_floor(slots->supplies[rank])) &&
        period_has(terms_period(market->machines[rank].terms), job.time))
        problem_add_option(problem, worth, &(struct problem_use){1, rank}, 1);
}

void slots_free(struct slots *slots)
{
    free(slots->supplies);
    free(slots->costs);
}
