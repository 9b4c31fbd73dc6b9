/* om-compare: many algorithms and seeds on the same jobs. */
#include "base/progress.h"
#include "input/jobs.h"
#include "io/output.h"
#include "run/compare/trials.h"
#include "run/horizon.h"
#include "run/policy.h"
#include "run/report.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>

enum { TRIAL_LIMIT = 10000000, CHART_WIDTH = 50 };

static const struct flag flags[] = {
    {"algorithm", 'a', "A,B,...", "the algorithms to run (default: all that suit)"},
    {"trials", 't', "N", "run each randomized algorithm with N seeds (default 100)"},
    {"value", 0, NULL, "add a column with the mean value"},
    {"worst", 0, NULL, "score each run by its lowest ratio at any point"},
    {"shuffle", 0, NULL, "give each trial its own order of the jobs"},
    {"chart", 0, NULL, "draw the table as bars"},
    CSV_FLAG,
    {0},
};

static const struct command command = {
    "om-compare",
    "[FILE]...",
    "Run many algorithms and seeds on the same jobs, in one pass.",
    {flags, plan_flags, INPUT_FLAGS, tuning_flags},
    policy_help,
    {"chart", "help", "version", "trials", "columns", "until", "time", "base", "worst", "progress"},
};

static struct header header;
static struct arena arena;
static struct jobs jobs;
static struct policy policy;

static struct series *series;
static size_t series_count, series_room;

static bool suits(const struct algorithm *algorithm, bool horizon)
{
    if (algorithm->takes & TAKES_PLAN && !horizon)
        return false;
    if (algorithm->scope == FOR_SINGLE_SLOTS)
        return false;
    if (algorithm->scope == FOR_GOALS)
        return header.targeting.contracts;
    if (header.targeting.capped)
        return algorithm->takes & TAKES_CAP;
    return algorithm->scope !=
           (targeting_is_on(&header.targeting) ? FOR_COMPLETE_GRAPH : FOR_TARGETING);
}

/*
 * Lists the algorithms to run, and returns the TAKES_ bits of them all. This is called before the
 * input is open and again after, since targeting may show only in the input.
 */
static unsigned choose_series(const struct options *options, size_t trials, bool horizon)
{
    const char *const names = option(options, "algorithm");
    struct text rest = text_of(names ? names : "");
    unsigned takes = 0;

    /* A plan depends little on the seed, so it gets several trials only if -t asks for them. */
    const unsigned by_chance = option(options, "trials") ? TAKES_SEED | TAKES_PLAN : TAKES_SEED;

    series_count = 0;
    for (size_t i = 0; names ? rest.at != NULL : algorithms[i] != NULL; i++) {
        const struct algorithm *const algorithm =
            names ? policy_algorithm(text_cut(&rest, ',')) : algorithms[i];
        if (!names && !suits(algorithm, horizon))
            continue;
        series = grow(series, &series_room, series_count + 1, sizeof *series);
        series[series_count++] = (struct series){
            .algorithm = algorithm, .trials = algorithm->takes & by_chance ? trials : 1};
        takes |= algorithm->takes;
    }
    return takes;
}

/*
 * One --guarantee applies to all algorithms. If guarded is among them, the figure is checked for
 * guarded alone, and each of the others guarantees as much of it as it can.
 */
static void check_series(void)
{
    bool has_guarded = false;

    for (size_t i = 0; i < series_count; i++)
        has_guarded |= series[i].algorithm == &guarded;
    for (size_t i = 0; i < series_count; i++) {
        struct policy own = policy;
        if (has_guarded && series[i].algorithm != &guarded)
            own.tuning.guarantee = NAN;
        policy_check(&own, series[i].algorithm, &header);
    }
}

/* Slots that no job reaches cost address space, but no memory. */
static void check_memory(void)
{
    const struct fleet *const fleet = &header.fleet;
    double bytes = 0;

    for (size_t i = 0; i < series_count; i++)
        bytes += (double)series[i].trials *
                 (double)trial_bytes(fleet, series[i].algorithm, &policy.tuning);
    const double used =
        bytes * lesser(((double)fleet->count + jobs_most(&jobs)) / (double)fleet->slots, 1);
    if (bytes > address_space() || used > physical_memory())
        die("out of memory: the trials need %.0f MiB, and there are %.0f; lower -t, or name fewer "
            "algorithms with -a",
            ceil(bytes / 0x1p20), lesser(address_space(), physical_memory()) / 0x1p20);
}

static void run_in_one_pass(bool worst)
{
    struct trials trials;
    uint64_t offered = 0;

    trials_start(&trials, &arena, &header.fleet, series, series_count, policy.tuning, worst);
    for (const struct job *job = jobs_next(&jobs); job; offered++) {
        if (offered % STEPS_PER_REPORT == STEPS_PER_REPORT - 1)
            progress_count(jobs_count(&jobs), "jobs decided");
        job = jobs_next_above(&jobs, trials_offer(&trials, job->market, job->offer));
    }
    trials_finish(&trials, series, series_count);
}

static void run_shuffled(size_t count, bool worst)
{
    static struct shuffle shuffle;

    for (const struct job *job; (job = jobs_next(&jobs));)
        shuffle_add(&shuffle, job->market, job->offer);
    shuffle_run(&shuffle, &header.fleet, series, series_count, policy.tuning, count, worst);
}

static void write_row(const struct series *one, double guarantee)
{
    const struct summary *const summary = &one->summary;

    out_string(one->algorithm->name);
    out_count(summary->count);
    out_ratio(summary->mean);
    out_ratio(summary_ci95(summary));
    out_ratio(summary->min);
    out_ratio(summary->max);
    out_ratio(guarantee);
}

static void write_bar(const struct series *one, double guarantee)
{
    const struct summary *const summary = &one->summary;
    char bar[CHART_WIDTH + 1] = "", line[128];

    memset(bar, '-', (size_t)lround(summary->max * CHART_WIDTH));
    memset(bar, '=', (size_t)lround(summary->mean * CHART_WIDTH));
    memset(bar, '#', (size_t)lround(summary->min * CHART_WIDTH));
    snprintf(line, sizeof line, "%-12s[%-*s] %.6f", one->algorithm->name, CHART_WIDTH, bar,
             summary->mean);
    if (guarantee > 0)
        strchr(line, '[')[(long)ceil(guarantee * CHART_WIDTH)] = '|';
    out_string(line);
}

static void write_table(bool chart, bool with_value)
{
    const uint32_t capacity = least_capacity(header.fleet.machines, header.fleet.count);

    if (chart)
        out_string(
            "#ratios from 0 to 1: # up to the min, = to the mean, - to the max, | guarantee");
    else
        report_headings("algorithm trials mean ci95 min max guarantee");
    if (with_value)
        out_string("value");
    out_end_line();
    for (const struct series *one = series; one < series + series_count; one++) {
        (chart ? write_bar : write_row)(one,
                                        one->algorithm->guarantee && !header.targeting.capped
                                            ? one->algorithm->guarantee(&policy.tuning, capacity)
                                            : NAN);
        if (with_value)
            out_value(sum_total(one->summary.values) / (double)one->summary.count);
        out_end_line();
    }
}

int main(int argc, char **argv)
{
    const struct options options = options_parse(&command, argc, argv);
    const size_t trials = (size_t)option_count(&options, "trials", 1, TRIAL_LIMIT, 100);
    const bool shuffle = option(&options, "shuffle") != NULL;
    const bool worst = option(&options, "worst") != NULL;
    const struct input input = input_from(&options, &header);
    const unsigned takes = choose_series(&options, 1, true);

    options_exclude(&options, "chart", "csv");
    report_start(&options);
    policy = policy_from(&options, takes);
    if (option_is(&options, "seed", "random"))
        note("drew the seed %" PRIu64, policy.tuning.seed);
    jobs_open(&jobs, &input, &header, (struct purpose){.decides = true});
    policy.must_plan = option(&options, "algorithm") && takes & TAKES_PLAN;
    const bool horizon = policy_aim(&policy, &options, &input, &header);
    const bool to_last_end = choose_series(&options, shuffle ? 1 : trials, horizon) & TAKES_PLAN &&
                             policy_plans_to_last_end(&policy, &planned);
    check_series();
    if (worst)
        need_exact_optimum(&header.fleet, "worst");
    note_loose_bound(&header.fleet);
    if (to_last_end)
        horizon_note_borrowed(&header.fleet, policy.tuning.until);
    policy_read_history(&policy, &input, &header, &arena);
    check_memory();

    if (shuffle)
        run_shuffled(trials, worst);
    else
        run_in_one_pass(worst);
    if (to_last_end)
        horizon_note_unreached(&jobs);
    write_table(option(&options, "chart") != NULL, option(&options, "value") != NULL);
    out_close();
    return 0;
}
