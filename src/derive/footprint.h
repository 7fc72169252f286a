// The patch of the surface that one pixel covers.
//
// dFdx and dFdy of the position are its two sides. They give the attributes their slopes, with no
// help from the mesh, and they say how far a phase turns across the pixel. A wave that turns far
// has a mean slope of zero there, so its slope is faded out. Values are never changed.
#pragma once
#include "derive/plans.h"
#include "ir/module.h"

typedef struct {
  NodeId kept; // the share of the slope, from 0 to 1
  NodeId lost; // the variance of the rest
} Fade;

// A deriver with a footprint, by the axes or along two tangents of unit length.
Deriver *derive_over_pixel(const Module *module, Graph *graph, Arena *arena, Plan plan,
                           RoutineKind kind);

bool varies_on_screen(const Footprint *footprint, int input);
// For an input other than the position.
Slope slope_from_screen(Footprint *footprint, const Node *input);
// The part of a vector that lies on the surface, in the deriver's directions.
Anchor along_surface(Footprint *footprint, const NodeId vector[3]);
// The same for the side of the footprint along the screen's x or y.
Anchor side_of(Footprint *footprint, int axis);
// Along the screen's steepest direction, or a little more.
NodeId change_over_pixel(Footprint *footprint, NodeId value);

Fade fade_of_wave(Footprint *footprint, NodeId phase);
// For the operands of OP_IN_CELL.
Fade fade_in_cell(Footprint *footprint, NodeId place, NodeId coordinates);
// The value, with each wave that is a factor of it faded.
NodeId mean_over_pixel(Footprint *footprint, NodeId value);
