/* Graphs whose edges may have either end first, as networkx writes those with no direction. */
#ifndef OM_GRAPH_SIDES_H
#define OM_GRAPH_SIDES_H

#include "graph/graph.h"

/* Notes a name that is both a job's and a machine's, unless the nodes are numbered. */
void sides_doubt(const struct graph *graph, struct place place);

/*
 * Takes equal names on the two sides for one node, and finds the sides anew: in each connected part
 * the name that came first is a job. Refuses a graph that has no two sides. The edges must still be
 * in the order of the file.
 */
void sides_find(struct graph *graph, struct place place);

#endif
