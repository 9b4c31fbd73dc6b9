/* Whatever is preferred, the bound stays above the optimum, and the value above its share. */
#include "online/certificate.h"
#include "instance.h"
#include "offline/optimum.h"
#include "online/algorithms.h"
#include "online/index/price.h"
#include "online/plan/forecast.h"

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

static double share_of(const struct machine *machine)
{
    const double k = (double)machine->capacity;
    return machine->capacity == UNLIMITED ? 0.5664 : fmin(0.5664, 0.9 * (1 - pow(1 + 1 / k, -k)));
}

/* The job as it would count if each machine paid only its share. */
static struct offer weighed(const struct market *market, struct offer job)
{
    struct edge edges[MOST_MACHINES];
    size_t count = 0;

    for (uint32_t rank = 0; rank < market->working; rank++) {
        const double factor = plain_size((struct offer){1, .audience = job.audience}, rank);
        if (factor >= 0)
            edges[count++] = (struct edge){rank, factor * share_of(&market->machines[rank])};
    }
    job.audience = audience_new(market, edges, count);
    job.reserve *= 0.5664;
    return job;
}

/* The history has today's jobs, but far larger, smaller, more or fewer, and at other times. */
static const struct history *wrong_history(struct instance *instance)
{
    struct history *const history = arena_take(&instance->arena, 1, sizeof *history);
    const double scale = pow(10, random_between(-3, 3));

    *history = (struct history){&instance->fleet,
                                arena_take(&instance->arena, MOST_MARKETS, sizeof(struct sample)),
                                .jobs = instance->count + 1, .span = {0, 5000 * SECOND}};
    for (uint32_t i = 0; i < instance->fleet.market_count; i++)
        sample_start(&history->samples[i], &instance->arena, &instance->fleet.markets[i]);
    for (size_t i = 0; i < instance->count; i++) {
        struct offer job = job_of(instance, i);
        job.size = fmin(job.size * scale, 1e150);
        job.time = random_below(5000) * SECOND;
        sample_add(&history->samples[instance->markets[i]], job);
    }
    return history;
}

/* No assignment at all may earn more than the value, if each machine pays only its share. */
static void check_shares(struct instance *instance, uint32_t number)
{
    const struct market *const market = &instance->fleet.markets[number];
    struct market *const targeted = arena_take(&instance->arena, 1, sizeof *targeted);
    struct tuning tuning = tuning_for(DEFAULT_C);
    struct optimum optimum;
    struct run run;

    tuning.history = random_below(3) ? wrong_history(instance) : NULL;
    tuning.expected =
        market->rules.orders && random_below(2) ? 0 : 1 + random_below(10 * instance->count + 1);
    tuning.until = random_below(30) * DAY;
    *targeted = *market;
    targeted->rules.targeted = true;
    run_start(&run, &instance->arena, market, &planned, &tuning);
    optimum_start(&optimum, &instance->arena, targeted);
    for (size_t i = 0; i < instance->count; i++) {
        struct offer job = job_of(instance, i);
        if (instance->markets[i] != number)
            continue;
        job.time = random_below(20) ? (int64_t)i * HOUR : LATEST;
        run_offer(&run, job);
        job = weighed(targeted, job);
        optimum_add(&optimum, job, NULL);
        audience_release(job.audience);
        CHECK(sum_total(run.ledger.value) >= optimum_value(&optimum, 1) * (1 - 1e-12),
              "the shares after job %zu", i);
    }
}

/* Weights put the machines of an envelope in another order. */
static void check_weighted_bids(struct instance *instance)
{
    const struct market *const market = instance->fleet.markets;
    double weights[MOST_MACHINES];
    struct bids scan, envelope;

    for (uint32_t rank = 0; rank < market->working; rank++)
        weights[rank] = random_between(0.1, 1);
    bids_start(&scan, &instance->arena, market, BY_QUICKEST, weights);
    bids_start(&envelope, &instance->arena, market, BY_ENVELOPE, weights);
    for (size_t i = 0; i < instance->count && market->working > 0 && !market->rules.targeted; i++) {
        const struct offer job = job_of(instance, i);
        const struct bid bid = bids_best(&envelope, job);
        CHECK(nearly_equal(bid.amount, bids_best(&scan, job).amount), "the bid for job %zu", i);
        bids_raise(&scan, bid.rank, job.size / 2);
        bids_raise(&envelope, bid.rank, job.size / 2);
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
        for (uint32_t market = 0; i % 4 == 0 && market < instance.fleet.market_count; market++)
            check_shares(&instance, market);
        check_weighted_bids(&instance);
        free_instance(&instance);
    }
    return 0;
}
