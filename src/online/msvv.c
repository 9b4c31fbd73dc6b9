/*
 * Greedy with each worth discounted by how much of its goal the machine has had (Mehta, Saberi,
 * Vazirani and Vazirani). With budgets alone it earns 1 - 1/e as the bids get small.
 */
#include "number/real.h"
#include "online/algorithm.h"

/* Working a discount out is slow, so each machine keeps its last one. */
struct discount {
    double filled, factor;
};

static struct discount discount_for(double filled)
{
    return (struct discount){filled, 1 - real_exp(filled - 1)};
}

/* The reserve counts as one more machine, which has no goal. Its discount is the last. */
static void *start(struct arena *arena, const struct market *market, const struct tuning *tuning)
{
    struct discount *const discounts = arena_take(arena, market->working + 1, sizeof *discounts);

    (void)tuning;
    for (uint32_t rank = 0; rank <= market->working; rank++)
        discounts[rank] = discount_for(0);
    return discounts;
}

static const struct quote *choose(struct run *run, struct offer job, const struct quote *quotes,
                                  uint32_t count)
{
    struct discount *const discounts = run->state;
    const struct quote *best = NULL;
    double most = job.reserve * discounts[run->ledger.market->working].factor;

    for (const struct quote *quote = quotes; quote < quotes + count; quote++) {
        struct discount *const discount = &discounts[quote->rank];
        const double filled = ledger_filled(&run->ledger, quote);

        if (filled != discount->filled)
            *discount = discount_for(filled);
        if (quote->gain * discount->factor > most) {
            most = quote->gain * discount->factor;
            best = quote;
        }
    }
    return best;
}

const struct algorithm msvv = {
    .name = "msvv",
    .summary = "greedy, discounted as a goal fills; for AdWords",
    .takes = TAKES_CAP,
    .scope = FOR_GOALS,
    .chooser = &(const struct chooser){start, .choose = choose},
};
