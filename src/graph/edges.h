/* Edge lists: tables with a row for each edge. */
#ifndef OM_GRAPH_EDGES_H
#define OM_GRAPH_EDGES_H

#include "graph/file.h"

void edges_read(struct graph_file *file);

#endif
