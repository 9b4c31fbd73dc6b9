/* The machine that has had the least share of its goal (Kalyanasundaram and Pruhs). */
#include "online/algorithm.h"

/* Shares this close differ only by rounding. Among such machines, the one that pays most wins. */
#define TIE 1e-13

static const struct quote *choose(struct run *run, struct offer job, const struct quote *quotes,
                                  uint32_t count)
{
    const struct quote *best = NULL;
    double least = 0;

    (void)job;
    for (const struct quote *quote = quotes; quote < quotes + count; quote++) {
        const double filled = ledger_filled(&run->ledger, quote);
        if (!best || filled < least - TIE || (filled <= least + TIE && quote->gain > best->gain)) {
            least = filled;
            best = quote;
        }
    }
    return best;
}

const struct algorithm balance = {
    .name = "balance",
    .summary = "the machine that has had least of its goal; for --cap",
    .takes = TAKES_CAP,
    .scope = FOR_GOALS,
    .chooser = &(const struct chooser){.choose = choose},
};
