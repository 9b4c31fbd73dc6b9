/* om-assign: decides each job as it arrives. */
#include "io/signals.h"
#include "run/assign/check.h"

static const struct command command = {
    .name = "om-assign",
    .operands = "[FILE]...",
    .summary = "Give each job to a machine, or discard it, as it arrives.\n"
               "The input is a line of speeds and then a size on each line, or om-gen's output.",
    .example = "  printf '3 1\\n5\\n2\\n8\\n' | om-assign\n"
               "  om-gen | om-assign -a doubling | om-score\n"
               "  om-assign -M orders.csv -f ctr --match country log.csv\n",
    .common = {"algorithm", "seed", "speeds", "machine-file", "field", "match", "history",
               "explain"},
    .flags = {SERVICE_FLAGS},
    .more_help = service_help,
    .kept = {"algorithm", "help", "resume", "columns", "until", "time", "base", "whole",
             "progress"},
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
    if (!names_output(argv + 1) && !options_mention(argv, "--append", 4) &&
        !options_mention(argv, "--check", 4))
        out_mark_failure(FAILURE_MARK);
    options = options_parse(&command, argc, argv);
    const char *const log = option(&options, "resume");
    const char *const journal = option(&options, "journal");
    const char *const mark =
        option(&options, "append") || option(&options, "check") ? NULL : FAILURE_MARK;
    out_mark_failure(out_is_file(log ? log : journal ? journal : "") ? NULL : mark);

    service_open(&service, &options);
    if (option(&options, "check")) {
        check_restart(&service);
        return 0;
    }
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
