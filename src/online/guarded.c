/*
 * Runs doubling in the background, follows its choice wherever that gains anything, and is greedy
 * elsewhere. Each machine then holds at least what it would under doubling, so Theorem 2 applies.
 *
 * If the user asks for only a share rho of that guarantee, a second ledger, `either`, gets each job
 * on both doubling's machine and the real one. The choice is greedy whenever the value then stays
 * at rho times that ledger's. Following doubling always keeps this, as it gains at least as much.
 */
#include "base/bits.h"
#include "online/index/envelope.h"
#include "online/intervals.h"

#include <math.h>

struct guard {
    struct intervals background;
    struct envelope floors;
    double rho;
    struct ledger *either; /* NULL unless rho is below 1 */
};

static void *start(struct arena *arena, const struct market *market, const struct tuning *tuning)
{
    struct guard *const guard = arena_take(arena, 1, sizeof *guard);

    intervals_start(&guard->background, arena, market, tuning);
    envelope_start(&guard->floors, arena, market->machines, market->working);
    guard->rho = tuning->guarantee / tuning->alpha;
    if (guard->rho < 1) {
        guard->either = arena_take(arena, 1, sizeof *guard->either);
        ledger_start(guard->either, arena, market);
    }
    return guard;
}

/* Whether the value stays at rho times that of `either`, which already has doubling's choice. */
static bool affords(const struct guard *guard, const struct ledger *real, uint32_t rank,
                    double size)
{
    const double value = sum_total(real->value) + ledger_gain(real, rank, size);
    const double measure = sum_total(guard->either->value) + ledger_gain(guard->either, rank, size);
    return value >= guard->rho * measure;
}

static uint32_t choose(struct guard *guard, const struct ledger *real, double size)
{
    const uint32_t advised = intervals_place(&guard->background, size);
    const bool gains = advised != NO_MACHINE && size > ledger_floor(real, advised);

    if (!guard->either)
        return gains ? advised : envelope_best(&guard->floors, size);

    uint32_t rank = envelope_best(&guard->floors, size);
    if (advised != NO_MACHINE)
        ledger_give(guard->either, advised, size);
    if (gains && !affords(guard, real, rank, size))
        rank = advised;
    if (rank != advised && rank != NO_MACHINE)
        ledger_give(guard->either, rank, size);
    return rank;
}

static struct decision place(struct run *run, struct offer job)
{
    struct guard *const guard = run->state;
    const uint32_t rank = choose(guard, &run->ledger, job.size);
    struct decision decision = DISCARD;

    if (rank != NO_MACHINE) {
        decision = ledger_give(&run->ledger, rank, job.size);
        envelope_raise(&guard->floors, rank, ledger_floor(&run->ledger, rank));
    }
    run->threshold =
        lesser(intervals_threshold(&guard->background), envelope_threshold(&guard->floors));
    return decision;
}

static double guarantee(const struct tuning *tuning, uint32_t least_capacity)
{
    (void)least_capacity;
    return isnan(tuning->guarantee) ? tuning->alpha : lesser(tuning->guarantee, tuning->alpha);
}

const struct algorithm guarded = {
    .name = "guarded",
    .summary = "doubling where its choice gains, greedy elsewhere",
    .takes = TAKES_SEED | TAKES_C | TAKES_GUARANTEE,
    .scope = FOR_COMPLETE_GRAPH,
    .start = start,
    .place = place,
    .guarantee = guarantee,
};
