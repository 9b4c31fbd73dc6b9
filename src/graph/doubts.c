#include "graph/doubts.h"

#include "number/format.h"
#include "number/sort.h"

#include <math.h>
#include <stdlib.h>

/* Tuning: one column of weights is seldom so many times all the others, but ids often are. */
#define FAR_ABOVE 3

/* Tuning: small examples often start with the weights 1, 2, 3, but seldom count further. */
#define SHORTEST_NUMBERING 4

/* A bit for each feature that tells kinds of heading apart. */
static unsigned kind_of_heading(const struct fields *header, size_t column)
{
    const struct text heading = text_trim(fields_raw(header, column));
    const bool digits = text_has_any(heading, "0123456789");

    if (heading.length == 0)
        return 0;
    return 1U | (unsigned)digits << 1 | (unsigned)(!digits && heading.length == 1) << 2 |
           (unsigned)(ascii_lower(*heading.at) != *heading.at) << 3;
}

bool first_heading_differs(const struct fields *header)
{
    for (size_t i = 2; i < header->count; i++)
        if (kind_of_heading(header, i) != kind_of_heading(header, 1))
            return false;
    return header->count > 2 && kind_of_heading(header, 0) != kind_of_heading(header, 1);
}

/* What the weights of a side's first node are like, beside all other weights. */
struct first_node {
    bool counts_from_zero, counts_from_one;
    bool distinct; /* whole numbers, of which there are several */
    bool far_above, among_fractions;
};

static struct first_node first_node_of(const struct graph *graph, enum side side)
{
    const size_t others = graph->sides[!side].count;
    double *const weights = allocate(2 * others, sizeof *weights), largest_other = 0;
    struct first_node first = {true, true, others > 1, true, false};

    for (const struct graph_edge *edge = graph->edges; edge < graph->edges + graph->count; edge++)
        if (edge->nodes[side] == 0) {
            weights[edge->nodes[!side]] = edge->weight;
        } else {
            largest_other = greater(largest_other, edge->weight);
            first.among_fractions |= edge->weight != floor(edge->weight);
        }
    for (size_t i = 0; i < others; i++) {
        first.counts_from_zero &= weights[i] == (double)i;
        first.counts_from_one &= weights[i] == (double)(i + 1);
        first.distinct &= weights[i] == floor(weights[i]);
        first.far_above &= weights[i] > FAR_ABOVE * largest_other;
    }
    if (first.distinct)
        sort_falling(weights, others, weights + others);
    for (size_t i = 1; i < others && first.distinct; i++)
        first.distinct = weights[i] != weights[i - 1];
    free(weights);
    return largest_other > 0 ? first : (struct first_node){0};
}

/* Whether so many weights count 1, 2, 3, 4, or are ids far above all the others. */
static bool looks_like_ids(struct first_node first, size_t count)
{
    return (count >= SHORTEST_NUMBERING && (first.counts_from_zero || first.counts_from_one)) ||
           (first.distinct && first.far_above);
}

static void doubt_first_column(const struct graph *graph, bool odd_heading, struct place place)
{
    const struct first_node first = first_node_of(graph, MACHINES);
    const struct nodes *const jobs = &graph->sides[JOBS];

    if (looks_like_ids(first, jobs->count) ||
        (jobs->numbered && first.distinct && (odd_heading || first.among_fractions)))
        note_at(place, "the first column of numbers looks like ids, but is read as weights; if it "
                       "names the jobs, pick it with --id");
}

static void doubt_first_row(const struct graph *graph, struct place place)
{
    const struct first_node first = first_node_of(graph, JOBS);
    const size_t count = graph->sides[MACHINES].count;

    if (first.counts_from_zero && first.distinct && (count > 2 || first.among_fractions))
        note_at(place, COUNTING_ROW);
    else if (looks_like_ids(first, count))
        note_at(place, "the first row looks like ids, but is read as weights; give --header if it "
                       "names the machines, or else --no-header");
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

void doubt_matrix(const struct graph_file *file, bool odd_first_heading)
{
    const struct graph *const graph = file->graph;
    const struct place place = {file->lines.place.file, 0};

    if (graph->count == 0)
        return;
    if (!file->chosen[JOBS])
        doubt_first_column(graph, odd_first_heading, place);
    if (graph->sides[MACHINES].numbered && file->dialect.first_row == FIRST_ROW_GUESSED)
        doubt_first_row(graph, place);
    for (enum side side = JOBS; side < SIDES && !file->dialect.keep_totals; side++)
        doubt_totals(graph, side, place);
}
