#include "graph/edges.h"

#include "graph/mtx.h"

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
