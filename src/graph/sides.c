#include "graph/sides.h"

#include "number/format.h"

#include <stdlib.h>

/* An edge from job 7 to machine 7 shows that each side has numbers of its own. */
static bool numbers_each_side(const struct graph *graph)
{
    const struct text *const jobs = graph->sides[JOBS].names.list;
    const struct text *const machines = graph->sides[MACHINES].names.list;

    for (const struct graph_edge *edge = graph->edges; edge < graph->edges + graph->count; edge++)
        if (text_equal(jobs[edge->nodes[JOBS]], machines[edge->nodes[MACHINES]]) &&
            is_digit(*jobs[edge->nodes[JOBS]].at))
            return true;
    return false;
}

void sides_doubt(const struct graph *graph, struct place place)
{
    const struct names *const machines = &graph->sides[MACHINES].names;
    size_t at = 0;

    while (at < machines->count &&
           names_find(&graph->sides[JOBS].names, machines->list[at]) == NO_NAME)
        at++;
    if (at < machines->count && !numbers_each_side(graph))
        note_at(place,
                "'%s' names both a job and a machine, and is read as two nodes; if it is one, and "
                "an edge may have either end first, give --undirected",
                SHOW(machines->list[at]));
}

/* A forest with a tree for each connected part, whose root is the node that came first. */
struct forest {
    struct names names; /* numbered as they came */
    struct link {
        uint32_t parent;
        bool crosses; /* the parent is on the other side */
    } * links;
    size_t room;
};

static uint32_t node_for(struct forest *forest, struct graph *graph, enum side side, uint32_t old)
{
    char room[FORMAT_ROOM];
    const struct text name = graph_name(graph, side, old, room);
    uint32_t node = names_find(&forest->names, name);

    if (node != NO_NAME)
        return node;
    node = names_add(&forest->names, name.at == room ? arena_copy(&graph->arena, name) : name);
    forest->links = grow(forest->links, &forest->room, node + 1, sizeof *forest->links);
    forest->links[node] = (struct link){node, false};
    return node;
}

/* The link from a node to its root. Each node on the way is moved up, to keep the trees flat. */
static struct link to_root(struct forest *forest, uint32_t node)
{
    struct link *const links = forest->links;
    bool crosses = false;

    while (links[node].parent != node) {
        const struct link above = links[links[node].parent];

        links[node] = (struct link){above.parent, links[node].crosses != above.crosses};
        crosses ^= links[node].crosses;
        node = above.parent;
    }
    return (struct link){node, crosses};
}

static void join_ends(struct forest *forest, const uint32_t ends[SIDES], struct place place)
{
    const struct link a = to_root(forest, ends[JOBS]), b = to_root(forest, ends[MACHINES]);

    if (a.parent < b.parent)
        forest->links[b.parent] = (struct link){a.parent, a.crosses == b.crosses};
    else if (b.parent < a.parent)
        forest->links[a.parent] = (struct link){b.parent, a.crosses == b.crosses};
    else if (a.crosses == b.crosses)
        die_at(place,
               "this graph has no two sides, as the edge from '%s' to '%s' closes a cycle of odd "
               "length; drop --undirected to take each edge's first end for a job",
               SHOW(forest->names.list[ends[JOBS]]), SHOW(forest->names.list[ends[MACHINES]]));
}

static enum side side_of(struct forest *forest, uint32_t node)
{
    return to_root(forest, node).crosses ? MACHINES : JOBS;
}

void sides_find(struct graph *graph, struct place place)
{
    struct graph_edge *const edges = graph->edges;
    struct forest forest = {0};

    for (size_t i = 0; i < graph->count; i++) {
        for (enum side side = JOBS; side < SIDES; side++)
            edges[i].nodes[side] = node_for(&forest, graph, side, edges[i].nodes[side]);
        join_ends(&forest, edges[i].nodes, place);
    }
    for (enum side side = JOBS; side < SIDES; side++) {
        for (uint32_t old = 0; old < graph->sides[side].count; old++)
            node_for(&forest, graph, side, old); /* one with no edge is a part of its own */
        names_free(&graph->sides[side].names);
        graph->sides[side] = (struct nodes){0};
    }

    uint32_t *const numbers = allocate(forest.names.count, sizeof *numbers);
    for (uint32_t node = 0; node < forest.names.count; node++)
        numbers[node] = graph_node(graph, side_of(&forest, node), forest.names.list[node], place);
    for (size_t i = 0; i < graph->count; i++) {
        const struct graph_edge edge = edges[i];
        for (enum side end = JOBS; end < SIDES; end++)
            edges[i].nodes[side_of(&forest, edge.nodes[end])] = numbers[edge.nodes[end]];
    }
    graph->sums_repeats = false; /* a symmetric matrix has each edge twice */
    free(numbers);
    free(forest.links);
    names_free(&forest.names);
}
