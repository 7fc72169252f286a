// The mesh's surface at a vertex, as nodes: two tangents, and the slopes along them.
#pragma once
#include "ir/build.h"

typedef struct {
  // The steps that the numbers are over. Their cross product is along the normal, at any length.
  NodeId tangents[2][3];
  NodeId per_spacing; // one over their length
  NodeId *numbers;    // as the layout has them, in the warp's space
} Surface;

// The graph must have a layout of slopes.
Surface read_surface(Graph *graph, Arena *arena);
// The graph of ROUTINE_SLOPES: its results, from RESULT_VARYINGS on, are the slopes of a mesh that
// INPUT_MODEL_MATRIX has moved, where INPUT_NORMAL is the normal that it has now.
Graph *carry_slopes(const Graph *values);
