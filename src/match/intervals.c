#include "match/intervals.h"

#include "base/format.h"
#include "base/hash.h"
#include "base/real.h"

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
    const uint32_t slots = market->working_slots, width = power_of_two_above(slots);

    *intervals = (struct intervals){
        .market = market,
        .tuning = tuning,
        .ends = arena_take(arena, 2 * (size_t)width, sizeof(double)),
        .offsets = arena_take(arena, slots, sizeof(double)),
        .width = width,
    };
    /* Fence off the subtrees past the last slot, without touching their memory. */
    for (uint32_t at = width + slots - 1; at > 1; at /= 2)
        if (at % 2 == 0)
            intervals->ends[at + 1] = HUGE_VAL;
}

/* The least c^(k + offset) that is not below the size. */
static double upper_end(struct sum log_c, double offset, double size)
{
    /* The logarithm is rounded, so it only says where to start: there, or just below. */
    const double power = real_log(size) / log_c.high;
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
    double *const ends = intervals->ends;
    size_t at = 1;

    if (size <= ends[at])
        return NO_MACHINE;
    while (at < intervals->width)
        at = 2 * at + (size <= ends[2 * at]);

    const uint32_t slot = (uint32_t)at - intervals->width;
    const uint32_t rank = market_owner(intervals->market, slot);
    const struct machine *const machine = &intervals->market->machines[rank];
    double *const offset = &intervals->offsets[slot];
    if (*offset == 0)
        *offset = slot_offset(machine->name, slot - machine->first_slot, intervals->tuning->seed);

    double end = upper_end(intervals->tuning->log_c, *offset, size);
    for (; at > 0 && ends[at] != end; at /= 2) {
        ends[at] = end;
        end = lesser(end, ends[at ^ 1]);
    }
    return rank;
}
