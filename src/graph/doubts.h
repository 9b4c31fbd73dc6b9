/* Notes the rows and columns of a matrix that were read as weights, but may be names or totals. */
#ifndef OM_GRAPH_DOUBTS_H
#define OM_GRAPH_DOUBTS_H

#include "graph/file.h"

/* Call it once the whole matrix is read. */
void doubt_matrix(const struct graph_file *file, bool odd_first_heading);

/* Whether all headings are of one kind, such as numbers or single letters, but for the first. */
bool first_heading_differs(const struct fields *header);

#endif
