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

static double weight_of(const struct certificate *certificate, uint32_t rank)
{
    return certificate->weights ? certificate->weights[rank] : 1;
}

void certificate_start(struct certificate *certificate, struct arena *arena,
                       const struct market *market, double share, const double *weights)
{
    certificate->share = share;
    certificate->weights = weights;
    bids_start(&certificate->floors, arena, market, BY_QUICKEST, NULL);
    bids_start(&certificate->prices, arena, market, BY_QUICKEST, weights);
    certificate->holdings = holdings_for(arena, market);
    certificate->rise_rates = arena_take(arena, market->working, sizeof(double));
    for (uint32_t rank = 0; rank < market->working; rank++) /* as for a first job of size 1 */
        certificate->rise_rates[rank] = share * weight_of(certificate, rank) *
                                        (double)market->machines[rank].capacity *
                                        holdings_price_with(&certificate->holdings[rank], 1);
}

struct bid certificate_greedy(const struct certificate *certificate, struct run *run,
                              struct offer job)
{
    const struct bid bid = bids_best(&certificate->floors, job);
    run->threshold = bid.threshold;
    return bid;
}

/* What the machine's price is multiplied by in the bound. */
static double price_coefficient(const struct certificate *certificate, const struct run *run,
                                uint32_t rank)
{
    const struct machine *const machine = &run->ledger.market->machines[rank];
    return machine->speed * (double)machine->capacity * weight_of(certificate, rank);
}

double certificate_slack(const struct certificate *certificate, const struct run *run)
{
    return sum_total(run->ledger.value) - certificate->share * sum_total(certificate->bound);
}

/* How much of the slack the machine's higher price would use up, for a size above its floor. */
static double rise(const struct certificate *certificate, const struct run *run, uint32_t rank,
                   double size)
{
    const struct holdings *const holdings = &certificate->holdings[rank];
    return certificate->share * price_coefficient(certificate, run, rank) *
           (holdings_price_with(holdings, size) - holdings_price(holdings));
}

/* Whether the value stays at its share of the bound if `rank` gets the job, whose z is counted. */
static bool affords(const struct certificate *certificate, const struct run *run, struct offer job,
                    uint32_t rank)
{
    const double size = offer_size_on(job, rank), share = certificate->share;
    const double gain = rank == NO_MACHINE ? job.reserve : ledger_gain(&run->ledger, rank, size);
    const double slack =
        sum_total(run->ledger.value) + gain - share * sum_total(certificate->bound);

    /* A machine's term rises by at most twice its gain, so the exact rise is seldom needed. */
    if (slack >= share * 2 * gain || gain == 0 || rank == NO_MACHINE)
        return slack >= 0;
    return slack >= rise(certificate, run, rank, size);
}

static void credit(struct certificate *certificate, const struct run *run, uint32_t rank,
                   double size, double gain)
{
    struct holdings *const holdings = &certificate->holdings[rank];
    const double floor = ledger_floor(&run->ledger, rank);
    const double before = price_coefficient(certificate, run, rank) * holdings_price(holdings);

    holdings_add(holdings, size);
    const double after = price_coefficient(certificate, run, rank) * holdings_price(holdings);
    sum_add(&certificate->bound, -before);
    sum_add(&certificate->bound, after);
    if (gain > 0)
        certificate->rise_rates[rank] = certificate->share * (after - before) / gain;

    /* The price must not round to below the floor, or a job above the price might gain nothing. */
    bids_raise(&certificate->prices, rank, greater(holdings_price(holdings), floor));
    bids_raise(&certificate->floors, rank, floor);
}

struct decision certificate_discard(struct certificate *certificate, struct run *run,
                                    struct offer job)
{
    sum_add(&certificate->bound, job.reserve * weight_of(certificate, run->ledger.market->working));
    return ledger_enter(&run->ledger, job, NO_MACHINE);
}

struct decision certificate_place(struct certificate *certificate, struct run *run,
                                  struct offer job, uint32_t rank, enum insistence insistence)
{
    struct offer weighed = job;

    weighed.reserve *= weight_of(certificate, run->ledger.market->working);
    const struct bid safe = bids_best(&certificate->prices, weighed);

    sum_add(&certificate->bound, safe.amount);
    if (insistence == PREFER && rank != safe.rank && !affords(certificate, run, job, rank))
        rank = safe.rank;

    const double size = offer_size_on(job, rank), floor = ledger_floor(&run->ledger, rank);
    const struct decision decision = ledger_enter(&run->ledger, job, rank);
    if (rank < run->ledger.market->working && size > floor)
        credit(certificate, run, rank, size, decision.gain);
    /* After an edit the value may be below its share. Lower the bound to write off that deficit. */
    if (run->ledger.market->rules.machines_changed && certificate_slack(certificate, run) < 0)
        sum_add(&certificate->bound, certificate_slack(certificate, run) / certificate->share);
    return decision;
}
