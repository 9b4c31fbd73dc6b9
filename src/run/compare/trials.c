#include "run/compare/trials.h"

#include "run/compare/tables.h"

#include <math.h>

static size_t trials_in(struct pass pass, const struct series *series)
{
    if (pass.entrants == ALL_OF_ALGORITHMS)
        return series->algorithm ? series->trials : 0;
    return pass.entrants == ONE_OF_EACH || series->player;
}

/* Lists the trials, and returns the most that one series has. */
static size_t list_trials(struct trials *trials, struct arena *arena)
{
    const struct contest *const contest = trials->contest;
    size_t most = 0;

    for (size_t i = 0; i < contest->count; i++) {
        const size_t count = trials_in(trials->pass, &contest->series[i]);

        trials->width += count;
        most = count > most ? count : most;
    }
    struct trial *trial = trials->list = arena_take(arena, trials->width, sizeof *trial);
    for (size_t i = 0; i < contest->count; i++)
        for (size_t t = 0; t < trials_in(trials->pass, &contest->series[i]); t++)
            *trial++ = (struct trial){&contest->series[i], trials->pass.seed + t, .worst = 1};
    return most;
}

void trials_start(struct trials *trials, struct arena *arena, struct contest *contest,
                  struct pass pass)
{
    const struct fleet *const fleet = contest->fleet;

    *trials = (struct trials){contest, .pass = pass};
    if (contest->worst || contest->every)
        trials->pass.optimum = NAN; /* those need the optimum as the jobs come */
    score_start(&trials->score, arena, fleet, OPTIMUM_ALONE);

    const size_t most = list_trials(trials, arena);
    struct tuning *const tunings = arena_take(arena, most, sizeof *tunings);
    for (size_t t = 0; t < most; t++) {
        tunings[t] = contest->tuning;
        tunings[t].seed = pass.seed + t;
    }
    struct run *run = trials->runs =
        arena_take(arena, fleet->market_count, trials->width * sizeof *run);
    for (const struct market *market = fleet->markets;
         market < fleet->markets + fleet->market_count; market++)
        for (const struct trial *trial = trials->list; trial < trials->list + trials->width;
             trial++, run++)
            if (trial->series->algorithm)
                run_start(run, arena, market, trial->series->algorithm,
                          &tunings[trial->seed - pass.seed]);
            else
                ledger_start(&run->ledger, arena, market);
    for (size_t t = 0; t < trials->width; t++)
        if (trials->list[t].series->player)
            player_start(trials->list[t].series->player, trials->list[t].seed);
}

static double value_of(const struct trials *trials, size_t trial)
{
    struct sum value = {0};

    for (uint32_t market = 0; market < trials->contest->fleet->market_count; market++)
        sum_add(&value, sum_total(trials->runs[market * trials->width + trial].ledger.value));
    return sum_total(value);
}

/* A pass that is the only one has no earlier summaries, and keeps none, so one row serves it. */
static struct summary *summaries_at(struct trials *trials, uint64_t point)
{
    struct contest *const contest = trials->contest;
    const size_t row = point < contest->point_count ? (size_t)point : contest->point_count;

    if (row == contest->point_count) {
        contest->points = grow(contest->points, &contest->point_room, (row + 1) * contest->count,
                               sizeof *contest->points);
        memset(contest->points + row * contest->count, 0, contest->count * sizeof *contest->points);
        contest->point_count += !trials->pass.is_last;
    }
    return contest->points + row * contest->count;
}

static void take_point(struct trials *trials, uint64_t jobs)
{
    struct summary *const summaries = summaries_at(trials, trials->points++);
    const double optimum = score_so_far(&trials->score).optimum;

    for (size_t t = 0; t < trials->width; t++) {
        const double value = value_of(trials, t);
        summary_add(&summaries[trials->list[t].series - trials->contest->series],
                    ratio_of(value, optimum), value);
    }
    if (trials->pass.is_last)
        write_point(trials->contest, jobs, summaries);
}

/* Takes the points that so many jobs have reached. A job that was not offered changes no figure. */
static void catch_up(struct trials *trials, uint64_t jobs)
{
    const uint64_t every = trials->contest->every;

    while (every && jobs - trials->points * every >= every)
        take_point(trials, (trials->points + 1) * every);
}

double trials_offer(struct trials *trials, const struct job *job)
{
    struct run *const runs = trials->runs + job->market * trials->width;
    const bool worst = trials->contest->worst;

    catch_up(trials, job->offer.number - 1);
    if (isnan(trials->pass.optimum))
        score_add(&trials->score, &(struct job){job->offer, job->market, .machine = NO_MACHINE});
    const double optimum = worst ? score_so_far(&trials->score).optimum : 0;
    double threshold = trials->score.optima[job->market].threshold;

    for (size_t t = 0; t < trials->width; t++) {
        struct trial *const trial = &trials->list[t];
        const struct decision decision =
            runs[t].algorithm ? run_offer(&runs[t], job->offer)
                              : player_offer(trial->series->player, &runs[t].ledger, job);

        threshold = lesser(threshold, runs[t].threshold);
        if (worst) {
            sum_add(&trial->gains, decision.gain);
            trial->worst = lesser(trial->worst, ratio_of(sum_total(trial->gains), optimum));
        }
    }
    catch_up(trials, job->offer.number);
    return threshold;
}

static void add_result(const struct contest *contest, struct series *series, struct result result)
{
    if (contest->each) {
        series->results =
            grow(series->results, &series->result_room, series->summary.count + 1, sizeof result);
        series->results[series->summary.count] = result;
    }
    summary_add(&series->summary, result.ratio, result.value);
}

double trials_finish(struct trials *trials, uint64_t jobs)
{
    const struct contest *const contest = trials->contest;
    double optimum = trials->pass.optimum;

    for (size_t t = 0; t < trials->width; t++)
        if (trials->list[t].series->player)
            player_finish(trials->list[t].series->player);
    catch_up(trials, jobs);
    if (contest->every) {
        if (jobs == 0 || jobs % contest->every != 0)
            take_point(trials, jobs);
        return NAN;
    }
    if (isnan(optimum))
        optimum = optimum_value(trials->score.optima, contest->fleet->market_count);
    for (size_t t = 0; t < trials->width; t++) {
        const struct trial *const trial = &trials->list[t];
        const double value = value_of(trials, t);

        add_result(contest, trial->series,
                   (struct result){trial->seed, value, optimum,
                                   contest->worst ? trial->worst : ratio_of(value, optimum)});
    }
    return optimum;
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
