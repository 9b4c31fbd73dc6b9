#include "run/assign/answers.h"

#include "io/output.h"
#include "run/assign/after.h"
#include "run/assign/append.h"
#include "run/assign/by_id.h"
#include "run/assign/by_place.h"
#include "run/assign/edits.h"
#include "run/assign/resume.h"
#include "run/journal/journal.h"

static struct {
    struct jobs *jobs;
    struct appender appender;
    bool append, journal, again, retries, resumed;
    bool by_id; /* the journal knows its jobs by their time and id */
} answers;

static inline void write_out(const struct job *job, struct outcome outcome)
{
    if (answers.append)
        append_row(&answers.appender, &answers.jobs->rows.table, outcome);
    else
        out_commit(put_assignment(out_reserve(assignment_room(job, outcome)), job, outcome, false));
}

static inline void answer(const struct job *job, struct decision decision)
{
    const struct outcome outcome =
        outcome_of(&answers.jobs->rows.header->fleet.markets[job->market], decision);
    const size_t length = answers.journal ? journal_add(answers.jobs, job, outcome) : 0;

    if (answers.by_id)
        by_id_add(length);
    write_out(job, outcome);
    if (answers.resumed)
        resume_watch(job);
}

void answers_decide(struct run *runs, const struct job *job)
{
    struct offer offer = job->offer;

    if (answers.by_id && (offer.number = by_id_admit(job)) == 0)
        return;
    answer(job, run_offer(&runs[job->market], offer));
}

/* Writes swept rows as discarded jobs. It is inlined, so constant arguments give a quicker loop. */
static ALWAYS_INLINE char *put_swept(char *out, struct skipped run, size_t id, size_t market,
                                     unsigned untidy)
{
    const uint16_t *const sizes = run.sweep->starts + run.sweep->plan.columns[JOB_SIZE];
    const char *const text = run.sweep->text;

    for (size_t row = run.from; row < run.to; row++) {
        struct job job = {.offer.number = run.number++,
                          .size_text = tidy_cell(text, sizes + run.sweep->firsts[row], untidy)};
        if (id != NO_COLUMN)
            job.id = sweep_cell(run.sweep, row, id);
        if (market != NO_COLUMN)
            job.rest = sweep_cell(run.sweep, row, market);
        out = put_assignment(out, &job, (struct outcome){0}, true);
    }
    return out;
}

static void discard(void *context, const struct skipped *skipped)
{
    (void)context;
    if (skipped->job) {
        answer(skipped->job, DISCARD);
        return;
    }
    const struct sweep *const sweep = skipped->sweep;
    const size_t id = sweep->plan.columns[JOB_ID], market = sweep->plan.columns[JOB_MARKET];

    /* A cell may be written three times, as size, id and market. 32 bytes hold a line's rest. */
    const size_t read = (size_t)(sweep_row(sweep, skipped->to) - sweep_row(sweep, skipped->from));
    char *const out = out_reserve(3 * read + 32 * (skipped->to - skipped->from) + FORMAT_ROOM);
    out_commit(!sweep->untidy && id == NO_COLUMN && market == NO_COLUMN
                   ? put_swept(out, *skipped, NO_COLUMN, NO_COLUMN, 0)
                   : put_swept(out, *skipped, id, market, sweep->untidy));
}

struct purpose answers_open(const struct options *options, struct jobs *jobs)
{
    struct purpose purpose = {.decides = true, .echo = true, .eager = true, .on_skipped = discard};

    answers.jobs = jobs;
    answers.resumed = option(options, "resume") != NULL;
    answers.append = option(options, "append") != NULL;
    answers.journal = option(options, "journal") != NULL;
    answers.again = option(options, "again") != NULL;
    answers.retries = option(options, "retries") != NULL;
    if (answers.append || answers.journal)
        purpose.singly_until = UINT64_MAX;
    purpose.requests = answers.retries;
    return purpose;
}

void answers_watch(void)
{
    if (answers.append)
        table_watch(&answers.jobs->rows.table, append_header, &answers.appender);
}

void answers_begin(const struct policy *policy, struct run *runs)
{
    struct jobs *const jobs = answers.jobs;
    const struct header *const header = jobs->rows.header;
    const bool has_ids =
        header->targeting.time && (jobs->rows.input.id || header_setting(header, "id").at);
    struct buffer settings = {0};

    if (answers.retries && !has_ids)
        die_usage("--retries knows a job by its time and its id; give --time and --id");
    policy_write(policy, &settings);
    if (has_ids)
        set_count(&settings, "id", 1);
    if (header->edited)
        set_count(&settings, "edited", 1);
    after_begin(header, runs, &settings);
    if (!answers.append)
        write_header(header, buffer_text(&settings), jobs_column_names(jobs), out_raw_text);
    if (answers.journal) {
        const enum repeats repeats = answers.retries                   ? EVERY_TIME
                                     : answers.again && answers.append ? ONCE_EACH
                                                                       : NEVER;

        journal_check_head(jobs, buffer_text(&settings));
        answers.by_id = has_ids;
        const struct job *const next =
            has_ids
                ? by_id_catch_up(jobs, runs, answers.again && !answers.append, write_out, repeats)
                : by_place_catch_up(jobs, runs, answers.again ? write_out : NULL);
        edits_note_met_goals(&journal_header()->fleet, &header->fleet, runs);
        journal_commit();
        if (next)
            answers_decide(runs, next);
    }
    buffer_free(&settings);
}

void answers_report(void)
{
    if (answers.by_id)
        by_id_report();
}

void answers_close(void)
{
    if (answers.journal)
        journal_close();
    answers_report();
    out_close();
}
