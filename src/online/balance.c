/* The machine that has had the least share of its goal (Kalyanasundaram and Pruhs). */
#include "online/algorithm.h"

static const struct quote *choose(struct run *run, struct offer job, const struct quote *quotes,
                                  uint32_t count)
{
    const struct quote *best = NULL;
    double least = HUGE_VAL;

    (void)job;
    for (const struct quote *quote = quotes; quote < quotes + count; quote++) {
        const double filled = ledger_filled(&run->ledger, quote);
        if (filled < least) {
            least = filled;
            best = quote;
        }
    }
    return best;
}

const struct algorithm balance = {
    .name = "balance",
    .summary = "the machine that has had least of its goal; under a cap",
    .takes = TAKES_CAP,
    .scope = FOR_GOALS,
    .chooser = &(const struct chooser){.choose = choose},
};
