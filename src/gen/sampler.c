#include "gen/sampler.h"

#include "base/hash.h"
#include "number/format.h"
#include "number/number.h"
#include "number/real.h"

#include <math.h>

static inline double polynomial(const double terms[6], double x)
{
    const double square = x * x;
    return (terms[0] + terms[1] * x) +
           square * ((terms[2] + terms[3] * x) + square * (terms[4] + terms[5] * x));
}

/* Peter Acklam's rational approximations, one for the middle and one for the tails. */
double normal_quantile(double below, double above)
{
    static const double middle[2][6] = {{2.506628277459239, -30.66479806614716, 138.3577518672690,
                                         -275.9285104469687, 220.9460984245205, -39.69683028665376},
                                        {1, -13.28068155288572, 66.80131188771972,
                                         -155.6989798598866, 161.5858368580409,
                                         -54.47609879822406}};
    static const double tail[2][6] = {
        {2.938163982698783, 4.374664141464968, -2.549732539343734, -2.400758277161838,
         -0.3223964580411365, -0.007784894002430293},
        {1, 3.754408661907416, 2.445134137142996, 0.3224671290700398, 0.007784695709041462, 0}};
    const double outside = lesser(below, above);

    if (outside >= 0.02425) {
        const double q = below - 0.5;
        return q * polynomial(middle[0], q * q) / polynomial(middle[1], q * q);
    }
    const double q = sqrt(-2 * real_log(outside));
    return copysign(polynomial(tail[0], q) / polynomial(tail[1], q), below - above);
}

const struct family families[] = {
    {"uniform", "uniform[:LO,HI]", "evenly from LO to HI (0,1)", {0, 1}, 2, UNIFORM},
    {"exp", "exp[:MEAN]", "exponential (1)", {1}, 1, EXPONENTIAL},
    {"lognormal", "lognormal[:MU,SIGMA]", "e to a normal draw (0,1)", {0, 1}, 2, LOGNORMAL},
    {"pareto", "pareto[:ALPHA]", "from 1 up, with a heavy tail (2)", {2}, 1, PARETO},
    {"const", "const:V", "always V", {NAN}, 1, CONSTANT},
    {"geometric", "geometric:RATIO", "1, RATIO, RATIO^2, ...", {NAN}, 1, GEOMETRIC},
    {0},
};

static bool is_random(const struct distribution *distribution)
{
    return distribution->family->kind < CONSTANT;
}

/*
 * Computes a batch of quantiles: the values with so much probability on each side. LOGNORMAL and
 * PARETO first give logarithms, as two short loops let the processor overlap the items' work.
 */
static void distribution_quantiles(const struct distribution *distribution, const double *below,
                                   const double *above, double *values, size_t count)
{
    const enum family_kind kind = distribution->family->kind;
    const double a = distribution->a, b = distribution->b;

    for (size_t i = 0; i < count; i++) {
        if (kind == LOGNORMAL)
            values[i] = a + b * normal_quantile(below[i], above[i]);
        else if (kind == UNIFORM)
            values[i] = a + (b - a) * below[i];
        else if (kind == EXPONENTIAL)
            values[i] = a * fabs(real_log(above[i]));
        else
            values[i] = -real_log(above[i]) / a;
    }
    for (size_t i = 0; i < count && (kind == LOGNORMAL || kind == PARETO); i++)
        values[i] = real_exp(values[i]);
}

/* Six digits, and one more for each that the middle half of the draws have in common. */
static int digits_for(const struct distribution *distribution)
{
    double quartiles[2];
    distribution_quantiles(distribution, (double[]){0.25, 0.75}, (double[]){0.75, 0.25}, quartiles,
                           2);
    double spread = 10 * (quartiles[1] - quartiles[0]);
    int digits = 6;

    for (; spread < quartiles[1] && digits < VALUE_DIGITS; digits++)
        spread *= 10;
    return digits;
}

static bool parse_parameters(const struct family *family, struct text list, double *values)
{
    for (int i = 0; i < family->count; i++) {
        if (!list.at)
            return false;
        const struct text text = text_cut(&list, ',');
        const bool negative = family->kind == LOGNORMAL && i == 0 && text_starts(text, "-");
        if (!number_parse(text_from(text, negative), &values[i]))
            return false;
        values[i] *= negative ? -1 : 1;
    }
    return !list.at;
}

const char *distribution_parse(struct distribution *distribution, struct text text)
{
    const struct text name = text_cut(&text, ':');
    const struct family *family = families;

    while (family->name && !text_is(name, family->name))
        family++;
    if (!family->name)
        return "is not a distribution";
    double values[] = {family->defaults[0], family->defaults[1]};
    if (text.at ? !parse_parameters(family, text, values) : isnan(values[0]))
        return "does not give each parameter as a number from 0 to 1e150";
    *distribution = (struct distribution){.family = family, .a = values[0], .b = values[1]};

    if (family->kind == UNIFORM && values[0] > values[1])
        return "has LO above HI";
    if (values[0] == 0 && (family->kind == PARETO || family->kind == GEOMETRIC))
        return "needs a parameter above 0";
    if (is_random(distribution)) {
        distribution->digits = digits_for(distribution);
        return NULL;
    }
    distribution->a = family->kind == CONSTANT ? values[0] : 1;
    distribution->b = family->kind == CONSTANT ? 1 : values[0];
    distribution->log_ratio = real_long_log(distribution->b);
    return NULL;
}

static double next_term(const struct sampler *sampler, uint64_t index)
{
    const struct distribution *const distribution = &sampler->distribution;
    const enum order against = distribution->b > 1 ? ORDER_DESCENDING : ORDER_ASCENDING;

    if (sampler->order == against)
        index = sampler->count - 1 - index;
    return distribution->a * real_power(distribution->log_ratio, (double)index);
}

/*
 * Sorted draws, without sorting: the gaps between n sorted exponential draws are exponential
 * themselves, with means 1/n, 1/(n-1), ... (Rényi), and e^-x turns them into sorted probabilities.
 */
static void draw_sorted(struct sampler *sampler, const double *fractions, double *values,
                        size_t count)
{
    const bool ascending = sampler->order == ORDER_ASCENDING;
    double ahead[SAMPLER_BATCH], behind[SAMPLER_BATCH];

    for (size_t i = 0; i < count; i++) {
        sampler->depth -= real_log(fractions[i]) / (double)(sampler->count - sampler->drawn - i);
        ahead[i] = real_exp(-sampler->depth);
        behind[i] = greater(1 - ahead[i], 0x1p-53);
    }
    distribution_quantiles(&sampler->distribution, ascending ? behind : ahead,
                           ascending ? ahead : behind, values, count);

    /* Rounding in the quantiles must not undo the order. */
    for (size_t i = 0; i < count; i++) {
        if (sampler->drawn + i > 0)
            values[i] =
                ascending ? greater(values[i], sampler->last) : lesser(values[i], sampler->last);
        sampler->last = values[i];
    }
}

static void draw_random(struct sampler *sampler, double *values, size_t count)
{
    double below[SAMPLER_BATCH], above[SAMPLER_BATCH];

    if (count == 0)
        return;
    for (size_t i = 0; i < count; i++) {
        below[i] = hash_fraction(hash_index(sampler->drawn + i, sampler->key));
        above[i] = 1 - below[i];
    }
    if (sampler->order == ORDER_RANDOM)
        distribution_quantiles(&sampler->distribution, below, above, values, count);
    else
        draw_sorted(sampler, below, values, count);
}

void sampler_draw(struct sampler *sampler, double *values, size_t count)
{
    if (sampler->list)
        memcpy(values, sampler->list + sampler->drawn, count * sizeof *values);
    else if (is_random(&sampler->distribution))
        draw_random(sampler, values, count);
    else
        for (size_t i = 0; i < count; i++)
            values[i] = next_term(sampler, sampler->drawn + i);
    sampler->drawn += count;
}

char *sampler_format(const struct sampler *sampler, char *out, double value)
{
    const struct distribution *const distribution = &sampler->distribution;

    if (sampler->list)
        return sampler->long_form ? format_general(out, value, EXACT_DIGITS)
                                  : format_exact(out, value);
    if (is_random(distribution))
        return format_plain(out, value, distribution->digits);
    return distribution->b == 1 ? format_exact(out, value)
                                : format_general(out, value, VALUE_DIGITS);
}
