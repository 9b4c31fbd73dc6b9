/* Holds the fast structures against plain scans, at sizes where depth matters. */
#include "instance.h"
#include "number/sort.h"
#include "online/index/envelope.h"
#include "online/index/holdings.h"
#include "online/index/price.h"
#include "online/plan/sample.h"

enum { LINES = 300 };

static void check_best(const struct envelope *envelope, const struct machine *machines,
                       const double *prices, uint32_t count, double size, bool exact)
{
    const uint32_t chosen = envelope_best(envelope, size);
    uint32_t best = NO_MACHINE;
    double most = 0;

    for (uint32_t i = 0; i < count; i++) {
        const double gain = machines[i].speed * (size - prices[i]);
        if (size > prices[i] && (best == NO_MACHINE || gain > most)) {
            best = i;
            most = gain;
        }
    }
    CHECK(chosen == best || (!exact && chosen != NO_MACHINE && size > prices[chosen] &&
                             nearly_equal(machines[chosen].speed * (size - prices[chosen]), most)),
          "size %a goes to %d, not %d", size, (int)chosen, (int)best);
}

static void check_envelope(enum kind speed_kind, enum kind price_kind)
{
    const uint32_t count = 1 + random_below(LINES);
    const bool exact = speed_kind == WHOLE && price_kind == WHOLE;
    static struct machine machines[LINES];
    double speeds[LINES], prices[LINES] = {0};
    struct arena arena = {0};
    struct envelope envelope;

    for (uint32_t i = 0; i < count; i++)
        speeds[i] = random_value(speed_kind) + (speed_kind == WHOLE);
    qsort(speeds, count, sizeof *speeds, descending);
    for (uint32_t i = 0; i < count; i++)
        machines[i].speed = speeds[i];
    envelope_start(&envelope, &arena, machines, count);

    for (uint32_t step = 0; step < 3 * count; step++) {
        const double size = random_value(price_kind) * (exact ? 1 + random_below(9) : 1);
        uint32_t index = envelope_best(&envelope, size);

        check_best(&envelope, machines, prices, count, size, exact);
        if (index == NO_MACHINE || random_below(4) == 0)
            index = random_below(count);
        prices[index] = fmax(prices[index], size);
        envelope_raise(&envelope, index, size);
        check_best(&envelope, machines, prices, count, next_up(prices[random_below(count)]), false);
    }
    arena_free(&arena);
}

static struct fleet one_machine(uint32_t capacity, bool flat)
{
    struct fleet fleet = {0};

    fleet_add(&fleet,
              (struct machine_entry){text_of("m"), text_of(""), 1, capacity, {.flat = flat}});
    fleet_seal(&fleet, (struct rules){.orders = flat});
    return fleet;
}

/* After many times the capacity in jobs, both prices are as good as one summed from scratch. */
static void check_price(uint32_t capacity, size_t jobs, enum kind kind, bool rising)
{
    struct arena arena = {0};
    double *const sizes = arena_take(&arena, capacity, sizeof *sizes); /* ascending */
    struct price price;

    struct fleet fleet = one_machine(capacity, random_below(2));
    struct holdings holdings = *holdings_for(&arena, fleet.markets);
    const size_t equal =
        random_below(2) ? capacity : random_below(capacity); /* of the first jobs */
    struct ledger ledger;

    price_start(&price, &arena, capacity);
    ledger_start(&ledger, &arena, fleet.markets);
    for (size_t job = 0; job < jobs; job++) {
        const double size = job < equal ? 1
                            : rising    ? (double)job + 1
                                        : sizes[0] + random_value(kind);
        const double fast = price_add(&price, size);
        const double foreseen = holdings_price_with(&holdings, size);
        uint32_t at = 0;

        holdings_add(&holdings, size);
        ledger_give(&ledger, 0, size);

        for (; at + 1 < capacity && sizes[at + 1] < size; at++)
            sizes[at] = sizes[at + 1];
        sizes[at] = size;

        long double sum = 0, total = 0;
        for (uint32_t i = 0; i < capacity; i++) {
            sum = sum * (1 + 1.0 / capacity) + sizes[i];
            total = total * (1 + 1.0 / capacity) + 1;
        }
        CHECK(nearly_equal(fast, (double)(sum / total)), "job %zu at capacity %u", job, capacity);
        CHECK(fabs(holdings_price(&holdings) - fast) + fabs(foreseen - fast) <= 1e-12 * fast,
              "job %zu at capacity %u", job, capacity);
        CHECK(ledger_floor(&ledger, 0) == sizes[0], "the floor after job %zu", job);
    }
    arena_free(&arena);
    fleet_free(&fleet);
}

static void check_sort(size_t count, enum kind kind)
{
    double *const values = allocate(3 * count, sizeof *values), *const expected = values + count;

    for (size_t i = 0; i < count; i++)
        expected[i] = values[i] = random_value(random_below(50) ? kind : WIDE);
    qsort(expected, count, sizeof *values, descending);
    sort_falling(values, count, expected + count);
    for (size_t i = 0; i < count; i++)
        CHECK(values[i] == expected[i], "place %zu of %zu", i, count);
    free(values);
}

/* The weights must count the jobs above any size: the largest exactly, and the rest closely. */
static void check_sample(enum kind kind)
{
    enum { JOBS = 100000 };
    static double sizes[JOBS];
    struct fleet fleet = one_machine(200, false);
    struct arena arena = {0};
    struct sample sample;
    double weight = 0;
    size_t above = 0;

    sample_start(&sample, &arena, fleet.markets);
    for (size_t i = 0; i < JOBS; i++) {
        sizes[i] = random_value(kind) + (kind == WHOLE);
        sample_add(&sample, (struct offer){sizes[i], .number = i + 1});
    }
    sample_prune(&sample);
    qsort(sizes, JOBS, sizeof *sizes, descending);
    CHECK(sample.count < 6 * sample.per_level, "%zu jobs are kept", sample.count);
    for (size_t i = 0; i < sample.count; i++) {
        weight += sample.list[i].weight;
        if (i + 1 < sample.count && sample.list[i + 1].job.size == sample.list[i].job.size)
            continue;
        while (above < JOBS && sizes[above] >= sample.list[i].job.size)
            above++;
        CHECK(fabs(weight - (double)above) <= (above < sample.per_level ? 0 : 0.1 * weight),
              "%g stand for %zu", weight, above);
    }
    arena_free(&arena);
    fleet_free(&fleet);
}

int main(void)
{
    for (size_t i = 0; i < cases(500); i++)
        check_envelope((enum kind)(i % KINDS), (enum kind)(i / KINDS % KINDS));
    for (size_t i = 0; i < cases(20); i++)
        check_price(2 + random_below(300), 2000, (enum kind)(i % KINDS), i % 7 == 0);
    check_price(1, 100, SMOOTH, false);
    check_price(7, 200000, SMOOTH, false);
    for (size_t i = 0; i < cases(KINDS); i++) {
        check_price(600 + random_below(2000), 8000, (enum kind)(i % KINDS), i == WIDE_TIED);
        check_sample((enum kind)(i % KINDS));
    }
    for (size_t i = 0; i < cases(200); i++) {
        check_sort(random_below(i % 20 ? 300 : 100000), (enum kind)(i / 20 % KINDS));
    }
    return 0;
}
