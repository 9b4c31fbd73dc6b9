#include "graph/columns.h"

#include "graph/sample.h"

/* The usual headings of an edge's two ends. Unless a pair is directed, the jobs stand first. */
static const struct pair {
    const char *names[SIDES];
    bool directed;
} pairs[] = {
    {{"job", "machine"}, true},  {{"source", "target"}, true}, {{"source_id", "target_id"}, true},
    {{"src", "dst"}, true},      {{"from", "to"}, true},       {{"left", "right"}, true},
    {{"node1", "node2"}, true},  {{"V1", "V2"}, true},         {{"user", "item"}, false},
    {{"worker", "task"}, false},
};

#define WEIGHT_HEADINGS "weight,weights,w,value"

/* An index has an empty heading, which pandas renames if it reads the file and writes it again. */
#define INDEX_HEADINGS ",unnamed: 0"

static bool is_among(const struct fields *names, size_t column, const char *headings)
{
    return text_among(text_trim(fields_raw(names, column)), headings);
}

/* Finds the pair of headings that starts furthest to the left, and its columns, or returns NULL. */
static const struct pair *find_pair(const struct fields *names, size_t ends[SIDES])
{
    const struct pair *found = NULL;
    size_t leftmost = NO_COLUMN;

    for (const struct pair *pair = pairs; pair < pairs + COUNT(pairs); pair++) {
        const size_t job = find_column(names, text_of(pair->names[JOBS]), 0),
                     machine = find_column(names, text_of(pair->names[MACHINES]), 0),
                     left = job < machine ? job : machine, right = job < machine ? machine : job;
        if (right == NO_COLUMN || left >= leftmost)
            continue;
        found = pair;
        leftmost = left;
        ends[JOBS] = pair->directed ? job : left;
        ends[MACHINES] = pair->directed ? machine : right;
    }
    return found;
}

/* Whether a cell is like V7. R heads its columns so, but nodes often have such names too. */
static bool is_vertex(const struct fields *line, size_t column)
{
    const struct text cell = text_trim(fields_raw(line, column));

    return cell.length > 1 && ascii_lower(cell.at[0]) == 'v' && is_digit(cell.at[1]);
}

bool has_usual_headings(const struct fields *line, const struct fields *below)
{
    /* Any two of these make a header if they start the line. */
    static const char mixed[] =
        "job,machine,source,target,src,dst,from,to,left,right,node1,node2,user,item,worker,task";
    size_t ends[SIDES];

    if (is_among(line, 0, mixed) && is_among(line, 1, mixed))
        return true;
    if (is_among(line, 0, "") && line->count > SIDES) /* A data frame's index has no heading. */
        return fit_of(below, 0) == FIT_NUMBER || counts_columns(line) || find_pair(line, ends);
    return find_pair(line, ends) &&
           (!is_vertex(line, ends[JOBS]) ||
            (text_contains(line->record, "V1") && !is_vertex(below, ends[JOBS]) &&
             !is_vertex(below, ends[MACHINES])));
}

/*
 * For a header that has one cell fewer than the rows. R's write.table puts nothing, not even a
 * delimiter, above its row numbers. So if column 1 numbers the rows, it gets an empty heading.
 */
static void align_header(struct layout *layout, const struct sample *sample, bool ends_chosen)
{
    const size_t last = sample->width - 1;
    const bool remark_after_weight = is_among(&layout->names, last - 1, WEIGHT_HEADINGS) &&
                                     has_only_words(sample, last),
               numbered = sample->width > SIDES && counts_rows(sample) && !remark_after_weight;
    struct buffer header = {0};

    if (!ends_chosen)
        note_at(layout->place,
                "this header has one cell fewer than the rows, and is taken to lack its %s "
                "heading; if that is wrong, add the missing heading",
                numbered ? "first" : "last");
    if (!numbered)
        return;
    buffer_add_string(&header, "\"\"");
    buffer_add_byte(&header, layout->syntax.delimiter);
    buffer_add(&header, layout->names.record);
    layout_head(layout, HEADING_LINE, layout->syntax, buffer_text(&header), 0, layout->place);
    buffer_free(&header);
}

/* Whether the first column only numbers the rows, and the two after it can be the ends. */
static bool has_index(const struct fields *names, const struct sample *sample,
                      const size_t given[EDGE_COLUMNS])
{
    if (names->count <= SIDES || given[JOBS] == 0 || given[MACHINES] <= 1)
        return false;
    for (size_t i = 1; i <= SIDES; i++)
        if (i == given[WEIGHT] || is_among(names, i, WEIGHT_HEADINGS) ||
            sample->columns[i].fractions)
            return false;

    /* An id, a name and one number may well be a job, a machine and a weight. */
    const bool like_edge =
        names->count == EDGE_COLUMNS && has_only_words(sample, 1) && has_numbers(sample, 2);

    /* The index of a data frame that was filtered has gaps. */
    if (is_among(names, 0, INDEX_HEADINGS))
        return counts_rows(sample) || (sample->rises && !like_edge);
    return is_among(names, 0, "id") && counts_rows(sample) && !like_edge;
}

/* The column that the user chose, or that is headed job, machine or weight, or NO_COLUMN. */
static size_t given_column(const struct pick *pick, const struct fields *names)
{
    return pick_name(pick) ? find_column(names, text_of(pick_name(pick)), 0) : pick_column(pick);
}

static bool is_end(const size_t columns[SIDES], size_t column)
{
    return column == columns[JOBS] || column == columns[MACHINES];
}

/* A column with a usual heading, or else `next` if that can hold weights, or NO_COLUMN. */
static size_t find_weights(const struct fields *names, const struct sample *sample,
                           const size_t columns[EDGE_COLUMNS], size_t next)
{
    for (size_t i = 0; i < names->count; i++)
        if (is_among(names, i, WEIGHT_HEADINGS) && !is_end(columns, i) &&
            !has_only_words(sample, i))
            return i;
    if (is_end(columns, next) || has_only_words(sample, next) || is_among(names, next, "id") ||
        (names->count > 0 && next >= names->count))
        return NO_COLUMN;
    return next;
}

/* The first column to the right of both ends. */
static size_t after(const size_t ends[SIDES])
{
    return (ends[JOBS] > ends[MACHINES] ? ends[JOBS] : ends[MACHINES]) + 1;
}

/* Whether the rows are numbers after any name, and are unlike edges in their shape or values. */
static bool looks_like_matrix(const struct fields *names, const struct sample *sample)
{
    size_t width = 1;

    for (size_t i = 1; i < sample->width; i++) {
        if (sample->columns[i].words || is_among(names, i, WEIGHT_HEADINGS))
            return false;
        width += !sample->columns[i].times; /* Many data sets add a time to each edge. */
    }
    if (width == EDGE_COLUMNS + 1 && is_among(names, 0, INDEX_HEADINGS) &&
        !sample->columns[1].fractions && !sample->columns[2].fractions &&
        (sample->columns[3].fractions || is_among(names, 3, "score,rating,count,cost,bid")))
        return false; /* An index, two ends, and weights that are unlike them. */
    if (width != EDGE_COLUMNS)
        return width > EDGE_COLUMNS;
    if (names->count > 0 && is_among(names, 0, ""))
        return true;
    return !sample->columns[0].words &&
           (sample->columns[1].fractions || (names->count == 0 && sample->rows == sample->width));
}

/* Notes weights under an unusual heading, or unread numbers that could have been the weights. */
static void doubt_weights(const struct fields *names, const struct sample *sample,
                          const size_t columns[EDGE_COLUMNS], struct place place)
{
    const size_t column = columns[WEIGHT];

    if (!is_among(names, column, "") && !is_among(names, column, WEIGHT_HEADINGS))
        note_at(place,
                "the column '%s' is read as the weights; if that is wrong, pick another with -f, "
                "or give --unweighted",
                SHOW(text_trim(fields_raw(names, column))));
    else if (names->count == 0 && has_numbers(sample, column) && sample->columns[column].times)
        note_at(place, "column %zu is read as the weights; if it holds times, give --unweighted",
                column + 1);
    for (size_t i = after(columns); column == NO_COLUMN && i < sample->width; i++)
        if (has_numbers(sample, i) && !is_among(names, i, "id")) {
            note_at(place,
                    "every edge weighs 1, though column %zu has numbers; give -f %zu if they "
                    "are the weights, or else --unweighted",
                    i + 1, i + 1);
            return;
        }
}

/* Tuning: an edge may have a weight and a time, but a row of more numbers is seldom an edge. */
enum { WIDEST_EDGE = 4 };

/* For a table with no header. 0 1 is a usual first edge, unless the other rows have names. */
static void doubt_first_row(const struct sample *sample, struct place place)
{
    bool words = false;

    for (size_t i = 0; i < SAMPLE_COLUMNS; i++)
        words |= sample->columns[i].words;
    if (sample->first_counts && (sample->width > SIDES || words))
        note_at(place, COUNTING_ROW);
    if (sample->width == SIDES && sample->widest > WIDEST_EDGE && !words)
        die_at(place,
               "two numbers above rows of many look like the sizes of a problem from OR-Library, "
               "of which om reads only square assignments, under --matrix; write the weights as "
               "a matrix, or give --no-header if each line is an edge");
}

static bool has_key(struct graph_file *file, struct text line, struct text key)
{
    struct syntax syntax = file->table.layout.syntax;

    syntax.keys = &key;
    syntax.key_count = 1;
    split(&file->fields, line, &syntax, NULL);
    return file->fields.found[0] != NO_COLUMN;
}

/* Where each record names its cells, as in JSON, the usual headings are sought among its keys. */
static void choose_keys(struct graph_file *file, struct text line)
{
    struct text *const keys = file->table.layout.keys;

    for (const struct pair *pair = pairs; pair < pairs + COUNT(pairs); pair++)
        if (has_key(file, line, text_of(pair->names[JOBS])) &&
            has_key(file, line, text_of(pair->names[MACHINES]))) {
            keys[JOBS] = text_of(pair->names[JOBS]);
            keys[MACHINES] = text_of(pair->names[MACHINES]);
            break;
        }
    for (struct text rest = text_of(WEIGHT_HEADINGS); rest.at && !file->chosen[WEIGHT];) {
        const struct text key = text_cut(&rest, ',');
        if (has_key(file, line, key)) {
            keys[WEIGHT] = key;
            break;
        }
    }
}

/* Refuses a first record that lacks an end, and notes if it has numbers but no weight. */
static void check_keys(struct graph_file *file, struct text line)
{
    const struct syntax *const syntax = &file->table.layout.syntax;
    const struct fields *const record = &file->fields;
    struct name_list all = {.enough = 200}, numbers = {.enough = 200};

    split(&file->fields, line, syntax, NULL);
    for (size_t i = 0; i < record->count && !record->fault; i++) {
        list_new_name(&all, fields_key(record, i));
        if (fit_of(record, i) == FIT_NUMBER && !is_end(record->found, i) &&
            !text_among(fields_key(record, i), "id") &&
            !(file->chosen[BUDGET] && record->found[BUDGET] == i))
            list_new_name(&numbers, fields_key(record, i));
    }
    for (enum side side = JOBS; side < SIDES && !record->fault; side++)
        if (record->found[side] == NO_COLUMN)
            die_at(file->lines.place,
                   "this line has no key '%s': its keys are %s; pick the jobs with --id, the "
                   "machines with --machine, and any weights with -f",
                   SHOW(syntax->keys[side]), all.text);
    if (numbers.length > 0 && record->found[WEIGHT] == NO_COLUMN && !file->chosen[WEIGHT] &&
        !file->graph->unweighted)
        note_at(file->lines.place,
                "this edge weighs 1, though it has a number at %s; pick the weights with -f, or "
                "give --unweighted",
                numbers.text);
}

/*
 * Fills in the ends that are not given: by a pair of headings, or else by the first two columns
 * that are neither an index nor the weights. Returns the pair, or NULL.
 */
static const struct pair *find_ends(const struct fields *names, const struct sample *sample,
                                    size_t columns[EDGE_COLUMNS])
{
    size_t ends[SIDES];
    const struct pair *pair = find_pair(names, ends);

    /* In job,server,from,to the pair from,to is not the ends, since job is given and not in it. */
    for (enum side side = JOBS; side < SIDES && pair; side++)
        if (columns[side] != NO_COLUMN && !is_end(ends, columns[side]))
            pair = NULL;
    if (!pair) {
        const size_t weights = sample->width > SIDES ? columns[WEIGHT] : NO_COLUMN;
        ends[JOBS] = has_index(names, sample, columns) || weights == 0 ? 1 : 0;
        ends[MACHINES] = ends[JOBS] + (weights == ends[JOBS] + 1 ? 2 : 1);
    }

    /* Under a header, if the user picked one end's usual column for the other end, they swap. */
    for (enum side side = JOBS; side < SIDES; side++)
        if (columns[side] == NO_COLUMN)
            columns[side] = ends[names->count > 0 && ends[side] == columns[!side] ? !side : side];
    return pair;
}

/* Notes it if the ends could be in other columns. `named` is whether they have usual headings. */
static void doubt_ends(const struct fields *names, const struct sample *sample,
                       const size_t columns[EDGE_COLUMNS], bool named, struct place place)
{
    const char *doubt = NULL;

    if (named && !is_end(columns, 0) && !is_end(columns, 1) &&
        !is_among(names, 0, INDEX_HEADINGS ",id"))
        doubt = "the first two columns lack the usual headings";
    else if (!named && !is_end(columns, 0) && is_among(names, 0, "id"))
        doubt = "the first column seems only to number the rows";
    else if (!named && has_only_words(sample, after(columns)))
        doubt = "a further column holds no numbers, and is not read";
    else if (is_among(names, columns[MACHINES], "weight"))
        doubt = "the weights have only one other column beside them";

    if (!named && looks_like_matrix(names, sample))
        note_at(place, "this is read as a list of edges, but looks like a matrix; give --matrix if "
                       "it is one, or else pick the columns with --id and --machine");
    else if (doubt)
        note_at(place,
                "%s; the jobs are read from column %zu and the machines from column %zu, "
                "unless you pick others with --id and --machine",
                doubt, columns[JOBS] + 1, columns[MACHINES] + 1);
}

void choose_columns(struct table *table, struct text *line)
{
    struct graph_file *const file = (struct graph_file *)table;
    const struct fields *const names = &table->layout.names;
    const struct place place = names->count > 0 ? table->layout.place : file->lines.place;
    const bool ends_chosen = file->chosen[JOBS] || file->chosen[MACHINES];
    struct request request = table->request;
    size_t columns[EDGE_COLUMNS];

    if (table->layout.syntax.format->keyed) {
        if (!ends_chosen)
            choose_keys(file, *line);
        check_keys(file, *line);
        return;
    }
    const struct sample sample = take_sample(file, line);

    if (table->layout.heading == HEADING_NONE && file->dialect.first_row == FIRST_ROW_GUESSED)
        doubt_first_row(&sample, place);
    if (table->layout.heading == HEADING_LINE && sample.width == names->count + 1)
        align_header(&table->layout, &sample, ends_chosen);
    for (size_t i = 0; i < EDGE_COLUMNS; i++)
        columns[i] = given_column(&request.picks[i], names);
    const bool some_given = columns[JOBS] != NO_COLUMN || columns[MACHINES] != NO_COLUMN;
    const struct pair *const pair = find_ends(names, &sample, columns);

    if (!ends_chosen)
        doubt_ends(names, &sample, columns, pair != NULL, place);
    if (columns[WEIGHT] == NO_COLUMN) {
        columns[WEIGHT] =
            find_weights(names, &sample, columns, some_given ? WEIGHT : after(columns));
        if (!file->graph->unweighted && !file->chosen[WEIGHT])
            doubt_weights(names, &sample, columns, place);
    }
    for (size_t i = 0; i < EDGE_COLUMNS; i++)
        request.picks[i].number = columns[i] + 1; /* NO_COLUMN becomes 0, which is none. */

    /* The table follows these names if files were joined, and a later header has another order. */
    for (enum side side = JOBS; side < SIDES && pair && pair->directed && !some_given; side++)
        request.picks[side].alias = pair->names[side];
    table_request(table, &request);
}
