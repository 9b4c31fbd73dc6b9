#include "number/format.h"

#include "number/number.h"
#include "number/tens.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

/* A number rounded to `count` digits, of which the first stands for 10^exponent. */
struct decimal {
    uint64_t digits;
    int count, exponent;
};

#define FIVE(one) (one), 10 * (one), 100 * (one), 1000 * (one), 10000 * (one)
static const uint64_t whole_tens[] = {FIVE(1ULL), FIVE(100000ULL), FIVE(10000000000ULL),
                                      FIVE(1000000000000000ULL)};

#define TEN(s) s "0", s "1", s "2", s "3", s "4", s "5", s "6", s "7", s "8", s "9"
#define FIFTY(s, a, b, c, d, e) TEN(s a), TEN(s b), TEN(s c), TEN(s d), TEN(s e)
#define HUNDRED(s) FIFTY(s, "0", "1", "2", "3", "4"), FIFTY(s, "5", "6", "7", "8", "9")
const char three_digits[1001][4] = {HUNDRED("0"), HUNDRED("1"), HUNDRED("2"), HUNDRED("3"),
                                    HUNDRED("4"), HUNDRED("5"), HUNDRED("6"), HUNDRED("7"),
                                    HUNDRED("8"), HUNDRED("9")};

/* The eight digits of a number below 10^8, one to a byte, found by halving all lanes at once. */
static inline uint64_t eight_digits(uint64_t number)
{
    const uint64_t fours = number / 10000 | number % 10000 << 32;
    const uint64_t hundreds = fours * 10486 >> 20 & UINT64_C(0x0000007F0000007F);
    const uint64_t twos = hundreds | (fours - 100 * hundreds) << 16;
    const uint64_t tens_digits = twos * 103 >> 10 & UINT64_C(0x000F000F000F000F);
    return tens_digits | (twos - 10 * tens_digits) << 8 | UINT64_C(0x3030303030303030);
}

/* Writes exactly `count` digits, at least one, and may overwrite the 7 bytes after them. */
static inline char *put_digits(char *out, uint64_t number, int count)
{
    for (int after = (count - 1) / 8 * 8; after > 0; after -= 8) {
        const uint64_t head = after == 8 ? number / 100000000 : number / 10000000000000000;
        store_word(out, eight_digits(head) >> 8 * (8 - (count - after)));
        out += count - after;
        number -= head * whole_tens[after];
        count = after;
    }
    store_word(out, eight_digits(number) >> 8 * (8 - count));
    return out + count;
}

char *format_count(char *out, uint64_t count)
{
    const int guess = (64 - leading_zeros(count | 1)) * 1233 >> 12; /* 1233 / 4096 = log10(2) */
    return put_digits(out, count, guess + ((count | 1) >= whole_tens[guess]));
}

static struct decimal round_by_libc(double value, int count)
{
    char text[32];
    struct decimal decimal = {0, count, 0};
    const char *at = text;

    snprintf(text, sizeof text, "%.*e", count - 1, value);
    for (; *at != 'e'; at++)
        if (is_digit(*at))
            decimal.digits = decimal.digits * 10 + (uint64_t)(*at - '0');
    decimal.exponent = (int)strtol(at + 1, NULL, 10);
    return decimal;
}

/* Rounds by a 64-bit power of ten. A result too near halfway for that is left to the C library. */
static ALWAYS_INLINE struct decimal round_to(double value, int count)
{
    if (value < 0x1p-1022)
        return round_by_libc(value, count);
    const uint64_t mantissa = bits_of(value) << 11 | UINT64_C(1) << 63;
    const int twos = (int)(bits_of(value) >> FRACTION_BITS) - EXPONENT_BIAS - 63;

    /* 78913 / 2^18 = log10(2), and the offset keeps the shifted number positive. */
    int exponent = (((twos + 63) * 78913 + (400 << 18)) >> 18) - 400;
    const struct ten next = ten_to_the(exponent + 1);
    exponent += (twos == next.twos) & (mantissa > next.mantissa);

    const struct ten ten = ten_to_the(count - 1 - exponent);
    const uint64_t product = multiply_high(mantissa, ten.mantissa);
    const int spare = -(twos + ten.twos + 64);
    const uint64_t half = UINT64_C(1) << (spare - 1), rest = product & (2 * half - 1);
    if (half - rest < 3)
        return round_by_libc(value, count);

    const uint64_t digits = (product >> spare) + (rest > half);
    if (digits == whole_tens[count])
        return (struct decimal){whole_tens[count - 1], count, exponent + 1};
    return (struct decimal){digits, count, exponent};
}

static struct decimal without_zeros(struct decimal decimal)
{
    for (; decimal.count > 1 && decimal.digits % 10 == 0; decimal.count--)
        decimal.digits /= 10;
    return decimal;
}

/* Prints six digits with a point among or just before them, without unpredictable branches. */
static ALWAYS_INLINE char *put_six(char *out, struct decimal decimal)
{
    const uint32_t number = (uint32_t)decimal.digits;
    const uint64_t digits = (uint32_t)load_word(three_digits[number / 1000]) |
                            load_word(three_digits[number % 1000]) << 24;
    const int whole = decimal.exponent + 1, is_small = -(whole <= 0);
    const int lead = (2 - whole) & is_small, point = whole & ~is_small;

    store_word(out, load_word("0.000000"));
    store_word(out + lead, digits);
    store_word(out + point + (16 & is_small), digits >> 8 * point << 8 | '.');
    return out + decimal.count + lead + 1 + is_small;
}

static char *put_plain(char *out, struct decimal decimal)
{
    const int whole = decimal.exponent + 1;

    if (whole <= 0) {
        store_word(out, load_word("0.000000"));
        if (whole < -6)
            memset(out + 2, '0', (size_t)-whole);
        return put_digits(out + 2 - whole, decimal.digits, decimal.count);
    }
    if (whole >= decimal.count) {
        out = put_digits(out, decimal.digits, decimal.count);
        memset(out, '0', (size_t)(whole - decimal.count));
        return out + (whole - decimal.count);
    }
    /* All digits go one place to the right, and those before the point move back. */
    char *const end = put_digits(out + 1, decimal.digits, decimal.count);
    for (int i = 0; i < whole; i++) {
        out[i] = out[i + 1];
        out[i + 1] = '.';
    }
    return end;
}

static char *put_general(char *out, struct decimal decimal)
{
    const int exponent = decimal.exponent;

    if (exponent >= -4 && exponent < decimal.count)
        return put_plain(out, without_zeros(decimal));
    decimal.exponent = 0;
    out = put_plain(out, without_zeros(decimal));
    *out++ = 'e';
    *out++ = exponent < 0 ? '-' : '+';
    return put_digits(out, (uint64_t)abs(exponent), abs(exponent) < 100 ? 2 : 3);
}

/* The fast path for a typical gain: 15 digits, no exponent, and a point among the first eight. */
static inline char *put_fifteen(char *out, struct decimal decimal)
{
    const uint64_t zeros = UINT64_C(0x3030303030303030), sixteen = decimal.digits * 10;
    const uint64_t first = eight_digits(sixteen / 100000000),
                   last = eight_digits(sixteen % 100000000);
    const int whole = decimal.exponent + 1, is_small = -(whole <= 0);
    const int point = whole & ~is_small, lead = 1 + ((1 - whole) & is_small);
    const int count =
        last != zeros ? 16 - leading_zeros(last ^ zeros) / 8 : 8 - leading_zeros(first ^ zeros) / 8;

    /* All digits go to the right, and those before the point move back. */
    store_word(out, load_word("0.000000"));
    store_word(out + lead, first);
    store_word(out + lead + 8, last);
    const uint64_t before = ~(UINT64_MAX << 8 * point);
    store_word(out + (32 & is_small),
               (first & before) | (uint64_t)'.' << 8 * point | (first & ~before) << 8);
    return out + (count > point ? lead + count : point);
}

char *format_general(char *out, double value, int digits)
{
    if (digits == VALUE_DIGITS && value >= 1e-4 && value < 9999999)
        return put_fifteen(out, round_to(value, VALUE_DIGITS));
    return value == 0 ? format_count(out, 0) : put_general(out, round_to(value, digits));
}

char *format_plain(char *out, double value, int digits)
{
    if (value == 0)
        return format_count(out, 0);
    if (digits == 6 && value >= 1e-7 && value < 99999)
        return put_six(out, round_to(value, 6));
    return put_plain(out, round_to(value, digits));
}

static struct decimal round_exactly(double value)
{
    for (int count = VALUE_DIGITS;; count++) {
        char text[FORMAT_ROOM];
        const struct decimal decimal = round_to(value, count);
        const struct text digits = {text, (size_t)(put_digits(text, decimal.digits, count) - text)};
        double again = 0;
        number_parse_scaled(digits, decimal.exponent + 1 - count, &again);
        if (again == value || count == EXACT_DIGITS)
            return decimal;
    }
}

char *format_exact(char *out, double value)
{
    return value == 0 ? format_count(out, 0) : put_general(out, round_exactly(value));
}

char *format_exact_plain(char *out, double value)
{
    return value == 0 ? format_count(out, 0) : put_plain(out, without_zeros(round_exactly(value)));
}

char *format_ratio(char *out, double ratio)
{
    const double scaled = ratio * 1e6, below = floor(scaled);

    if (ratio > 2 || fabs(scaled - below - 0.5) < 1e-6)
        return out + snprintf(out, FORMAT_ROOM, "%.6f", ratio);
    return put_plain(out, (struct decimal){(uint64_t)(scaled + 0.5), 7, 0});
}
