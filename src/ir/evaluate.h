// Runs a graph on the CPU.
//
//     Evaluator *evaluator = evaluator_create(graph, arena, PRECISION_FLOAT);
//     evaluator_bind(evaluator, INPUT_POSITION, (double[]){0, 1, 0});
//     evaluator_run(evaluator);
//     double x = evaluator_value(evaluator, graph->results.items[RESULT_POSITION]);
#pragma once
#include "ir/module.h"
#include "ir/texture.h"

typedef enum {
  PRECISION_FLOAT, // rounds after each operation, as a GPU does; hashes need this
  PRECISION_DOUBLE
} Precision;

typedef struct Evaluator Evaluator;

// It can run this many vertices at once, each in a lane, which is several times as fast.
enum { EVALUATOR_LANES = 32 };

// It runs the nodes that the graph's results need. An input that is not bound is zero.
Evaluator *evaluator_create(const Graph *graph, Arena *arena, Precision precision);
// The values are read at each run, so they may change in between. A matrix goes column by column.
// Each lane's values are `stride` after the last one's.
void evaluator_bind_lanes(Evaluator *evaluator, int input, const double *values, int stride);
void evaluator_bind_texture(Evaluator *evaluator, int input, const Texture *texture);
// Binds the module's defaults, and tells the sizes of its uniform arrays.
void evaluator_bind_module(Evaluator *evaluator, const Module *module);
// A loop that does not end is an error, which stops the compilation.
void evaluator_run_lanes(Evaluator *evaluator, int count);
double evaluator_lane_value(const Evaluator *evaluator, int lane, NodeId id);

// The same for one vertex.
static inline void evaluator_bind(Evaluator *evaluator, int input, const double *values) {
  evaluator_bind_lanes(evaluator, input, values, 0);
}
static inline void evaluator_run(Evaluator *evaluator) { evaluator_run_lanes(evaluator, 1); }
static inline double evaluator_value(const Evaluator *evaluator, NodeId id) {
  return evaluator_lane_value(evaluator, 0, id);
}
