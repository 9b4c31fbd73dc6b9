#include "online/algorithm.h"

#include "billing/shares.h"
#include "number/real.h"
#include "online/bound.h"

#include <math.h>

struct tuning tuning_for(double c)
{
    return (struct tuning){.seed = 1,
                           .c = c,
                           .log_c = real_long_log(c),
                           .alpha = bound_for(c).guarantee,
                           .guarantee = NAN,
                           .until = NO_HORIZON,
                           .gamma = DEFAULT_GAMMA};
}

/* Returns the quote of the sponsorship whose turn it is, or NULL. */
static const struct quote *quote_all(struct run *run, struct offer job)
{
    ledger_quote_all(&run->ledger, job, run->quotes);
    if (run->algorithm->chooser->watch)
        run->algorithm->chooser->watch(run, job, true);
    return run->ledger.market->has_shares
               ? shares_turn(run->ledger.delivery, run->quotes, job.audience->working)
               : NULL;
}

static struct decision place_by_quotes(struct run *run, struct offer job)
{
    const double least = run->ledger.windows && run->algorithm->chooser->learns ? 0 : job.reserve;
    const struct quote *const sponsor = quote_all(run, job);
    uint32_t count = 0;

    if (sponsor) {
        shares_give(run->ledger.delivery, sponsor->rank);
        return ledger_bill(&run->ledger, job, sponsor);
    }
    for (uint32_t i = 0; i < offer_machines(job, run->ledger.market); i++)
        if (run->quotes[i].state == QUOTE_OPEN && run->quotes[i].gain > least)
            run->quotes[count++] = run->quotes[i];
    const struct quote *const chosen =
        count > 0 ? run->algorithm->chooser->choose(run, job, run->quotes, count) : NULL;
    return chosen ? ledger_bill(&run->ledger, job, chosen)
                  : ledger_enter(&run->ledger, job, NO_MACHINE);
}

static struct decision follow_by_quotes(struct run *run, struct offer job, uint32_t rank)
{
    if (run->algorithm->chooser->watch)
        run->algorithm->chooser->watch(run, job, false);
    if (run->ledger.market->has_shares)
        shares_turn(run->ledger.delivery, run->quotes,
                    ledger_quote_sponsors(&run->ledger, job, run->quotes));
    if (is_sponsored(run->ledger.market, job, rank))
        shares_give(run->ledger.delivery, rank);
    return ledger_bill_rank(&run->ledger, job, rank).decision;
}

/* The algorithm as it runs by its chooser. */
static const struct algorithm *by_quotes(const struct algorithm *algorithm, struct arena *arena)
{
    struct algorithm *const own = arena_take(arena, 1, sizeof *own);

    *own = *algorithm;
    own->start = algorithm->chooser->start;
    own->place = place_by_quotes;
    own->follow = follow_by_quotes;
    return own;
}

void run_start(struct run *run, struct arena *arena, const struct market *market,
               const struct algorithm *algorithm, const struct tuning *tuning)
{
    *run = (struct run){.threshold = market->working > 0 ? 0 : HUGE_VAL, .algorithm = algorithm};
    ledger_start(&run->ledger, arena, market);
    if (market->rules.contracts || !algorithm->place) {
        run->algorithm = by_quotes(algorithm, arena);
        run->quotes = arena_take(arena, market->working, sizeof *run->quotes);
    }
    if (market->working > 0 && run->algorithm->start)
        run->state = run->algorithm->start(arena, market, tuning);
}
