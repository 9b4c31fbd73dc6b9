#include "graph/read.h"

#include "graph/dimacs.h"
#include "graph/edges.h"
#include "graph/matrix.h"
#include "graph/mtx.h"
#include "graph/orlib.h"

void graph_read(struct graph_file *file)
{
    struct graph *const graph = file->graph;

    if (!mtx_read(file) && !dimacs_read(file)) {
        if (!file->matrix)
            edges_read(file);
        else if (!orlib_read(file))
            matrix_read(file);
    }
    if (graph->sides[JOBS].count == 0 || graph->sides[MACHINES].count == 0)
        die("the graph is empty; give each edge a row with a job, a machine and an optional "
            "weight");
    graph_settle(graph);
}
