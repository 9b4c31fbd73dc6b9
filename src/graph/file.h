/* A file that is read as a graph, and what the readers of its formats share. */
#ifndef OM_GRAPH_FILE_H
#define OM_GRAPH_FILE_H

#include "graph/graph.h"
#include "table/table.h"

/* The columns of an edge list are its two ends, JOBS and MACHINES, and then these. */
enum { WEIGHT = SIDES, EDGE_COLUMNS };

/* A further column, which is read only if the user picks it. */
enum { BUDGET = EDGE_COLUMNS };

/* Starts zeroed, but for what the user said and the lines, which are open. */
struct graph_file {
    /* The table is first, so that a function that it calls can find the rest. */
    struct table table;
    struct lines lines;
    struct fields fields; /* room for a line that the table has not split */

    /* What the user said. */
    struct dialect dialect;
    const char *chosen[BUDGET + 1]; /* a column's name or number, or NULL */
    bool matrix, undirected;

    struct graph *graph;
};

/* Whether a line is blank, or starts with % or #. */
bool is_comment(struct text line);

/* The first line to come that is not to be passed over, or an empty one. No line is used up. */
struct text file_peek(struct graph_file *file, bool (*passed_over)(struct text line));

/* Takes the next line that is not to be passed over. False at the end. */
bool file_next(struct graph_file *file, bool (*passed_over)(struct text line), struct text *line);

/* Refuses a choice of columns, for a format that has none. */
void file_refuse_columns(const struct graph_file *file, const char *format);

/* For the formats that are tables. The table itself skips the comments that start with #. */
bool file_next_for_table(struct graph_file *file, struct text *line);
void file_end_table(struct graph_file *file);

/* Whether the cells after the first, of which there must be two, are 0, 1, 2... or 1, 2, 3... */
bool counts_columns(const struct fields *line);

#endif
