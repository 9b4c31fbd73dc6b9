#include "offline/why.h"

#include "billing/shares.h"

#include <math.h>

static void count_label(void *owner, const struct market *market, const struct label *label)
{
    const struct why *const why = owner;

    if (label->rank != NO_MACHINE)
        why->reasons[fleet_first_of(why->fleet, market) + label->rank].hindsight++;
}

void why_start(struct why *why, struct arena *arena, const struct fleet *fleet)
{
    *why = (struct why){
        fleet, arena, fleet->rules.window > 0 ? NULL : optima_start(arena, fleet, count_label, why),
        arena_take(arena, fleet->count, sizeof *why->reasons),
        .jobs = arena_take(arena, fleet->market_count, sizeof *why->jobs)};
    for (size_t i = 0; i < fleet->count; i++)
        why->reasons[i].rival = NO_MACHINE;
    for (uint32_t i = 0; why->optima && i < fleet->market_count; i++)
        if (why->optima[i].hindsight)
            hindsight_follow(why->optima[i].hindsight, NULL);
}

/* Among equal rivals the faster counts, so that the order of the jobs changes nothing. */
static void challenge(struct why *why, uint32_t machine, uint32_t taker, uint64_t taken)
{
    struct reason *const reason = &why->reasons[machine];

    if (taker != machine &&
        (taken > reason->taken || (taken == reason->taken && taken > 0 && taker < reason->rival))) {
        reason->rival = taker;
        reason->taken = taken;
    }
}

/* Adds to the count of the machine's eligible jobs that the taker got, and returns that count. */
static uint64_t taken_from(struct why *why, uint32_t machine, uint32_t taker, uint64_t more)
{
    const uint32_t both[] = {machine, taker};
    const struct text key = {(const char *)both, sizeof both};
    uint32_t pair = names_find(&why->pairs, key);

    if (pair == NO_NAME) {
        pair = names_add(&why->pairs, arena_copy(why->arena, key));
        why->taken = grow(why->taken, &why->room, why->pairs.count, sizeof *why->taken);
        why->taken[pair] = 0;
    }
    return why->taken[pair] += more;
}

void why_add(struct why *why, uint32_t market, uint32_t machine, struct offer job)
{
    const uint32_t leader = fleet_first_of(why->fleet, &why->fleet->markets[market]);
    const uint32_t rank = fleet_rank(why->fleet, machine);

    if (why->optima && is_sponsored(&why->fleet->markets[market], job, rank))
        hindsight_give(why->optima[market].hindsight, job, (struct decision){rank, 0});
    else if (why->optima)
        optimum_add(&why->optima[market], job, allocate(1, sizeof(struct label)));
    why->jobs[market] += !job.audience;
    if (!job.audience && machine != NO_MACHINE)
        taken_from(why, NO_MACHINE, machine, 1);
    for (uint32_t i = 0; job.audience && i < job.audience->count; i++) {
        const uint32_t other = leader + job.audience->ranks[i];
        if (terms_idle(why->fleet->machines[other].terms))
            continue;
        why->reasons[other].eligible++;
        if (machine != NO_MACHINE)
            challenge(why, other, machine, taken_from(why, other, machine, 1));
    }
}

/* Without targeting, the machine with most jobs is the rival of all the others. */
static void find_rivals(struct why *why, uint32_t first, uint32_t end)
{
    uint32_t top = first;

    for (uint32_t taker = first; taker < end; taker++)
        if (taken_from(why, NO_MACHINE, taker, 0) > taken_from(why, NO_MACHINE, top, 0))
            top = taker;
    for (uint32_t other = first; other < end; other++) {
        challenge(why, other, top, taken_from(why, NO_MACHINE, top, 0));
        challenge(why, top, other, taken_from(why, NO_MACHINE, other, 0));
    }
}

/* A bound may split jobs between machines, so their numbers are rounded. */
static void take_hindsight(struct hindsight *hindsight, struct reason *reasons, double *prices)
{
    hindsight_bound(hindsight, IN_DETAIL);
    for (uint32_t rank = 0; rank < hindsight->market->working; rank++) {
        reasons[rank].hindsight = (uint64_t)round(hindsight->machines[rank].jobs);
        prices[rank] = hindsight->machines[rank].price;
    }
}

void why_finish(struct why *why)
{
    double *const prices = arena_take(why->arena, why->fleet->count, sizeof *prices);

    for (uint32_t i = 0; i < why->fleet->market_count; i++) {
        const struct market *const market = &why->fleet->markets[i];
        const uint32_t first = fleet_first_of(why->fleet, market), end = first + market->count;

        if (why->optima && why->optima[i].hindsight) {
            take_hindsight(why->optima[i].hindsight, why->reasons + first, prices + first);
        } else if (why->optima) {
            optimum_prices(&why->optima[i], prices + first);
            optimum_hand_over(&why->optima[i]);
        }
        if (!market->rules.targeted)
            find_rivals(why, first, end);
        for (uint32_t machine = first; machine < end; machine++) {
            why->reasons[machine].eligible += why->jobs[i];
            why->reasons[machine].price = prices[machine];
        }
    }
}
