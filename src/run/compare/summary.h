/* What the trials of one algorithm come to. */
#ifndef OM_RUN_COMPARE_SUMMARY_H
#define OM_RUN_COMPARE_SUMMARY_H

#include "number/sum.h"

#include <stddef.h>

/* Starts zeroed. */
struct summary {
    size_t count;
    double mean, min, max; /* of their ratios */
    double squares;        /* of the distances from the mean, kept as Welford does */
    struct sum values;
};

void summary_add(struct summary *summary, double ratio, double value);

/* The half-width of the 95% interval for the mean, by Student's t. It is 0 for one trial. */
double summary_ci95(const struct summary *summary);

static inline double summary_mean_value(const struct summary *summary)
{
    return sum_total(summary->values) / (double)summary->count;
}

#endif
