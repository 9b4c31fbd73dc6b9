#include "graph/orlib.h"

#include <inttypes.h>

enum { LARGEST_ORDER = 31622 }; /* The square of any larger one passes EDGE_LIMIT. */

/*
 * A matrix of one column may start with a whole number too, so the numbers after it are counted
 * first. Only if some line has several of them is a wrong count an error.
 */
static bool has_square(struct graph_file *file, uint64_t order)
{
    const struct mark_in_lines mark = lines_mark(&file->lines);
    const uint64_t square = order <= LARGEST_ORDER ? order * order : 0;
    uint64_t count = 0;
    bool several = false;
    struct text line;

    file_next(file, is_comment, &line);
    const struct place place = file->lines.place;
    while (count <= square && file_next(file, is_comment, &line)) {
        const uint64_t before = count;
        for (struct text word; (word = text_word(&line)).length > 0; count++)
            several |= count > before && is_digit(*word.at);
    }
    lines_rewind(&file->lines, mark);
    if (several && order > LARGEST_ORDER)
        die_at(place, "a matrix of order %" PRIu64 " passes the limit of %d edges; split the graph",
               order, EDGE_LIMIT);
    if (several && count != square)
        die_at(
            place,
            "this line, read as the size of a square matrix, promises %" PRIu64
            " numbers, but there are %s; if the rows below are the whole matrix, remove this line",
            square, count < square ? "fewer" : "more");
    return square > 0 && count == square;
}

bool orlib_read(struct graph_file *file)
{
    struct graph *const graph = file->graph;
    uint64_t order, count = 0;
    struct text line;

    if (!count_parse(text_trim(file_peek(file, is_comment)), &order) || !has_square(file, order))
        return false;
    file_refuse_columns(file, "a matrix that starts with its size");
    file_next(file, is_comment, &line);
    graph_number(graph, JOBS, order, file->lines.place);
    graph_number(graph, MACHINES, order, file->lines.place);
    while (file_next(file, is_comment, &line))
        for (struct text word; (word = text_word(&line)).length > 0; count++) {
            const double weight = graph_plain_weight(graph, word, file->lines.place);
            if (weight > 0)
                graph_add(graph, (uint32_t)(count / order), (uint32_t)(count % order), weight,
                          file->lines.place);
        }
    return true;
}
