#include "graph/tables.h"

#include "graph/mtx.h"

static void open_table(struct table *table, struct lines *lines, struct request request)
{
    request.wordy = true;
    table_open(table, lines);
    table_request(table, &request);
}

static void close_table(struct table *table)
{
    table_end_file(table);
    doubts_report(&table->doubts);
    table_close(table);
}

/* Some data sets have JOB;MACHINE,WEIGHT. Returns the semicolon of such a line, or NULL. */
static const char *pair_mark(struct text line)
{
    const struct text job = text_cut(&line, ';');
    const struct text machine = line.at ? text_cut(&line, ',') : line;

    return line.at && !text_has_any(text_between(job.at, line.at + line.length), " \t\"") &&
                   !text_has(job, ',') && !text_has(machine, ';') && !text_has_any(line, ",;")
               ? job.at + job.length
               : NULL;
}

/* At the first row. Returns whether the table has weights. */
static bool check_columns(const struct graph *graph, const struct table *table)
{
    const size_t *const columns = table->layout.columns;
    const struct text name = text_trim(fields_raw(&table->layout.names, columns[WEIGHT]));
    const bool keyed = table->layout.syntax.format->keyed;

    if (!keyed && columns[JOBS] == columns[MACHINES])
        die_usage("jobs and machines are both in column %zu; pick them with --id and --machine",
                  columns[JOBS] + 1);
    if (graph->unweighted || table->request.picks[WEIGHT].chosen || keyed)
        return !graph->unweighted;
    if (columns[WEIGHT] == NO_COLUMN || columns[WEIGHT] == columns[JOBS] ||
        columns[WEIGHT] == columns[MACHINES])
        return false;
    if (name.length > 0 && !text_among(name, "weight,w,value"))
        note_at(table->layout.place,
                "the column '%s' is read as the weights; if it is not, give -f or --unweighted",
                SHOW(name));
    return true;
}

void edges_read(struct graph *graph, struct lines *lines, struct dialect dialect,
                const char *const chosen[EDGE_COLUMNS])
{
    struct count_of_lines weightless = {0};
    bool weighted = false, pairs = !dialect.delimiter;
    struct table table;
    size_t weights = 0;

    open_table(
        &table, lines,
        (struct request){
            {{chosen[JOBS], "job", 1, "pick the jobs with --id", .needed = true},
             {chosen[MACHINES], "machine", 2, "pick the machines with --machine", .needed = true},
             {chosen[WEIGHT], "weight", 3, "pick the weights with -f", .numeric = true,
              .may_be_cut = true}},
            EDGE_COLUMNS,
            dialect,

            .way_out = "give each edge a row of job, machine and any weight"});
    for (struct text line; mtx_next_line(lines, &line);) {
        pairs = pairs && (table.settled || starts_comment(line) || pair_mark(line));
        if (pairs && pair_mark(line))
            lines_replace(lines, pair_mark(line), ',');
        if (!table_take(&table, line))
            continue;
        weighted = table.rows == 1 ? check_columns(graph, &table) : weighted;

        const struct place place = lines->place;
        const uint32_t job = graph_node(graph, JOBS, table.cells[JOBS], place);
        const uint32_t machine = graph_node(graph, MACHINES, table.cells[MACHINES], place);
        double value = 0;
        const enum cell_kind kind = weighted ? table_number(&table, WEIGHT, &value) : CELL_MISSING;

        weights += kind != CELL_MISSING;
        if (kind == CELL_MISSING)
            count_line(&weightless, place);
        graph_add(
            graph, job, machine,
            kind == CELL_MISSING ? 1 : graph_weight(graph, table.cells[WEIGHT], kind, value, place),
            place);
    }
    if (weights > 0 || (chosen[WEIGHT] && weighted))
        note_count(weightless, "edge", "with no weight, taken as 1");
    close_table(&table);
}

static struct text cell_of(const struct fields *fields, size_t column, struct buffer *scratch)
{
    return text_trim(fields_text(fields, column, false, scratch));
}

/* The cells up to the last that is not empty. */
static size_t filled(const struct fields *fields)
{
    size_t count = fields->count;

    while (count > 0 && text_trim(fields_raw(fields, count - 1)).length == 0)
        count--;
    return count;
}

/* At the first row. Returns the columns before the weights: 1 if the jobs have names. */
static size_t name_machines(struct graph *graph, const struct table *table,
                            const struct fields *row, struct buffer *scratch)
{
    const struct fields *const names = &table->layout.names;
    const bool headed = table->layout.heading != HEADING_NONE,
               cornerless = names->count + 1 == row->count;
    const struct text corner = cell_of(names, 0, scratch);
    const size_t lead =
        fit_of(row, 0) == FIT_TEXT || (headed && (cornerless || corner.length == 0 ||
                                                  text_among(corner, "job,id,name,row,index")));

    if (table->layout.syntax.format->keyed)
        die_at(table->lines->place, "--matrix needs columns, which %s has not",
               table->layout.syntax.format->name);
    if (headed && !cornerless && names->count != row->count)
        die_at(table->lines->place, "this row has %zu cells, but the header has %zu", row->count,
               names->count);
    if (!headed)
        graph_number(graph, MACHINES, row->count - lead, table->lines->place);
    for (size_t i = 0; headed && i + (lead && !cornerless) < filled(names); i++) {
        const struct text name = cell_of(names, i + (lead && !cornerless), scratch);
        if (graph_node(graph, MACHINES, name, table->layout.place) != i)
            die_at(table->layout.place, "two columns are named '%s'; rename one", SHOW(name));
    }
    return lead;
}

/* The table skips a row of empty cells, but in a matrix it is a job with no edges. */
static bool is_all_missing(struct text line)
{
    size_t at = 0;

    while (at < line.length && (line.at[at] == ',' || line.at[at] == ';'))
        at++;
    return at == line.length;
}

void matrix_read(struct graph *graph, struct lines *lines, struct dialect dialect)
{
    struct buffer scratch = {0};
    struct table table;
    size_t lead = 0, rows = 0;

    open_table(
        &table, lines,
        (struct request){{{NULL, "job", 1, "give each job a row", .needed = true, .numeric = true}},
                         1,
                         dialect,
                         .lenient = true});
    for (struct text line; mtx_next_line(lines, &line);) {
        if (!table_take(&table, line)) {
            rows += is_all_missing(line);
            continue;
        }
        rows++;
        const struct fields *const row = table_fields(&table);
        const struct place place = lines->place;

        if (row->fault)
            die_at(place, "%s", row->fault);
        lead = table.rows == 1 ? name_machines(graph, &table, row, &scratch) : lead;
        const size_t width = lead + graph->sides[MACHINES].count;
        if (row->count < width || filled(row) > width)
            die_at(place,
                   "this row has %zu cells, but the first has %zu; write 0 where there is no edge",
                   row->count, width);
        const uint32_t job =
            lead ? graph_node(graph, JOBS, cell_of(row, 0, &scratch), place) : (uint32_t)rows - 1;

        for (size_t column = lead; column < width; column++) {
            const struct text cell = cell_of(row, column, &scratch);
            double value = 0;
            const enum cell_kind kind = cell_read(&table.layout.notations[0], cell, &value);
            const double weight = graph_weight(graph, cell, kind, value, place);
            if (weight > 0)
                graph_add(graph, job, (uint32_t)(column - lead), weight, place);
        }
    }
    if (!lead)
        graph_number(graph, JOBS, rows, lines->place);
    buffer_free(&scratch);
    close_table(&table);
}
