/* MatrixMarket files, whose rows are jobs. */
#ifndef OM_GRAPH_MTX_H
#define OM_GRAPH_MTX_H

#include "graph/file.h"

/* Reads the whole file if it has a banner and a size line. If not, it passes only over comments. */
bool mtx_read(struct graph_file *file);

#endif
