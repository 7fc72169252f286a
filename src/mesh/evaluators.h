// Runs one graph on many vertices, with an evaluator for each thread. The results do not depend on
// how many there are.
#pragma once
#include "ir/evaluate.h"
#include "support/parallel.h"

typedef struct {
  Arena *arena;
  Evaluator *each[MOST_THREADS]; // the first is given, and the rest are made when they pay
  int most_threads;
  double seconds_a_vertex; // on one thread, as last seen
} Evaluators;

// One of the graph's results, and where its values go.
typedef struct {
  NodeId id; // 0 gives zeros
  float *values;
  int stride;
} Output;

typedef struct {
  int input;
  const float *values;
  int width;
} VertexInput;

typedef struct {
  LIST(VertexInput) inputs;
  LIST(Output) outputs;
  int first, end; // of the vertices
} Run;

void run_vertices(Evaluators *evaluators, const Run *run);
// How many vertices to run next, if that is to take about so long. The first time it is few, which
// shows how long the warp takes.
int vertices_in(const Evaluators *evaluators, double seconds, int most);
