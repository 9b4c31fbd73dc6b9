/* The largest flow against plain augmenting paths, in a table of all pairs of nodes. */
#include "offline/flow.h"
#include "check.h"

#include <math.h>

enum { NODES = 14, START = 0, END = 1, ALL = 1000 /* more than any flow */ };

struct table {
    double spare[NODES][NODES];
};

static double augment(struct table *table, bool *seen, uint32_t from, uint32_t goal, double most)
{
    seen[from] = true;
    for (uint32_t to = 0; from != goal && to < NODES; to++) {
        if (seen[to] || table->spare[from][to] <= 0)
            continue;
        const double sent = augment(table, seen, to, goal, fmin(most, table->spare[from][to]));
        table->spare[from][to] -= sent;
        table->spare[to][from] += sent;
        if (sent > 0)
            return sent;
    }
    return from == goal ? most : 0;
}

static double plain_flow(struct table table)
{
    double total = 0, sent;

    while ((sent = augment(&table, (bool[NODES]){0}, START, END, HUGE_VAL)) > 0)
        total += sent;
    return total;
}

/* The largest flow if the arc from the start to this node had that capacity. */
static double plain_flow_with(struct table table, uint32_t node, double capacity)
{
    table.spare[START][node] = capacity;
    return plain_flow(table);
}

/* Quarters are exact. Only the start leads to the first few nodes, as to the machines of a room. */
static void check_network(void)
{
    const uint32_t inner = 3 + random_below(5), density = 2 + random_below(6);
    struct table table = {0};
    struct flow flow = {0};
    uint32_t arcs[NODES];
    double total = 0;

    for (uint32_t node = 0; node < NODES; node++)
        flow_add_node(&flow);
    for (uint32_t from = END + 1; from < NODES; from++) {
        if (from < inner)
            arcs[from] =
                flow_add_arc(&flow, START, from, table.spare[START][from] = random_below(40) / 4.0);
        if (random_below(2))
            flow_add_arc(&flow, from, END, table.spare[from][END] = random_below(20) / 4.0);
        for (uint32_t to = inner; to < NODES; to++)
            if (to != from && random_below(density) == 0)
                flow_add_arc(&flow, from, to,
                             table.spare[from][to] =
                                 random_below(3) ? random_below(20) / 4.0 : HUGE_VAL);
    }
    const double largest = plain_flow(table);

    flow_fill(&flow, START, END, ALL);
    flow_aim(&flow, END);
    for (uint32_t node = END + 1; node < inner; node++) {
        total += flow_on(&flow, arcs[node]);
        CHECK(largest + flow_try(&flow, node, ALL) == plain_flow_with(table, node, ALL),
              "node %u adds another amount", (unsigned)node);
    }
    CHECK(total == largest, "the flow is %g, not %g", total, largest);
    flow_turn(&flow);
    flow_aim(&flow, START);
    for (uint32_t node = END + 1; node < inner; node++) {
        const double had = flow_on(&flow, arcs[node]);

        flow_allow(&flow, arcs[node], 0);
        CHECK(largest - had + flow_try(&flow, node, had) == plain_flow_with(table, node, 0),
              "the others take another amount from node %u", (unsigned)node);
    }
    flow_free(&flow);
}

int main(void)
{
    for (size_t i = 0; i < cases(3000); i++)
        check_network();
    return 0;
}
