/* Powers of ten to 64 bits, from which numbers are both read and printed. */
#ifndef OM_NUMBER_TENS_H
#define OM_NUMBER_TENS_H

#include <stdint.h>

enum { TENS_LIMIT = 345 };

/* A power of ten, rounded down to mantissa x 2^twos. The error is at most 1 in the mantissa. */
struct ten {
    uint64_t mantissa; /* its top bit is set */
    int twos;
};

extern struct ten tens[2 * TENS_LIMIT + 1];
void tens_fill(void);

/* For an exponent from -TENS_LIMIT to TENS_LIMIT. */
static inline struct ten ten_to_the(int exponent)
{
    if (tens[0].mantissa == 0)
        tens_fill();
    return tens[TENS_LIMIT + exponent];
}

#endif
