#include "stream/record.h"

#include <inttypes.h>

static void check_log_line(const struct jobs *jobs, struct text line)
{
    const struct place place = jobs->lines.place;

    if (jobs->lines.torn)
        die_at(place, "the last line is torn; drop it with: sed -i '$d' %s", place.file);
    if (is_directive(line, "#error"))
        die_at(place,
               "this run failed; to go on from its last good job, drop the line with: "
               "sed -i '/^#error/d' %s",
               place.file);
}

bool record_next_line(struct jobs *jobs, struct text *line)
{
    while (!lines_next(&jobs->lines, line)) {
        table_end_file(&jobs->table);
        if (!lines_next_file(&jobs->lines))
            return false;
    }
    if (jobs->input.content == CONTENT_LOG)
        check_log_line(jobs, *line);
    return true;
}

void record_pick_columns(struct jobs *jobs)
{
    const struct input *const input = &jobs->input;
    const bool markets = jobs->roster->fleet.has_markets, decided = input->content != CONTENT_JOBS;
    const char *const decision =
        markets ? "write SIZE JOB MARKET MACHINE" : "write SIZE JOB MACHINE";
    struct pick *const picks = jobs->table.picks;

    if (input->market && !markets)
        die_usage("--market is given, but the machines have no markets; drop it, or add them");
    if (markets && input->size && !input->market)
        die_usage("the machines have markets; name the column of the jobs' markets with --market");

    jobs->table.way_out = decided ? "mend the line, or decide the jobs with om-assign first"
                                  : "mend the line, or give --skip-bad";
    picks[JOB_SIZE] =
        (struct pick){input->size, "size", 1, true, decided ? decision : "pick the sizes with -f"};
    if (input->id || !input->size)
        picks[JOB_ID] = (struct pick){input->id, "job", 2, false, "pick the ids with --id"};
    if (markets)
        picks[JOB_MARKET] = (struct pick){input->market, "market", 3, true,
                                          decided ? decision : "pick the markets with --market"};
    if (decided)
        picks[JOB_MACHINE] = (struct pick){NULL, "machine", markets ? 4 : 3, true, decision};
}

static void skip(struct skipped *skipped, struct place place)
{
    if (skipped->count++ == 0)
        skipped->first = place;
}

static void read_size(struct jobs *jobs)
{
    struct table *const table = &jobs->table;
    struct job *const job = &jobs->job;
    const enum cell_kind kind =
        table->misshapen ? CELL_TEXT : table_number(table, JOB_SIZE, &job->size);

    if (kind == CELL_PLAIN) {
        job->size_text = text_trim(fields_raw(&table->fields, table->shape.columns[JOB_SIZE]));
        return;
    }
    if (cell_is_unclear(kind))
        table_refuse(table, JOB_SIZE, cell_complaint(kind), "");
    if (kind != CELL_SPELLED && kind != CELL_MISSING && !table->lenient)
        table_refuse(table, JOB_SIZE, cell_complaint(kind), "; mend it, or give --skip-bad");
    if (kind != CELL_SPELLED) {
        skip(kind == CELL_MISSING ? &jobs->missing : &jobs->bad, jobs->lines.place);
        job->size = 0;
    }
    job->size_text = text_between(jobs->respelled, format_exact_plain(jobs->respelled, job->size));
}

/* Whether the row is a job that om-assign has discarded, which it may do for its market. */
static bool is_discarded(struct table *table)
{
    if (table_has(table, JOB_MACHINE))
        return text_is(text_trim(table_text(table, JOB_MACHINE)), "-");
    return table->shape.delimiter == '\t' && !table->shape.has_header && table->fields.count == 5 &&
           text_is(fields_raw(&table->fields, 3), "-") &&
           text_is(fields_raw(&table->fields, 4), "0");
}

static void read_market(struct jobs *jobs)
{
    struct table *const table = &jobs->table;
    struct job *const job = &jobs->job;

    job->market_name = text_trim(table_text(table, JOB_MARKET));
    job->market = names_find(&jobs->roster->fleet.market_names, job->market_name);
    if (job->market != NO_NAME) {
        jobs->market_counts[job->market]++;
        return;
    }
    if (!is_discarded(table)) {
        if (table_has(table, JOB_MACHINE))
            table_refuse(table, JOB_MARKET, "has no machines", "; discard its job with -");
        if (!table->lenient)
            table_refuse(table, JOB_MARKET, "has no machines", "; add some, or give --skip-bad");
        if (!table->misshapen)
            skip(&jobs->strangers, jobs->lines.place);
    }
    job->market = 0;
    job->size = 0;
}

static void read_machine(struct jobs *jobs)
{
    const struct fleet *const fleet = &jobs->roster->fleet;
    struct table *const table = &jobs->table;
    struct job *const job = &jobs->job;

    if (table->misshapen || is_discarded(table))
        return;
    job->machine = names_find(&fleet->machine_names, text_trim(table_text(table, JOB_MACHINE)));
    if (job->machine == NO_NAME)
        table_refuse(table, JOB_MACHINE, "is unknown", "; name a machine, or - to discard the job");
    if (fleet->machines[job->machine].market != job->market)
        table_refuse(table, JOB_MACHINE, "belongs to another market", "; keep each job in its own");
}

bool record_take(struct jobs *jobs, struct text line)
{
    struct table *const table = &jobs->table;

    if (roster_take(jobs->roster, line, jobs->lines.place) || !table_take(table, line))
        return false;
    jobs->job = (struct job){.machine = NO_MACHINE, .line = table->fields.record};
    jobs->bound = 0;
    read_size(jobs);
    if (table_has(table, JOB_ID))
        jobs->job.id = table_text(table, JOB_ID);
    if (jobs->roster->fleet.has_markets)
        read_market(jobs);
    if (table_has(table, JOB_MACHINE))
        read_machine(jobs);
    return true;
}

static void report(struct skipped skipped, const char *what)
{
    if (skipped.count > 0)
        note("%" PRIu64 " job%s %s (%s%s:%" PRIu64 ")", skipped.count, skipped.count > 1 ? "s" : "",
             what, skipped.count > 1 ? "the first at " : "at ", skipped.first.file,
             skipped.first.line);
}

void record_report(const struct jobs *jobs)
{
    report(jobs->missing, "with a missing size, taken as 0");
    report(jobs->bad, "with a bad size, skipped and taken as 0");
    report(jobs->strangers, "for an unknown market, skipped and discarded");
}
