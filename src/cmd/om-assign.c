/* om-assign: decides each job as it arrives. */
#include "io/output.h"
#include "io/signals.h"
#include "run/assign/after.h"
#include "run/assign/answers.h"
#include "run/assign/edits.h"
#include "run/assign/resume.h"
#include "run/horizon.h"
#include "run/idle_days.h"
#include "run/journal/journal.h"

static const struct flag flags[] = {
    {"algorithm", 'a', "NAME", "how to decide (default guarded, certified or planned)"},
    {"append", 0, NULL, "write the input back, with each job's machine and gain"},
    FLAG_GROUP("To survive a restart"),
    {"journal", 0, "FILE", "keep the decisions here, and go on from them after a restart"},
    {"again", 0, NULL, "after a restart, also write the answers that the journal holds"},
    {"retries", 0, NULL, "if a job comes again, repeat the journal's answer to it"},
    {"after", 0, "FILE", "start a new journal that carries on from this old one"},
    {"resume", 0, "FILE", "go on from an earlier output, with new jobs only"},
    {0},
};

static const struct command command = {
    "om-assign",
    "[FILE]...",
    "Give each job to a machine, or discard it, as it arrives.",
    {flags, plan_flags, INPUT_FLAGS, tuning_flags},
    policy_help,
    {"algorithm", "help", "resume", "columns", "until", "time", "base"},
};

/* Static, like all that lives until the program ends. */
static struct header header;
static struct arena arena;
static struct policy policy;
static struct jobs jobs;
static struct idle_days idle_days;

/*
 * Whether any argument names the file that standard output goes to. That file may be a log, which
 * bad usage must not end with an #error line. The options are not parsed yet, so all words count.
 */
static bool names_output(char *const *argv)
{
    for (; *argv; argv++)
        if (out_is_file(*argv) || (text_starts(text_of(*argv), "--") && strchr(*argv, '=') &&
                                   out_is_file(strchr(*argv, '=') + 1)))
            return true;
    return false;
}

static struct run *begin(const struct options *options, const struct input *input)
{
    const char *const journal = option(options, "journal");

    after_open(options);
    if (!journal || !journal_open(journal, options, &policy))
        policy = policy_choose(options, &header);
    struct input own = *input;
    own.sheet.earlier = &journal_header()->fleet;
    jobs_read_head(&jobs, &own, &header, answers_open(options, &jobs));
    if (journal) {
        after_carry(&header);
        edits_merge(&header);
    }
    jobs_begin(&jobs);
    answers_watch();
    after_offer_history(&policy, &header);
    struct run *const runs = policy_start(&policy, options, input, &header, &arena);
    answers_begin(&policy, runs);
    return runs;
}

static struct run *resume(const struct options *options, const struct input *input, const char *log)
{
    policy = resume_open(&log, &header, input, options);
    struct run *const runs = policy_start(&policy, options, input, &header, &arena);
    resume_jobs(&jobs, input, runs, answers_open(options, &jobs));
    answers_watch();
    return runs;
}

static void note_idle_days(const struct run *runs)
{
    for (uint32_t i = 0; i < header.fleet.market_count; i++)
        idle_days_check(&idle_days, &runs[i].ledger, jobs_times(&jobs).last);
    idle_days_note(&idle_days);
}

/* A service is stopped by a signal, and never reaches the end of its input. */
static void report_stop(void)
{
    jobs_report_so_far(&jobs);
    answers_report();
}

int main(int argc, char **argv)
{
    static const char *const for_journals[] = {"again", "retries", "after"};

    if (!names_output(argv + 1) && !options_mention(argv, "--append", 4))
        out_mark_failure(FAILURE_MARK);
    const struct options options = options_parse(&command, argc, argv);
    const char *const log = option(&options, "resume");
    const char *const journal = option(&options, "journal");
    const char *const mark = option(&options, "append") ? NULL : FAILURE_MARK;
    out_mark_failure(out_is_file(log ? log : journal ? journal : "") ? NULL : mark);
    const struct input input = input_from(&options, &header);

    options_exclude(&options, "journal", "resume");
    for (size_t i = 0; i < COUNT(for_journals); i++)
        if (option(&options, for_journals[i]) && !journal)
            die_usage("--%s needs a journal; give one with --journal", for_journals[i]);
    if (option(&options, "append") && log && out_is_file(log))
        die_usage("--append writes no stream, so its output cannot go into the log; use --journal");
    signals_defer();
    struct run *const runs = log ? resume(&options, &input, log) : begin(&options, &input);

    out_mark_failure(mark);
    signals_before_stopping(report_stop);
    if (!journal && !log) /* the count needs every job of the run, and a restart lacks some */
        idle_days_start(&idle_days, &arena, &header.fleet);
    for (const struct job *job = jobs_next(&jobs); job;
         job = jobs_next_above(&jobs, runs[job->market].threshold)) {
        answers_decide(runs, job);
        idle_days_add(&idle_days, job);
    }
    note_idle_days(runs);
    if (!journal && policy_plans_to_last_end(&policy, policy.algorithm))
        horizon_note_unreached(&jobs);
    answers_close();
    return 0;
}
