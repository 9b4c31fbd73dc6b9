/* Compensated sums: the error of a total does not grow with the number of its terms. */
#ifndef OM_NUMBER_SUM_H
#define OM_NUMBER_SUM_H

/* The number high + low. Starts zeroed. */
struct sum {
    double high, low;
};

/* a + b without error: `high` is the rounded sum and `low` what the rounding dropped. */
static inline struct sum sum_of(double a, double b)
{
    const double high = a + b;
    const double from_b = high - a;
    return (struct sum){high, (a - (high - from_b)) + (b - from_b)};
}

static inline void sum_add(struct sum *sum, double term)
{
    const struct sum step = sum_of(sum->high, term);
    sum->high = step.high;
    sum->low += step.low;
}

static inline void sum_join(struct sum *sum, struct sum other)
{
    sum_add(sum, other.high);
    sum->low += other.low;
}

static inline double sum_total(struct sum sum)
{
    return sum.high + sum.low;
}

#endif
