/* Holds every algorithm in the table, decision by decision, against a plain model of its rule. */
#include "online/algorithms.h"
#include "instance.h"
#include "number/real.h"
#include "offline/optimum.h"
#include "online/intervals.h"

/* One market under a plain algorithm. It follows the real one where rounding leaves a choice. */
struct plain {
    const struct market *market;
    const struct tuning *tuning;
    double guarantee;
    bool exact;
    struct credits real, background, either;
    double ends[MOST_MACHINES][MOST_CAPACITY]; /* of the interval that each slot holds */
    double highest_bids;                       /* summed over the jobs */
};

static double end_of_interval(const struct plain *plain, size_t rank, uint32_t slot, double size)
{
    const struct tuning *const tuning = plain->tuning;
    const double x = slot_offset(plain->market->machines[rank].name, slot, tuning->seed);
    double k = floor(log(size) / log(tuning->c)) - 3;

    while (real_power(tuning->log_c, k + x) < size)
        k++;
    return real_power(tuning->log_c, k + x);
}

static uint32_t scan_slots(struct plain *plain, double size)
{
    for (uint32_t rank = 0; rank < plain->market->count; rank++) {
        const struct machine *const machine = &plain->market->machines[rank];
        for (uint32_t slot = 0; slot < machine->capacity && machine->speed > 0; slot++) {
            if (size <= plain->ends[rank][slot])
                continue;
            plain->ends[rank][slot] = end_of_interval(plain, rank, slot, size);
            plain_give(&plain->background, plain->market, rank, size);
            return rank;
        }
    }
    return NO_MACHINE;
}

static double gain_on(const struct credits *held, const struct market *market, uint32_t rank,
                      struct offer job)
{
    if (rank == NO_MACHINE)
        return job.reserve;
    return plain_speed(market, rank) *
           fmax(plain_size(job, rank) - plain_floor(held, market, rank), 0);
}

static double weighted_gain(const struct plain *plain, uint32_t rank, struct offer job, bool ranked)
{
    const double gain = gain_on(&plain->real, plain->market, rank, job);

    if (!ranked || gain == 0 || rank == NO_MACHINE)
        return gain;
    return gain *
           (1 - exp(slot_offset(plain->market->machines[rank].name, 0, plain->tuning->seed) - 1));
}

static bool gains_most(const struct plain *plain, uint32_t first, struct offer job, uint32_t chosen,
                       bool ranked)
{
    uint32_t best = NO_MACHINE;

    for (uint32_t rank = first; rank < plain->market->count; rank++)
        if (weighted_gain(plain, rank, job, ranked) > weighted_gain(plain, best, job, ranked))
            best = rank;
    if (chosen == best || plain->exact || best == NO_MACHINE || chosen < first)
        return chosen == best;
    return nearly_equal(weighted_gain(plain, chosen, job, ranked),
                        weighted_gain(plain, best, job, ranked));
}

static bool is_greedy(struct plain *plain, struct offer job, uint32_t chosen)
{
    return gains_most(plain, 0, job, chosen, false);
}

static bool is_ranking(struct plain *plain, struct offer job, uint32_t chosen)
{
    return gains_most(plain, 0, job, chosen, true);
}

static bool is_doubling(struct plain *plain, struct offer job, uint32_t chosen)
{
    return chosen == scan_slots(plain, job.size);
}

static bool is_threshold(struct plain *plain, struct offer job, uint32_t chosen)
{
    const double threshold =
        (1 + plain->tuning->gamma) * plain_floor(&plain->real, plain->market, 0);

    if (job.size > threshold && plain->market->machines[0].speed > 0)
        return chosen == 0;
    return gains_most(plain, 1, job, chosen, false);
}

/* How far above rho M the value would be, as a share of M, if the job went to this machine. */
static double margin(const struct plain *plain, struct offer job, uint32_t advised, uint32_t rank)
{
    const struct market *const market = plain->market;
    const double value =
        plain_value(&plain->real, market) + gain_on(&plain->real, market, rank, job);
    const double measure = plain_value(&plain->either, market) +
                           (rank == advised ? 0 : gain_on(&plain->either, market, rank, job));
    return ratio_of(value, measure) - plain->tuning->guarantee / plain->tuning->alpha;
}

static bool is_guarded(struct plain *plain, struct offer job, uint32_t chosen)
{
    const uint32_t advised = scan_slots(plain, job.size);
    const bool gains = gain_on(&plain->real, plain->market, advised, job) > 0;
    const bool as_greedy = is_greedy(plain, job, chosen);

    if (isnan(plain->tuning->guarantee))
        return gains ? chosen == advised : as_greedy;
    if (advised != NO_MACHINE)
        plain_give(&plain->either, plain->market, advised, job.size);
    CHECK(margin(plain, job, advised, chosen) > -1e-12, "the value fell below rho M");

    /* Declining is right if any of the choices that rounding leaves to greedy falls short. */
    bool may_decline = false;
    for (uint32_t rank = 0; rank < plain->market->count; rank++)
        may_decline |= is_greedy(plain, job, rank) && margin(plain, job, advised, rank) < 1e-12;
    if (chosen != advised && chosen != NO_MACHINE)
        plain_give(&plain->either, plain->market, chosen, job.size);
    return as_greedy || (gains && chosen == advised && may_decline && plain->tuning->guarantee > 0);
}

static double bid_of(const struct plain *plain, uint32_t rank, struct offer job, double error)
{
    return plain_speed(plain->market, rank) *
           (plain_size(job, rank) - plain_price(&plain->real, plain->market, rank) * (1 + error));
}

/* A price is a rounded sum, so each bid is only known to lie in a range. */
static bool is_exponential(struct plain *plain, struct offer job, uint32_t chosen)
{
    const struct market *const market = plain->market;
    const double at_most = chosen == NO_MACHINE ? job.reserve : bid_of(plain, chosen, job, -1e-13);

    if (market->capacity == 1)
        return is_greedy(plain, job, chosen);
    for (uint32_t rank = 0; rank < market->count; rank++)
        if (bid_of(plain, rank, job, 1e-13) > at_most * (1 + 1e-13))
            return false;
    return chosen == NO_MACHINE ||
           (at_most >= job.reserve && gain_on(&plain->real, market, chosen, job) > 0);
}

/* How far above its guarantee the certificate would stand, if the job went to this machine. */
static double slack(const struct plain *plain, struct offer job, uint32_t rank)
{
    const struct market *const market = plain->market;
    struct credits after = plain->real;
    double bound = plain->highest_bids;

    plain_enter(&after, market, rank, job);
    for (uint32_t i = 0; i < market->count; i++)
        bound += (double)plain_slots(market, i) * market->machines[i].speed *
                 plain_price(&after, market, i);
    return ratio_of(plain_value(&after, market), bound) - plain->guarantee;
}

/* What a plan prefers is its own affair. */
static bool is_planned(struct plain *plain, struct offer job, uint32_t chosen)
{
    double highest = job.reserve;

    for (uint32_t rank = 0; rank < plain->market->count; rank++)
        highest = fmax(highest, bid_of(plain, rank, job, 0));
    plain->highest_bids += highest;
    return slack(plain, job, chosen) > -1e-12 &&
           (chosen == NO_MACHINE || gain_on(&plain->real, plain->market, chosen, job) > 0);
}

static bool is_certified(struct plain *plain, struct offer job, uint32_t chosen)
{
    if (!is_planned(plain, job, chosen))
        return false;
    if (is_greedy(plain, job, chosen))
        return true;
    for (uint32_t rank = 0; rank < plain->market->count; rank++)
        if (is_greedy(plain, job, rank) && slack(plain, job, rank) < 1e-12)
            return is_exponential(plain, job, chosen);
    return false;
}

typedef bool rule(struct plain *plain, struct offer job, uint32_t chosen);

static rule *rule_for(const struct algorithm *algorithm)
{
    static const struct {
        const char *name;
        rule *allows;
    } rules[] = {
        {"doubling", is_doubling},       {"greedy", is_greedy},   {"guarded", is_guarded},
        {"threshold", is_threshold},     {"ranking", is_ranking}, {"certified", is_certified},
        {"exponential", is_exponential}, {"planned", is_planned},
    };
    size_t i = 0;

    while (i < COUNT(rules) && strcmp(rules[i].name, algorithm->name) != 0)
        i++;
    CHECK(i < COUNT(rules), "%s needs a plain model here", algorithm->name);
    return rules[i].allows;
}

static struct tuning random_tuning(void)
{
    static const double bases[] = {DEFAULT_C, DEFAULT_C, 1.01, 2, 3, 100};
    struct tuning tuning = tuning_for(bases[random_below(COUNT(bases))]);

    tuning.seed = random_bits();
    tuning.gamma = random_below(2) ? DEFAULT_GAMMA : random_below(3);
    tuning.expected = 1 + random_below(random_below(4) ? MOST_JOBS : 1000 * MOST_JOBS);
    if (random_below(2))
        tuning.guarantee = tuning.alpha * fmax(random_between(-0.2, 1), 0);
    return tuning;
}

/* Now and then, moves a size onto the end of some slot's interval, or just past it. */
static double perhaps_on_an_end(const struct plain *plain, double size)
{
    const uint32_t rank = random_below(plain->market->count);

    if (plain->exact || plain->market->rules.orders || size == 0 || random_below(8) > 0)
        return size;
    const double end = end_of_interval(
        plain, rank, random_below((size_t)plain->market->machines[rank].capacity), size);
    return fmin(random_below(2) ? end : next_up(end), 1e150);
}

/* Without chance, a guarantee holds on every input. */
static void check_guarantee(const struct plain *plain, struct run *run, struct optimum *optimum)
{
    const double ratio = ratio_of(sum_total(run->ledger.value), optimum_value(optimum, 1));

    CHECK(run->algorithm->takes & TAKES_SEED || !(ratio < plain->guarantee - 1e-12),
          "%s misses its guarantee", run->algorithm->name);
}

static void check_outcome(const struct plain *plain, struct run *run)
{
    const struct market *const market = plain->market;
    const double value = sum_total(run->ledger.value);

    CHECK(nearly_equal(value, plain_value(&plain->real, market)), "value %g", value);
    for (uint32_t rank = 0; rank < market->count && isnan(plain->tuning->guarantee); rank++)
        for (uint32_t slot = 0; slot < plain_slots(market, rank); slot++)
            CHECK(plain->real.sizes[rank][slot] >= plain->background.sizes[rank][slot],
                  "%s holds less than doubling", run->algorithm->name);
}

static void check_market(struct instance *instance, uint32_t number,
                         const struct algorithm *algorithm, const struct tuning *tuning)
{
    const struct market *const market = &instance->fleet.markets[number];
    struct plain plain = {
        .market = market,
        .tuning = tuning,
        .guarantee =
            algorithm->guarantee
                ? algorithm->guarantee(tuning, least_capacity(market->machines, market->count))
                : NAN,
        .exact = instance->whole};
    struct optimum optimum;
    struct run run;

    run_start(&run, &instance->arena, market, algorithm, tuning);
    optimum_start(&optimum, &instance->arena, market);
    for (size_t i = 0; i < instance->count; i++) {
        struct offer job = job_of(instance, i);
        if (instance->markets[i] != number)
            continue;
        job.size = perhaps_on_an_end(&plain, job.size);
        const struct decision decision = run_offer(&run, job);

        CHECK(rule_for(algorithm)(&plain, job, decision.machine),
              "%s gives job %zu of size %a to %d", algorithm->name, i, job.size,
              (int)decision.machine);
        CHECK(decision.gain == gain_on(&plain.real, market, decision.machine, job), "job %zu", i);
        plain_enter(&plain.real, market, decision.machine, job);
        optimum_add(&optimum, job, NULL);
        if (market->rules.orders) {
            check_guarantee(&plain, &run, &optimum);
            continue;
        }

        /* The reader will hide any job up to the threshold. */
        job.size = fmin(run.threshold, 1e150);
        CHECK(!job.audience || run_offer(&run, job).machine == NO_MACHINE, "the bar after job %zu",
              i);
    }
    check_outcome(&plain, &run);
    check_guarantee(&plain, &run, &optimum);
}

/* contracts.c has the models of those that fill goals, and correlated.c that of the other. */
static bool is_checked_here(const struct algorithm *algorithm, enum setting setting)
{
    if (algorithm->scope == FOR_GOALS || algorithm->scope == FOR_SINGLE_SLOTS)
        return false;
    return setting == COMPLETE || algorithm->scope != FOR_COMPLETE_GRAPH;
}

int main(void)
{
    CHECK(slot_offset(text_of("m1"), 0, 1) == 0.8303119734494414, "m1");
    CHECK(slot_offset(text_of("m2"), 0, 1) == 0.15843965135115234, "m2");
    CHECK(slot_offset(text_of("m1"), 1, 1) == 0.09673985055164558, "slot 1 of m1");

    for (size_t i = 0; i < cases(1500); i++) {
        struct instance instance;
        const struct tuning tuning = random_tuning();
        const enum setting setting = i % 5 < 3 ? COMPLETE : i % 5 == 3 ? TARGETED : ORDERED;

        random_instance(&instance, MOST_MACHINES, i % 2 ? 1 : MOST_CAPACITY / (1 + i % 3),
                        MOST_JOBS, setting);
        for (size_t a = 0; algorithms[a]; a++)
            for (uint32_t market = 0; market < instance.fleet.market_count; market++)
                if (is_checked_here(algorithms[a], setting))
                    check_market(&instance, market, algorithms[a], &tuning);
        free_instance(&instance);
    }
    return 0;
}
