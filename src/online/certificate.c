#include "online/certificate.h"

#include "base/bits.h"
#include "online/index/price.h"

#include <math.h>

#define PAPER_GUARANTEE 0.5664

double certificate_share(const struct tuning *tuning, uint32_t least_capacity, double margin)
{
    const double most = price_guarantee(least_capacity);
    return isnan(tuning->guarantee) ? lesser(PAPER_GUARANTEE, margin * most)
                                    : lesser(tuning->guarantee, most);
}

void certificate_start(struct certificate *certificate, struct arena *arena,
                       const struct market *market, double share)
{
    const struct weights *weights = NULL;

    certificate->share = share;
    bids_start(&certificate->floors, arena, market, BY_QUICKEST);
    bids_start(&certificate->prices, arena, market, BY_QUICKEST);
    certificate->holdings = arena_take(arena, market->working, sizeof(struct holdings));
    for (uint32_t rank = 0; rank < market->working; rank++) {
        if (!weights || weights->capacity != market->machines[rank].capacity)
            weights = weights_for(arena, market->machines[rank].capacity);
        certificate->holdings[rank] = (struct holdings){.weights = weights, .arena = arena};
    }
}

struct bid certificate_greedy(const struct certificate *certificate, struct run *run,
                              struct offer job)
{
    const struct bid bid = bids_best(&certificate->floors, job);
    run->threshold = bid.threshold;
    return bid;
}

static double slot_speeds(const struct run *run, uint32_t rank)
{
    const struct machine *const machine = &run->ledger.market->machines[rank];
    return machine->speed * machine->capacity;
}

/* The bound already has the job's z. */
static bool affords(const struct certificate *certificate, const struct run *run, uint32_t rank,
                    double size)
{
    const struct holdings *const holdings = &certificate->holdings[rank];
    const double gain = ledger_gain(&run->ledger, rank, size), share = certificate->share;
    const double slack =
        sum_total(run->ledger.value) + gain - share * sum_total(certificate->bound);

    /* No machine's term rises by more than twice its gain, which mostly settles it. */
    if (slack >= share * 2 * gain || gain == 0)
        return slack >= 0;
    return slack >= share * slot_speeds(run, rank) *
                        (holdings_price_with(holdings, size) - holdings_price(holdings));
}

static void credit(struct certificate *certificate, const struct run *run, uint32_t rank,
                   double size)
{
    struct holdings *const holdings = &certificate->holdings[rank];
    const double floor = ledger_floor(&run->ledger, rank);

    sum_add(&certificate->bound, -(slot_speeds(run, rank) * holdings_price(holdings)));
    holdings_add(holdings, size);
    sum_add(&certificate->bound, slot_speeds(run, rank) * holdings_price(holdings));

    /* Rounding must not take a mean below its least term: a job above the price has to gain. */
    bids_raise(&certificate->prices, rank, greater(holdings_price(holdings), floor));
    bids_raise(&certificate->floors, rank, floor);
}

struct decision certificate_place(struct certificate *certificate, struct run *run,
                                  struct offer job, uint32_t rank, enum insistence insistence)
{
    const struct bid safe = bids_best(&certificate->prices, job);

    sum_add(&certificate->bound, safe.amount);
    if (insistence == PREFER && rank != safe.rank &&
        (rank == NO_MACHINE || !affords(certificate, run, rank, offer_size_on(job, rank))))
        rank = safe.rank;

    const double size = offer_size_on(job, rank), floor = ledger_floor(&run->ledger, rank);
    const struct decision decision = ledger_give(&run->ledger, rank, size);
    if (rank < run->ledger.market->working && size > floor)
        credit(certificate, run, rank, size);
    return decision;
}
