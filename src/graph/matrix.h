/* Matrices: tables with a row for each job and a column for each machine. */
#ifndef OM_GRAPH_MATRIX_H
#define OM_GRAPH_MATRIX_H

#include "graph/file.h"

void matrix_read(struct graph_file *file);

#endif
