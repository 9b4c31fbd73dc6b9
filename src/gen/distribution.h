/* The distributions of om-gen. A random one is its quantile function, which serves every order. */
#ifndef OM_GEN_DISTRIBUTION_H
#define OM_GEN_DISTRIBUTION_H

#include "base/text.h"
#include "number/sum.h"

struct distribution;

struct family {
    const char *name, *syntax, *summary;
    double defaults[2]; /* of its parameters, or NAN if they must be given */
    int count;          /* give so many, or none */
    bool logarithmic;

    /* The value, or its logarithm, with so much probability on each side. NULL if not random. */
    double (*quantile)(const struct distribution *distribution, double below, double above);
};

/* Ends with a NULL name. */
extern const struct family families[];

struct distribution {
    const struct family *family;
    double a, b;          /* one that is not random has the terms a b^i */
    struct sum log_ratio; /* of that b */
    int digits;           /* enough to tell random draws apart */
};

/* Reads NAME[:A[,B]]. Returns NULL, or the rest of a sentence about the text. */
const char *distribution_parse(struct distribution *distribution, struct text text);

/* Of a random distribution: the values with so much probability below them, and so much above. */
void distribution_quantiles(const struct distribution *distribution, const double *below,
                            const double *above, double *values, size_t count);

/* Of the standard normal distribution, with a relative error below 1.2e-9. */
double normal_quantile(double below, double above);

#endif
