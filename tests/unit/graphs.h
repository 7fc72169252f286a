// For tests that look at graphs.
#pragma once
#include "driver/compile.h"
#include "ir/build.h"
#include "ir/evaluate.h"

typedef struct {
  double position[3], normal[3];
} Vertex;

// The value of a node, in double precision. The graph's results need not use it.
double value_at(Graph *graph, NodeId id, Vertex vertex);
// A repeatable number from -1 to 1.
double roll(uint64_t *seed);

// A warp, compiled as far as the graph of one routine.
typedef struct {
  Compilation compilation;
  WarpcOptions options;
  Module *module;
  Graph *graph;
} Built;

// Fails the test unless the warp compiles.
Built *build_graph(const char *warp, RoutineKind kind);
Built *build_graph_with(WarpcOptions options, const char *warp, RoutineKind kind);
void free_built(Built *built);
