/*
 * Exponentials and logarithms that give the same bits on every system. Those of libm differ in the
 * last place between libraries, which would change seeded output. These use only operations that
 * IEEE 754 defines exactly, and rely on the build not to fuse a multiplication with an addition.
 */
#ifndef OM_NUMBER_REAL_H
#define OM_NUMBER_REAL_H

#include "number/sum.h"

/* Within 0.52 units in the last place. */
double real_exp(double x);

/* The logarithm of a finite x > 0, within 3 units in the last place. */
double real_log(double x);

/* The same to about 100 bits. It is slow, so work it out once for each base. */
struct sum real_long_log(double x);

/* base^exponent, given the long logarithm of the base. As close as real_exp. */
double real_power(struct sum log_base, double exponent);

#endif
