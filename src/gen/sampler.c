#include "gen/sampler.h"

#include "base/hash.h"
#include "number/format.h"
#include "number/real.h"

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
    else if (sampler->distribution.family->quantile)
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
    if (distribution->family->quantile)
        return format_plain(out, value, distribution->digits);
    return distribution->b == 1 ? format_exact(out, value)
                                : format_general(out, value, VALUE_DIGITS);
}
