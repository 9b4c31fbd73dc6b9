/* Writes a settled graph as a stream: each job has the size 1, and lists its machines. */
#ifndef OM_GRAPH_STREAM_H
#define OM_GRAPH_STREAM_H

#include "graph/arrivals.h"

void graph_write(const struct graph *graph, struct arrivals arrivals);

#endif
