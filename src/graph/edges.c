#include "graph/edges.h"

#include "graph/columns.h"
#include "graph/networkx.h"
#include "table/cells.h"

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

/* The commas in a dictionary would hide the delimiter, so that is sought in what comes before. */
static bool expect_dictionaries(struct graph_file *file, struct request *request)
{
    const struct text line = file_peek(file, is_comment);
    const char *const dictionary = dictionary_in(line);

    if (!dictionary)
        return false;
    const char delimiter =
        delimiter_by_count(&file->fields, text_between(line.at, dictionary), file->dialect);
    if (file->fields.count < SIDES)
        return false;
    request->dialect.delimiter = delimiter;
    request->picks[WEIGHT].chosen = "3"; /* Here -f names a key, and no column. */
    return true;
}

/* These two give the current row's weight, and return false if it has none. */
static bool weight_in_dictionary(struct graph_file *file, double *weight)
{
    const struct fields *const row = table_fields(&file->table);
    const struct text cell = text_trim(fields_raw(row, WEIGHT));

    if (cell.length == 0)
        return false;
    if (!text_starts(cell, "{"))
        die_at(file->lines.place,
               "'%s' has more than two names before its attributes; write the "
               "file with a delimiter that no name holds, such as a tab",
               SHOW(row->record));
    const struct text value =
        dictionary_value(text_between(cell.at, row->record.at + row->record.length),
                         text_of(file->chosen[WEIGHT] ? file->chosen[WEIGHT] : "weight"));
    if (value.length == 0 || file->graph->unweighted)
        return false;
    *weight = graph_plain_weight(file->graph, value, file->lines.place);
    return true;
}

static bool weight_in_column(struct graph_file *file, double *weight)
{
    double value = 0;
    const enum cell_kind kind = table_number(&file->table, WEIGHT, &value);

    if (kind != CELL_MISSING)
        *weight =
            graph_weight(file->graph, file->table.cells[WEIGHT], kind, value, file->lines.place);
    return kind != CELL_MISSING;
}

static void read_budget(struct graph_file *file, uint32_t machine)
{
    double budget = 0;
    const enum cell_kind kind = table_number(&file->table, BUDGET, &budget);

    if (cell_is_number(kind))
        graph_set_budget(file->graph, machine, budget, file->lines.place);
    else if (kind != CELL_MISSING)
        table_refuse(&file->table, BUDGET, cell_complaint(kind), "; mend it, or leave it empty");
}

/* At the first row. Returns whether the table has a column of weights. */
static bool check_columns(const struct graph_file *file)
{
    const size_t *const columns = file->table.layout.columns;

    if (columns[JOBS] == columns[MACHINES])
        die_usage("jobs and machines are both in column %zu; pick them with --id and --machine",
                  columns[JOBS] + 1);
    return !file->graph->unweighted &&
           (file->chosen[WEIGHT] ||
            (columns[WEIGHT] != columns[JOBS] && columns[WEIGHT] != columns[MACHINES] &&
             (!file->chosen[BUDGET] || columns[WEIGHT] != columns[BUDGET])));
}

void edges_read(struct graph_file *file)
{
    struct graph *const graph = file->graph;
    struct table *const table = &file->table;
    const char *const *const chosen = file->chosen;
    struct request request = {
        {{chosen[JOBS], "job", 1, "pick the jobs with --id", .needed = true},
         {chosen[MACHINES], "machine", 2, "pick the machines with --machine", .needed = true},
         {chosen[WEIGHT], "weight", 3, "pick the weights with -f", .numeric = true,
          .may_be_cut = true},
         {chosen[BUDGET], "budget", 0, "pick the budgets with --budget", .numeric = true,
          .may_be_cut = true}},
        EDGE_COLUMNS + (chosen[BUDGET] != NULL),
        file->dialect,
        .way_out = "give each edge a row with a job, a machine and an optional weight",
        .text_rows = true,
        .is_header = has_usual_headings};
    const bool dictionaries = expect_dictionaries(file, &request);
    bool weighted = false, pairs = !request.dialect.delimiter;
    bool expected = chosen[WEIGHT]; /* Whether an edge with no weight is worth a note. */
    struct count_of_lines weightless = {0};

    table_open(table, &file->lines);
    table_request(table, &request);
    if (!dictionaries)
        table_preview(table, choose_columns);
    for (struct text line; file_next_for_table(file, &line);) {
        const char *const mark = pairs ? pair_mark(line) : NULL;
        pairs = pairs && (table->settled || starts_comment(line) || mark);
        if (mark)
            lines_replace(&file->lines, mark, ',');
        if (!table_take(table, line))
            continue;
        weighted = table->rows == 1 ? check_columns(file) : weighted;

        const struct place place = file->lines.place;
        const uint32_t job = graph_node(graph, JOBS, table->cells[JOBS], place);
        const uint32_t machine = graph_node(graph, MACHINES, table->cells[MACHINES], place);
        double weight = 1;

        if (dictionaries ? weight_in_dictionary(file, &weight)
                         : weighted && weight_in_column(file, &weight))
            expected = true;
        else
            count_line(&weightless, place);
        expected |= dictionaries && !text_starts(table->cells[WEIGHT], "{}");
        graph_add(graph, job, machine, weight, place);
        if (chosen[BUDGET])
            read_budget(file, machine);
    }
    if (expected && weighted)
        note_count(weightless, "edge",
                   dictionaries ? "with no weight, taken as 1; -f names the attribute that holds it"
                                : "with no weight, taken as 1");
    file_end_table(file);
}
