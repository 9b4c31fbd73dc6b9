#include "billing/shares.h"

/*
 * A sponsorship that a frequency cap or a page has barred from some jobs makes up for them later.
 * It may be so many jobs behind at most, so that it never takes a long run of them.
 */
#define MOST_CREDIT 10.0

/* Ten shares of 0.1 must neither pass 1 nor leave a credit above 0, as they may by rounding. */
#define ROUNDING 1e-9

bool is_oversold(const struct market *market, struct offer job)
{
    double sum = 0;

    for (uint32_t i = 0; i < job.audience->working; i++)
        sum += share_at(market, job.audience->ranks[i], job.time);
    return sum > 1 + ROUNDING;
}

/* One that is full, or has reached its ceiling, leaves its share to the others. */
static bool claims_share(const struct quote *quote)
{
    return quote->state == QUOTE_OPEN || quote->state == QUOTE_BARRED;
}

const struct quote *shares_turn(struct delivery *delivery, struct quote *quotes, uint32_t count)
{
    struct quote *first = NULL;
    double sum = 0, least_wait = HUGE_VAL;

    for (const struct quote *quote = quotes; quote < quotes + count; quote++)
        sum += claims_share(quote) ? quote->contract->share : 0;
    for (struct quote *quote = quotes; quote < quotes + count; quote++) {
        if (quote->contract->share == 0)
            continue;
        struct sponsor *const sponsor = &delivery->sponsors[quote->rank];
        const double share = quote->contract->share * shares_cut(sum);

        sponsor->due += share;
        if (claims_share(quote))
            sponsor->credit = lesser(sponsor->credit + share, MOST_CREDIT);
        if (quote->state != QUOTE_OPEN)
            continue;
        quote->state = QUOTE_AHEAD;
        const double wait = (1 - sponsor->credit) / share;
        if (sponsor->credit > ROUNDING * share && (!first || wait < least_wait)) {
            least_wait = wait;
            first = quote;
        }
    }
    return first;
}

void shares_give(struct delivery *delivery, uint32_t rank)
{
    delivery->sponsors[rank].credit--;
    delivery->sponsors[rank].got++;
}
