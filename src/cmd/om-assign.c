/* om-assign: decides each job as it arrives. */
#include "io/output.h"
#include "io/signals.h"
#include "stream/resume.h"
#include "stream/write.h"

static const struct flag flags[] = {
    {"algorithm", 'a', "NAME", "how to decide (default guarded)"},
    {"resume", 0, "FILE", "go on from an earlier output"},
    {0},
};

static const struct command command = {
    "om-assign",
    "[FILE]...",
    "Give each job to a machine, or discard it, as it arrives.",
    {flags, tuning_flags, column_flags, input_flags},
    policy_help,
};

/* Static, like all that lives until the program ends. */
static struct roster roster;
static struct arena arena;
static struct policy policy;
static struct jobs jobs;

static struct run *start_runs(void)
{
    const struct fleet *const fleet = &roster.fleet;
    struct run *const runs = arena_take(&arena, fleet->market_count, sizeof *runs);

    for (uint32_t i = 0; i < fleet->market_count; i++)
        run_start(&runs[i], &arena, &fleet->markets[i], policy.algorithm, &policy.tuning);
    return runs;
}

static struct run *begin(const struct options *options)
{
    const char *const name = option(options, "algorithm");

    policy.algorithm = name ? policy_algorithm(text_of(name)) : &guarded;
    policy.tuning = policy_tuning(options, policy.algorithm->takes);
    const struct input input = input_from(options, &roster);
    jobs_open(&jobs, &input, &roster);

    write_provenance(roster.fleet.count);
    policy_write(&policy);
    out_end_line();
    write_fleet(&roster.fleet);
    return start_runs();
}

static struct run *resume(const struct options *options, const char *log)
{
    const struct input input = input_from(options, &roster);

    policy = resume_open(&jobs, &log, &roster);
    policy_confirm(&policy, options);
    struct run *const runs = start_runs();
    resume_replay(&jobs, runs);

    const uint64_t count = jobs.count;
    jobs_close(&jobs);
    jobs_open(&jobs, &input, &roster);
    jobs.count = count;
    return runs;
}

int main(int argc, char **argv)
{
    write_failures();
    const struct options options = options_parse(&command, argc, argv);
    const char *const log = option(&options, "resume");

    signals_defer();
    struct run *const runs = log ? resume(&options, log) : begin(&options);
    jobs.on_passed = write_discards;
    for (const struct job *job; (job = jobs_next(&jobs));) {
        struct run *const run = &runs[job->market];
        write_assignment(job, run->ledger.market, run_offer(run, job->size));
        jobs_raise_bar(&jobs, run->bar);
    }
    out_close();
    return 0;
}
