#include "online/intervals.h"

#include "base/hash.h"
#include "number/format.h"
#include "number/real.h"

#include <math.h>
#include <stdlib.h>

double slot_offset(struct text machine, uint32_t slot, uint64_t seed)
{
    char room[64 + FORMAT_ROOM];
    char *const name = machine.length < 64 ? room : allocate(machine.length + 1 + FORMAT_ROOM, 1);
    char *end = (char *)memcpy(name, machine.at, machine.length) + machine.length;

    *end = '\t';
    end = slot == 0 ? end : format_count(end + 1, slot);
    const uint64_t hash = hash_text(text_between(name, end), hash_key("om-assign", seed));
    if (name != room)
        free(name);
    return (double)((hash >> 11) + 1) * 0x1p-53;
}

void intervals_start(struct intervals *intervals, struct arena *arena, const struct market *market,
                     const struct tuning *tuning)
{
    intervals->market = market;
    intervals->tuning = tuning;
    intervals->per_bit = M_LN2 / tuning->log_c.high;
    intervals->offsets = arena_take(arena, market->working_slots, sizeof(double));
    mintree_start(&intervals->ends, arena, market->working_slots);
}

#define FIT_ERROR 0.002  /* a safe bound on the error of the quick binary logarithm below */
#define MOST_PER_BIT 100 /* with c nearer 1, that error would be over a fifth of an interval */

/* Estimates the logarithm of the size to the base c, and sets a bound on the estimate's error. */
static double estimate_power(const struct intervals *intervals, double size, double *error)
{
    if (intervals->per_bit > MOST_PER_BIT || size < 0x1p-1022) {
        const double log_c = intervals->tuning->log_c.high, power = real_log(size) / log_c;
        *error = lesser((fabs(power) + 1 + 1 / log_c) * 0x1p-48, 1);
        return power;
    }
    *error = FIT_ERROR * intervals->per_bit;
    /* A double's bits approximate its binary logarithm. A cubic corrects that to within 0.0013. */
    const double line = (double)(int64_t)bits_of(size) * 0x1p-52 - (double)EXPONENT_BIAS;
    const double f = double_of(bits_of(size) << 12 >> 12 | bits_of(1)) - 1;
    return (line + f * (1 - f) * (0.4229 - 0.1563 * f)) * intervals->per_bit;
}

/* The least c^(k + offset) that is not below the size. `power` only says where to start. */
static double upper_end(struct sum log_c, double offset, double size, double power, double error)
{
    const double k = ceil(power - offset - error);

    for (int step = 0; step < 4; step++) {
        const double end = real_power(log_c, k + step + offset);
        if (end >= size)
            return end;
    }
    return size; /* c is so near 1 that the intervals are narrower than doubles can tell */
}

uint32_t intervals_place(struct intervals *intervals, double size)
{
    if (size <= intervals_threshold(intervals))
        return NO_MACHINE;

    const struct sum log_c = intervals->tuning->log_c;
    double error;
    const double power = estimate_power(intervals, size, &error); /* overlaps the search's reads */
    const uint32_t slot = mintree_first_below(&intervals->ends, size, intervals->offsets);
    const uint32_t rank = market_owner(intervals->market, slot);
    const struct machine *const machine = &intervals->market->machines[rank];
    double *const offset = &intervals->offsets[slot];
    if (*offset == 0)
        *offset = slot_offset(machine->name, slot - machine->first_slot, intervals->tuning->seed);

    mintree_raise(&intervals->ends, slot, upper_end(log_c, *offset, size, power, error));
    return rank;
}
