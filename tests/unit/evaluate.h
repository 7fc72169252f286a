// Runs a graph in double precision, by the operations' values alone.
#pragma once
#include "graph/build.h"

typedef struct {
  double position[3], normal[3];
} Vertex;

// The value of every node, from the test pool.
double *evaluate_graph(const Graph *graph, Vertex vertex);
// A repeatable number from -1 to 1.
double roll(uint64_t *seed);
