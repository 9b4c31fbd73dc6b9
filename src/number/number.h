/* Reads plain decimal numbers: correctly rounded, and the same in every locale. */
#ifndef OM_NUMBER_NUMBER_H
#define OM_NUMBER_NUMBER_H

#include "base/text.h"

#include <stdint.h>

/* The largest number accepted from users: 10^8 products of two such still fit in a double. */
#define NUMBER_MAX 1e150

/*
 * All of the text must be: an optional +, digits with at most one point, and an optional exponent.
 * Stores that number times 10^scale, which is infinite if too large for a double.
 */
bool number_parse_scaled(struct text text, int scale, double *value);

/* The same, unscaled, and false past NUMBER_MAX. */
static inline bool number_parse(struct text text, double *value)
{
    return number_parse_scaled(text, 0, value) && *value <= NUMBER_MAX;
}

/* How many numbers a list with commas or blanks has, or 0 if it has anything else. */
size_t number_list(struct text list, double *values_or_null);

/* Digits alone, up to 2^64 - 1. */
bool count_parse(struct text text, uint64_t *count);

#endif
