/* Notes the rows and columns of a matrix that were read as weights, but may be names or totals. */
#ifndef OM_GRAPH_DOUBTS_H
#define OM_GRAPH_DOUBTS_H

#include "graph/file.h"

/* Call it once the whole matrix is read. */
void doubt_matrix(const struct graph_file *file);

#endif
