// Runs a graph on the CPU.
//
//     Evaluator *evaluator = evaluator_create(graph, arena, PRECISION_FLOAT);
//     evaluator_bind(evaluator, INPUT_POSITION, (double[]){0, 1, 0});
//     evaluator_run(evaluator);
//     double x = evaluator_value(evaluator, graph->results.items[RESULT_POSITION]);
#pragma once
#include "ir/module.h"
#include "ir/tape.h"
#include "ir/texture.h"

typedef enum {
  PRECISION_FLOAT, // rounds after each operation, as a GPU does; hashes need this
  PRECISION_DOUBLE
} Precision;

typedef struct Evaluator Evaluator;

// It runs the nodes that the graph's results need. An input that is not bound is zero.
Evaluator *evaluator_create(const Graph *graph, Arena *arena, Precision precision);
// One in floats that keeps only the results, and so is faster on many vertices.
Evaluator *evaluator_for_results(const Graph *graph, Arena *arena);
// Another of the same, with the bindings that it has now, for another thread.
Evaluator *evaluator_copy(const Evaluator *evaluator, Arena *arena);
// The values are read at each run, so they may change in between. A matrix goes column by column.
void evaluator_bind(Evaluator *evaluator, int input, const double *values);
// Gives the input's first `width` scalars values of their own for each vertex. With null, it is the
// vertex's number, if `width` is 1.
void evaluator_bind_vertices(Evaluator *evaluator, int input, const float *values, int width);
void evaluator_bind_texture(Evaluator *evaluator, int input, const Texture *texture);
// Binds the module's defaults, and tells the sizes of its uniform arrays.
void evaluator_bind_module(Evaluator *evaluator, const Module *module);

// Runs up to LANES vertices at once. It allocates nothing and never jumps, so any thread may call
// it. Gives false if a loop does not end.
bool evaluator_run_lanes(Evaluator *evaluator, int first, int count);
// Then this reports it as an error, which stops the compilation.
void evaluator_check(const Evaluator *evaluator);
// A node's value in each lane, where the precision is float.
const float *evaluator_floats(const Evaluator *evaluator, NodeId id);

// The same for one vertex.
void evaluator_run(Evaluator *evaluator);
double evaluator_value(const Evaluator *evaluator, NodeId id);
