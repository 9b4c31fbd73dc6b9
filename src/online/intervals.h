/*
 * The paper's randomized doubling. Each slot cuts the sizes into intervals (c^(k+x), c^(k+1+x)] at
 * its own offset x, and a job goes to the first slot that holds none of its interval or above.
 */
#ifndef OM_ONLINE_INTERVALS_H
#define OM_ONLINE_INTERVALS_H

#include "online/algorithm.h"
#include "online/index/mintree.h"

struct intervals {
    const struct market *market;
    const struct tuning *tuning;
    double per_bit;      /* the logarithm of 2 to the base c */
    double *offsets;     /* by slot, and 0 until it is first needed */
    struct mintree ends; /* by slot: the upper end of the interval that it holds, or 0 */
};

void intervals_start(struct intervals *intervals, struct arena *arena, const struct market *market,
                     const struct tuning *tuning);

/* No slot takes a job that is no larger. */
static inline double intervals_threshold(const struct intervals *intervals)
{
    return intervals->ends.least;
}

/* Gives the job to a slot, and returns the rank of its machine or NO_MACHINE. */
uint32_t intervals_place(struct intervals *intervals, double size);

/* The offset x in (0, 1] of a slot: a hash of its machine's name, its number and the seed. */
double slot_offset(struct text machine, uint32_t slot, uint64_t seed);

#endif
