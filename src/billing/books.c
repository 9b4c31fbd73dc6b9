#include "billing/books.h"

void books_open(struct books *books, struct arena *arena, const struct fleet *fleet,
                enum billing billing)
{
    *books = (struct books){fleet,
                            billing,
                            arena_take(arena, fleet->market_count, sizeof *books->ledgers),
                            arena_take(arena, fleet->count, sizeof *books->assigned),
                            arena_take(arena, fleet->count, sizeof *books->over),
                            windows_new(arena, fleet)};
    for (uint32_t i = 0; i < fleet->market_count; i++) {
        ledger_start(&books->ledgers[i], arena, &fleet->markets[i]);
        if (books->windows)
            windows_attach(books->windows, &books->ledgers[i]);
    }
}

static inline struct bill enter(struct books *books, const struct job *job, uint32_t rank)
{
    struct ledger *const ledger = &books->ledgers[job->market];

    if (rank == NO_MACHINE || books->billing == WITHIN_LIMITS)
        return ledger_bill_rank(ledger, job->offer, rank);
    struct quote quote = quote_as_given(ledger->market, job->offer, rank);

    if (quote.contract->pays_by_day &&
        delivery_has_paid(ledger->delivery, rank,
                          zone_clock(books->fleet->rules.zone, job->offer.time)))
        quote.gain = quote.uses[IN_MONEY] = 0;
    return bill_of(&quote, ledger_bill(ledger, job->offer, &quote));
}

static struct posting bill_event(struct books *books, const struct job *event)
{
    const struct posting posting = windows_settle(books->windows, event);

    if (posting.effect == OVER)
        books->over[posting.machine]++;
    return posting;
}

static struct posting bill_contract(struct books *books, const struct job *job, uint32_t rank)
{
    if (books->windows)
        windows_advance(books->windows, job);
    const struct bill bill = enter(books, job, rank);
    struct posting posting = {bill.over ? OVER : BILLED, job->machine, job->offer.time,
                              job->offer.user, .gain = bill.decision.gain};

    if (!books->windows) {
        memcpy(posting.uses, bill.uses, sizeof posting.uses);
        return posting;
    }
    windows_open(books->windows, job, bill.over ? NO_MACHINE : rank);
    if (bill.over)
        books->over[job->machine]++;
    return posting;
}

struct posting books_bill(struct books *books, const struct job *job)
{
    if (job->event)
        return bill_event(books, job);
    const uint32_t rank = fleet_rank(books->fleet, job->machine);

    if (rank != NO_MACHINE)
        books->assigned[job->machine]++;
    if (books->fleet->rules.contracts)
        return bill_contract(books, job, rank);
    const double gain = ledger_enter(&books->ledgers[job->market], job->offer, rank).gain;

    return (struct posting){BILLED, job->machine, job->offer.time, job->offer.user, .gain = gain};
}
