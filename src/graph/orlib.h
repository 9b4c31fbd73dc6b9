/* OR-Library's square matrices: the order n alone on a line, and then n * n numbers, row by row. */
#ifndef OM_GRAPH_ORLIB_H
#define OM_GRAPH_ORLIB_H

#include "graph/file.h"

/* Reads the whole file if it has that form. If not, it reads nothing. */
bool orlib_read(struct graph_file *file);

#endif
