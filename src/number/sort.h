/* Sorts many doubles much faster than qsort can. */
#ifndef OM_NUMBER_SORT_H
#define OM_NUMBER_SORT_H

#include <stddef.h>

/* Largest first. None may be negative, and `spare` has room for as many. */
void sort_falling(double *values, size_t count, double *spare);

#endif
