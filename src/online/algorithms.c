#include "online/algorithms.h"

extern const struct algorithm doubling, threshold, exponential, ranking, balance, msvv, correlated;

/* In the order of om-compare's rows, so a new one goes last. */
const struct algorithm *const algorithms[] = {&doubling,    &greedy,  &guarded,    &threshold,
                                              &exponential, &ranking, &certified,  &planned,
                                              &balance,     &msvv,    &correlated, NULL};
