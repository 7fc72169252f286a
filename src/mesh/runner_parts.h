// What runner.c shares with runner_bounds.c.
#pragma once
#include "ir/routine.h"
#include "mesh/evaluators.h"
#include "mesh/runner.h"

// Where one input gets its values.
typedef struct {
  bool is_found;
  const char *attribute; // in the model
  const Texture *texture;
  double *values; // of a uniform that the model or the clock sets, or where an attribute is missing
} Feed;

typedef struct {
  Graph *graph;
  Evaluators evaluators;
  const bool *reads; // by input
} Pass;

typedef struct {
  Model *model;
  const Module *module;
  const WarpcOptions *options;
  Feed *feeds; // by input
  Pass passes[ROUTINE_TANGENT + 1];
  const Module *bounds; // or null
  Pass bounds_pass;
} Runner;

// By input.
const bool *mark_inputs(const Runner *runner, const Graph *graph);
// Gives the pass's first evaluator, with the module's defaults.
Evaluator *start_evaluators(const Runner *runner, Pass *pass, const Module *module);
Pass *pass_for(Runner *runner, RoutineKind kind);
void set_uniforms(const Runner *runner, const Batch *batch);
// Has the run store three of the pass's results, from `result` on.
void list_vector(const Pass *pass, int result, float *values, Arena *arena, Run *run);

// MeshWarp's `spread`.
void spread_bounds(void *user, const Batch *batch, const Cell *cells, int count, Vec3 *spreads);
