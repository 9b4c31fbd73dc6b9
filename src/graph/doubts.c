#include "graph/doubts.h"

#include "number/format.h"
#include "number/sort.h"

#include <math.h>
#include <stdlib.h>

/* Tuning: one column of weights is seldom so many times all the others, but ids often are. */
#define FAR_ABOVE 3

/* Tuning: small examples often start with the weights 1, 2, 3, but seldom count further. */
#define SHORTEST_NUMBERING 4

/* Whether the weights of a side's first node count 1, 2, 3, or are ids far above all the others. */
static bool first_has_names(const struct graph *graph, enum side side)
{
    const size_t others = graph->sides[!side].count;
    double *const weights = allocate(2 * others, sizeof *weights), largest_other = 0;
    bool counts = others >= SHORTEST_NUMBERING, ids = others > 1;

    for (const struct graph_edge *edge = graph->edges; edge < graph->edges + graph->count; edge++)
        if (edge->nodes[side] == 0)
            weights[edge->nodes[!side]] = edge->weight;
        else if (edge->weight > largest_other)
            largest_other = edge->weight;
    for (size_t i = 0; i < others && (counts || ids); i++) {
        counts &= weights[i] == (double)(i + (weights[0] == 1));
        ids &= weights[i] == floor(weights[i]) && weights[i] > FAR_ABOVE * largest_other;
    }
    if (ids)
        sort_falling(weights, others, weights + others);
    for (size_t i = 1; i < others && ids; i++)
        ids = weights[i] != weights[i - 1];
    free(weights);
    return largest_other > 0 && (counts || ids);
}

/* Whether each weight of a side's last node is the sum of those of two or more nodes before it. */
static bool last_has_totals(const struct graph *graph, enum side side)
{
    const uint32_t last = graph->sides[side].count - 1, others = graph->sides[!side].count;
    struct {
        double total, sum;
    } *const rows = allocate(others, sizeof *rows);
    bool totals = last > 1 && others > 1;

    for (const struct graph_edge *edge = graph->edges; edge < graph->edges + graph->count; edge++)
        if (edge->nodes[side] == last)
            rows[edge->nodes[!side]].total = edge->weight;
        else
            rows[edge->nodes[!side]].sum += edge->weight;
    for (size_t i = 0; i < others && totals; i++)
        totals = fabs(rows[i].total - rows[i].sum) <= TOTAL_TOLERANCE * rows[i].total;
    free(rows);
    return totals;
}

/* A name such as Total shows a column of totals anywhere. The table has skipped any such row. */
static void doubt_totals(const struct graph *graph, enum side side, struct place place)
{
    const struct nodes *const nodes = &graph->sides[side];
    uint32_t total = last_has_totals(graph, side) ? nodes->count - 1 : NO_NAME;
    char room[FORMAT_ROOM];

    for (uint32_t i = 0; side == MACHINES && i < nodes->names.count; i++)
        if (is_total_mark(nodes->names.list[i]))
            total = i;
    if (total != NO_NAME)
        note_at(place,
                "the %s '%s' looks like the totals of the others, but is read as weights; remove "
                "it if it holds totals, or else give --keep-totals",
                side == JOBS ? "row" : "column", SHOW(graph_name(graph, side, total, room)));
}

void doubt_matrix(const struct graph_file *file)
{
    const struct graph *const graph = file->graph;
    const struct place place = {file->lines.place.file, 0};

    if (graph->count == 0)
        return;
    if (!file->chosen[JOBS] && first_has_names(graph, MACHINES))
        note_at(place, "the first column of numbers looks like ids, but is read as weights; if it "
                       "names the jobs, pick it with --id");
    if (graph->sides[MACHINES].numbered && first_has_names(graph, JOBS))
        note_at(place, "the first row looks like ids, but is read as weights; if it names the "
                       "machines, put a letter before each id");
    for (enum side side = JOBS; side < SIDES && !file->dialect.keep_totals; side++)
        doubt_totals(graph, side, place);
}
