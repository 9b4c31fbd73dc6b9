/* Reads plain decimal numbers: correctly rounded, and the same in every locale. */
#ifndef OM_NUMBER_NUMBER_H
#define OM_NUMBER_NUMBER_H

#include "base/bits.h"
#include "base/text.h"

#include <float.h>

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

/* The value of eight digits, each a byte from 0 to 9, with the first one lowest. */
static inline uint64_t eight_digits_value(uint64_t eight)
{
    eight = (eight * 10 + (eight >> 8)) & UINT64_C(0x00FF00FF00FF00FF);
    eight = (eight * 100 + (eight >> 16)) & UINT64_C(0x0000FFFF0000FFFF);
    return (uint32_t)(eight * 10000 + (eight >> 32));
}

/*
 * For text that is known to be `whole` digits, at least one, and then perhaps any mark and more
 * digits; 16 bytes after it must be readable. False if there are too many for this short way.
 */
static inline bool number_of_digits(struct text text, size_t whole, double *value)
{
    const uint64_t zeros = UINT64_C(0x3030303030303030);
    const size_t places = text.length - whole - (text.length > whole);

    if (FLT_EVAL_METHOD != 0 || whole > 7 || places > 8)
        return false;
    const uint64_t before = eight_digits_value((load_word(text.at) ^ zeros) << (64 - 8 * whole));
    const uint64_t after =
        (load_word(text.at + whole + 1) ^ zeros) & ~(UINT64_MAX << 4 * places << 4 * places);
    *value = (double)(int64_t)(before * 100000000 + eight_digits_value(after)) / 1e8;
    return true;
}

/* How many numbers a list with commas or blanks has, or 0 if it has anything else. */
size_t number_list(struct text list, double *values_or_null);

/* Digits alone, up to 2^64 - 1. */
bool count_parse(struct text text, uint64_t *count);

#endif
