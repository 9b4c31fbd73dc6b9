/* Random problems of every awkward kind, and a ledger too plain to be wrong. */
#ifndef OM_TESTS_INSTANCE_H
#define OM_TESTS_INSTANCE_H

#include "check.h"
#include "model/ledger.h"

#include <math.h>

enum { MOST_MACHINES = 40, MOST_CAPACITY = 12, MOST_JOBS = 300, MOST_MARKETS = 3 };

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
    double sizes[MOST_JOBS];
    uint32_t markets[MOST_JOBS];
    size_t count;
    bool whole; /* every gain is exact, so ties must go by rank */
};

static inline void random_instance(struct instance *instance, size_t machines, size_t capacity,
                                   size_t jobs)
{
    const enum kind speeds = (enum kind)random_below(KINDS), sizes = (enum kind)random_below(KINDS);
    const uint32_t markets = 1 + random_below(MOST_MARKETS), order = random_below(3);
    const size_t count = 1 + random_below(machines);

    *instance = (struct instance){.count = random_below(jobs + 1)};
    instance->whole = speeds == WHOLE && sizes == WHOLE;
    for (size_t i = 0; i < count; i++) {
        char name[32], market[] = {(char)('a' + random_below(markets)), '\0'};
        snprintf(name, sizeof name, "m%zu", count - i);
        struct machine_entry entry = {text_of(name), text_of(market), random_value(speeds), 1};
        entry.capacity += random_below(capacity);
        CHECK(!fleet_add(&instance->fleet, entry), "%s", name);
    }
    fleet_seal(&instance->fleet);
    for (size_t i = 0; i < instance->count; i++) {
        instance->sizes[i] = random_value(sizes);
        instance->markets[i] = random_below(instance->fleet.market_count);
    }
    if (order > 0)
        qsort(instance->sizes, instance->count, sizeof(double),
              order == 1 ? ascending : descending);
}

static inline void free_instance(struct instance *instance)
{
    fleet_free(&instance->fleet);
    arena_free(&instance->arena);
}

/* By rank, each machine's credited sizes from the largest down, padded with 0. Starts zeroed. */
struct holdings {
    double sizes[MOST_MACHINES][MOST_CAPACITY + 1];
};

static inline double plain_floor(const struct holdings *held, const struct market *market,
                                 size_t rank)
{
    return held->sizes[rank][market->machines[rank].capacity - 1];
}

static inline void plain_give(struct holdings *held, const struct market *market, size_t rank,
                              double size)
{
    const uint32_t capacity = market->machines[rank].capacity;
    held->sizes[rank][capacity] = size;
    qsort(held->sizes[rank], capacity + 1, sizeof size, descending);
}

static inline double plain_value(const struct holdings *held, const struct market *market)
{
    double value = 0;
    for (size_t rank = 0; rank < market->count; rank++)
        for (size_t slot = 0; slot < market->machines[rank].capacity; slot++)
            value += market->machines[rank].speed * held->sizes[rank][slot];
    return value;
}

static inline bool nearly_equal(double a, double b)
{
    return fabs(a - b) <= 1e-13 * fmax(a, b) + 1e-320;
}

#endif
