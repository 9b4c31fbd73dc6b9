#include "input/record.h"

#include "number/number.h"

#include <inttypes.h>

static bool has_decisions(const struct jobs *jobs)
{
    return jobs->input.content == CONTENT_DECISIONS || jobs->input.content == CONTENT_LOG;
}

/* Returns the number of the last column that they have in a stream. */
static size_t pick_targets(struct jobs *jobs, size_t column)
{
    const struct targeting *const targeting = &jobs->header->targeting;
    struct request *const request = &jobs->table.request;
    const bool chosen = (targeting->from_options || jobs->input.size) && !jobs->heard.targeted &&
                        !has_decisions(jobs);

    for (size_t i = 0; i < targeting->count; i++) {
        const struct match match = targeting->matches[i];
        request->picks[JOB_MATCHES + i] =
            (struct pick){.chosen = chosen ? match.column : NULL,
                          .name = is_digit(*match.column) ? match.sheet : match.column,
                          .number = ++column,
                          .needed = true,
                          .advice = "name the jobs' column with --match COL=SHEETCOL",
                          .may_be_cut = chosen};
    }
    if (targeting->eligible)
        request->picks[JOB_ELIGIBLE] = (struct pick){.chosen = chosen ? targeting->eligible : NULL,
                                                     .name = "eligible",
                                                     .number = ++column,
                                                     .needed = true,
                                                     .advice = "pick the lists with --eligible",
                                                     .may_be_cut = chosen};
    if (targeting_is_on(targeting))
        request->count = JOB_MATCHES + targeting->count;
    return column;
}

void record_pick_columns(struct jobs *jobs)
{
    const struct input *const input = &jobs->input;
    const bool markets = jobs->header->fleet.has_markets, decided = has_decisions(jobs);
    const char *const decision =
        markets ? "write SIZE JOB MARKET MACHINE" : "write SIZE JOB MACHINE";
    struct request *const request = &jobs->table.request;
    struct pick *const picks = request->picks;

    *request = (struct request){
        .count = JOB_MACHINE + 1,
        .dialect = input->dialect,
        .lenient = input->skip_bad,
        .way_out = decided ? "mend the line, or decide the jobs with om-assign first"
                           : "mend the line, or give --skip-bad",
        .continues = input->continues,
    };
    picks[JOB_SIZE] = (struct pick){.chosen = input->size,
                                    .name = "size",
                                    .number = 1,
                                    .advice = decided ? decision : "pick the sizes with -f",
                                    .needed = true,
                                    .numeric = true};
    if (input->id || !input->size)
        picks[JOB_ID] = (struct pick){
            .chosen = input->id, .name = "job", .number = 2, .advice = "pick the ids with --id"};
    if (markets || input->market)
        picks[JOB_MARKET] =
            (struct pick){.chosen = input->market,
                          .name = "market",
                          .number = 3,
                          .advice = decided ? decision : "pick the markets with --market",
                          .needed = true};
    const size_t last = pick_targets(jobs, markets ? 3 : 2);
    if (decided)
        picks[JOB_MACHINE] = (struct pick){
            .name = "machine", .number = last + 1, .advice = decision, .needed = true};
    jobs->machine_column = last;
    jobs->sizes_only = !decided && last == 2;
}

void record_check_markets(const struct jobs *jobs)
{
    const struct input *const input = &jobs->input;
    const struct fleet *const fleet = &jobs->header->fleet;

    if (input->market && !fleet->has_markets && !input->explain)
        die_usage("--market is given, but the machines have no markets; drop it, or add them");
    if (fleet->has_markets && input->size && !input->market)
        die_usage("the machines have markets; name the column of the jobs' markets with --market");
    if (fleet->machines[0].filters > 0 && jobs->header->targeting.count == 0)
        note("the machines list values that they accept, but that counts only with --match");
}

static void skip_job(struct jobs *jobs, struct count_of_lines *reason)
{
    count_line(reason, jobs->lines.place);
    jobs->job.offer.size = 0;
    jobs->job.size_text = text_of("0");
    jobs->bound = 0;
}

void record_read_size(struct jobs *jobs)
{
    struct table *const table = &jobs->table;
    struct job *const job = &jobs->job;
    const enum cell_kind kind =
        table->misshapen ? CELL_TEXT : table_number(table, JOB_SIZE, &job->offer.size);

    job->size_text = table->cells[JOB_SIZE];
    if (kind == CELL_SPELLED && jobs->input.echo)
        job->size_text =
            text_between(jobs->respelled, format_exact_plain(jobs->respelled, job->offer.size));
    if (cell_is_number(kind))
        return;
    if (cell_is_unclear(kind))
        table_refuse(table, JOB_SIZE, cell_complaint(kind), "");
    if (kind != CELL_MISSING && !table->request.lenient)
        table_refuse(table, JOB_SIZE, cell_complaint(kind), "; mend it, or give --skip-bad");
    skip_job(jobs, kind == CELL_MISSING ? &jobs->missing : &jobs->bad);
}

/* Whether the row is a job that om-assign has discarded, which it may do for its market. */
static bool was_discarded(struct jobs *jobs)
{
    struct table *const table = &jobs->table;

    if (table_has(table, JOB_MACHINE))
        return text_is(text_trim(table->cells[JOB_MACHINE]), "-");
    if (table->layout.syntax.delimiter != '\t' || table->layout.heading > HEADING_COMMENT)
        return false;
    const struct fields *const row = table_fields(table);
    return row->count == jobs->machine_column + 2 &&
           text_is(fields_raw(row, row->count - 2), "-") &&
           text_is(fields_raw(row, row->count - 1), "0");
}

#define LIST_AS_MARKET                                                                             \
    "the market '%s' looks like a list, but a machine has one market; for several values, put "    \
    "them in a column of another name, and give --match"

/* The first market that no job has had, if its name looks like a list. */
static const struct market *listing_market(const struct jobs *jobs)
{
    const struct fleet *const fleet = &jobs->header->fleet;

    for (uint32_t i = 0; fleet->has_markets && i < fleet->market_count; i++)
        if (jobs->market_counts[i] == 0 && text_has_any(fleet->markets[i].name, ";,|"))
            return &fleet->markets[i];
    return NULL;
}

static void read_market(struct jobs *jobs)
{
    struct table *const table = &jobs->table;
    struct job *const job = &jobs->job;

    job->rest = table->cells[JOB_MARKET].at ? text_trim(table->cells[JOB_MARKET]) : text_of("");
    job->market = names_find(&jobs->header->fleet.market_names, job->rest);
    if (job->market != NO_NAME) {
        jobs->market_counts[job->market]++;
        return;
    }
    if (jobs->input.content != CONTENT_HISTORY && !table->misshapen && !was_discarded(jobs)) {
        if (table_has(table, JOB_MACHINE))
            table_refuse(table, JOB_MARKET, "has no machines", "; discard its job with -");
        if (!table->request.lenient && listing_market(jobs))
            note(LIST_AS_MARKET, SHOW(listing_market(jobs)->name));
        if (!table->request.lenient)
            table_refuse(table, JOB_MARKET, "has no machines", "; add some, or give --skip-bad");
        count_line(&jobs->strangers, jobs->lines.place);
    }
    job->market = 0;
    job->offer.size = 0;
    jobs->bound = 0;
}

/* Returns the list as the stream is to have it. */
static struct text judge_list(struct jobs *jobs)
{
    const struct listed *const listed = &jobs->groups.listed;
    const bool lenient = jobs->input.skip_bad;
    const struct place place = jobs->lines.place;
    const struct text culprit = buffer_text(&listed->culprit);

    if (listed->flaw == LISTED_STRANGER && !lenient && jobs->input.content != CONTENT_HISTORY)
        die_at(place,
               "the job lists the machine '%s', which is unknown; add it, or give --skip-bad to "
               "ignore such names",
               SHOW(culprit));
    if (listed->flaw == LISTED_BAD_FACTOR && !lenient)
        die_at(place,
               "the factor in '%s' is not a number from 0 to 1e150; write NAME=FACTOR, as in a=0.5",
               SHOW(culprit));
    if (listed->flaw == LISTED_TWO_FACTORS && !lenient)
        die_at(place, "the job lists the machine '%s' with two factors; keep one", SHOW(culprit));
    const bool too_large = jobs->job.offer.size * jobs->group->largest_factor > NUMBER_MAX;
    if (too_large && !lenient)
        die_at(place, "the size times a factor is larger than 1e150; scale them down");

    if (too_large || listed->flaw > LISTED_STRANGER) {
        skip_job(jobs, &jobs->bad_factors);
        return text_of("");
    }
    if (listed->flaw == LISTED_SOUND)
        return text_trim(jobs->table.cells[JOB_ELIGIBLE]);
    count_line(&jobs->unknown, place);
    return buffer_text(&listed->known);
}

static void add_target(struct buffer *targets, struct text cell)
{
    if (targets->length > 0)
        buffer_add_byte(targets, '\t');
    buffer_add(targets, cell.length > 0 ? cell : text_of("-"));
}

static void read_targets(struct jobs *jobs)
{
    struct table *const table = &jobs->table;

    for (size_t pick = JOB_ELIGIBLE; pick < table->request.count; pick++)
        if (table->misshapen || !table->cells[pick].at)
            table->cells[pick] = text_of("");
    jobs->group = group_for(&jobs->groups, jobs->job.market, table->cells + JOB_ELIGIBLE);

    buffer_set(&jobs->targets, jobs->header->fleet.has_markets ? jobs->job.rest : text_of(""));
    for (size_t pick = JOB_MATCHES; pick < table->request.count && jobs->input.echo; pick++)
        add_target(&jobs->targets, text_trim(table->cells[pick]));
    if (jobs->header->targeting.eligible)
        add_target(&jobs->targets, judge_list(jobs));
    jobs->job.rest = buffer_text(&jobs->targets);
    jobs->job.offer.audience = jobs->group->audience;
}

static void read_machine(struct jobs *jobs)
{
    const struct fleet *const fleet = &jobs->header->fleet;
    struct table *const table = &jobs->table;
    struct job *const job = &jobs->job;
    const struct text name = text_trim(table->cells[JOB_MACHINE]);

    if (table->misshapen || text_is(name, "-") ||
        (name.length == 0 && table->layout.heading > HEADING_COMMENT))
        return;
    job->machine = names_find(&fleet->machine_names, name);
    if (job->machine == NO_NAME)
        table_refuse(table, JOB_MACHINE, "is unknown", "; name a machine, or - to discard the job");
    if (fleet->machines[job->machine].market != job->market)
        table_refuse(table, JOB_MACHINE, "belongs to another market", "; keep each job in its own");
    if (job->offer.audience &&
        audience_find(job->offer.audience, fleet_rank(fleet, job->machine)) == NO_MACHINE)
        table_refuse(table, JOB_MACHINE, "is not eligible for this job",
                     "; name one that is, or - to discard the job");
}

void record_read_rest(struct jobs *jobs)
{
    struct table *const table = &jobs->table;
    struct job *const job = &jobs->job;

    job->machine = NO_MACHINE;
    if (jobs->header->fleet.has_markets)
        read_market(jobs);
    if (table->request.count > JOB_ELIGIBLE)
        read_targets(jobs);
    else
        jobs->group = &jobs->groups.list[job->market];
    if (table_has(table, JOB_MACHINE))
        read_machine(jobs);
    if (jobs->heard.at_start)
        directives_first_job(jobs);
}

/* "5 4 6" is one job and its id, but was hardly meant so. */
void record_check_file(struct jobs *jobs)
{
    const struct table *const table = &jobs->table;
    const struct layout *const layout = &table->layout;

    if (table->rows == 1 && !layout->stream && layout->heading == HEADING_NONE &&
        !jobs->input.size && layout->syntax.width > jobs->machine_column + has_decisions(jobs) &&
        number_list(layout->syntax.rule, NULL) > 0)
        note_at(table->first_row, "this one line of numbers is read as one job; put each size on a "
                                  "line of its own");
}

void record_report(const struct jobs *jobs)
{
    doubts_report(&jobs->table.doubts);
    note_count(jobs->missing, "job", "with a missing size, taken as 0");
    note_count(jobs->bad, "job", "with a bad size, skipped and taken as 0");
    note_count(jobs->bad_factors, "job", "with a bad factor, skipped and taken as 0");
    if (jobs->input.content == CONTENT_HISTORY || jobs->input.content == CONTENT_LOG)
        return;
    note_count(jobs->strangers, "job", "for an unknown market, skipped and discarded");
    note_count(jobs->unknown, "job", "listing an unknown machine, which was ignored");
    if (jobs->count < jobs->heard.promised)
        note("the #om line promises %" PRIu64 " jobs, but there are %" PRIu64
             "; was the stream cut short?",
             jobs->heard.promised, jobs->count);
    if (jobs->count > 0 && listing_market(jobs))
        note(LIST_AS_MARKET, SHOW(listing_market(jobs)->name));
    if (jobs->count > 0 && !has_decisions(jobs) && !jobs->heard.targeted)
        groups_report(&jobs->groups);
}
