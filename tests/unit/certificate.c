/* Whatever is preferred, the bound stays above the optimum, and the value above its share. */
#include "online/certificate.h"
#include "instance.h"
#include "offline/optimum.h"
#include "online/index/price.h"

enum vice { DISCARDS, GAINS_LEAST, CLOGS_THE_FASTEST, WAVERS, VICES };

static uint32_t bad_choice(const struct run *run, struct offer job, enum vice vice)
{
    uint32_t worst = NO_MACHINE;

    if (vice == WAVERS)
        vice = (enum vice)random_below(WAVERS);
    for (uint32_t rank = 0; vice != DISCARDS && rank < run->ledger.market->count; rank++) {
        const double size = plain_size(job, rank);
        if (size >= 0 &&
            (worst == NO_MACHINE ||
             (vice == GAINS_LEAST && ledger_gain(&run->ledger, rank, size) <
                                         ledger_gain(&run->ledger, worst, plain_size(job, worst)))))
            worst = rank;
    }
    return worst;
}

static void check_market(struct instance *instance, uint32_t number, enum vice vice)
{
    const struct market *const market = &instance->fleet.markets[number];
    const double most = price_guarantee(least_capacity(market->machines, market->count));
    const double share = most * fmin(random_between(0.3, 1.5), 1);
    struct certificate certificate = {0};
    struct optimum optimum;
    struct run run = {0};

    ledger_start(&run.ledger, &instance->arena, market);
    certificate_start(&certificate, &instance->arena, market, share, NULL);
    optimum_start(&optimum, &instance->arena, market);
    for (size_t i = 0; i < instance->count; i++) {
        const struct offer job = job_of(instance, i);
        if (instance->markets[i] != number)
            continue;
        if (certificate_greedy(&certificate, &run, job).rank != NO_MACHINE)
            certificate_place(&certificate, &run, job, bad_choice(&run, job, vice), PREFER);
        else
            certificate_discard(&certificate, &run, job);
        optimum_add(&optimum, job, NULL);

        const double bound = sum_total(certificate.bound);
        CHECK(bound >= optimum_value(&optimum, 1) * (1 - 1e-12), "the bound after job %zu", i);
        CHECK(sum_total(run.ledger.value) >= share * bound * (1 - 1e-12), "the value after job %zu",
              i);
    }
}

int main(void)
{
    for (size_t i = 0; i < cases(1500); i++) {
        struct instance instance;

        random_instance(&instance, i % 3 ? 8 : MOST_MACHINES, MOST_CAPACITY, MOST_JOBS / 2,
                        (enum setting)(i % 7 / 2 % 3));
        for (uint32_t market = 0; market < instance.fleet.market_count; market++)
            check_market(&instance, market, (enum vice)(i % VICES));
        free_instance(&instance);
    }
    return 0;
}
