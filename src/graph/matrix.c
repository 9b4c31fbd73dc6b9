#include "graph/matrix.h"

#include "graph/doubts.h"
#include "number/format.h"

/* The machines are the columns from `first` to before `end`, but for any that names the jobs. */
struct shape {
    size_t first, end, names;
};

#define NAME_HEADINGS "job,id,name,row,index"

/* Tuning: a job's weights are sometimes 0, 1 or 1, 2, 3 by chance, but seldom count further. */
enum { COUNTED_BY_CHANCE = 3 };

/* Numbers head the columns if they count them, or if the row below has a name with no heading. */
static bool is_header(const struct fields *line, const struct fields *below)
{
    const bool empty_corner = fields_raw(line, 0).length == 0;

    return ((empty_corner || fit_of(line, 0) == FIT_TEXT) && counts_columns(line)) ||
           (fit_of(below, 0) == FIT_TEXT &&
            (empty_corner || (fit_of(line, 0) == FIT_NUMBER && below->count == line->count + 1)));
}

static struct text cell_of(const struct fields *fields, size_t column, struct buffer *scratch)
{
    return text_trim(fields_text(fields, column, false, scratch));
}

/* At the first row: finds the shape, and names or numbers the machines. */
static struct shape read_shape(struct graph_file *file, const struct fields *row,
                               struct buffer *scratch)
{
    const struct layout *const layout = &file->table.layout;
    const struct fields *const header = &layout->names;
    const struct place place = file->lines.place;
    const bool headed = layout->heading != HEADING_NONE,
               cornerless = headed && header->count + 1 == row->count,
               unheaded = cornerless || (headed && cell_of(header, 0, scratch).length == 0);
    struct shape shape = {unheaded, headed ? fields_filled(header) + cornerless : row->count,
                          NO_COLUMN};

    if (layout->syntax.format->keyed)
        die_at(place,
               "--matrix needs a table with columns, but this is %s; drop --matrix, or convert the "
               "file to CSV",
               layout->syntax.format->name);
    if (headed && !cornerless && header->count != row->count)
        die_at(place, "this row has %zu cells, but the header has %zu", row->count, header->count);
    if (file->chosen[JOBS])
        shape.names = layout->columns[0] + (cornerless && pick_name(&file->table.request.picks[0]));
    else if (unheaded || fit_of(row, 0) == FIT_TEXT ||
             (fit_of(row, 0) == FIT_MALFORMED && first_heading_differs(header)) ||
             text_among(cell_of(header, 0, scratch), NAME_HEADINGS))
        shape.names = 0;
    if (shape.names != NO_COLUMN && shape.names >= row->count)
        die_at(place, "this row has only %zu cells; pick one of them with --id", row->count);

    if (!unheaded && !file->chosen[JOBS] && file->dialect.first_row == FIRST_ROW_GUESSED &&
        counts_columns(header) && header->count - 1 <= COUNTED_BY_CHANCE &&
        !text_among(cell_of(header, 0, scratch), NAME_HEADINGS))
        note_at(layout->place,
                "this line is read as a header, since its cells number the columns in order; "
                "if it is a job, give --no-header, and if not, --header");

    if (!headed)
        graph_number(file->graph, MACHINES, row->count - (shape.names != NO_COLUMN), place);
    for (size_t column = shape.first, count = 0; headed && column < shape.end; column++) {
        const struct text name = cell_of(header, column - cornerless, scratch);
        if (column != shape.names &&
            graph_node(file->graph, MACHINES, name, layout->place) != count++)
            die_at(layout->place, "two columns are named '%s'; rename one", SHOW(name));
    }
    return shape;
}

/* Each row is a job of its own, so a name that is taken gets # and the number of the row. */
static uint32_t add_job(struct graph_file *file, struct text name, struct buffer *scratch)
{
    const uint32_t job = file->graph->sides[JOBS].count;
    char room[FORMAT_ROOM];

    for (uint32_t namesake;
         (namesake = graph_node(file->graph, JOBS, name, file->lines.place)) != job;) {
        buffer_set(scratch, graph_name(file->graph, JOBS, namesake, room));
        buffer_add_byte(scratch, '#');
        buffer_add(scratch, text_between(room, format_count(room, job + 1)));
        name = buffer_text(scratch);
    }
    return job;
}

/* The table skips a row of empty cells, but in a matrix it is a job with no edges. */
static bool is_all_missing(struct text line)
{
    size_t at = 0;

    while (at < line.length && (line.at[at] == ',' || line.at[at] == ';'))
        at++;
    return at == line.length;
}

static void read_weights(struct graph_file *file, struct shape shape, uint32_t job,
                         struct buffer *scratch)
{
    const struct fields *const row = table_fields(&file->table);
    const struct place place = file->lines.place;
    uint32_t machine = 0;

    for (size_t column = shape.first; column < shape.end; column++) {
        if (column == shape.names)
            continue;
        const struct text cell = cell_of(row, column, scratch);
        double value = 0;
        const enum cell_kind kind = cell_read(&file->table.layout.notations[0], cell, &value);
        if (kind == CELL_TEXT || (kind == CELL_MALFORMED && column == 0))
            die_at(place,
                   "the weight '%s' in column %zu is not a number; mend it, or if that column "
                   "names the jobs, pick it with --id",
                   SHOW(cell), column + 1);
        const double weight = graph_weight(file->graph, cell, kind, value, place);
        if (weight > 0)
            graph_add(file->graph, job, machine, weight, place);
        machine++;
    }
}

void matrix_read(struct graph_file *file)
{
    struct table *const table = &file->table;
    struct buffer scratch = {0};
    struct shape shape = {.names = NO_COLUMN};
    size_t rows = 0;

    table_open(table, &file->lines);
    table_request(table, &(struct request){
                             {{file->chosen[JOBS], "job", 1, "pick the names of the jobs with --id",
                               .needed = true, .numeric = true}},
                             1,
                             file->dialect,
                             .lenient = true,
                             .text_rows = true,
                             .is_header = is_header});
    for (struct text line; file_next_for_table(file, &line);) {
        const bool all_missing = is_all_missing(line); /* Taking the line may move it. */
        if (!table_take(table, line)) {
            rows += all_missing;
            continue;
        }
        const struct fields *const row = table_fields(table);

        if (row->fault)
            die_at(file->lines.place, "%s", row->fault);
        if (table->rows == 1)
            shape = read_shape(file, row, &scratch);
        if (row->count < shape.end || fields_filled(row) > shape.end)
            die_at(file->lines.place,
                   "this row has %zu cells, but the first has %zu; write 0 where there is no edge",
                   row->count, shape.end);
        const uint32_t job = shape.names == NO_COLUMN
                                 ? (uint32_t)rows
                                 : add_job(file, cell_of(row, shape.names, &scratch), &scratch);
        read_weights(file, shape, job, &scratch);
        rows++;
    }
    const bool odd_heading = first_heading_differs(&table->layout.names);
    if (shape.names == NO_COLUMN)
        graph_number(file->graph, JOBS, rows, file->lines.place);
    buffer_free(&scratch);
    file_end_table(file);
    doubt_matrix(file, odd_heading);
}
