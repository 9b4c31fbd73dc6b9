#include "graph/read.h"

#include "graph/dimacs.h"
#include "graph/edges.h"
#include "graph/matrix.h"
#include "graph/mtx.h"
#include "graph/orlib.h"
#include "graph/sides.h"

void graph_read(struct graph_file *file)
{
    struct graph *const graph = file->graph;
    const struct place place = {file->lines.place.file, 0};

    if (!mtx_read(file) && !dimacs_read(file)) {
        if (!file->matrix)
            edges_read(file);
        else if (!orlib_read(file))
            matrix_read(file);
    }
    if (file->undirected)
        sides_find(graph, place);
    else if (!file->matrix)
        sides_doubt(graph, place);
    if (graph->sides[JOBS].count == 0 || graph->sides[MACHINES].count == 0)
        die("the graph is empty; give each edge a row with a job, a machine and an optional "
            "weight");
    graph_settle(graph);
}
