/* Holds every algorithm in the table, decision by decision, against a plain scan. */
#include "instance.h"
#include "number/real.h"
#include "offline/optimum.h"
#include "online/intervals.h"

/* One market under a plain algorithm. It follows the real one where rounding leaves a choice. */
struct plain {
    const struct market *market;
    const struct tuning *tuning;
    bool exact;
    struct holdings real, background, either;
    double ends[MOST_MACHINES][MOST_CAPACITY]; /* of the interval that each slot holds */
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

static double gain_on(const struct holdings *held, const struct market *market, uint32_t rank,
                      double size)
{
    if (rank == NO_MACHINE)
        return 0;
    return market->machines[rank].speed * fmax(size - plain_floor(held, market, rank), 0);
}

static uint32_t scan_gains(const struct plain *plain, uint32_t first, double size)
{
    uint32_t best = NO_MACHINE;
    for (uint32_t rank = first; rank < plain->market->count; rank++)
        if (gain_on(&plain->real, plain->market, rank, size) >
            gain_on(&plain->real, plain->market, best, size))
            best = rank;
    return best;
}

static bool is_greedy_from(const struct plain *plain, uint32_t first, double size, uint32_t chosen)
{
    const uint32_t best = scan_gains(plain, first, size);

    if (chosen == best || plain->exact || best == NO_MACHINE || chosen < first)
        return chosen == best;
    return nearly_equal(gain_on(&plain->real, plain->market, chosen, size),
                        gain_on(&plain->real, plain->market, best, size));
}

static bool is_greedy(struct plain *plain, double size, uint32_t chosen)
{
    return is_greedy_from(plain, 0, size, chosen);
}

static bool is_doubling(struct plain *plain, double size, uint32_t chosen)
{
    return chosen == scan_slots(plain, size);
}

static bool is_threshold(struct plain *plain, double size, uint32_t chosen)
{
    const double bar = (1 + plain->tuning->gamma) * plain_floor(&plain->real, plain->market, 0);

    if (size > bar && plain->market->machines[0].speed > 0)
        return chosen == 0;
    return is_greedy_from(plain, 1, size, chosen);
}

/* How far above rho M the value would be, as a share of M, if the job went to this machine. */
static double margin(const struct plain *plain, double size, uint32_t advised, uint32_t rank)
{
    const struct market *const market = plain->market;
    const double value =
        plain_value(&plain->real, market) + gain_on(&plain->real, market, rank, size);
    const double measure = plain_value(&plain->either, market) +
                           (rank == advised ? 0 : gain_on(&plain->either, market, rank, size));
    return ratio_of(value, measure) - plain->tuning->guarantee / plain->tuning->alpha;
}

static bool is_guarded(struct plain *plain, double size, uint32_t chosen)
{
    const uint32_t advised = scan_slots(plain, size);
    const bool gains = gain_on(&plain->real, plain->market, advised, size) > 0;
    const bool greedy = is_greedy(plain, size, chosen);

    if (isnan(plain->tuning->guarantee))
        return gains ? chosen == advised : greedy;
    if (advised != NO_MACHINE)
        plain_give(&plain->either, plain->market, advised, size);
    CHECK(margin(plain, size, advised, chosen) > -1e-12, "the value fell below rho M");

    /* Declining is right if any of the choices that rounding leaves to greedy falls short. */
    bool may_decline = false;
    for (uint32_t rank = 0; rank < plain->market->count; rank++)
        may_decline |= is_greedy(plain, size, rank) && margin(plain, size, advised, rank) < 1e-12;
    if (chosen != advised && chosen != NO_MACHINE)
        plain_give(&plain->either, plain->market, chosen, size);
    return greedy || (gains && chosen == advised && may_decline && plain->tuning->guarantee > 0);
}

static double price_of(const struct plain *plain, uint32_t rank)
{
    const uint32_t k = plain->market->machines[rank].capacity;
    double sum = 0;

    for (uint32_t j = 0; j < k; j++)
        sum += plain->real.sizes[rank][j] * pow(1 + 1.0 / k, j);
    return sum / (k * (pow(1 + 1.0 / k, k) - 1));
}

/* A price is a rounded sum, so each gain is only known to lie in a range. */
static bool is_exponential(struct plain *plain, double size, uint32_t chosen)
{
    const struct market *const market = plain->market;
    double at_most = 0;

    if (market->working == market->working_slots)
        return is_greedy(plain, size, chosen);
    if (chosen != NO_MACHINE) {
        CHECK(gain_on(&plain->real, market, chosen, size) > 0,
              "a job that gains nothing is placed");
        at_most = market->machines[chosen].speed * (size - price_of(plain, chosen) * (1 - 1e-13));
    }
    for (uint32_t rank = 0; rank < market->count; rank++)
        if (market->machines[rank].speed * (size - price_of(plain, rank) * (1 + 1e-13)) >
            at_most * (1 + 1e-13))
            return false;
    return at_most >= 0;
}

typedef bool rule(struct plain *plain, double size, uint32_t chosen);

static rule *rule_for(const struct algorithm *algorithm)
{
    static const struct {
        const char *name;
        rule *allows;
    } rules[] = {{"doubling", is_doubling},
                 {"greedy", is_greedy},
                 {"guarded", is_guarded},
                 {"threshold", is_threshold},
                 {"exponential", is_exponential}};
    size_t i = 0;

    while (i < COUNT(rules) && strcmp(rules[i].name, algorithm->name) != 0)
        i++;
    CHECK(i < COUNT(rules), "%s needs a plain rule here", algorithm->name);
    return rules[i].allows;
}

static struct tuning random_tuning(void)
{
    static const double bases[] = {DEFAULT_C, DEFAULT_C, 1.01, 2, 3, 100};
    struct tuning tuning = tuning_for(bases[random_below(COUNT(bases))]);

    tuning.seed = random_bits();
    tuning.gamma = random_below(2) ? DEFAULT_GAMMA : random_below(3);
    if (random_below(2))
        tuning.guarantee = tuning.alpha * fmax(random_between(-0.2, 1), 0);
    return tuning;
}

/* Now and then, moves a size onto the end of some slot's interval, or just past it. */
static double perhaps_on_an_end(const struct plain *plain, double size)
{
    const uint32_t rank = random_below(plain->market->count);

    if (plain->exact || size == 0 || random_below(8) > 0)
        return size;
    const double end =
        end_of_interval(plain, rank, random_below(plain->market->machines[rank].capacity), size);
    return fmin(random_below(2) ? end : next_up(end), 1e150);
}

static void check_outcome(const struct plain *plain, struct run *run, struct optimum *optimum)
{
    const struct market *const market = plain->market;
    const double value = sum_total(run->ledger.value);
    uint32_t least = UINT32_MAX;

    CHECK(nearly_equal(value, plain_value(&plain->real, market)), "value %g", value);
    for (uint32_t rank = 0; rank < market->count; rank++) {
        const uint32_t capacity = market->machines[rank].capacity;
        least = capacity < least ? capacity : least;
        for (uint32_t slot = 0; slot < capacity && isnan(plain->tuning->guarantee); slot++)
            CHECK(plain->real.sizes[rank][slot] >= plain->background.sizes[rank][slot],
                  "%s holds less than doubling", run->algorithm->name);
    }
    /* Without chance, a guarantee holds on every input. */
    if (!(run->algorithm->takes & TAKES_SEED))
        CHECK(!(ratio_of(value, optimum_value(optimum)) <
                run->algorithm->guarantee(plain->tuning, least) - 1e-12),
              "%s misses its guarantee", run->algorithm->name);
}

static void check_market(struct instance *instance, uint32_t number,
                         const struct algorithm *algorithm, const struct tuning *tuning)
{
    const struct market *const market = &instance->fleet.markets[number];
    struct plain plain = {.market = market, .tuning = tuning, .exact = instance->whole};
    struct optimum optimum;
    struct run run;

    run_start(&run, &instance->arena, market, algorithm, tuning);
    optimum_start(&optimum, &instance->arena, market);
    for (size_t i = 0; i < instance->count; i++) {
        if (instance->markets[i] != number)
            continue;
        const double size = perhaps_on_an_end(&plain, instance->sizes[i]), bar = run.bar;
        const struct decision decision = run_offer(&run, size);

        CHECK(rule_for(algorithm)(&plain, size, decision.machine),
              "%s gives job %zu of size %a to %d", algorithm->name, i, size, (int)decision.machine);
        CHECK(decision.gain == gain_on(&plain.real, market, decision.machine, size), "job %zu", i);
        CHECK(run.bar >= bar, "the bar fell at job %zu", i);
        if (decision.machine != NO_MACHINE)
            plain_give(&plain.real, market, decision.machine, size);
        if (size > optimum.bar)
            optimum_add(&optimum, size, NULL);
    }
    check_outcome(&plain, &run, &optimum);
}

int main(void)
{
    CHECK(slot_offset(text_of("m1"), 0, 1) == 0.8303119734494414, "m1");
    CHECK(slot_offset(text_of("m2"), 0, 1) == 0.15843965135115234, "m2");
    CHECK(slot_offset(text_of("m1"), 1, 1) == 0.09673985055164558, "slot 1 of m1");

    for (size_t i = 0; i < cases(1500); i++) {
        struct instance instance;
        const struct tuning tuning = random_tuning();

        random_instance(&instance, MOST_MACHINES, i % 2 ? 1 : MOST_CAPACITY / (1 + i % 3),
                        MOST_JOBS);
        for (size_t a = 0; algorithms[a]; a++)
            for (uint32_t market = 0; market < instance.fleet.market_count; market++)
                check_market(&instance, market, algorithms[a], &tuning);
        free_instance(&instance);
    }
    return 0;
}
