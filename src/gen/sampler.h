/* A seeded sequence of values from a distribution, in any order, in constant memory; or a list. */
#ifndef OM_GEN_SAMPLER_H
#define OM_GEN_SAMPLER_H

#include "base/text.h"
#include "number/sum.h"

/* A random distribution is given by its quantile function, which can also draw in sorted order. */
struct family {
    const char *name, *syntax, *summary;
    double defaults[2]; /* of its parameters, or NAN if they must be given */
    int count;          /* of its parameters; the user gives all or none */

    /* Those before CONSTANT are random. */
    enum family_kind { UNIFORM, EXPONENTIAL, LOGNORMAL, PARETO, CONSTANT, GEOMETRIC } kind;
};

/* Ends with a NULL name. */
extern const struct family families[];

struct distribution {
    const struct family *family;
    double a, b;          /* one that is not random has the terms a b^i */
    struct sum log_ratio; /* of that b */
    int digits;           /* enough to tell random draws apart */
};

/* Reads NAME[:A[,B]]. Returns NULL, or a complaint such as "is not a distribution". */
const char *distribution_parse(struct distribution *distribution, struct text text);

/* The normal quantile with these probabilities on its two sides, to a relative 1.2e-9. */
double normal_quantile(double below, double above);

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
    double depth, last; /* for sorted draws: the sum of the gaps so far, and the last value */
};

enum { SAMPLER_BATCH = 128 };

/* The next values, at most a batch. They may pass NUMBER_MAX, and may be infinite. */
void sampler_draw(struct sampler *sampler, double *values, size_t count);

/* Prints a value as format.h does, in the way that suits the distribution. */
char *sampler_format(const struct sampler *sampler, char *out, double value);

#endif
