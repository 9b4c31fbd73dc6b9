#include "number/number.h"

#include "number/tens.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    WORD_DIGITS = 19,      /* so many always fit in 64 bits */
    DECISIVE_DIGITS = 800, /* no number halfway between two doubles has more digits */
};

/* Appends a run of digits to `word`, eight at a time where it can, and returns its end. */
static inline const char *take_digits(const char *at, const char *end, uint64_t *word)
{
    const uint64_t each = UINT64_C(0x0101010101010101);

    for (; end - at >= 8; at += 8) {
        const uint64_t eight = load_word(at) ^ '0' * each;
        if ((eight | (eight + 6 * each)) & 0xF0 * each)
            break;
        *word = *word * 100000000 + eight_digits_value(eight);
    }
    for (; at < end && is_digit(*at); at++)
        *word = *word * 10 + (uint64_t)(*at - '0');
    return at;
}

/* Adds the exponent that is all of the text. A huge one is capped far beyond any line's digits. */
static bool add_exponent(const char *at, const char *end, int64_t *exponent)
{
    if (*at != 'e' && *at != 'E')
        return false;
    const bool negative = ++at < end && *at == '-';
    if (negative || (at < end && *at == '+'))
        at++;
    if (at == end)
        return false;

    int64_t amount = 0;
    for (; at < end && is_digit(*at); at++)
        if (amount < INT32_MAX)
            amount = amount * 10 + (*at - '0');
    *exponent += negative ? -amount : amount;
    return at == end;
}

/*
 * Rounds word x 10^exponent from a 64-bit product, after Eisel and Lemire. The product falls short
 * by less than `max_error`, so it decides unless a point halfway between two doubles lies that
 * close.
 */
static bool round_product(uint64_t word, int64_t exponent, bool cut_short, double *value)
{
    if (exponent < -TENS_LIMIT || exponent > TENS_LIMIT)
        return false;
    const struct ten ten = ten_to_the((int)exponent);
    const int zeros = leading_zeros(word);
    const uint64_t product = multiply_high(word << zeros, ten.mantissa);
    const uint64_t max_error = 3 + (cut_short ? UINT64_C(1) << zeros : 0);

    const int spare = 10 + (int)(product >> 63);
    const uint64_t half = UINT64_C(1) << (spare - 1), rest = product & (2 * half - 1);
    const int twos = ten.twos + 64 - zeros + spare + FRACTION_BITS + EXPONENT_BIAS;
    if (half - rest < max_error || twos < 1 || twos > 2 * EXPONENT_BIAS)
        return false;
    /* The leading 1 of the mantissa, and any carry from rounding, add to the exponent. */
    *value =
        double_of(((uint64_t)(twos - 1) << FRACTION_BITS) + (product >> spare) + (rest > half));
    return true;
}

/* Copies up to `most` significant digits, and returns how many there are in all. */
static size_t significant_digits(struct text digits, char *copy, size_t most, bool *cut_short)
{
    size_t count = 0;
    for (size_t i = 0; i < digits.length; i++) {
        const char digit = digits.at[i];
        if (digit == '.' || (digit == '0' && count == 0))
            continue;
        if (count < most)
            copy[count] = digit;
        else if (digit != '0')
            *cut_short = true;
        count++;
    }
    return count;
}

/* Any number of digits, read as a whole number, times 10^exponent. */
static double convert_long(struct text digits, int64_t exponent)
{
    char copy[DECISIVE_DIGITS + sizeof "0e-9223372036854775808"];
    bool cut_short = false;
    const size_t count = significant_digits(digits, copy, DECISIVE_DIGITS, &cut_short);
    uint64_t word = 0;
    double value = 0;

    size_t kept = count < WORD_DIGITS ? count : WORD_DIGITS;
    take_digits(copy, copy + kept, &word);
    if (word == 0 || round_product(word, exponent + (int64_t)(count - kept), kept < count, &value))
        return value;

    /* One extra digit stands for all dropped ones. With no point, strtod ignores the locale. */
    kept = count < DECISIVE_DIGITS ? count : DECISIVE_DIGITS;
    snprintf(copy + kept, sizeof copy - kept, "%de%" PRId64, cut_short,
             exponent + (int64_t)(count - kept) - 1);
    return strtod(copy, NULL);
}

bool number_parse_scaled(struct text text, int scale, double *value)
{
    static const double exact_tens[] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                        1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
                                        1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};
    if (text.length == 0)
        return false;
    const char *const start = text.at + (text.at[0] == '+');
    const char *const end = text.at + text.length;
    uint64_t word = 0;

    const char *at = take_digits(start, end, &word);
    ptrdiff_t count = at - start, places = 0;
    if (at < end && *at == '.') {
        const char *const fraction = at + 1;
        at = take_digits(fraction, end, &word);
        places = at - fraction;
        count += places;
    }
    int64_t exponent = scale - (int64_t)places;
    if (count == 0 || (at < end && !add_exponent(at, end, &exponent)))
        return false;

    for (const char *lead = start; count > WORD_DIGITS && (*lead == '0' || *lead == '.'); lead++)
        count -= *lead == '0';
    /* With both operands exact, one division rounds correctly. */
    if (FLT_EVAL_METHOD == 0 && count <= 15 && exponent <= 0 && exponent >= -22)
        *value = (double)(int64_t)word / exact_tens[-exponent];
    else if (count > WORD_DIGITS || word == 0 || !round_product(word, exponent, false, value))
        *value = convert_long((struct text){start, (size_t)(at - start)}, exponent);
    return true;
}

size_t number_list(struct text list, double *values_or_null)
{
    const bool commas = text_has(list, ',');
    size_t count = 0;

    for (list = text_trim(list); commas ? list.at != NULL : list.length > 0; count++) {
        double value;
        if (!number_parse(commas ? text_trim(text_cut(&list, ',')) : text_word(&list), &value))
            return 0;
        if (values_or_null)
            values_or_null[count] = value;
    }
    return count;
}

bool count_parse(struct text text, uint64_t *count)
{
    *count = 0;
    for (size_t i = 0; i < text.length; i++) {
        const uint64_t digit = (uint64_t)(text.at[i] - '0');
        if (!is_digit(text.at[i]) || *count > (UINT64_MAX - digit) / 10)
            return false;
        *count = *count * 10 + digit;
    }
    return text.length > 0;
}
