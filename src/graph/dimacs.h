/* The files of the DIMACS challenges, read as edge lists. */
#ifndef OM_GRAPH_DIMACS_H
#define OM_GRAPH_DIMACS_H

#include "graph/file.h"

/* Reads the whole file if it has a problem line, such as "p edge 4 2". If not, it reads nothing. */
bool dimacs_read(struct graph_file *file);

#endif
