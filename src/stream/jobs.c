/* The reader's loop: scanned rows where they are ordinary, and record.h for any other line. */
#include "stream/record.h"

#include <stdlib.h>

void jobs_open(struct jobs *jobs, const struct input *input, struct roster *roster)
{
    *jobs = (struct jobs){
        .input = *input,
        .roster = roster,
        .table = {.lines = &jobs->lines, .dialect = input->dialect, .lenient = input->skip_bad},
        .scanner = scan_choose(),
        .scan = allocate(1, sizeof *jobs->scan),
    };
    lines_open(&jobs->lines, input->files, input->file_count);
    jobs->lines.progress = input->progress;
    preamble_read(jobs);
    if (!roster->fleet.sealed)
        fleet_seal(&roster->fleet);
    record_pick_columns(jobs);
    jobs->cuts = allocate(roster->fleet.market_count, sizeof *jobs->cuts);
    jobs->market_counts = allocate(roster->fleet.market_count, sizeof *jobs->market_counts);
}

void jobs_close(struct jobs *jobs)
{
    table_free(&jobs->table);
    lines_close(&jobs->lines);
    free(jobs->scan);
    free(jobs->cuts);
    free(jobs->market_counts);
}

/* Scans what is buffered, if the table's first row has shown how. */
static void scan_more(struct jobs *jobs)
{
    const struct shape *const shape = &jobs->table.shape;
    const struct text text = lines_buffered(&jobs->lines);

    jobs->row = jobs->scan->rows = 0;
    if (!jobs->scanner || shape->rows == 0 || text.length == 0)
        return;
    struct scan_layout layout = {
        .delimiter = shape->delimiter,
        .quotes = shape->has_header || is_csv(shape->delimiter),
        .totals = shape->has_header,
        .point = shape->notations[JOB_SIZE].mark == MARK_POINT,
        .column = shape->columns[JOB_SIZE],
        .fewest = table_fewest(&jobs->table),
        .most = table_most(&jobs->table),
    };
    if (layout.delimiter == DELIMITER_BLANKS && layout.most == 1)
        layout.delimiter = DELIMITER_NONE;
    if (layout.fewest <= layout.most)
        jobs->scanner(jobs->scan, &layout, text);
}

static inline uint32_t market_of_row(const struct jobs *jobs, size_t row)
{
    const size_t column = jobs->table.shape.columns[JOB_MARKET];

    if (column == NO_COLUMN)
        return 0;
    return names_find(&jobs->roster->fleet.market_names, scan_cell(jobs->scan, row, column));
}

static inline bool is_discarded(const struct scan *scan, size_t row, size_t machine_column)
{
    if (machine_column == NO_COLUMN)
        return true;
    const struct text machine = scan_cell(scan, row, machine_column);
    return machine.length == 1 && machine.at[0] == '-';
}

/* The first row before `end` that the caller has to see. */
static size_t first_of_note(struct jobs *jobs, size_t row, size_t end)
{
    const struct scan *const scan = jobs->scan;
    const uint64_t *const keys = scan->keys, cut = jobs->cuts[0];
    const size_t machine = jobs->table.shape.columns[JOB_MACHINE];

    if (table_has(&jobs->table, JOB_MARKET)) {
        for (; row < end && keys[row] < KEY_OTHER_CELL; row++) {
            const uint32_t market = market_of_row(jobs, row);
            if (market == NO_NAME || keys[row] >= jobs->cuts[market] ||
                !is_discarded(scan, row, machine))
                break;
            jobs->market_counts[market]++;
        }
    } else if (machine != NO_COLUMN) {
        while (row < end && keys[row] < cut && is_discarded(scan, row, machine))
            row++;
    } else {
        while (row < end && keys[row] < cut)
            row++;
    }
    return row;
}

static void advance(struct jobs *jobs, size_t rows)
{
    jobs->row += rows;
    jobs->count += rows;
    lines_skip(&jobs->lines, scan_row(jobs->scan, jobs->row), rows);
}

static void pass_over(struct jobs *jobs)
{
    const size_t from = jobs->row;
    const uint64_t before_stop = jobs->stop_at - jobs->count - 1; /* huge if there is none ahead */
    const size_t left = jobs->scan->rows - from;
    const size_t to = first_of_note(jobs, from, from + (before_stop < left ? before_stop : left));

    if (to == from)
        return;
    if (jobs->on_passed)
        jobs->on_passed(
            &(struct passed){jobs->scan, jobs->table.shape.columns, from, to, jobs->count + 1});
    advance(jobs, to - from);
}

/* Makes a job of the next scanned row, unless it takes record.h to tell what that is. */
static bool take_row(struct jobs *jobs)
{
    const struct fleet *const fleet = &jobs->roster->fleet;
    const struct scan *const scan = jobs->scan;
    struct shape *const shape = &jobs->table.shape;
    struct job *const job = &jobs->job;
    const size_t row = jobs->row;

    if (scan->keys[row] == KEY_ODD_ROW)
        return false;
    job->market = market_of_row(jobs, row);
    if (job->market == NO_NAME)
        return false;
    job->machine = NO_MACHINE;
    if (!is_discarded(scan, row, shape->columns[JOB_MACHINE])) {
        job->machine =
            names_find(&fleet->machine_names, scan_cell(scan, row, shape->columns[JOB_MACHINE]));
        if (job->machine == NO_NAME || fleet->machines[job->machine].market != job->market)
            return false;
    }
    job->size_text = scan_cell(scan, row, shape->columns[JOB_SIZE]);
    if (!cell_read_plain(&shape->notations[JOB_SIZE], job->size_text, &job->size))
        return false;

    job->id = job->market_name = (struct text){0};
    if (table_has(&jobs->table, JOB_ID))
        job->id = scan_cell(scan, row, shape->columns[JOB_ID]);
    if (fleet->has_markets)
        job->market_name = fleet->markets[job->market].name;
    job->line = text_between(scan_row(scan, row), scan_row(scan, row + 1) - 1);
    jobs->market_counts[job->market]++;
    jobs->bound = scan_key_bound(scan->keys[row], job->size_text);
    advance(jobs, 1);
    jobs->lines.place.line = jobs->lines.cursor.passed;
    return true;
}

/* Reads one line the slow way. The scan holds on past it, unless it moved the columns. */
static bool take_line(struct jobs *jobs, struct text line)
{
    const size_t *const columns = jobs->table.shape.columns;
    size_t scanned[TABLE_PICKS];

    memcpy(scanned, columns, sizeof scanned);
    const bool is_job = record_take(jobs, line);
    jobs->count += is_job;
    jobs->row++;
    if (jobs->table.shape.rows == 0 || memcmp(scanned, columns, sizeof scanned) != 0)
        jobs->scan->rows = 0;
    return is_job;
}

const struct job *jobs_next(struct jobs *jobs)
{
    for (;;) {
        if (jobs->row >= jobs->scan->rows)
            scan_more(jobs);
        if (jobs->row < jobs->scan->rows) {
            pass_over(jobs);
            if (jobs->row == jobs->scan->rows)
                continue;
            if (take_row(jobs))
                break;
        }
        struct text line;
        if (!record_next_line(jobs, &line)) {
            record_report(jobs);
            return NULL;
        }
        if (take_line(jobs, line))
            break;
    }
    jobs->job.number = jobs->count;
    return &jobs->job;
}
