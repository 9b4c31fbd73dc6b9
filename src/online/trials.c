#include "online/trials.h"

#include "base/bits.h"

#include <math.h>

void trials_start(struct trials *trials, struct arena *arena, const struct fleet *fleet,
                  const struct series *series, size_t count, struct tuning tuning)
{
    size_t width = 0, most = 0;
    for (size_t i = 0; i < count; i++) {
        width += series[i].trials;
        most = series[i].trials > most ? series[i].trials : most;
    }
    struct tuning *const tunings = arena_take(arena, most, sizeof *tunings);
    for (size_t t = 0; t < most; t++, tuning.seed++)
        tunings[t] = tuning;

    *trials = (struct trials){
        .fleet = fleet,
        .width = width,
        .runs = arena_take(arena, fleet->market_count, width * sizeof *trials->runs),
        .optima = optima_start(arena, fleet),
        .bars = arena_take(arena, fleet->market_count, sizeof *trials->bars),
    };
    struct run *run = trials->runs;
    for (uint32_t market = 0; market < fleet->market_count; market++)
        for (size_t i = 0; i < count; i++)
            for (size_t t = 0; t < series[i].trials; t++)
                run_start(run++, arena, &fleet->markets[market], series[i].algorithm, &tunings[t]);
}

void trials_offer(struct trials *trials, uint32_t market, double size)
{
    struct run *const runs = trials->runs + market * trials->width;
    struct optimum *const optimum = &trials->optima[market];

    if (size > optimum->bar)
        optimum_add(optimum, size, NULL);
    double bar = optimum->bar;
    for (size_t t = 0; t < trials->width; t++) {
        run_offer(&runs[t], size);
        bar = lesser(bar, runs[t].bar);
    }
    trials->bars[market] = bar;
}

static double value_of(const struct trials *trials, size_t trial)
{
    struct sum value = {0};
    for (uint32_t market = 0; market < trials->fleet->market_count; market++)
        sum_add(&value, sum_total(trials->runs[market * trials->width + trial].ledger.value));
    return sum_total(value);
}

struct summary trials_summary(struct trials *trials, size_t first, size_t count)
{
    const double optimum = optima_value(trials->optima, trials->fleet);
    struct summary summary = {.min = HUGE_VAL};
    double squares = 0; /* of the distances from the mean, kept as Welford does */

    for (size_t t = 0; t < count; t++) {
        const double ratio = ratio_of(value_of(trials, first + t), optimum);
        const double distance = ratio - summary.mean;
        summary.mean += distance / (double)(t + 1);
        squares += distance * (ratio - summary.mean);
        summary.min = lesser(summary.min, ratio);
        summary.max = greater(summary.max, ratio);
    }
    if (count > 1)
        summary.ci95 = 1.96 * sqrt(squares / (double)(count - 1) / (double)count);
    return summary;
}
