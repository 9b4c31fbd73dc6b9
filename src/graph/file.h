/* What edge lists and matrices share: both are tables, in any format. */
#ifndef OM_GRAPH_FILE_H
#define OM_GRAPH_FILE_H

#include "graph/graph.h"
#include "table/table.h"

void open_table(struct table *table, struct lines *lines, struct request request);
void close_table(struct table *table);

#endif
