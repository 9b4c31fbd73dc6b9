#include "graph/graph.h"

#include "number/format.h"
#include "number/number.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

static const char *const nouns[] = {"job", "machine"};

static void set_count(struct graph *graph, enum side side, uint64_t count, struct place place)
{
    const uint64_t limit = side == JOBS ? JOB_LIMIT : MACHINE_LIMIT;

    if (count > limit)
        die_at(place, "%" PRIu64 " %ss pass the limit of %" PRIu64 "; split the graph", count,
               nouns[side], limit);
    if (side == MACHINES && count * graph->capacity > SLOT_LIMIT)
        die_at(place, "%" PRIu64 " machines pass the limit of 100000000 slots; lower --capacity",
               count);
    graph->sides[side].count = (uint32_t)count;
}

void graph_number(struct graph *graph, enum side side, uint64_t count, struct place place)
{
    set_count(graph, side, count, place);
    graph->sides[side].numbered = true;
}

uint32_t graph_node(struct graph *graph, enum side side, struct text name, struct place place)
{
    struct nodes *const nodes = &graph->sides[side];
    double number;

    name = text_trim(name);
    if (nodes->numbered) {
        if (!number_parse(name, &number) || number < 1 || number > nodes->count ||
            number != floor(number))
            die_at(place,
                   "the %s '%s' is not a number from 1 to %" PRIu32
                   "; mend it, or the count of the nodes",
                   nouns[side], SHOW(name), nodes->count);
        return (uint32_t)number - 1;
    }
    const uint32_t node = names_find(&nodes->names, name);
    if (node != NO_NAME)
        return node;
    if (name.length == 0 || (side == MACHINES && text_is(name, "-")))
        die_at(place, "this %s has no name; give it one other than -, or pick its column with %s",
               nouns[side], side == JOBS ? "--id" : "--machine");
    set_count(graph, side, nodes->count + 1, place);
    return names_add(&nodes->names, arena_copy(&graph->arena, name));
}

struct text graph_name(const struct graph *graph, enum side side, uint32_t node, char *room)
{
    const struct nodes *const nodes = &graph->sides[side];
    return nodes->numbered ? text_between(room, format_count(room, node + 1))
                           : nodes->names.list[node];
}

double graph_weight(const struct graph *graph, struct text cell, enum cell_kind kind, double value,
                    struct place place)
{
    if (kind == CELL_MISSING)
        return 0;
    if (graph->unweighted && (kind == CELL_NEGATIVE || kind == CELL_TOO_LARGE))
        return 1;
    if (!cell_is_number(kind))
        die_at(place, "the weight '%s' %s%s", SHOW(cell), cell_complaint(kind),
               cell_is_unclear(kind) ? ""
               : graph->unweighted   ? "; mend it"
                                     : "; mend it, or give --unweighted");
    return graph->unweighted && value > 0 ? 1 : value;
}

void graph_add(struct graph *graph, uint32_t job, uint32_t machine, double weight,
               struct place place)
{
    if (graph->count == EDGE_LIMIT)
        die_at(place, "this passes the limit of %d edges; split the graph", EDGE_LIMIT);
    graph->edges = grow(graph->edges, &graph->room, graph->count + 1, sizeof *graph->edges);
    graph->edges[graph->count++] =
        (struct graph_edge){{job, machine}, graph->unweighted ? 1 : weight};
}

static int compare_edges(const void *left, const void *right)
{
    const struct graph_edge *const a = left, *const b = right;

    for (enum side side = JOBS; side < SIDES; side++)
        if (a->nodes[side] != b->nodes[side])
            return a->nodes[side] < b->nodes[side] ? -1 : 1;
    return (a->weight < b->weight) - (a->weight > b->weight);
}

void graph_settle(struct graph *graph)
{
    size_t kept = 0;

    if (graph->count > 0)
        qsort(graph->edges, graph->count, sizeof *graph->edges, compare_edges);
    for (size_t i = 0; i < graph->count; i++)
        if (kept == 0 || memcmp(graph->edges[i].nodes, graph->edges[kept - 1].nodes,
                                sizeof graph->edges->nodes) != 0)
            graph->edges[kept++] = graph->edges[i];
    graph->count = kept;
}

size_t graph_first_edge(const struct graph *graph, uint32_t job)
{
    size_t low = 0, high = graph->count;

    while (low < high)
        if (graph->edges[(low + high) / 2].nodes[JOBS] < job)
            low = (low + high) / 2 + 1;
        else
            high = (low + high) / 2;
    return low;
}
