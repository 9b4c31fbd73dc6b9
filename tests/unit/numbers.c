/*
 * Holds number parsing against strtod, printing against printf, and the portable exp and log
 * against libm. Operands name files of "HALF SINGLE DOUBLE TEXT" lines to check instead.
 */
#include "check.h"
#include "gen/sampler.h"
#include "number/format.h"
#include "number/number.h"
#include "number/real.h"
#include "number/student.h"
#include "online/bound.h"

#include <float.h>
#include <inttypes.h>
#include <math.h>

static void check_parse(const char *text, double expected)
{
    double value = -1;
    CHECK(number_parse_scaled(text_of(text), 0, &value), "%s is refused", text);
    CHECK(bits_of(value) == bits_of(expected), "%s gives %a, not %a", text, value, expected);
}

static double random_double(void)
{
    if (random_below(2))
        return double_of(random_bits() % bits_of(DBL_MAX));
    /* Short decimals and binary fractions bring carries and exact ties. */
    return random_below(2) ? random_below(1000000) * pow(10, random_below(40) - 20.0)
                           : ldexp(random_below(1 << 20), (int)random_below(60) - 30);
}

static void check_random_text(void)
{
    char text[1024], *out = text;
    const uint32_t digits = 1 + random_below(random_below(20) ? 24 : 900);
    const uint32_t point = random_below(digits + 2), zeros = random_below(4) ? 0 : random_below(30);

    for (uint32_t i = 0; i <= digits; i++) {
        if (i == point)
            *out++ = '.';
        if (i < digits)
            *out++ = (char)('0' + (i < zeros ? 0 : random_below(10)));
    }
    *out = '\0';
    if (random_below(2))
        snprintf(out, 16, "e%d", (int)random_below(700) - 360);
    check_parse(text, strtod(text, NULL));

    /* The hardest texts lie on or beside a point halfway between two doubles. */
    const double value = random_double();
    snprintf(text, sizeof text, "%.*Le", (int)(random_below(20) ? 15 + random_below(8) : 850),
             ((long double)value + next_up(value)) / 2);
    check_parse(text, strtod(text, NULL));
}

static void check_refusals(void)
{
    static const char *const junk[] = {
        "",    ".",   "+",  "-1", "e5",  "1e",  "1e+",   "1.2.3", "0x10",     "nan",
        "inf", "3kb", " 1", "1 ", "++1", "1,5", "1e5.0", "1e151", "1234567:", "1234567/"};
    double value;
    uint64_t count;

    for (size_t i = 0; i < COUNT(junk); i++)
        CHECK(!number_parse(text_of(junk[i]), &value), "'%s' is accepted", junk[i]);
    CHECK(count_parse(text_of("18446744073709551615"), &count) && count == UINT64_MAX, "2^64 - 1");
    CHECK(!count_parse(text_of("18446744073709551616"), &count), "2^64");
}

static void check_printing(void)
{
    char ours[FORMAT_ROOM], theirs[FORMAT_ROOM];
    const double value = random_double(), ratio = random_below(1 << 24) * 0x1p-24;
    const int digits = 1 + (int)random_below(EXACT_DIGITS);
    const uint64_t count = random_bits() >> random_below(64);

    *format_general(ours, value, digits) = '\0';
    snprintf(theirs, sizeof theirs, "%.*g", digits, value);
    CHECK(strcmp(ours, theirs) == 0, "%s, not %s", ours, theirs);
    *format_plain(ours, value, digits) = '\0';
    CHECK(!strchr(ours, 'e') && strtod(ours, NULL) == strtod(theirs, NULL), "%s, not %s", ours,
          theirs);

    *format_exact(ours, value) = '\0';
    CHECK(strtod(ours, NULL) == value, "%s, not %a", ours, value);
    *format_exact_plain(ours, value) = '\0';
    CHECK(!strchr(ours, 'e') && strtod(ours, NULL) == value, "%s, not %a", ours, value);

    *format_ratio(ours, ratio) = '\0';
    snprintf(theirs, sizeof theirs, "%.6f", ratio);
    CHECK(strcmp(ours, theirs) == 0, "%s, not %s", ours, theirs);
    *format_count(ours, count) = '\0';
    snprintf(theirs, sizeof theirs, "%" PRIu64, count);
    CHECK(strcmp(ours, theirs) == 0, "%s, not %s", ours, theirs);
}

/* In units of the last place. Where long double is no longer than double, libm errs too. */
static bool within(double units, double value, long double truth)
{
    units += LDBL_MANT_DIG == DBL_MANT_DIG;
    return fabsl(value - truth) <= units * (next_up(fabs(value)) - fabs(value));
}

static void check_functions(void)
{
    const double x = random_between(-700, 700), y = random_below(2) ? exp(x) : random_between(0, 2);
    const double base = 1 + pow(10, random_between(-9, 3)), exponent = x / log(base);
    const double below = random_below(2) ? random_between(0, 1) : pow(10, random_between(-16, 0));
    const double z = normal_quantile(below, 1 - below), w = lambert_w(y);

    CHECK(within(0.52, real_exp(x), expl(x)), "exp(%a)", x);
    CHECK(within(3, real_log(y), logl(y)), "log(%a)", y);
    CHECK(within(0.52, real_power(real_long_log(base), exponent), powl(base, exponent)),
          "pow(%a, %a)", base, exponent);
    CHECK(fabs(erfc(-z / sqrt(2)) / 2 - below) < 1e-7 * below, "normal quantile of %g", below);
    CHECK(fabs(w * exp(w) - y) <= 1e-12 * y, "W(%g)", y);
}

static void check_file(const char *name)
{
    FILE *const file = fopen(name, "r");
    char bits[32], text[4096];
    size_t count = 0;

    CHECK(file, "cannot open %s", name);
    for (; fscanf(file, "%*s %*s %31s %4095s", bits, text) == 2; count++)
        check_parse(text, double_of(strtoull(bits, NULL, 16)));
    CHECK(count > 0 && feof(file), "%s is not read to its end", name);
    fclose(file);
}

/* The two-sided 95% points that tables of Student's t print, on both sides of each way to them. */
static void check_student(void)
{
    static const struct {
        uint64_t degrees;
        double t;
    } table[] = {{1, 12.706205}, {2, 4.302653},  {3, 3.182446},    {4, 2.776445},
                 {5, 2.570582},  {9, 2.262157},  {10, 2.228139},   {20, 2.085963},
                 {30, 2.042272}, {99, 1.984217}, {1000, 1.962339}, {10000, 1.960201}};

    for (size_t i = 0; i < COUNT(table); i++)
        CHECK(fabs(student_95(table[i].degrees) - table[i].t) < 1e-6, "t is %.7f, not %.6f",
              student_95(table[i].degrees), table[i].t);
    for (uint64_t degrees = 990; degrees < 1010; degrees++)
        CHECK(fabs(student_95(degrees) - student_95(degrees + 1) - 2.4e-6) < 1e-7,
              "t jumps after %u degrees", (unsigned)degrees);
}

int main(int argc, char **argv)
{
    check_student();
    for (int i = 1; i < argc; i++)
        check_file(argv[i]);
    if (argc > 1)
        return 0;
    check_refusals();
    for (size_t i = 0; i < cases(100000); i++) {
        check_random_text();
        check_printing();
        check_functions();
    }
    return 0;
}
