/* Finds the columns of an edge list's jobs, machines and weights, and notes a doubtful choice. */
#ifndef OM_GRAPH_COLUMNS_H
#define OM_GRAPH_COLUMNS_H

#include "graph/file.h"

/* Whether a line is a header because it has usual headings, such as source and target. */
bool has_usual_headings(const struct fields *line, const struct fields *below);

/* For table_preview on the table of a graph_file: places the picks that are not chosen. */
void choose_columns(struct table *table, struct text *line);

#endif
