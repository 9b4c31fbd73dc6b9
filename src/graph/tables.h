/* Graphs in tables of any format: a row for each edge, or for each job. */
#ifndef OM_GRAPH_TABLES_H
#define OM_GRAPH_TABLES_H

#include "graph/graph.h"
#include "table/table.h"

enum { WEIGHT = SIDES, EDGE_COLUMNS };

/* The columns that the user chose, or NULL: of the jobs, the machines and the weights. */
void edges_read(struct graph *graph, struct lines *lines, struct dialect dialect,
                const char *const chosen[EDGE_COLUMNS]);

void matrix_read(struct graph *graph, struct lines *lines, struct dialect dialect);

#endif
