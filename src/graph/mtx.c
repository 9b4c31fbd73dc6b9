#include "graph/mtx.h"

#include "number/number.h"

#include <inttypes.h>

struct shape {
    bool array, pattern, symmetric;
    uint64_t rows, columns, entries;
};

/* The banner is the first line of a MatrixMarket file, which says what kind of matrix it holds. */
static bool is_banner(struct text line)
{
    return text_among(text_word(&line), "%%matrixmarket,%matrixmarket");
}

static bool is_other_comment(struct text line)
{
    return is_comment(line) && !is_banner(line);
}

static struct shape read_banner(struct text line, struct place place)
{
    struct shape shape = {0};

    text_word(&line);
    for (struct text word; (word = text_word(&line)).length > 0;) {
        if (!text_among(word,
                        "matrix,coordinate,array,pattern,integer,unsigned-integer,real,double,"
                        "general,symmetric"))
            die_at(place,
                   "a MatrixMarket file that is '%s' is not a graph to match; give one that is "
                   "pattern, integer or real, and general or symmetric",
                   SHOW(word));
        shape.array |= text_among(word, "array");
        shape.pattern |= text_among(word, "pattern");
        shape.symmetric |= text_among(word, "symmetric");
    }
    return shape;
}

/* A count too large to read is past every limit. */
static bool take_count(struct text *line, uint64_t *count)
{
    struct text word = text_word(line);

    word = text_from(word, text_starts(word, "+"));
    if (text_span(word, is_digit) < word.length)
        return false;
    if (!count_parse(word, count))
        *count = UINT64_MAX;
    return word.length > 0;
}

static bool read_size(struct text line, struct shape *shape)
{
    return take_count(&line, &shape->rows) && take_count(&line, &shape->columns) &&
           (shape->array || take_count(&line, &shape->entries)) && is_comment(line);
}

/* Sets the numbers of nodes from the size line, unless --nodes has already set larger ones. */
static void take_size(struct graph *graph, struct shape *shape, struct place place)
{
    const uint64_t counts[] = {shape->rows, shape->columns};

    for (enum side side = JOBS; side < SIDES; side++) {
        if (graph->sides[side].numbered && counts[side] > graph->sides[side].count)
            die_at(place, "the matrix is larger than --nodes says; drop --nodes");
        if (!graph->sides[side].numbered)
            graph_number(graph, side, counts[side], place);
    }
    if (shape->symmetric && shape->rows != shape->columns)
        die_at(place, "a symmetric matrix must be square; correct the size, or write 'general' on "
                      "the %%%%MatrixMarket line");
    if (shape->array)
        shape->entries =
            shape->symmetric ? shape->rows * (shape->rows + 1) / 2 : shape->rows * shape->columns;
    if (shape->entries > EDGE_LIMIT)
        die_at(place, "%" PRIu64 " entries pass the limit of %d edges; split the graph",
               shape->entries, EDGE_LIMIT);
}

static double take_weight(const struct graph *graph, struct text *line, struct place place)
{
    const struct text word = text_word(line);

    if (word.length == 0)
        die_at(place,
               "this entry has no value; add one, or write 'pattern' on the %%%%MatrixMarket line");
    return graph_plain_weight(graph, word, place);
}

/* An array lists its values column by column. A symmetric one starts each at the diagonal. */
static uint64_t read_entries(struct graph_file *file, const struct shape *shape)
{
    struct graph *const graph = file->graph;
    uint32_t row = 0, column = 0;
    uint64_t count = 0;

    for (struct text line; file_next(file, is_comment, &line) && count++ < shape->entries;) {
        const struct place place = file->lines.place;
        if (!shape->array) {
            row = graph_node(graph, JOBS, text_word(&line), place);
            column = graph_node(graph, MACHINES, text_word(&line), place);
        }
        const double weight =
            shape->pattern && !shape->array ? 1 : take_weight(graph, &line, place);
        if (text_trim(line).length > 0)
            die_at(place,
                   "'%s' follows the entry; put each entry on a line of its own, with only the "
                   "fields that the %%%%MatrixMarket line calls for",
                   SHOW(text_trim(line)));
        if (weight > 0 || !shape->array) {
            graph_add(graph, row, column, weight, place);
            if (shape->symmetric && row != column)
                graph_add(graph, column, row, weight, place);
        }
        if (++row == shape->rows) {
            column++;
            row = shape->symmetric ? column : 0;
        }
    }
    return count;
}

/*
 * Some collections keep the banner above an edge list. That needs no note if its first line is two
 * different numbers, which cannot be the size of a symmetric matrix.
 */
static void doubt_missing_size(struct text line, const struct shape *shape, struct place banner)
{
    uint64_t first, second;
    struct text rest = line;

    if (shape->array)
        die_at(banner, "an array needs its size first, as ROWS COLUMNS");
    if (!shape->symmetric || !take_count(&rest, &first) || !take_count(&rest, &second) ||
        first == second || !is_comment(rest))
        note_at(banner,
                "'%s' is not a size line, so it and the rest are read as a list of edges, and not "
                "mirrored; write the size as ROWS COLUMNS ENTRIES, or remove this %%%%MatrixMarket "
                "line",
                SHOW(line));
}

bool mtx_read(struct graph_file *file)
{
    struct text line;

    if (!is_banner(file_peek(file, is_other_comment)))
        return false;
    file_next(file, is_other_comment, &line);
    const struct place banner = file->lines.place;
    struct shape shape = read_banner(line, banner);

    if (!file_next(file, is_comment, &line))
        return false;
    if (!read_size(line, &shape)) {
        doubt_missing_size(line, &shape, banner);
        lines_unread(&file->lines);
        return false;
    }
    const struct place size = file->lines.place;
    file_refuse_columns(file, "a MatrixMarket file");
    take_size(file->graph, &shape, size);
    file->graph->sums_repeats = true;
    file->graph->unweighted |= shape.pattern && !shape.array;
    const uint64_t count = read_entries(file, &shape);
    if (count != shape.entries)
        die_at(size,
               "this size line promises %" PRIu64 " entries, but there are %s; if this line is an "
               "edge, remove the %%%%MatrixMarket line above it",
               shape.entries, count < shape.entries ? "fewer" : "more");
    return true;
}
