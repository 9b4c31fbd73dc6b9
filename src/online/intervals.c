#include "online/intervals.h"

#include "base/hash.h"
#include "number/format.h"
#include "number/real.h"

#include <math.h>

double slot_offset(struct text machine, uint32_t slot, uint64_t seed)
{
    const uint64_t key = hash_key("om-assign", seed);
    char suffix[1 + FORMAT_ROOM] = "\t";
    uint64_t hash;

    if (slot == 0)
        hash = hash_text(machine, key);
    else
        hash = hash_joined(machine, text_between(suffix, format_count(suffix + 1, slot)), key);
    return (double)((hash >> 11) + 1) * 0x1p-53;
}

void intervals_start(struct intervals *intervals, struct arena *arena, const struct market *market,
                     const struct tuning *tuning)
{
    intervals->market = market;
    intervals->tuning = tuning;
    intervals->offsets = arena_take(arena, market->working_slots, sizeof(double));
    mintree_start(&intervals->ends, arena, market->working_slots);
}

/* The least c^(k + offset) that is not below the size. */
static double upper_end(struct sum log_c, double offset, double size, double power)
{
    /* The size is c^power, but for rounding. So this only says where to start: there, or below. */
    const double doubt = lesser((fabs(power) + 1 + 1 / log_c.high) * 0x1p-48, 1);
    const double k = ceil(power - offset - doubt);

    for (int step = 0; step < 4; step++) {
        const double end = real_power(log_c, k + step + offset);
        if (end >= size)
            return end;
    }
    return size; /* c is so near 1 that the intervals are narrower than doubles can tell */
}

uint32_t intervals_place(struct intervals *intervals, double size)
{
    if (size <= intervals_bar(intervals))
        return NO_MACHINE;

    const struct sum log_c = intervals->tuning->log_c;
    const double power = real_log(size) / log_c.high; /* early, to overlap with the search */
    const uint32_t slot = mintree_first_below(&intervals->ends, size, intervals->offsets);
    const uint32_t rank = market_owner(intervals->market, slot);
    const struct machine *const machine = &intervals->market->machines[rank];
    double *const offset = &intervals->offsets[slot];
    if (*offset == 0)
        *offset = slot_offset(machine->name, slot - machine->first_slot, intervals->tuning->seed);

    mintree_raise(&intervals->ends, slot, upper_end(log_c, *offset, size, power));
    return rank;
}
