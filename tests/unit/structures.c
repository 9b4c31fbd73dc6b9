/* Holds the envelope and the exponential price against plain scans, at sizes where depth matters.
 */
#include "instance.h"
#include "online/envelope.h"
#include "online/price.h"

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

/* After many times the capacity in jobs, the price is as good as one summed from scratch. */
static void check_price(uint32_t capacity, size_t jobs, enum kind kind, bool rising)
{
    struct arena arena = {0};
    double *const sizes = arena_take(&arena, capacity, sizeof *sizes); /* ascending */
    struct price price;

    price_start(&price, &arena, capacity);
    for (size_t job = 0; job < jobs; job++) {
        const double size = rising ? (double)job + 1 : sizes[0] + random_value(kind);
        const double fast = price_add(&price, size);
        uint32_t at = 0;

        for (; at + 1 < capacity && sizes[at + 1] < size; at++)
            sizes[at] = sizes[at + 1];
        sizes[at] = size;

        long double sum = 0, total = 0;
        for (uint32_t i = 0; i < capacity; i++) {
            sum = sum * (1 + 1.0 / capacity) + sizes[i];
            total = total * (1 + 1.0 / capacity) + 1;
        }
        CHECK(nearly_equal(fast, (double)(sum / total)), "job %zu at capacity %u", job, capacity);
    }
    arena_free(&arena);
}

int main(void)
{
    for (size_t i = 0; i < cases(500); i++)
        check_envelope((enum kind)(i % KINDS), (enum kind)(i / KINDS % KINDS));
    for (size_t i = 0; i < cases(20); i++)
        check_price(2 + random_below(300), 2000, (enum kind)(i % KINDS), i % 7 == 0);
    check_price(7, 200000, SMOOTH, false);
    return 0;
}
