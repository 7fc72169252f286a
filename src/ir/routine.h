// The pieces of code that an output is made of.
#pragma once
#include "ir/graph.h"

typedef enum {
  ROUTINE_POSITION,
  ROUTINE_BOUNDS,   // of a module from bounds/bounds.h, whose varyings are all that it gives
  ROUTINE_NORMAL,   // and the position
  ROUTINE_TANGENT,  // and both of those
  ROUTINE_JACOBIAN, // and the offset
  ROUTINE_SLOPES,   // of the mesh, carried through a matrix
  ROUTINE_PIXEL,    // the normal alone, in a fragment shader
  // That, the position, the tangent, the steps to the next pixels, and the variance of the slope
  // that is filtered away. These are what a material, or the next warp of a stack, needs.
  ROUTINE_FOOTPRINT
} RoutineKind;

static inline bool is_for_pixel(RoutineKind kind) {
  return kind == ROUTINE_PIXEL || kind == ROUTINE_FOOTPRINT;
}

// A new graph that gives the whole move, from which ROUTINE_JACOBIAN starts.
Graph *with_offset_for_position(const Graph *values);
