/* MatrixMarket files, whose rows are jobs. */
#ifndef OM_GRAPH_MTX_H
#define OM_GRAPH_MTX_H

#include "graph/graph.h"
#include "io/lines.h"

/* The next line that is not blank and no % comment. */
bool mtx_next_line(struct lines *lines, struct text *line);

/* Reads the whole file if it has a banner and a size line. If not, it passes only over comments. */
bool mtx_read(struct graph *graph, struct lines *lines);

#endif
