/* om-score: checks decisions, and measures them against the optimum. */
#include "io/output.h"
#include "run/audit.h"
#include "run/brief.h"
#include "run/effects.h"
#include "run/horizon.h"
#include "run/idle_days.h"
#include "run/periods.h"
#include "run/report.h"
#include "run/score_tables.h"

#include <unistd.h>

static const struct flag flags[] = {
    {"worst", 0, NULL, "also print the lowest ratio at any point of the run"},
    {"every", 0, "N", "print a row after every N jobs, and no totals"},
    {"by", 0, "WHAT", "a row for each day, week, month, machine or market"},
    {"delivery", 0, NULL, "print what each machine was served and billed"},
    {"why", 0, NULL, "what each machine could have had, and who took it"},
    CSV_FLAG,
    FLAG_GROUP("For decisions from elsewhere"),
    {"jobs", 0, "FILE", "check that each job of this file is answered once"},
    {"machine", 0, "COL", "take the decisions from this column of any log"},
    {0},
};

static const struct command command = {
    .name = "om-score",
    .operands = "[FILE]...",
    .summary = "Check decisions, and compare their value with the optimum.",
    .example = "  om-gen | om-assign | om-score\n"
               "  om-gen | om-assign | om-score --by machine\n",
    .common = {"worst", "every", "by", "delivery", "why", "csv"},
    .flags = {flags, INPUT_FLAGS},
    .kept = {"every", "delimiter", "machine-file", "columns", "worst", "time", "by", "why", "help",
             "progress"},
};

/* The periods follow in the order of enum calendar_unit. */
enum { BY_MACHINE, BY_MARKET, BY_PERIOD };
static const char *const groupings[] = {"machine", "market", "day", "week", "month", NULL};

static struct header header;
static struct arena arena;
static struct jobs jobs;
static struct score score;
static struct why why;
static struct idle_days idle_days;
static struct effects effects;
static struct audit audit;
static struct brief brief;
static const char *audited;      /* the file of --jobs, or NULL */
static uint64_t every, reported; /* jobs */
static struct worst worst = {1, 0};
static const struct scored run = {&header, &jobs, &score, &why};

static bool has_events(void)
{
    return scored_has_events(&run);
}

static void watch_worst(void)
{
    const struct standing now = score_so_far(&score);
    const double ratio = ratio_of(now.value, now.optimum);

    if (ratio < worst.ratio || worst.prefix == 0) {
        worst.ratio = ratio;
        worst.prefix = jobs_count(&jobs);
    }
}

static void write_progress(uint64_t count)
{
    reported = count;
    write_progress_row(&run, count);
}

/* Writes the rows of --every that are due. A job that the reader has skipped changes no figure. */
static void catch_up(void *context, const struct skipped *skipped)
{
    (void)context;
    (void)skipped;
    while (every && jobs_count(&jobs) - reported >= every)
        write_progress(reported + every);
}

/*
 * --machine is taken as short for --machine-file if it names a file and no option gives machines.
 */
static void settle_machine(struct options *options)
{
    const char *const name = option(options, "machine");

    if (name && !option(options, "machine-file") && !option(options, "speeds") &&
        (strcmp(name, "-") == 0 || access(name, F_OK) == 0))
        options_rename(options, "machine", "machine-file");
}

/* Whether the run had a cap of its own, before a report by period gave it one. */
static bool was_capped;

static void bill_by_contracts(struct header *own)
{
    if (!own->targeting.time)
        die_usage("--by day, week and month need the times of the jobs; decide them with --time, "
                  "or give it with --machine");
    was_capped = own->targeting.capped;
    header_use_contracts(own);
}

/* Without --machine, the options that pick columns are for the file of jobs. */
static void open_input(const struct options *options, int by)
{
    static const char *const reports[] = {"worst", "every", "by", "delivery", "why"};
    struct input input = input_from(options, &header);
    struct purpose purpose = {
        .content = CONTENT_DECISIONS, .events = true, .on_skipped = every ? catch_up : NULL};

    for (size_t i = 0; i < COUNT(reports); i++)
        for (size_t j = i + 1; j < COUNT(reports); j++)
            options_exclude(options, reports[i], reports[j]);
    purpose.live = by >= BY_PERIOD;
    input.machine = option_column(options, "machine");
    if (!audited && !input.machine && !input.only_for_logs)
        die_usage("-f, --id and --market pick the columns of the file of --jobs, or of a log that "
                  "has its decisions in --machine COL; a stream has its own");
    if (audited) {
        audit_open(&audit, &audited, &input, &header.targeting);
        purpose.fallback = &audit.header;
        purpose.echo = true;
    }
    /*
     * A sheet that a file of --options names may have changed since the decisions were made, so the
     * stream's own machines take precedence over it.
     */
    if (!input.machine && input.sheet.file && !option_is_typed(options, "machine-file"))
        header_override(&header, header.targeting, false);
    if (!input.machine)
        input.size = input.id = input.market = NULL;
    jobs_read_head(&jobs, &input, &header, purpose);
    input_keep_stream_events(options, &header);
    if (by >= BY_PERIOD)
        bill_by_contracts(&header);
    jobs_begin(&jobs);
    if (audited && !input.machine)
        brief_start(&brief, &jobs, &audit.jobs);
    if (audited)
        audit_start(&audit, &header, brief.fields > 0);
}

static bool was_planned_to_last_end(void)
{
    return text_is(header_setting(&header, "algorithm"), "planned") &&
           !header_setting(&header, "until").at;
}

static const struct job *next_decision(void)
{
    return brief.fields > 0 ? brief_next(&brief) : jobs_next(&jobs);
}

/* Counts an event's effect, or has a job audited. Brief decisions are checked as they are read. */
static void account_for(const struct job *job, enum effect effect)
{
    if (job->event)
        effects_add(&effects, effect, jobs_place(&jobs));
    else if (audited && brief.fields == 0)
        audit_answer(&audit, job, jobs_place(&jobs));
}

static void finish_accounts(void)
{
    if (audited && brief.fields == 0)
        audit_finish(&audit);
    if (has_events())
        effects_note(&effects, jobs_count(&jobs) > 0);
}

static void report_periods(enum calendar_unit unit)
{
    static struct periods periods;
    bool all_billed = true;

    periods_start(&periods, &arena, &header.fleet, unit);
    for (const struct job *job; (job = next_decision());) {
        const enum effect effect = job->bad ? BILLED : periods_add(&periods, job);

        account_for(job, effect);
        all_billed &= effect != OVER;
    }
    finish_accounts();
    periods_write(&periods, jobs_times(&jobs).last);
    if (!all_billed && !was_capped)
        note("a machine got more jobs than its capacity, and this report bills its first jobs, not "
             "its best; give --cap if that is right, or use --delivery to bill the best");
}

/* Under --event a row of --every waits for the next job, so that it has the events before that. */
static void score_jobs(bool with_reasons, bool with_worst)
{
    for (const struct job *job = next_decision(); job;) {
        if (every && has_events() && !job->event && jobs_count(&jobs) - reported > every)
            write_progress(reported + every);
        account_for(job, score_add(&score, job));
        idle_days_add(&idle_days, job);
        if (with_reasons && !job->bad && !job->event)
            why_add(&why, job->market, job->machine, job->offer);
        if (with_worst)
            watch_worst();
        if (!has_events())
            catch_up(NULL, NULL);
        job = audited || with_reasons
                  ? next_decision()
                  : jobs_next_above(&jobs, score_threshold(&score, job->market));
    }
    finish_accounts();
    if (with_reasons)
        why_finish(&why);
}

int main(int argc, char **argv)
{
    struct options options = options_parse(&command, argc, argv);
    const bool with_worst = option(&options, "worst") != NULL;
    const bool with_reasons = option(&options, "why") != NULL;
    const bool delivery = option(&options, "delivery") != NULL;
    const int by = option_choice(&options, "by", groupings);

    every = option_count(&options, "every", 1, UINT64_MAX, 0);
    audited = option(&options, "jobs");
    report_start(&options);
    settle_machine(&options);
    open_input(&options, by);
    if (by >= BY_PERIOD) {
        report_periods((enum calendar_unit)(by - BY_PERIOD));
        out_close();
        return 0;
    }
    if (with_worst && has_events())
        die_usage(
            "--worst needs the optimum, but hindsight cannot know what would have been viewed "
            "or clicked; drop --worst");
    if (with_worst)
        need_exact_optimum(&header.fleet, "worst");
    score_start(&score, &arena, &header.fleet,
                with_reasons || delivery || by == BY_MACHINE || has_events() ? VALUE_ALONE
                                                                             : WITH_OPTIMUM);
    if (with_reasons)
        why_start(&why, &arena, &header.fleet);
    if (score.optima || why.optima)
        memory_advice = "give --delivery, which reports on the run without hindsight";
    if (every)
        write_progress_headings(&run);

    idle_days_start(&idle_days, &arena, &header.fleet);
    score_jobs(with_reasons, with_worst);
    for (uint32_t i = 0; i < header.fleet.market_count; i++)
        idle_days_check(&idle_days, &score.books.ledgers[i], jobs_times(&jobs).last);
    idle_days_note(&idle_days);
    if (was_planned_to_last_end())
        horizon_note_unreached(&jobs);

    if (with_reasons)
        write_reasons(&run);
    else if (delivery)
        write_deliveries(&run);
    else if (by == BY_MACHINE)
        write_earnings(&run);
    else if (by == BY_MARKET)
        write_markets(&run);
    else if (!every)
        write_totals(&run, with_worst ? &worst : NULL, option(&options, "csv") != NULL);
    else if (reported == 0 || reported < jobs_count(&jobs))
        write_progress(jobs_count(&jobs));
    out_close();
    return 0;
}
