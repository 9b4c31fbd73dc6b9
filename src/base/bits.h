/* Views of doubles and words as bits. */
#ifndef OM_BASE_BITS_H
#define OM_BASE_BITS_H

#include "base/compiler.h"

#include <stdint.h>
#include <string.h>

/* A double is a sign, an exponent stored with this bias, and this many bits of fraction. */
enum { EXPONENT_BIAS = 1023, FRACTION_BITS = 52 };

static inline uint64_t bits_of(double value)
{
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    return bits;
}

static inline double double_of(uint64_t bits)
{
    double value;
    memcpy(&value, &bits, sizeof value);
    return value;
}

/* The next double above a finite one that is not negative. */
static inline double next_up(double value)
{
    return double_of(bits_of(value) + 1);
}

/* These replace fmin and fmax, which call libm to handle NaNs that cannot occur here. */
static inline double lesser(double a, double b)
{
    return a < b ? a : b;
}

static inline double greater(double a, double b)
{
    return a > b ? a : b;
}

/* The word must not be 0, here and in trailing_zeros. */
static inline int leading_zeros(uint64_t word)
{
#ifdef __GNUC__
    return __builtin_clzll(word);
#else
    int count = 0;
    for (; word >> 63 == 0; word <<= 1)
        count++;
    return count;
#endif
}

static inline unsigned trailing_zeros(uint64_t word)
{
#ifdef __GNUC__
    return (unsigned)__builtin_ctzll(word);
#else
    return (unsigned)(63 - leading_zeros(word & -word));
#endif
}

static inline uint64_t reverse_bytes(uint64_t word)
{
    word = (word & UINT64_C(0x00FF00FF00FF00FF)) << 8 | (word >> 8 & UINT64_C(0x00FF00FF00FF00FF));
    word =
        (word & UINT64_C(0x0000FFFF0000FFFF)) << 16 | (word >> 16 & UINT64_C(0x0000FFFF0000FFFF));
    return word << 32 | word >> 32;
}

/* The upper half of the 128-bit product. */
static inline uint64_t multiply_high(uint64_t a, uint64_t b)
{
#ifdef __SIZEOF_INT128__
    __extension__ typedef unsigned __int128 wide;
    return (uint64_t)((wide)a * b >> 64);
#else
    const uint64_t a0 = (uint32_t)a, a1 = a >> 32, b0 = (uint32_t)b, b1 = b >> 32;
    const uint64_t middle = a1 * b0 + (a0 * b0 >> 32);
    return a1 * b1 + (middle >> 32) + ((a0 * b1 + (uint32_t)middle) >> 32);
#endif
}

/* Eight bytes as a word with the first one lowest, on any processor. Compilers make it one load. */
static inline uint64_t load_word(const char *bytes)
{
    const unsigned char *b = (const unsigned char *)bytes;
    return (uint64_t)b[0] | (uint64_t)b[1] << 8 | (uint64_t)b[2] << 16 | (uint64_t)b[3] << 24 |
           (uint64_t)b[4] << 32 | (uint64_t)b[5] << 40 | (uint64_t)b[6] << 48 |
           (uint64_t)b[7] << 56;
}

static inline void store_word(char *bytes, uint64_t word)
{
#if defined __BYTE_ORDER__ && __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__
    memcpy(bytes, &word, sizeof word);
#else
    for (int i = 0; i < 8; i++)
        bytes[i] = (char)(word >> 8 * i);
#endif
}

#endif
