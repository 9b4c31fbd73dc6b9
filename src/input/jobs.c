#include "input/jobs.h"

#include "input/preamble.h"
#include "io/output.h"
#include "stream/logged.h"
#include "table/explain.h"

#include <stdlib.h>

/* --explain shows a few jobs of each file. It waits only briefly, as a live pipe may be idle. */
enum { JOBS_EXPLAINED = 5 };
#define EXPLAIN_WAIT_SECONDS 0.1

static bool next_in_file(struct jobs *jobs, bool passing)
{
    for (struct text line; !skip_next(&jobs->skip, &jobs->rows.record, passing);) {
        if (!rows_next_line(&jobs->rows, &line))
            return false;
        if (rows_take(&jobs->rows, line))
            break;
    }
    return true;
}

/* Whether the record is an event that the program or the run has no use for. */
static bool passes_event(struct jobs *jobs)
{
    struct record *const record = &jobs->rows.record;

    if (!record->job.event || (record->purpose->events && record->header->fleet.rules.window > 0))
        return false;
    count_line(&record->passed_events, jobs_place(jobs));
    return true;
}

static bool next_wanted_in_file(struct jobs *jobs, bool passing)
{
    while (next_in_file(jobs, passing))
        if (!passes_event(jobs))
            return true;
    return false;
}

static bool next_job(struct jobs *jobs, bool passing)
{
    while (!jobs->ended && !next_wanted_in_file(jobs, passing)) {
        remarks_on_file(&jobs->rows.record);
        jobs->ended = !rows_next_file(&jobs->rows);
        if (jobs->ended)
            rows_report(&jobs->rows);
    }
    return !jobs->ended;
}

const struct job *jobs_next(struct jobs *jobs)
{
    return next_job(jobs, false) ? &jobs->rows.record.job : NULL;
}

const struct job *jobs_next_above(struct jobs *jobs, double threshold)
{
    struct record *const record = &jobs->rows.record;
    const struct job *const job = &record->job;

    if (record_heeds_all(record))
        return jobs_next(jobs);
    /* After a job that mattered the next is likely to matter too, so it is read directly. */
    group_raise(record->group, threshold, job->offer.size, jobs->skip.cut);
    bool more = (jobs->skip.ahead > 0 && skip_take(&jobs->skip, record)) || next_job(jobs, true);
    while (UNLIKELY(job->offer.size <= record->group->threshold && job->machine == NO_MACHINE) &&
           more) {
        if (record->purpose->on_skipped)
            record->purpose->on_skipped(record->purpose->context, &(struct skipped){.job = job});
        group_raise(record->group, 0, job->offer.size, jobs->skip.cut);
        more = next_job(jobs, true);
    }
    return more ? job : NULL;
}

const struct job *jobs_skim(struct jobs *jobs)
{
    const struct header *const header = jobs->rows.header;
    struct job *const job = &jobs->skimmed;

    for (struct text line; rows_next_line(&jobs->rows, &line);) {
        if (!logged_time(line, logged_time_field(header), &job->offer.time))
            continue;
        const uint32_t machine = names_find(&header->fleet.machine_names, logged_machine(line));
        job->event = event_in(line);
        job->machine = machine == NO_NAME ? NO_MACHINE : machine;
        return job;
    }
    return NULL;
}

bool jobs_next_line(struct jobs *jobs, struct text *line)
{
    while (!jobs->ended && !rows_next_line(&jobs->rows, line))
        jobs->ended = !rows_next_file(&jobs->rows);
    return !jobs->ended;
}

void jobs_count_job(struct jobs *jobs, struct job *job)
{
    record_pass(&jobs->rows.record, job->market, 1);
    job->offer.number = jobs_count(jobs);
    if (jobs->rows.header->targeting.time && !job->bad)
        timeline_add(&jobs->rows.record.times, job->offer.time);
}

struct text jobs_named_machine(struct jobs *jobs)
{
    const struct fields *const row = table_fields(&jobs->rows.table);
    const size_t column = jobs->rows.record.columns.count;

    return column < row->count ? text_trim(fields_raw(row, column)) : text_of("-");
}

uint64_t jobs_count_in(const struct jobs *jobs, uint32_t market)
{
    return jobs->rows.header->fleet.has_markets ? jobs->rows.record.market_counts[market]
                                                : jobs_count(jobs);
}

/* A job takes at least two bytes: a digit and a line end. */
double jobs_most(const struct jobs *jobs)
{
    const struct rows *const rows = &jobs->rows;
    return rows->promised > 0 ? (double)rows->promised : source_bytes(&rows->lines.source) / 2;
}

/* --explain: shows the first few jobs of a file, as far as a pipe has them now. */
static void explain_file(struct jobs *jobs)
{
    struct rows *const rows = &jobs->rows;
    struct buffer shown = {0};

    for (int count = 0; count < JOBS_EXPLAINED; count++) {
        if ((count > 0 && lines_buffered(&rows->lines).length == 0 &&
             !source_ready(&rows->lines.source, EXPLAIN_WAIT_SECONDS)) ||
            !next_in_file(jobs, false))
            break;
        struct job job = rows->record.job;
        const struct text id = text_of(SHOW(job.id));
        job.id = job.id.at ? id : job.id;
        add_job(&shown, &job);
        if (table_has(&rows->table, JOB_MACHINE)) {
            buffer_add_byte(&shown, '\t');
            buffer_add(&shown, job.machine == NO_MACHINE
                                   ? text_of("-")
                                   : rows->header->fleet.machines[job.machine].name);
        }
        buffer_add_byte(&shown, '\n');
    }
    if (shown.length > 0) {
        table_explain_mark(&rows->table);
        out_raw_text(jobs_column_names(jobs));
        out_format("%s\n", table_has(&rows->table, JOB_MACHINE) ? "\tmachine" : "");
        out_raw_text(buffer_text(&shown));
    }
    buffer_free(&shown);
    table_forget_sums(&rows->table);
    jobs->skip = (struct skip){0};
}

void jobs_read_head(struct jobs *jobs, const struct input *input, struct header *header,
                    struct purpose purpose)
{
    *jobs = (struct jobs){0};
    rows_open(&jobs->rows, input, header, purpose);
    preamble_read(&jobs->rows);
}

void jobs_begin(struct jobs *jobs)
{
    struct rows *const rows = &jobs->rows;

    if (rows->header->fleet.count > 0 || rows->input.explain)
        rows_start(rows, rows->header);
    if (!rows->input.explain)
        return;
    table_watch(&rows->table, table_explain, NULL);
    do
        explain_file(jobs);
    while (rows_next_file(rows));
    doubts_report(&rows->table.doubts);
    out_close();
    exit(0);
}
