// The pieces of code that an output is made of.
#pragma once
#include "ir/graph.h"

typedef enum {
  ROUTINE_POSITION,
  ROUTINE_NORMAL,  // and the position
  ROUTINE_TANGENT, // and both of those
  ROUTINE_JACOBIAN // and the offset
} RoutineKind;

// A new graph with only the results that this kind of routine starts from.
Graph *select_results(const Graph *graph, RoutineKind kind);
