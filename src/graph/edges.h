/* Edge lists: tables with a row for each edge. */
#ifndef OM_GRAPH_EDGES_H
#define OM_GRAPH_EDGES_H

#include "graph/file.h"

enum { WEIGHT = SIDES, EDGE_COLUMNS };

/* The columns that the user chose, or NULL: of the jobs, the machines and the weights. */
void edges_read(struct graph *graph, struct lines *lines, struct dialect dialect,
                const char *const chosen[EDGE_COLUMNS]);

#endif
