/* om-compare: many algorithms and seeds on the same jobs. */
#include "io/output.h"
#include "run/compare/passes.h"
#include "run/compare/tables.h"
#include "run/compare/trials.h"
#include "run/horizon.h"
#include "run/policy.h"
#include "run/report.h"
#include "stream/write.h"

#include <inttypes.h>
#include <math.h>

enum { TRIAL_LIMIT = 10000000 };

static const struct flag flags[] = {
    {"algorithm", 'a', "A,B,...", "the algorithms to run (default: all that suit)"},
    {"trials", 't', "N", "seeds for each randomized algorithm (default 100)"},
    SEED_FLAG,
    {"exec", 0, "COMMAND", "run this command as an algorithm; may be repeated"},
    {"shuffle", 0, NULL, "give each trial its own order of the jobs"},
    {"value", 0, NULL, "add a column with the mean value"},
    {"worst", 0, NULL, "score each run by its lowest ratio at any point"},
    {"each", 0, NULL, "print a row for each trial, in place of the summary"},
    {"every", 0, "N", "print the means after every N jobs, in place of it"},
    {"chart", 0, NULL, "draw the table as bars"},
    CSV_FLAG,
    {0},
};

static const struct command command = {
    .name = "om-compare",
    .operands = "[FILE]...",
    .summary = "Run many algorithms and seeds on the same jobs, in one pass.",
    .example = "  om-gen | om-compare\n"
               "  om-gen greedy-trap | om-compare -a greedy,doubling --chart\n",
    .common = {"algorithm", "trials", "exec", "shuffle", "each", "chart", "machine-file", "field"},
    .flags = {flags, tuning_flags, plan_flags, INPUT_FLAGS},
    .more_help = policy_help,
    .kept = {"chart", "help", "version", "trials", "columns", "until", "time", "base", "worst",
             "progress"},
};

static struct header header;
static struct arena arena;
static struct jobs jobs;
static struct policy policy;
static struct contest contest = {.fleet = &header.fleet};

static void add_series(struct series series)
{
    contest.series = grow(contest.series, &contest.room, contest.count + 1, sizeof series);
    contest.series[contest.count++] = series;
}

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

    contest.count = 0;
    for (size_t i = 0; names ? rest.at != NULL : algorithms[i] != NULL; i++) {
        const struct algorithm *const algorithm =
            names ? policy_algorithm(text_cut(&rest, ',')) : algorithms[i];
        if (!names && !suits(algorithm, horizon))
            continue;
        add_series((struct series){text_of(algorithm->name), algorithm,
                                   .trials = algorithm->takes & by_chance ? trials : 1});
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

    for (size_t i = 0; i < contest.count; i++)
        has_guarded |= contest.series[i].algorithm == &guarded;
    for (size_t i = 0; i < contest.count; i++) {
        struct policy own = policy;
        if (has_guarded && contest.series[i].algorithm != &guarded)
            own.tuning.guarantee = NAN;
        policy_check(&own, contest.series[i].algorithm, &header);
    }
}

/* Slots that no job reaches cost address space, but no memory. */
static void check_memory(void)
{
    const struct fleet *const fleet = &header.fleet;
    double bytes = 0;

    for (size_t i = 0; i < contest.count; i++)
        bytes += (double)contest.series[i].trials *
                 (double)trial_bytes(fleet, contest.series[i].algorithm, &policy.tuning);
    const double used =
        bytes * lesser(((double)fleet->count + jobs_most(&jobs)) / (double)fleet->slots, 1);
    if (bytes > address_space() || used > physical_memory())
        die("out of memory: the trials need %.0f MiB, and there are %.0f; lower -t, or name fewer "
            "algorithms with -a",
            ceil(bytes / 0x1p20), lesser(address_space(), physical_memory()) / 0x1p20);
}

/* A command may span lines, but its name is one cell. */
static struct text name_of(const char *text)
{
    char *const name = arena_take(&arena, strlen(text), 1), *end = name;

    for (; *text; text++)
        *end++ = (char)(strchr("\t\r\n", *text) ? ' ' : *text);
    return text_trim(text_between(name, end));
}

/* The stream that a command reads. It has no events, and does not say how many jobs will come. */
static struct text head_for_commands(void)
{
    struct header own = header_borrow(&header);
    struct buffer head = {0}, line = {0};

    own.targeting.event = NULL;
    for (size_t i = 0; i <= header.fleet.count; i++) {
        head_line((struct head){.header = &own}, i, &line);
        buffer_add(&head, buffer_text(&line));
    }
    buffer_add(&head, jobs_column_names(&jobs));
    buffer_add_byte(&head, '\n');
    const struct text text = arena_copy(&arena, buffer_text(&head));
    buffer_free(&head);
    buffer_free(&line);
    return text;
}

static void add_commands(const struct options *options)
{
    const struct text head = head_for_commands();
    const char *text;

    for (size_t i = 0; (text = option_nth(options, "exec", i)); i++) {
        struct player *const player = arena_take(&arena, 1, sizeof *player);

        *player = (struct player){text, &header.fleet, head, .width = jobs_width(&jobs)};
        add_series((struct series){name_of(text), .player = player});
        if (contest.series[contest.count - 1].name.length == 0)
            die_usage("--exec takes a command, such as 'om-assign -a greedy'");
    }
}

static void take_tables(const struct options *options)
{
    static const char *const tables[] = {"chart", "each", "every"};

    for (size_t i = 0; i < COUNT(tables); i++)
        for (size_t j = i + 1; j < COUNT(tables); j++)
            options_exclude(options, tables[i], tables[j]);
    options_exclude(options, "chart", "csv");
    options_exclude(options, "every", "worst");
    report_start(options);
    contest.worst = option(options, "worst") != NULL;
    contest.each = option(options, "each") != NULL;
    contest.with_value = option(options, "value") != NULL;
    contest.every = option_count(options, "every", 1, UINT64_MAX, 0);
}

int main(int argc, char **argv)
{
    const struct options options = options_parse(&command, argc, argv);
    const size_t trials = (size_t)option_count(&options, "trials", 1, TRIAL_LIMIT, 100);
    const bool shuffle = option(&options, "shuffle") != NULL;
    const bool has_commands = option(&options, "exec") != NULL;
    const struct input input = input_from(&options, &header);
    const unsigned takes = choose_series(&options, 1, true);

    take_tables(&options);
    policy = policy_from(&options, takes);
    if (option_is(&options, "seed", "random"))
        note("drew the seed %" PRIu64, policy.tuning.seed);
    jobs_open(&jobs, &input, &header, (struct purpose){.decides = true, .echo = has_commands});
    policy.must_plan = option(&options, "algorithm") && takes & TAKES_PLAN;
    const bool horizon = policy_aim(&policy, &options, &input, &header);
    const bool to_last_end = choose_series(&options, shuffle ? 1 : trials, horizon) & TAKES_PLAN &&
                             policy_plans_to_last_end(&policy, &planned);
    check_series();
    if (contest.worst)
        need_exact_optimum(&header.fleet, "worst");
    note_loose_bound(&header.fleet);
    if (to_last_end)
        horizon_note_borrowed(&header.fleet, policy.tuning.until);
    policy_read_history(&policy, &input, &header, &arena);
    check_memory();
    if (has_commands)
        add_commands(&options);
    contest.tuning = policy.tuning;

    if (contest.every)
        write_point_headings(&contest);
    if (shuffle)
        run_shuffled(&contest, &jobs, trials);
    else
        run_in_order(&contest, &jobs, !has_commands ? 0 : option(&options, "trials") ? trials : 1);
    if (to_last_end)
        horizon_note_unreached(&jobs);
    for (size_t i = 0; i < contest.count; i++)
        if (contest.series[i].player)
            player_report(contest.series[i].player);
    if (contest.each)
        write_results(&contest);
    else if (!contest.every)
        write_summaries(&contest, option(&options, "chart") != NULL);
    out_close();
    return 0;
}
