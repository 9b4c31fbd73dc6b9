/* A seeded sequence of values from a distribution, in any order, in constant memory; or a list. */
#ifndef OM_GEN_SAMPLER_H
#define OM_GEN_SAMPLER_H

#include "gen/distribution.h"

enum order { ORDER_RANDOM, ORDER_ASCENDING, ORDER_DESCENDING };

/* The caller sets the members down to `key` and zeroes the rest. */
struct sampler {
    double *list;   /* the values, or NULL to draw them from the distribution */
    bool long_form; /* print those of a list with all 17 digits */
    struct distribution distribution;
    enum order order;
    uint64_t count; /* that will be drawn in all */
    uint64_t key;

    uint64_t drawn;
    double depth, last; /* of a sorted order */
};

enum { SAMPLER_BATCH = 128 };

/* The next values, at most a batch. They may pass NUMBER_MAX, and may be infinite. */
void sampler_draw(struct sampler *sampler, double *values, size_t count);

/* Prints a value as format.h does, in the way that suits the distribution. */
char *sampler_format(const struct sampler *sampler, char *out, double value);

#endif
