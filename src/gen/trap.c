#include "gen/trap.h"

#include "base/hash.h"
#include "number/real.h"

#include <math.h>

static void add_size(struct trap *trap, double size)
{
    trap->sizes = grow(trap->sizes, &trap->room, trap->count + 1, sizeof *trap->sizes);
    trap->sizes[trap->count++] = size;
}

const char *greedy_trap(struct trap *trap, double epsilon)
{
    if (epsilon < 0.00145 || epsilon > 0.3)
        return "from 0.00145 to 0.3; a smaller one soon needs sizes above the limit of 1e150";
    /* In the paper every job is a tie. A slightly lower speed makes greedy break it badly. */
    trap->fast = 1;
    trap->slow = epsilon / 2 * (1 - 1e-9);
    trap->slow_count = (size_t)round(1 / (epsilon * epsilon));

    const struct sum log_base = real_long_log(1 - epsilon / 2);
    for (size_t i = 1; i <= trap->slow_count + 1; i++)
        add_size(trap, real_power(log_base, -(double)i));
    return NULL;
}

/*
 * Each size is set so that an algorithm which first keeps it off the fast machine has ratio a.
 * As a^2 + a > 1 the recurrence has complex roots, so the rise ends; the last size then comes
 * again, and an algorithm that never left the fast machine is down to a as well.
 */
const char *deterministic_trap(struct trap *trap, double epsilon)
{
    const double a = (sqrt(5) - 1) / 2 + epsilon;
    const double r = ((a + 1) * (a + 1) - 2) / ((1 - a) * (1 - a));
    struct sum total = {0};
    double last = 0, size = 1;

    if (epsilon < 0.00002 || epsilon > 0.38)
        return "from 0.00002 to 0.38; a smaller one soon needs sizes above the limit of 1e150";
    while (size > last) {
        add_size(trap, size);
        sum_add(&total, size);
        last = size;
        size = (r * last - a * sum_total(total)) / (a * r - 1);
    }
    add_size(trap, last);
    trap->fast = r;
    trap->slow = 1;
    trap->slow_count = trap->count;
    return NULL;
}

void randomized_trap(struct trap *trap, int levels)
{
    trap->fast = 1;
    trap->slow = 0.25;
    trap->slow_count = (size_t)levels;
    for (int i = 1; i <= levels; i++)
        add_size(trap, ldexp(1, i));
}

/* Tosses a coin for each job, and starts over when none of them stops. */
void trap_draw_stop(struct trap *trap, uint64_t seed)
{
    const uint64_t key = hash_key("om-gen stop", seed);
    uint64_t toss = 0;

    while (hash_index(toss, key) >> 63)
        toss++;
    trap->count = (size_t)(toss % trap->count) + 1;
}
