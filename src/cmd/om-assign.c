/* om-assign: decides each job as it arrives. */
#include "io/signals.h"
#include "run/assign/service.h"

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
static struct options options;
static struct service service;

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

/* A service is stopped by a signal, and never reaches the end of its input. */
static void report_stop(void)
{
    service_report(&service);
}

int main(int argc, char **argv)
{
    if (!names_output(argv + 1) && !options_mention(argv, "--append", 4))
        out_mark_failure(FAILURE_MARK);
    options = options_parse(&command, argc, argv);
    const char *const log = option(&options, "resume");
    const char *const journal = option(&options, "journal");
    const char *const mark = option(&options, "append") ? NULL : FAILURE_MARK;
    out_mark_failure(out_is_file(log ? log : journal ? journal : "") ? NULL : mark);

    service_open(&service, &options);
    signals_defer();
    service_recover(&service);
    service_commit(&service);
    out_mark_failure(mark);
    signals_before_stopping(report_stop);
    for (const struct job *job = jobs_next(&service.jobs); job;
         job = jobs_next_above(&service.jobs, service.runs[job->market].threshold))
        service_ask(&service, job);
    service_close(&service);
    return 0;
}
