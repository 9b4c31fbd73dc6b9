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
    if (side == MACHINES && graph->capacity != UNLIMITED && count * graph->capacity > SLOT_LIMIT)
        die_at(place,
               "%" PRIu64
               " machines of this capacity pass the limit of 100000000 slots; lower --capacity",
               count);
    graph->sides[side].count = (uint32_t)count;
}

void graph_number(struct graph *graph, enum side side, uint64_t count, struct place place)
{
    set_count(graph, side, count, place);
    graph->sides[side].numbered = true;
}

uint32_t graph_find(const struct graph *graph, enum side side, struct text name)
{
    const struct nodes *const nodes = &graph->sides[side];
    double number;

    if (!nodes->numbered)
        return names_find(&nodes->names, name);
    if (!number_parse(name, &number) || number < 1 || number > nodes->count ||
        number != floor(number))
        return NO_NAME;
    return (uint32_t)number - 1;
}

uint32_t graph_node(struct graph *graph, enum side side, struct text name, struct place place)
{
    struct nodes *const nodes = &graph->sides[side];

    name = text_trim(name);
    const uint32_t node = graph_find(graph, side, name);
    if (node != NO_NAME)
        return node;
    if (nodes->numbered)
        die_at(place,
               "the %s '%s' is not a number from 1 to %" PRIu32
               "; correct it, or raise the number of nodes in --nodes or the size line",
               nouns[side], SHOW(name), nodes->count);
    if (name.length == 0 || (side == MACHINES && text_is(name, "-")))
        die_at(place,
               "this %s has no name; give it a name other than '-', or pick its column with %s",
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
    return value;
}

double graph_plain_weight(const struct graph *graph, struct text word, struct place place)
{
    double value = 0;

    if (number_parse(word, &value) ||
        (text_starts(word, "-") && number_parse(text_from(word, 1), &value) && value == 0))
        return value;
    const enum cell_kind kind = cell_kind(word);
    return graph_weight(graph, word,
                        kind == CELL_SPELLED || kind == CELL_MISSING ? CELL_MALFORMED : kind, 0,
                        place);
}

void graph_add(struct graph *graph, uint32_t job, uint32_t machine, double weight,
               struct place place)
{
    if (graph->count == EDGE_LIMIT)
        die_at(place, "this passes the limit of %d edges; split the graph", EDGE_LIMIT);
    graph->edges = grow(graph->edges, &graph->room, graph->count + 1, sizeof *graph->edges);
    graph->edges[graph->count++] = (struct graph_edge){{job, machine}, weight};
}

static void make_room_for_budgets(struct graph *graph)
{
    const size_t count = graph->sides[MACHINES].count;

    graph->budgets = grow(graph->budgets, &graph->budget_room, count, sizeof *graph->budgets);
    while (graph->budget_count < count)
        graph->budgets[graph->budget_count++] = (struct amount){0};
}

void graph_set_budget(struct graph *graph, uint32_t machine, double budget, struct place place)
{
    char room[FORMAT_ROOM];

    make_room_for_budgets(graph);
    if (graph->budgets[machine].set && graph->budgets[machine].value != budget)
        die_at(place, "machine '%s' has the budget %.15g here, but %.15g above; keep one",
               SHOW(graph_name(graph, MACHINES, machine, room)), budget,
               graph->budgets[machine].value);
    graph->budgets[machine] = (struct amount){budget, true};
}

static void settle_budgets(struct graph *graph)
{
    char room[FORMAT_ROOM];
    uint32_t machine = 0;

    make_room_for_budgets(graph);
    while (machine < graph->budget_count && graph->budgets[machine].set)
        machine++;
    if (machine < graph->budget_count)
        note("machines with no budget on any of their rows, such as '%s', can earn without limit",
             SHOW(graph_name(graph, MACHINES, machine, room)));
}

static int compare_edges(const void *left, const void *right)
{
    const struct graph_edge *const a = left, *const b = right;

    for (enum side side = JOBS; side < SIDES; side++)
        if (a->nodes[side] != b->nodes[side])
            return a->nodes[side] < b->nodes[side] ? -1 : 1;
    return (a->weight < b->weight) - (a->weight > b->weight);
}

/* Adds the weight of a repeated edge to its first copy. Only the graph's first repeat is noted. */
static void sum_repeat(const struct graph *graph, struct graph_edge *edge, double weight,
                       bool first)
{
    const uint32_t row = edge->nodes[JOBS] + 1, column = edge->nodes[MACHINES] + 1;

    edge->weight += graph->unweighted ? 0 : weight;
    if (edge->weight > NUMBER_MAX)
        die("the entries at %" PRIu32 " %" PRIu32 " sum to over 1e150; scale them down", row,
            column);
    if (first)
        note("the entry %" PRIu32 " %" PRIu32
             " appears twice%s; remove the repeats if that is wrong",
             row, column,
             graph->unweighted ? ", and all such entries count once"
                               : ", and all such entries are summed");
}

void graph_settle(struct graph *graph)
{
    struct graph_edge *const edges = graph->edges;
    size_t sorted = 1, kept = 0;

    while (sorted < graph->count && compare_edges(&edges[sorted - 1], &edges[sorted]) <= 0)
        sorted++;
    if (sorted < graph->count)
        qsort(edges, graph->count, sizeof *edges, compare_edges);
    for (size_t i = 0; i < graph->count; i++) {
        if (graph->unweighted)
            edges[i].weight = 1;
        if (kept == 0 || memcmp(edges[i].nodes, edges[kept - 1].nodes, sizeof edges->nodes) != 0)
            edges[kept++] = edges[i];
        else if (graph->sums_repeats)
            sum_repeat(graph, &edges[kept - 1], edges[i].weight, i == kept);
    }
    graph->count = kept;
    if (graph->has_budgets)
        settle_budgets(graph);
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
