/* Reads a graph in any of its formats. */
#ifndef OM_GRAPH_READ_H
#define OM_GRAPH_READ_H

#include "graph/file.h"

/* Fills the file's graph, and settles it. Refuses one that is empty. */
void graph_read(struct graph_file *file);

#endif
