#include "online/algorithms.h"

extern const struct algorithm doubling, threshold, exponential, ranking, balance, msvv, correlated;

/* In the order of om-compare's rows, so a new one goes last. */
const struct algorithm *const algorithms[] = {&doubling,    &greedy,  &guarded,    &threshold,
                                              &exponential, &ranking, &certified,  &planned,
                                              &balance,     &msvv,    &correlated, NULL};

const struct algorithm *algorithm_named(struct text name)
{
    const struct algorithm *const *algorithm = algorithms;
    while (*algorithm && !text_is(name, (*algorithm)->name))
        algorithm++;
    return *algorithm;
}
