/* om-assign: decides each job as it arrives. */
#include "io/output.h"
#include "io/signals.h"
#include "run/append.h"
#include "run/journal.h"
#include "run/resume.h"

static const struct flag flags[] = {
    {"algorithm", 'a', "NAME", "how to decide (default guarded; with targeting certified)"},
    {"append", 0, NULL, "write the input back, with each job's machine and gain"},
    {"journal", 0, "FILE", "keep the decisions here, and go on from them after a restart"},
    {"resume", 0, "FILE", "go on from an earlier output, with new jobs only"},
    {0},
};

static const struct command command = {
    "om-assign",
    "[FILE]...",
    "Give each job to a machine, or discard it, as it arrives.",
    {flags, tuning_flags, column_flags, targeting_flags, input_flags},
    policy_help,
    {"a", "algorithm", "h", "help"},
};

/* Static, like all that lives until the program ends. */
static struct header header;
static struct arena arena;
static struct policy policy;
static struct jobs jobs;
static struct resumed resumed;
static struct buffer settings;

/* Bad options must not put an #error into the log. Before they are parsed, any word may name it. */
static bool names_output(char *const *argv)
{
    for (; *argv; argv++)
        if (out_is_file(*argv) || (text_starts(text_of(*argv), "--") && strchr(*argv, '=') &&
                                   out_is_file(strchr(*argv, '=') + 1)))
            return true;
    return false;
}

/* Each call compiles to a loop of its own. */
static ALWAYS_INLINE char *put_swept(char *out, struct passed run, size_t id, size_t market)
{
    const size_t size = run.sweep->plan.columns[JOB_SIZE];

    for (size_t row = run.from; row < run.to; row++) {
        struct job job = {.offer.number = run.number++,
                          .size_text = sweep_cell(run.sweep, row, size)};
        if (id != NO_COLUMN)
            job.id = sweep_cell(run.sweep, row, id);
        if (market != NO_COLUMN)
            job.rest = sweep_cell(run.sweep, row, market);
        out = put_assignment(out, &job, (struct outcome){0}, true);
    }
    return out;
}

static void discard(const struct passed *skipped)
{
    const struct sweep *const sweep = skipped->sweep;
    const size_t id = sweep->plan.columns[JOB_ID], market = sweep->plan.columns[JOB_MARKET];

    /* One cell can be picked as size, id and market at once. */
    const size_t read = (size_t)(sweep_row(sweep, skipped->to) - sweep_row(sweep, skipped->from));
    char *const out = out_reserve(3 * read + STRIDE * (skipped->to - skipped->from) + FORMAT_ROOM);
    out_commit(id == NO_COLUMN && market == NO_COLUMN
                   ? put_swept(out, *skipped, NO_COLUMN, NO_COLUMN)
                   : put_swept(out, *skipped, id, market));
}

static struct run *begin(const struct options *options, const struct input *input)
{
    const char *const journal = option(options, "journal");

    if (!journal || !journal_open(journal, options, &policy))
        policy = policy_choose(options, &header);
    jobs_open(&jobs, input, &header);
    struct run *const runs = policy_start(&policy, options, input, &header, &arena);

    policy_write(&policy, &settings);
    if (option(options, "append"))
        jobs.table.on_layout = append_header;
    else
        write_header(&header, buffer_text(&settings), jobs_column_names(&jobs), out_raw_text);
    if (journal)
        journal_catch_up(&jobs, buffer_text(&settings), runs);
    return runs;
}

static struct run *resume(const struct options *options, struct input *input, const char *log)
{
    policy = resume_open(&jobs, &log, &header, input, options);
    struct run *const runs = policy_start(&policy, options, input, &header, &arena);
    resumed = resume_replay(&jobs, runs);

    input->continues = resumed.doubtful_mark;
    jobs_open(&jobs, input, &header);
    jobs.count = resumed.count;
    jobs.heard.promised += resumed.count;
    if (option(options, "append"))
        jobs.table.on_layout = append_header;
    write_failures();
    return runs;
}

int main(int argc, char **argv)
{
    if (!names_output(argv + 1))
        write_failures();
    const struct options options = options_parse(&command, argc, argv);
    const char *const log = option(&options, "resume");
    const char *const journal = option(&options, "journal");
    const bool append = option(&options, "append") != NULL;
    if (!out_is_file(log ? log : journal ? journal : ""))
        write_failures();
    struct input input = input_from(&options, &header);

    options_exclude(&options, "journal", "resume");
    if (append && log && out_is_file(log))
        die_usage("--append writes no stream, so its output cannot go into the log; use --journal");
    input.echo = input.eager = true;
    signals_defer();
    struct run *const runs = log ? resume(&options, &input, log) : begin(&options, &input);

    jobs.on_passed = discard;
    for (const struct job *job; (job = jobs_next(&jobs));) {
        struct run *const run = &runs[job->market];
        const struct outcome outcome =
            outcome_of(run->ledger.market, jobs.wanted ? run_offer(run, job->offer) : DISCARD);

        if (journal)
            journal_add(job, outcome);
        if (append)
            append_row(&jobs.table, outcome);
        else
            out_commit(
                put_assignment(out_reserve(assignment_room(job, outcome)), job, outcome, false));
        if (log)
            resume_watch(&resumed, job);
        jobs.pass_none = append || journal || jobs.count < resumed.count + REMEMBERED_SIZES;
        jobs_raise_threshold(&jobs, jobs.wanted ? run->threshold : 0);
    }
    if (journal)
        journal_close();
    out_close();
    return 0;
}
