#include "offline/matching.h"

#include "base/bits.h"

#include <math.h>
#include <stdlib.h>

static void release(void *transport)
{
    transport_free(transport);
}

/* Each solution has as many new jobs to pay for it as there are old ones. */
static void schedule(struct matching *matching)
{
    const uint32_t lots = matching->transport.lots;
    matching->solve_at = lots + (lots > matching->slots ? lots : matching->slots) + 64;
}

void matching_start(struct matching *matching, struct arena *arena, const struct market *market)
{
    transport_start(&matching->transport, market, 1);
    arena_adopt(arena, release, &matching->transport);
    matching->slots = market->working_slots;
    schedule(matching);
}

/* The prices are those of the last solution. */
static double threshold_for(const struct transport *transport, const struct audience *audience)
{
    double threshold = HUGE_VAL;

    for (uint32_t i = 0; i < audience->working; i++) {
        const uint32_t rank = audience->ranks[i];
        const double price = greater(transport->prices[rank], 0);
        threshold =
            lesser(threshold, audience_threshold(audience, i, price / transport->speeds[rank]));
    }
    return threshold;
}

double matching_add(struct matching *matching, struct offer job, void *label)
{
    const double threshold = threshold_for(&matching->transport, job.audience);

    if (job.size <= threshold) {
        free(label);
        return threshold;
    }
    transport_add(&matching->transport, job.size, job.audience, 1, label);
    if (matching->transport.lots >= matching->solve_at)
        matching_solve(matching);
    return threshold;
}

void matching_solve(struct matching *matching)
{
    if (matching->transport.fresh == 0)
        return;
    transport_solve(&matching->transport);
    transport_drop_unused(&matching->transport);
    schedule(matching);
}
