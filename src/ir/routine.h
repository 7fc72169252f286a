// The pieces of code that an output is made of.
#pragma once
#include "ir/graph.h"

typedef enum {
  ROUTINE_POSITION,
  ROUTINE_NORMAL,   // and the position
  ROUTINE_TANGENT,  // and both of those
  ROUTINE_JACOBIAN, // and the offset
  ROUTINE_SLOPES    // of the mesh, carried through a matrix
} RoutineKind;

// A new graph that gives the whole move, from which ROUTINE_JACOBIAN starts.
Graph *with_offset_for_position(const Graph *values);
