// With pixel normals, the vertex shader passes the warp's inputs on as they were before the move.
// A carrier is a varying that holds one, and the fragment shader has it under the input's name
// again.
#pragma once
#include "target/outline.h"

// As the outline's stage declares them. There are none unless it works for pixels.
Ports carrier_ports(const Outline *outline);
// Statements for a vertex shader, before the move.
const char *fill_carriers(const Outline *outline);
// Statements for a fragment shader. They also declare the varyings that it works out anew.
const char *read_carriers(const Outline *outline);
// An expression for an attribute that feeds a jump: its value at a corner of the triangle, where
// the interpolated one is within rounding of that.
const char *steadied(Arena *arena, const char *interpolated, const char *corner);
