#include "graph/mtx.h"

#include "number/number.h"

#include <inttypes.h>

struct shape {
    bool array, pattern, symmetric;
    uint64_t rows, columns, entries;
};

bool mtx_next_line(struct lines *lines, struct text *line)
{
    while (lines_next(lines, line))
        if (text_trim(*line).length > 0 && !text_starts(text_trim(*line), "%"))
            return true;
    return false;
}

static bool read_banner(struct text line, struct shape *shape, struct place place)
{
    if (!text_among(text_word(&line), "%%matrixmarket,%matrixmarket"))
        return false;
    for (struct text word; (word = text_word(&line)).length > 0;) {
        if (!text_among(word,
                        "matrix,coordinate,array,pattern,integer,real,double,general,symmetric"))
            die_at(place,
                   "a MatrixMarket file that is '%s' is no graph to match; give one that is "
                   "pattern, integer or real, and general or symmetric",
                   SHOW(word));
        shape->array |= text_among(word, "array");
        shape->pattern |= text_among(word, "pattern");
        shape->symmetric |= text_among(word, "symmetric");
    }
    return true;
}

/* A count too large to read is past every limit. */
static bool take_count(struct text *line, uint64_t *count)
{
    const struct text word = text_word(line);

    for (size_t i = 0; i < word.length; i++)
        if (!is_digit(word.at[i]))
            return false;
    if (!count_parse(word, count))
        *count = UINT64_MAX;
    return word.length > 0;
}

static bool read_size(struct text line, struct shape *shape)
{
    return take_count(&line, &shape->rows) && take_count(&line, &shape->columns) &&
           (shape->array || take_count(&line, &shape->entries)) && text_trim(line).length == 0;
}

/* Sets the numbers of nodes from the size line, unless --nodes has already set larger ones. */
static void take_size(struct graph *graph, struct shape *shape, struct place place)
{
    const uint64_t counts[] = {shape->rows, shape->columns};

    for (enum side side = JOBS; side < SIDES; side++) {
        if (graph->sides[side].numbered && counts[side] > graph->sides[side].count)
            die_at(place, "the matrix is larger than --nodes says; drop that");
        if (!graph->sides[side].numbered)
            graph_number(graph, side, counts[side], place);
    }
    if (shape->symmetric && shape->rows != shape->columns)
        die_at(place, "a symmetric matrix must be square; if it is not, call it general");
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
    double value = 0;

    if (word.length == 0)
        die_at(place, "this entry has no value; add one, or call the matrix a pattern");
    const enum cell_kind kind = number_parse(word, &value) ? CELL_PLAIN : cell_kind(word);
    return graph_weight(graph, word,
                        kind == CELL_SPELLED || kind == CELL_MISSING ? CELL_MALFORMED : kind, value,
                        place);
}

/* An array goes down its columns, and if it is symmetric, each from the diagonal. */
static uint64_t read_entries(struct graph *graph, struct lines *lines, const struct shape *shape)
{
    uint32_t row = 0, column = 0;
    uint64_t count = 0;

    for (struct text line; mtx_next_line(lines, &line) && count++ < shape->entries;) {
        const struct place place = lines->place;
        if (!shape->array) {
            row = graph_node(graph, JOBS, text_word(&line), place);
            column = graph_node(graph, MACHINES, text_word(&line), place);
        }
        const double weight =
            shape->pattern && !shape->array ? 1 : take_weight(graph, &line, place);
        if (text_trim(line).length > 0)
            die_at(place, "'%s' follows the entry; give each a line, as the banner says",
                   SHOW(text_trim(line)));
        if (weight > 0 || !shape->array) {
            graph_add(graph, row, column, weight, place);
            if (shape->symmetric)
                graph_add(graph, column, row, weight, place);
        }
        if (++row == shape->rows) {
            column++;
            row = shape->symmetric ? column : 0;
        }
    }
    return count;
}

bool mtx_read(struct graph *graph, struct lines *lines)
{
    struct shape shape = {0};
    struct text line;

    if (!lines_next(lines, &line))
        return false;
    if (read_banner(line, &shape, lines->place)) {
        if (!mtx_next_line(lines, &line))
            return false;
        if (read_size(line, &shape)) {
            const struct place place = lines->place;
            take_size(graph, &shape, place);
            const uint64_t count = read_entries(graph, lines, &shape);
            if (count != shape.entries)
                die_at(place,
                       "this size line promises %" PRIu64
                       " entries, but there are %s; if it is an edge, remove the banner above it",
                       shape.entries, count < shape.entries ? "fewer" : "more");
            return true;
        }
        if (shape.array)
            die_at(lines->place, "an array needs its size first, as ROWS COLUMNS");
    }
    lines_unread(lines);
    return false;
}
