#include "run/compare/summary.h"

#include "base/bits.h"
#include "number/student.h"

#include <math.h>

void summary_add(struct summary *summary, double ratio, double value)
{
    const double distance = ratio - summary->mean;

    summary->min = summary->count++ == 0 ? ratio : lesser(summary->min, ratio);
    summary->max = greater(summary->max, ratio);
    summary->mean += distance / (double)summary->count;
    summary->squares += distance * (ratio - summary->mean);
    sum_add(&summary->values, value);
}

double summary_ci95(const struct summary *summary)
{
    const double count = (double)summary->count;

    if (summary->count < 2)
        return 0;
    return student_95(summary->count - 1) * sqrt(summary->squares / (count - 1) / count);
}
