#include "number/real.h"

#include "base/bits.h"

#include <math.h>
#include <stdbool.h>

/* Arithmetic on pairs of doubles, good to about 100 bits. */

static const struct sum ln2 = {0x1.62e42fefa39efp-1, 0x1.abc9e3b39803fp-56};

static struct sum pair(double x)
{
    return (struct sum){x, 0};
}

/* Two halves of 26 bits, whose products are exact. */
static struct sum halves(double x)
{
    const double scaled = x * (0x1p27 + 1);
    const double high = scaled - (scaled - x);
    return (struct sum){high, x - high};
}

static struct sum add(struct sum a, struct sum b)
{
    const struct sum top = sum_of(a.high, b.high);
    return sum_of(top.high, top.low + (a.low + b.low));
}

static inline struct sum multiply(struct sum a, struct sum b)
{
    const struct sum x = halves(a.high), y = halves(b.high);
    const double high = a.high * b.high;
    const double low = (x.high * y.high - high) + x.high * y.low + x.low * y.high + x.low * y.low;
    return sum_of(high, low + (a.high * b.low + a.low * b.high));
}

static struct sum divide(struct sum a, struct sum b)
{
    const double first = a.high / b.high;
    const struct sum rest = add(a, multiply(b, pair(-first)));
    return sum_of(first, rest.high / b.high);
}

/* e^x = 2^(n / STEPS) e^r, with a table for the first factor and a short series for the second. */

enum { STEPS = 128 };
static struct sum roots_of_two[STEPS];

static void fill_roots_of_two(void)
{
    const struct sum step = multiply(ln2, pair(1.0 / (double)STEPS));
    struct sum root = pair(1);

    for (int term = 12; term > 0; term--)
        root = add(pair(1), divide(multiply(root, step), pair(term)));
    roots_of_two[0] = pair(1);
    for (int i = 1; i < STEPS; i++)
        roots_of_two[i] = multiply(roots_of_two[i - 1], root);
}

static inline double exp_of_pair(struct sum x)
{
    /* ln 2 in two parts, the first so short that n times it is exact. */
    const double step_high = 0x1.62e42fef00000p-1 / (double)STEPS,
                 step_low = 0x1.473de6af278edp-34 / (double)STEPS;
    const double rounder = 0x1.8p52;

    if (fabs(x.high) > 750)
        return x.high > 0 ? HUGE_VAL : 0;
    if (roots_of_two[0].high == 0)
        fill_roots_of_two();

    const double n = (x.high * ((double)STEPS / ln2.high) + rounder) - rounder;
    const double r = (x.high - n * step_high) + (x.low - n * step_low);
    const double r2 = r * r;
    const double series =
        r + r2 * ((1.0 / 2 + r * (1.0 / 6)) + r2 * (1.0 / 24 + r * (1.0 / 120) + r2 * (1.0 / 720)));

    const unsigned step = (unsigned)(int)n % STEPS;
    const int twos = ((int)n - (int)step) / STEPS;
    const struct sum root = roots_of_two[step];
    const double fraction = root.high + (root.low + root.high * series);
    if (twos <= -EXPONENT_BIAS || twos > EXPONENT_BIAS)
        return ldexp(fraction, twos);
    return fraction * double_of((uint64_t)(twos + EXPONENT_BIAS) << FRACTION_BITS);
}

double real_exp(double x)
{
    return exp_of_pair(pair(x));
}

double real_power(struct sum log_base, double exponent)
{
    return exp_of_pair(multiply(log_base, pair(exponent)));
}

/* ln x = twos ln 2 + 2 (s + s^3/3 + s^5/5 + ...), where x = 2^twos m and s = (m - 1) / (m + 1). */

/* Returns m, from sqrt(1/2) to sqrt(2). */
static double reduce(double x, int *twos)
{
    const bool tiny = x < 0x1p-1022;
    const uint64_t bits = bits_of(tiny ? x * 0x1p54 : x);
    const uint64_t exponent =
        (bits + (bits_of(1) - bits_of(0x1.6a09e667f3bcdp-1))) >> FRACTION_BITS;

    *twos = (int)exponent - EXPONENT_BIAS - (tiny ? 54 : 0);
    return double_of(bits - (exponent << FRACTION_BITS) + bits_of(1));
}

double real_log(double x)
{
    int twos;
    const double m = reduce(x, &twos);
    const double s = (m - 1) / (m + 1), z = s * s, w = z * z;
    const double odd = 1.0 / 3 + w * (1.0 / 7 + w * (1.0 / 11 + w * (1.0 / 15 + w * (1.0 / 19))));
    const double even = 1.0 / 5 + w * (1.0 / 9 + w * (1.0 / 13 + w * (1.0 / 17 + w * (1.0 / 21))));

    return twos * ln2.high + 2 * (s + s * (z * odd + w * even));
}

struct sum real_long_log(double x)
{
    int twos;
    const double m = reduce(x, &twos);
    const struct sum s = divide(pair(m - 1), sum_of(m, 1));
    const struct sum z = multiply(s, s);
    struct sum series = pair(0);

    for (int odd = 39; odd > 0; odd -= 2)
        series = add(divide(pair(2), pair(odd)), multiply(series, z));
    return add(multiply(ln2, pair(twos)), multiply(s, series));
}
