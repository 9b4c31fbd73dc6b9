#include "graph/dimacs.h"

#include <inttypes.h>

/* A line that starts with c is a comment. One with n declares a node, and is not needed. */
static bool has_no_edge(struct text line)
{
    return is_comment(line) || text_among(text_word(&line), "c,n");
}

#define READ_KINDS "asn,mat,edge,edges,col,sp"

/* Flows, formulas, points, and the forms of the PACE challenges. */
#define OTHER_KINDS "min,max,cnf,wcnf,sat,geom,tw,td,tdp,cep,ds,hs,ocr"

static bool is_before_edges(struct text line)
{
    return has_no_edge(line) || text_is(text_word(&line), "p");
}

static bool has_edge_next(struct graph_file *file)
{
    struct text line = file_peek(file, is_before_edges);
    uint64_t node;

    return text_among(text_word(&line), "a,e") && count_parse(text_word(&line), &node) &&
           count_parse(text_word(&line), &node);
}

/* An edge list may start with a job named p, so an unknown kind counts only if edges follow. */
static bool read_problem(struct graph_file *file, uint64_t *edges)
{
    struct text line = file_peek(file, has_no_edge);
    uint64_t nodes;

    if (!text_is(text_word(&line), "p"))
        return false;
    const struct text kind = text_word(&line);
    const char *const shown = SHOW(kind);
    const bool counted = count_parse(text_word(&line), &nodes);

    if (counted && text_among(kind, READ_KINDS))
        return count_parse(text_word(&line), edges);
    if (counted && (text_among(kind, OTHER_KINDS) ||
                    (text_span(kind, is_letter) > 0 && count_parse(text_word(&line), edges) &&
                     has_edge_next(file))))
        die_at((struct place){file->lines.place.file, 0},
               "this is a DIMACS problem of the kind '%s', and om reads only asn, mat, edge, col "
               "and sp; write its edges as a list, with a job, a machine and a weight on each line",
               shown);
    return false;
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

    if (!read_problem(file, &promised))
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
