/* om-compare: many algorithms and seeds in one pass over the jobs. */
#include "io/output.h"
#include "online/trials.h"
#include "stream/jobs.h"
#include "stream/policy.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>

enum { TRIAL_LIMIT = 10000000, CHART_WIDTH = 50 };

static const struct flag flags[] = {
    {"algorithm", 'a', "A,B,...", "the algorithms to run (default: all)"},
    {"trials", 't', "N", "seeds for each randomized algorithm (default 100)"},
    {"chart", 0, NULL, "draw the table as bars"},
    {0},
};

static const struct command command = {
    "om-compare",
    "[FILE]...",
    "Run many algorithms and seeds on the same jobs, in one pass.",
    {flags, tuning_flags, column_flags, input_flags},
    policy_help,
};

static struct roster roster;
static struct arena arena;
static struct jobs jobs;

static struct series *series;
static size_t series_count, series_room;

/* Returns the parameters that the algorithms take between them. */
static unsigned choose_series(const struct options *options)
{
    const char *const names = option(options, "algorithm");
    const size_t trials = (size_t)option_count(options, "trials", 1, TRIAL_LIMIT, 100);
    struct text rest = text_of(names ? names : "");
    unsigned takes = 0;

    while (names ? rest.at != NULL : algorithms[series_count] != NULL) {
        const struct algorithm *const algorithm =
            names ? policy_algorithm(text_cut(&rest, ',')) : algorithms[series_count];
        series = grow(series, &series_room, series_count + 1, sizeof *series);
        series[series_count++] =
            (struct series){algorithm, algorithm->takes & TAKES_SEED ? trials : 1};
        takes |= algorithm->takes;
    }
    return takes;
}

/* Among the machines that can take a job. */
static uint32_t least_capacity(const struct fleet *fleet)
{
    uint32_t least = 0;
    for (size_t i = 0; i < fleet->count; i++)
        if (fleet->machines[i].speed > 0 && (least == 0 || fleet->machines[i].capacity < least))
            least = fleet->machines[i].capacity;
    return least > 0 ? least : 1;
}

static void write_row(struct series one, struct summary summary, double guarantee)
{
    out_string(one.algorithm->name);
    out_count(one.trials);
    out_ratio(summary.mean);
    out_ratio(summary.ci95);
    out_ratio(summary.min);
    out_ratio(summary.max);
    out_ratio(guarantee);
    out_end_line();
}

static void write_bar(struct series one, struct summary summary, double guarantee)
{
    char bar[CHART_WIDTH + 1] = "", line[128];

    memset(bar, '-', (size_t)lround(summary.max * CHART_WIDTH));
    memset(bar, '=', (size_t)lround(summary.mean * CHART_WIDTH));
    memset(bar, '#', (size_t)lround(summary.min * CHART_WIDTH));
    snprintf(line, sizeof line, "%-12s[%-*s] %.6f\n", one.algorithm->name, CHART_WIDTH, bar,
             summary.mean);
    if (guarantee > 0)
        strchr(line, '[')[(long)ceil(guarantee * CHART_WIDTH)] = '|';
    out_raw(line);
}

int main(int argc, char **argv)
{
    const struct options options = options_parse(&command, argc, argv);
    const bool chart = option(&options, "chart") != NULL;
    const struct tuning tuning = policy_tuning(&options, choose_series(&options));
    const struct input input = input_from(&options, &roster);
    struct trials trials;

    if (option_is(&options, "seed", "random"))
        note("drew the seed %" PRIu64, tuning.seed);
    jobs_open(&jobs, &input, &roster);
    trials_start(&trials, &arena, &roster.fleet, series, series_count, tuning);
    for (const struct job *job; (job = jobs_next(&jobs));) {
        if (job->size > trials.bars[job->market])
            trials_offer(&trials, job->market, job->size);
        jobs_raise_bar(&jobs, trials.bars[job->market]);
    }

    out_raw(chart
                ? "#ratios from 0 to 1: # up to the min, = to the mean, - to the max, | guarantee\n"
                : "#algorithm\ttrials\tmean\tci95\tmin\tmax\tguarantee\n");
    for (size_t i = 0, first = 0; i < series_count; first += series[i++].trials)
        (chart ? write_bar
               : write_row)(series[i], trials_summary(&trials, first, series[i].trials),
                            series[i].algorithm->guarantee(&tuning, least_capacity(&roster.fleet)));
    out_close();
    return 0;
}
