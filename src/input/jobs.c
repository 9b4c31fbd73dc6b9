/* The reader's loop: passes over swept rows that cannot matter, and makes a job of any other. */
#include "input/record.h"

#include <stdlib.h>
#include <unistd.h>

void jobs_adopt(struct jobs *jobs, struct header *header)
{
    jobs->header = header;
    if (!header->fleet.sealed)
        fleet_seal(&header->fleet, targeting_is_on(&header->targeting));
    record_check_markets(jobs);
    record_pick_columns(jobs);
    groups_start(&jobs->groups, header);
    jobs->market_counts = allocate(header->fleet.market_count, sizeof *jobs->market_counts);
}

void jobs_open(struct jobs *jobs, const struct input *input, struct header *header)
{
    *jobs = (struct jobs){.input = *input, .header = header};
    lines_open(&jobs->lines, input->files, input->file_count);
    jobs->lines.progress = input->progress;
    table_open(&jobs->table, &jobs->lines);
    if (input->content != CONTENT_LOG)
        source_refuse_output(&jobs->lines.source, STDOUT_FILENO, "standard output");
    if (input->file_count == 0 && isatty(STDIN_FILENO))
        note("reading %s from the terminal, one a line, until Ctrl-D; see %s --help",
             input->content == CONTENT_DECISIONS ? "decisions"
             : header->overridden                ? "the sizes of jobs"
                                                 : "speeds such as 3,2,1, and then sizes",
             program_name);

    record_pick_columns(jobs); /* a comment among the first lines may name them */
    preamble_read(jobs);
    if (header->fleet.count > 0)
        jobs_adopt(jobs, header);
    if (input->explain)
        explain_and_exit(jobs);
}

void jobs_close(struct jobs *jobs)
{
    table_close(&jobs->table);
    lines_close(&jobs->lines);
    groups_free(&jobs->groups);
    buffer_free(&jobs->targets);
    buffer_free(&jobs->heard.first_id);
    free(jobs->market_counts);
    jobs->market_counts = NULL;
}

static inline bool is_discarded(const struct sweep *sweep, size_t row, size_t machine_column)
{
    if (machine_column == NO_COLUMN)
        return true;
    const struct text machine = sweep_cell(sweep, row, machine_column);
    return machine.length == 1 && machine.at[0] == '-';
}

static const struct group *group_of_row(struct jobs *jobs, size_t row, uint32_t market)
{
    const struct sweep *const sweep = jobs->table.sweep;
    struct text cells[MOST_PICKS];

    if (sweep->plan.picks <= JOB_ELIGIBLE)
        return &jobs->groups.list[market];
    for (size_t pick = JOB_ELIGIBLE; pick < sweep->plan.picks; pick++) {
        const size_t column = sweep->plan.columns[pick];
        cells[pick] = column == NO_COLUMN ? text_of("") : sweep_cell(sweep, row, column);
    }
    return group_known(&jobs->groups, market, cells + JOB_ELIGIBLE);
}

/* The first row before `end` that the caller has to see, where rows differ in their machines. */
static size_t first_of_note_in_many(struct jobs *jobs, size_t row, size_t end)
{
    const struct sweep *const sweep = jobs->table.sweep;
    const struct fleet *const fleet = &jobs->header->fleet;
    const size_t *const columns = sweep->plan.columns;

    if (fleet->has_markets && columns[JOB_MARKET] == NO_COLUMN)
        return row;
    for (; row < end && sweep->keys[row] < KEY_OTHER_CELL; row++) {
        const uint32_t market =
            fleet->has_markets
                ? names_find(&fleet->market_names, sweep_cell(sweep, row, columns[JOB_MARKET]))
                : 0;
        if (market == NO_NAME || !is_discarded(sweep, row, columns[JOB_MACHINE]))
            break;
        const struct group *const group = group_of_row(jobs, row, market);
        if (!group || sweep->keys[row] >= group->cut)
            break;
        jobs->market_counts[market]++;
    }
    return row;
}

static size_t first_of_note(struct jobs *jobs, size_t row, size_t end)
{
    const struct sweep *const sweep = jobs->table.sweep;

    if (jobs->header->fleet.has_markets || sweep->plan.picks > JOB_ELIGIBLE)
        return first_of_note_in_many(jobs, row, end);

    const uint64_t *const keys = sweep->keys, cut = jobs->groups.list[0].cut;
    const size_t machine = sweep->plan.columns[JOB_MACHINE];
    if (machine != NO_COLUMN) {
        while (row < end && keys[row] < cut && is_discarded(sweep, row, machine))
            row++;
    } else {
        while (row < end && keys[row] < cut)
            row++;
    }
    return row;
}

/* Keys compare only within one spelling. */
static void follow_spelling(struct jobs *jobs)
{
    const struct spelling now = jobs->table.sweep->plan.spelling, old = jobs->spelling;

    jobs->plain =
        spelling_is_plain(now) || (!jobs->input.echo && now.before_length + now.after_length == 0);
    if (now.point == old.point && now.before == old.before && now.after == old.after)
        return;
    for (size_t i = 0; i < jobs->groups.count; i++)
        jobs->groups.list[i].cut = 0;
    jobs->spelling = now;
}

/* Returns how many of the rows ahead it has passed over. */
static size_t pass_over(struct jobs *jobs, size_t ahead)
{
    struct table *const table = &jobs->table;
    const uint64_t before_stop = jobs->stop_at - jobs->count - 1; /* huge if there is none ahead */
    const size_t from = table->next;

    if (jobs->pass_none || table_watches_sums(table) ||
        (jobs->on_passed &&
         (!spelling_is_plain(jobs->spelling) || table->request.count > JOB_ELIGIBLE)))
        return 0;
    const size_t to = first_of_note(jobs, from, from + (before_stop < ahead ? before_stop : ahead));
    if (to == from)
        return 0;
    if (jobs->on_passed)
        jobs->on_passed(&(struct passed){table->sweep, from, to, jobs->count + 1});
    table_pass(table, to - from);
    jobs->count += to - from;
    return to - from;
}

static inline void finish_job(struct jobs *jobs, bool plain)
{
    struct job *const job = &jobs->job;

    job->id = jobs->table.cells[JOB_ID];
    if (!plain)
        record_read_rest(jobs);
    jobs->wanted = job->offer.size > jobs->group->threshold;
}

static ALWAYS_INLINE bool take_swept(struct jobs *jobs)
{
    struct table *const table = &jobs->table;
    struct job *const job = &jobs->job;
    const uint64_t key = table->sweep->keys[table->next];

    if (!table_take_swept(table))
        return false;
    jobs->ahead--;
    jobs->bound = key_bound(key);
    job->offer.number = ++jobs->count;
    job->size_text = table->cells[JOB_SIZE];
    if (!jobs->plain || !table_swept_number(table, key, &job->offer.size))
        record_read_size(jobs);
    finish_job(jobs, jobs->sizes_only);
    return true;
}

bool jobs_next_in_file(struct jobs *jobs)
{
    struct table *const table = &jobs->table;

    for (struct text line;;) {
        if (jobs->ahead == 0 && (jobs->ahead = table_sweep(table)) > 0)
            follow_spelling(jobs);
        if (jobs->ahead > 0) {
            jobs->ahead -= pass_over(jobs, jobs->ahead);
            if (jobs->ahead == 0)
                continue;
            if (take_swept(jobs))
                return true;
        }
        jobs->ahead = jobs->bound = 0;
        if (!directives_next_line(jobs, &line))
            return false;
        if (!directives_take(jobs, line) && table_take(table, line))
            break;
    }
    jobs->job.offer.number = ++jobs->count;
    record_read_size(jobs);
    finish_job(jobs, false);
    return true;
}

const struct job *jobs_next(struct jobs *jobs)
{
    /* Where most jobs matter, this is the whole way. */
    if (jobs->ahead > 0 && jobs->sizes_only &&
        jobs->table.sweep->keys[jobs->table.next] >= jobs->group->cut && take_swept(jobs))
        return &jobs->job;
    while (!jobs_next_in_file(jobs)) {
        record_check_file(jobs);
        if (!directives_next_file(jobs)) {
            record_report(jobs);
            return NULL;
        }
    }
    return &jobs->job;
}

struct text jobs_column_names(const struct jobs *jobs)
{
    static struct buffer names;
    struct buffer *const line = &names;
    const struct header *const header = jobs->header;

    names.length = 0;
    buffer_add_string(line, header->fleet.has_markets ? "#size\tjob\tmarket" : "#size\tjob");
    for (size_t i = 0; i < header->targeting.count; i++) {
        buffer_add_byte(line, '\t');
        add_encoded(line, text_of(header->targeting.matches[i].sheet));
    }
    buffer_add_string(line, header->targeting.eligible ? "\teligible" : "");
    return buffer_text(line);
}
