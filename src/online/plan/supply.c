#include "online/plan/supply.h"

#include "number/sort.h"

#include <math.h>
#include <stdlib.h>

enum { MOST_PROBES = 1024, ALL_PROBES = 1 << 18 };

void stock_take(struct stock *stock, const struct ledger *ledger)
{
    const struct market *const market = ledger->market;
    const size_t most = (size_t)lesser(8 + (double)ALL_PROBES / market->working, MOST_PROBES);
    size_t first = 0;

    if (!stock->machines)
        stock->machines = allocate(market->working, sizeof *stock->machines);
    for (uint32_t rank = 0; rank < market->working; rank++) {
        const struct machine *const machine = &market->machines[rank];
        const uint64_t held = ledger->held[rank];
        const size_t count = market->rules.capped || machine->capacity == UNLIMITED ? 0
                             : held < most                                          ? held
                                                                                    : most;

        stock->probes = grow(stock->probes, &stock->room, first + 2 * count, sizeof(double));
        for (size_t i = 0; i < count; i++)
            stock->probes[first + i] = machine->speed * ledger_size(ledger, rank, i * held / count);
        sort_falling(stock->probes + first, count, stock->probes + first + count);
        stock->machines[rank] =
            (struct holding){(double)(machine->capacity - held),
                             (double)held / greater((double)count, 1), first, count};
        first += count;
    }
}

void stock_free(struct stock *stock)
{
    free(stock->machines);
    free(stock->probes);
}

double stock_floor(const struct stock *stock, uint32_t rank)
{
    const struct holding *const own = &stock->machines[rank];
    return own->free > 0    ? 0
           : own->count > 0 ? stock->probes[own->first + own->count - 1]
                            : HUGE_VAL;
}

double stock_slots(const struct stock *stock, uint32_t rank, double price)
{
    const struct holding *const own = &stock->machines[rank];
    size_t low = 0, high = own->count;

    while (low < high)
        if (stock->probes[own->first + (low + high) / 2] > price)
            low = (low + high) / 2 + 1;
        else
            high = (low + high) / 2;
    return own->free + own->each * (double)(own->count - low);
}
