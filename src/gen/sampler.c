#include "gen/sampler.h"

#include "base/format.h"
#include "base/hash.h"
#include "base/real.h"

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
static double next_sorted(struct sampler *sampler, uint64_t index, double fraction)
{
    const struct distribution *const distribution = &sampler->distribution;
    const bool ascending = sampler->order == ORDER_ASCENDING;

    sampler->depth -= real_log(fraction) / (double)(sampler->count - index);
    const double ahead = real_exp(-sampler->depth), behind = greater(1 - ahead, 0x1p-53);
    double value = ascending ? distribution->family->quantile(distribution, behind, ahead)
                             : distribution->family->quantile(distribution, ahead, behind);

    /* Rounding in the quantile must not undo the order. */
    if (index > 0)
        value = ascending ? greater(value, sampler->last) : lesser(value, sampler->last);
    sampler->last = value;
    return value;
}

void sampler_draw(struct sampler *sampler, double *values, size_t count)
{
    const struct distribution *const distribution = &sampler->distribution;

    for (size_t i = 0; i < count; i++) {
        const uint64_t index = sampler->drawn + i;
        const double fraction = hash_fraction(hash_index(index, sampler->key));

        if (!distribution->family->quantile)
            values[i] = next_term(sampler, index);
        else if (sampler->order == ORDER_RANDOM)
            values[i] = distribution->family->quantile(distribution, fraction, 1 - fraction);
        else
            values[i] = next_sorted(sampler, index, fraction);
    }
    sampler->drawn += count;
}

char *sampler_format(const struct sampler *sampler, char *out, double value)
{
    const struct distribution *const distribution = &sampler->distribution;

    if (distribution->family->quantile)
        return format_plain(out, value, distribution->digits);
    return distribution->b == 1 ? format_exact(out, value)
                                : format_general(out, value, VALUE_DIGITS);
}
