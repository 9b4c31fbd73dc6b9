#include "graph/matrix.h"

#include "graph/mtx.h"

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
