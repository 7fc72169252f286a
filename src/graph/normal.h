// From a lowered warp to the finished graph of one piece of output.
#pragma once
#include "graph/graph.h"

typedef enum { NORMALS_EXACT, NORMALS_NONE, NORMALS_DIFFERENCES } Normals;

typedef enum {
  WANT_POSITION,
  WANT_NORMAL,  // and the position
  WANT_TANGENT, // and both of those
  WANT_JACOBIAN // and the offset
} Want;

typedef struct {
  Want want;
  Normals normals;
  double step; // of finite differences; 0 to read INPUT_STEP
} Goal;

// The normal and the tangent come out at any length. Every goal computes the varyings.
Graph *build_goal(const Graph *warp, Goal goal);

// The nodes whose slopes reach the slopes of the roots.
bool *mark_slope_paths(const Graph *graph, const NodeId *roots, int count, Arena *arena);
