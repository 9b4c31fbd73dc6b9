#include "graph/dimacs.h"

#include <inttypes.h>

/* A line that starts with c is a comment. One with n declares a node, and is not needed. */
static bool has_no_edge(struct text line)
{
    return is_comment(line) || text_among(text_word(&line), "c,n");
}

static bool read_problem(struct text line, uint64_t *edges)
{
    uint64_t nodes;

    return text_is(text_word(&line), "p") &&
           text_among(text_word(&line), "asn,edge,edges,col,sp") &&
           count_parse(text_word(&line), &nodes) && count_parse(text_word(&line), edges);
}

static void read_edge(struct graph *graph, struct text line, struct place place)
{
    struct text rest = line;
    const struct text letter = text_word(&rest), from = text_word(&rest), to = text_word(&rest),
                      weight = text_word(&rest);

    if (!text_among(letter, "a,e") || to.length == 0 || text_trim(rest).length > 0)
        die_at(place,
               "'%s' is not a DIMACS edge; write 'a' or 'e', two nodes and an optional weight",
               SHOW(line));
    const uint32_t job = graph_node(graph, JOBS, from, place);
    const uint32_t machine = graph_node(graph, MACHINES, to, place);
    graph_add(graph, job, machine, weight.length ? graph_plain_weight(graph, weight, place) : 1,
              place);
}

bool dimacs_read(struct graph_file *file)
{
    struct text line;
    uint64_t promised;

    if (!read_problem(file_peek(file, has_no_edge), &promised))
        return false;
    file_refuse_columns(file, "a DIMACS file");
    file_next(file, has_no_edge, &line);
    const struct place problem = file->lines.place;
    while (file_next(file, has_no_edge, &line))
        read_edge(file->graph, line, file->lines.place);

    /* Some published files count each edge in both directions, so this is no error. */
    if (file->graph->count != promised)
        note_at(problem,
                "this line promises %" PRIu64 " edges, but there are %zu; check that the "
                "file is whole",
                promised, file->graph->count);
    return true;
}
