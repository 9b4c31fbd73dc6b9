/*
 * Prints numbers that are finite and not negative: correctly rounded, and the same in every locale.
 * Each function may use FORMAT_ROOM bytes at `out`, and returns the end of the text, unterminated.
 */
#ifndef OM_NUMBER_FORMAT_H
#define OM_NUMBER_FORMAT_H

#include <stdint.h>

enum {
    FORMAT_ROOM = 384,
    VALUE_DIGITS = 15, /* as many as a double always holds */
    EXACT_DIGITS = 17, /* as many as any double needs */
};

/* "000" to "999", and one entry of padding. */
extern const char three_digits[1001][4];

char *format_count(char *out, uint64_t count);

/* As printf's %.*g, for up to EXACT_DIGITS. */
char *format_general(char *out, double value, int digits);

/* To so many significant digits, with trailing zeros and never an exponent. */
char *format_plain(char *out, double value, int digits);

/* As %g with the fewest digits, from VALUE_DIGITS up, that read back as the same double. */
char *format_exact(char *out, double value);

/* The digits of format_exact, but never an exponent. */
char *format_exact_plain(char *out, double value);

/* As printf's %.6f. */
char *format_ratio(char *out, double ratio);

#endif
