/* The rule for sponsorships, against a plain count of what each has had and what it was due. */
#include "billing/shares.h"
#include "instance.h"

enum { MOST_SPONSORS = 12, MOST_AUDIENCES = 6, JOBS = 3000 };

struct market_of_shares {
    struct contract contracts[MOST_SPONSORS];
    size_t audiences[MOST_AUDIENCES]; /* a bit for each sponsorship */
    uint32_t count, audience_count;
};

/* Lists the quotes for a job of a random audience, and adds to what each sponsorship is due. */
static uint32_t next_job(const struct market_of_shares *market, struct quote *quotes, double *due)
{
    const size_t audience = market->audiences[random_below(market->audience_count)];
    uint32_t count = 0;
    double sum = 0;

    for (uint32_t rank = 0; rank < market->count; rank++)
        if (audience >> rank & 1) {
            quotes[count++] = (struct quote){rank, &market->contracts[rank], .state = QUOTE_OPEN};
            sum += market->contracts[rank].share;
        }
    for (uint32_t i = 0; i < count; i++)
        due[quotes[i].rank] += quotes[i].contract->share / fmax(sum, 1);
    return count;
}

static void check_market(void)
{
    struct market_of_shares market = {.count = 1 + random_below(MOST_SPONSORS),
                                      .audience_count = 1 + random_below(MOST_AUDIENCES)};
    struct sponsor sponsors[MOST_SPONSORS] = {{0}};
    struct delivery delivery = {.sponsors = sponsors};
    double due[MOST_SPONSORS] = {0}, got[MOST_SPONSORS] = {0};
    struct quote *const quotes = allocate(MOST_SPONSORS, sizeof *quotes);
    const double allowed = market.audience_count == 1 ? 1 + 1e-6 : 2;
    const size_t most_percent = 1 + random_below(100);

    for (uint32_t rank = 0; rank < market.count; rank++)
        market.contracts[rank].share = (1 + random_below(most_percent)) / 100.0;
    for (uint32_t i = 0; i < market.audience_count; i++)
        market.audiences[i] = random_below(1 << MOST_SPONSORS);
    for (int job = 0; job < JOBS; job++) {
        const uint32_t count = next_job(&market, quotes, due);
        const struct quote *const turn = shares_turn(&delivery, quotes, count);

        if (turn) {
            shares_give(&delivery, turn->rank);
            got[turn->rank]++;
        }
        for (uint32_t rank = 0; rank < market.count; rank++)
            CHECK(fabs(got[rank] - due[rank]) <= allowed, "after job %d, %g jobs stand for %g", job,
                  got[rank], due[rank]);
    }
    free(quotes);
}

int main(void)
{
    for (size_t i = 0; i < cases(400); i++)
        check_market();
    return 0;
}
