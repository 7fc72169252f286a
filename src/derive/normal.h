// From the warp's values to the graph of one routine, with its normal, tangent or Jacobian.
#pragma once
#include "ir/module.h"
#include "ir/routine.h"

typedef struct {
  RoutineKind kind;
  WarpcNormals normals;
  double step;   // of finite differences; 0 to read INPUT_STEP
  bool is_hasty; // takes the likeliest plan, where trying others would cost more than it saves
  bool shows_each_slope; // beside its value, so the products keep forward mode's order
  const Module *module;  // whose values they are; only a pixel's routine needs it
} DeriveOptions;

// Gives a new graph, on which the final passes have run. The normal and the tangent come out at any
// length. Every routine computes the varyings.
Graph *derive_routine(const Graph *values, DeriveOptions options);
