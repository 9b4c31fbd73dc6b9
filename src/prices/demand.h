/*
 * What the jobs of a problem ask of each resource at given prices.
 *
 * If each job took only its best option, the demand would jump as a price passed a tie, and no
 * price might make it meet the supply. So the demand is soft. A job spreads over its options and
 * its reserve in proportion to exp(surplus / t), where t is a small part of a worth.
 * If that part, the softness, is 0.01, an option that trails by 1% of that worth gets 1/e as much.
 */
#ifndef OM_PRICES_DEMAND_H
#define OM_PRICES_DEMAND_H

#include "prices/problem.h"

/*
 * Which worth the softness is a part of. With BEST_WORTH, that of the option with most surplus, one
 * very dear option does not blur the choice among the others. With LARGEST_WORTH, t does not jump
 * as the prices move, so they can settle to any precision.
 */
struct softness {
    double part;
    enum { BEST_WORTH, LARGEST_WORTH } of;
};

/* Of one resource. The price is the caller's to set, and the rest is measured. */
struct demand {
    double price;
    double amount; /* that the jobs would use */
    double slope;  /* how fast that falls as the price rises, if the jobs have other options */
    double jobs;   /* how many they are */
    double gain;   /* what they would earn above their reserves */
};

/* Adds what was measured of another demand. The price stays. */
static inline void demand_add(struct demand *demand, struct demand other)
{
    demand->amount += other.amount;
    demand->slope += other.slope;
    demand->jobs += other.jobs;
    demand->gain += other.gain;
}

/* Sums over all jobs. */
struct earnings {
    double surplus; /* of each one's best option, or its reserve if that is more */
    double value;   /* what they would earn as they spread, if there were supply enough */
};

/* `demands` has one for each resource. */
struct earnings demand_measure(const struct problem *problem, struct softness softness,
                               struct demand *demands);

/*
 * The same, but the jobs that spread to an option get only a part of what they ask: the least of
 * the `fits` of the resources that it uses. For the rest they earn their reserves.
 */
struct earnings demand_ration(const struct problem *problem, struct softness softness,
                              const double *fits, struct demand *demands);

/* Adds the amounts and the jobs that there would be if every job took all its options. */
void demand_at_most(const struct problem *problem, struct demand *demands);

/* Sets the demands of the kept resources from those in parts of their supplies (problem.h). */
void demands_of_parts(const struct problem *problem, const uint32_t *numbers,
                      const struct demand *parts, struct demand *demands);

#endif
