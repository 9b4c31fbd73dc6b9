#include "billing/books.h"

void books_open(struct books *books, struct arena *arena, const struct fleet *fleet,
                enum billing billing)
{
    *books = (struct books){fleet, billing,
                            arena_take(arena, fleet->market_count, sizeof *books->ledgers),
                            arena_take(arena, fleet->count, sizeof *books->assigned)};
    for (uint32_t i = 0; i < fleet->market_count; i++)
        ledger_start(&books->ledgers[i], arena, &fleet->markets[i]);
}

struct bill books_bill(struct books *books, uint32_t market, uint32_t machine, struct offer job)
{
    struct ledger *const ledger = &books->ledgers[market];
    const uint32_t rank = fleet_rank(books->fleet, machine);

    if (machine != NO_MACHINE)
        books->assigned[machine]++;
    if (machine == NO_MACHINE || books->billing == WITHIN_LIMITS)
        return ledger_bill_rank(ledger, job, rank);
    const struct quote quote = quote_as_given(ledger->market, job, rank);
    job.user = NO_USER; /* a count for each user would only take memory, as no cap is checked */
    return bill_of(&quote, ledger_bill(ledger, job, &quote));
}
