#include "run/compare/trials.h"

#include "base/hash.h"
#include "base/progress.h"

#include <math.h>

#define Z_95 1.96 /* 95% of a normal distribution lies within this many standard deviations */

void trials_start(struct trials *trials, struct arena *arena, const struct fleet *fleet,
                  const struct series *series, size_t count, struct tuning tuning, bool worst)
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
        .optimum = NAN,
        .runs = arena_take(arena, fleet->market_count, width * sizeof *trials->runs),
    };
    score_start(&trials->score, arena, fleet, OPTIMUM_ALONE);
    struct run *run = trials->runs;
    for (uint32_t market = 0; market < fleet->market_count; market++)
        for (size_t i = 0; i < count; i++)
            for (size_t t = 0; t < series[i].trials; t++)
                run_start(run++, arena, &fleet->markets[market], series[i].algorithm, &tunings[t]);
    if (worst) {
        trials->values = arena_take(arena, width, sizeof *trials->values);
        trials->worst = arena_take(arena, width, sizeof *trials->worst);
    }
    for (size_t t = 0; worst && t < width; t++)
        trials->worst[t] = 1;
}

double trials_offer(struct trials *trials, uint32_t market, struct offer job)
{
    struct run *const runs = trials->runs + market * trials->width;

    if (isnan(trials->optimum))
        score_add(&trials->score, &(struct job){job, market, .machine = NO_MACHINE});
    const double optimum = trials->worst ? score_so_far(&trials->score).optimum : 0;
    double threshold = trials->score.optima[market].threshold;

    for (size_t t = 0; t < trials->width; t++) {
        const double gain = run_offer(&runs[t], job).gain;
        threshold = lesser(threshold, runs[t].threshold);
        if (trials->worst) {
            sum_add(&trials->values[t], gain);
            trials->worst[t] =
                lesser(trials->worst[t], ratio_of(sum_total(trials->values[t]), optimum));
        }
    }
    return threshold;
}

static double value_of(const struct trials *trials, size_t trial)
{
    struct sum value = {0};
    for (uint32_t market = 0; market < trials->fleet->market_count; market++)
        sum_add(&value, sum_total(trials->runs[market * trials->width + trial].ledger.value));
    return sum_total(value);
}

static void summary_add(struct summary *summary, double ratio, double value)
{
    const double distance = ratio - summary->mean;

    summary->min = summary->count++ == 0 ? ratio : lesser(summary->min, ratio);
    summary->max = greater(summary->max, ratio);
    summary->mean += distance / (double)summary->count;
    summary->squares += distance * (ratio - summary->mean);
    sum_add(&summary->values, value);
}

double summary_ci95(const struct summary *summary)
{
    const double count = (double)summary->count;
    return count > 1 ? Z_95 * sqrt(summary->squares / (count - 1) / count) : 0;
}

void trials_finish(struct trials *trials, struct series *series, size_t count)
{
    if (isnan(trials->optimum))
        trials->optimum = optimum_value(trials->score.optima, trials->fleet->market_count);
    for (size_t i = 0, trial = 0; i < count; i++)
        for (size_t t = 0; t < series[i].trials; t++, trial++) {
            const double value = value_of(trials, trial);
            summary_add(&series[i].summary,
                        trials->worst ? trials->worst[trial] : ratio_of(value, trials->optimum),
                        value);
        }
}

/* This starts a run to measure it. That is cheap, as it touches few of the pages that it takes. */
size_t trial_bytes(const struct fleet *fleet, const struct algorithm *algorithm,
                   const struct tuning *tuning)
{
    struct arena arena = {0};

    for (uint32_t market = 0; market < fleet->market_count; market++)
        run_start(arena_take(&arena, 1, sizeof(struct run)), &arena, &fleet->markets[market],
                  algorithm, tuning);
    const size_t bytes = arena.taken;
    arena_free(&arena);
    return bytes;
}

void shuffle_add(struct shuffle *shuffle, uint32_t market, struct offer job)
{
    shuffle->jobs = grow(shuffle->jobs, &shuffle->room, shuffle->count + 1, sizeof *shuffle->jobs);
    shuffle->jobs[shuffle->count++] = (struct arrival){job, market};
    audience_hold(job.audience);
}

static struct arrival *shuffled(const struct shuffle *shuffle, uint64_t seed, struct arena *arena)
{
    struct arrival *const jobs = arena_take(arena, shuffle->count, sizeof *jobs);
    const uint64_t key = hash_key("om-compare order", seed);

    for (size_t i = 0; i < shuffle->count; i++) {
        const size_t place = (size_t)multiply_high(hash_index(i, key), i + 1);
        jobs[i] = jobs[place];
        jobs[place] = shuffle->jobs[i];
    }
    return jobs;
}

/* The order changes the optimum only through the jobs that sponsorships take. */
void shuffle_run(const struct shuffle *shuffle, const struct fleet *fleet, struct series *series,
                 size_t count, struct tuning tuning, size_t orders, bool worst)
{
    double optimum = NAN;

    for (size_t order = 0; order < orders; order++, tuning.seed++) {
        const struct progress_part outer = progress_enter(order, orders);
        struct arena arena = {0};
        struct trials trials;
        struct arrival *const jobs = shuffled(shuffle, tuning.seed, &arena);

        trials_start(&trials, &arena, fleet, series, count, tuning, worst);
        trials.optimum = optimum;
        for (size_t i = 0; i < shuffle->count; i++) {
            progress_step("running the trials", i, shuffle->count);
            jobs[i].job.number = i + 1;
            trials_offer(&trials, jobs[i].market, jobs[i].job);
        }
        trials_finish(&trials, series, count);
        if (!worst && !fleet->has_shares)
            optimum = trials.optimum;
        arena_free(&arena);
        progress_leave(outer);
    }
}
