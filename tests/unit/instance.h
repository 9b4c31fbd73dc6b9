/* Random problems of every awkward kind, and a ledger too plain to be wrong. */
#ifndef OM_TESTS_INSTANCE_H
#define OM_TESTS_INSTANCE_H

#include "billing/ledger.h"
#include "check.h"
#include "model/audience.h"

#include <math.h>

enum { MOST_MACHINES = 40, MOST_CAPACITY = 12, MOST_JOBS = 300, MOST_MARKETS = 3 };

/* Each has all of the one before. */
enum setting { COMPLETE, TARGETED, ORDERED };

enum kind { SMOOTH, WHOLE, WIDE, WIDE_TIED, CLOSE, KINDS };

static inline double random_value(enum kind kind)
{
    switch (kind) {
    case WHOLE: /* many exact ties, and zeros */
        return random_below(9);
    case WIDE:
        return fmin(pow(10, random_between(-150, 150)), 1e150);
    case WIDE_TIED:
        return (1 + random_below(4)) * ldexp(1, 160 * (int)random_below(7) - 480);
    case CLOSE: /* a few units in the last place apart */
        return 1 + random_below(40) * 0x1p-52;
    default:
        return exp(random_between(-3, 3));
    }
}

static inline int ascending(const void *left, const void *right)
{
    const double a = *(const double *)left, b = *(const double *)right;
    return (a > b) - (a < b);
}

static inline int descending(const void *left, const void *right)
{
    return ascending(right, left);
}

struct instance {
    struct fleet fleet;
    struct arena arena;
    double sizes[MOST_JOBS], reserves[MOST_JOBS];
    uint32_t markets[MOST_JOBS];
    struct audience *audiences[MOST_JOBS]; /* NULL without targeting */
    size_t count;
    bool whole; /* every gain is exact, so ties must go by rank */
};

/* Now and then it is empty. */
static inline struct audience *random_audience(const struct market *market, double reach,
                                               bool factors, bool whole)
{
    struct edge *const edges = allocate(market->count, sizeof *edges);
    size_t count = 0;

    for (uint32_t rank = 0; rank < market->count; rank++)
        if (random_between(0, 1) < reach)
            edges[count++] =
                (struct edge){rank, !factors ? 1
                                    : whole  ? random_below(4)
                                             : random_between(0, 1) * random_below(3) / 2};
    struct audience *const audience = audience_new(market, edges, count);
    free(edges);
    return audience;
}

/* Jobs share a few audiences, or each has its own. */
static inline void random_targeting(struct instance *instance)
{
    const double reach = random_between(0.05, 1.1);
    const bool factors = random_below(2);
    const size_t distinct = random_below(2) ? 4 : MOST_JOBS;

    for (size_t i = 0; i < instance->count; i++) {
        const size_t model = i < distinct ? i : random_below(distinct);
        instance->markets[i] = instance->markets[model];
        instance->audiences[i] =
            model < i ? audience_hold(instance->audiences[model])
                      : random_audience(&instance->fleet.markets[instance->markets[i]], reach,
                                        factors, instance->whole);
    }
}

static inline struct offer job_of(const struct instance *instance, size_t i)
{
    return (struct offer){instance->sizes[i], instance->audiences[i], i + 1,
                          .reserve = instance->reserves[i]};
}

/* What the job counts as on the machine, or -1 if it may not go there. */
static inline double plain_size(struct offer job, uint32_t rank)
{
    for (uint32_t i = 0; job.audience && i < job.audience->count; i++) {
        const double factor = job.audience->factors ? job.audience->factors[i] : 1;
        if (job.audience->ranks[i] == rank)
            return factor < 0 ? -factor : job.size * factor;
    }
    return job.audience ? -1 : job.size;
}

static inline double plain_speed(const struct market *market, size_t rank)
{
    return market->machines[rank].terms->paused ? 0 : market->machines[rank].speed;
}

/* A flat machine's speed is made to compete. */
static inline void random_terms(struct machine_entry *entry)
{
    entry->terms = (struct terms){.flat = random_below(3) == 0, .paused = random_below(12) == 0};
    entry->speed = fmin(entry->speed * (entry->terms.flat ? 1000 : 1), 1e150);
    if (random_below(8) == 0)
        entry->capacity = UNLIMITED;
}

static inline void random_instance(struct instance *instance, size_t machines, size_t capacity,
                                   size_t jobs, enum setting setting)
{
    const enum kind speeds = (enum kind)random_below(KINDS), sizes = (enum kind)random_below(KINDS);
    const uint32_t markets = 1 + random_below(MOST_MARKETS), order = random_below(3);
    const size_t count = 1 + random_below(machines);

    *instance = (struct instance){.count = random_below(jobs + 1)};
    instance->whole = speeds == WHOLE && sizes == WHOLE && setting < ORDERED;
    for (size_t i = 0; i < count; i++) {
        char name[32], market[] = {(char)('a' + random_below(markets)), '\0'};
        snprintf(name, sizeof name, "m%zu", count - i);
        struct machine_entry entry = {text_of(name), text_of(market), random_value(speeds),
                                      .capacity = 1 + random_below(capacity)};
        if (setting == ORDERED)
            random_terms(&entry);
        CHECK(!fleet_add(&instance->fleet, entry), "%s", name);
    }
    fleet_seal(&instance->fleet, (struct rules){setting >= TARGETED, .orders = setting == ORDERED});
    for (size_t i = 0; i < instance->count; i++) {
        instance->sizes[i] = random_value(sizes);
        if (setting == ORDERED && random_below(2))
            instance->reserves[i] = fmin(random_value(speeds) * random_value(sizes) / 2, 1e150);
        instance->markets[i] = random_below(instance->fleet.market_count);
    }
    if (order > 0)
        qsort(instance->sizes, instance->count, sizeof(double),
              order == 1 ? ascending : descending);
    if (setting >= TARGETED)
        random_targeting(instance);
}

static inline void free_instance(struct instance *instance)
{
    arena_free(&instance->arena);
    for (size_t i = 0; i < instance->count; i++)
        audience_release(instance->audiences[i]);
    fleet_free(&instance->fleet);
}

/* By rank, each machine's credited sizes from the largest down, padded with 0. Starts zeroed. */
struct credits {
    double sizes[MOST_MACHINES][MOST_CAPACITY + 1];
    double slotless; /* what reserves and unlimited machines have earned */
};

static inline size_t plain_slots(const struct market *market, size_t rank)
{
    return market->machines[rank].capacity == UNLIMITED ? 0
                                                        : (size_t)market->machines[rank].capacity;
}

static inline double plain_floor(const struct credits *held, const struct market *market,
                                 size_t rank)
{
    return plain_slots(market, rank) ? held->sizes[rank][plain_slots(market, rank) - 1] : 0;
}

static inline void plain_give(struct credits *held, const struct market *market, size_t rank,
                              double size)
{
    const size_t slots = plain_slots(market, rank);

    held->slotless += slots == 0 ? plain_speed(market, rank) * size : 0;
    held->sizes[rank][slots] = size;
    qsort(held->sizes[rank], slots + 1, sizeof size, descending);
}

static inline void plain_enter(struct credits *held, const struct market *market, uint32_t rank,
                               struct offer job)
{
    if (rank == NO_MACHINE)
        held->slotless += job.reserve;
    else
        plain_give(held, market, rank, plain_size(job, rank));
}

static inline double plain_value(const struct credits *held, const struct market *market)
{
    double value = held->slotless;
    for (size_t rank = 0; rank < market->count; rank++)
        for (size_t slot = 0; slot < plain_slots(market, rank); slot++)
            value += plain_speed(market, rank) * held->sizes[rank][slot];
    return value;
}

static inline double plain_price(const struct credits *held, const struct market *market,
                                 size_t rank)
{
    const size_t k = plain_slots(market, rank);
    double sum = 0, total = k == 0;

    for (size_t j = k; j-- > 0;) {
        sum = sum * (1 + 1 / (double)k) + held->sizes[rank][j];
        total = total * (1 + 1 / (double)k) + 1;
    }
    return sum / total;
}

static inline bool nearly_equal(double a, double b)
{
    return fabs(a - b) <= 1e-13 * fmax(a, b) + 1e-320;
}

#endif
