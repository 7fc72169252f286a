// A normal for each pixel: the same forward pass, with seeds from the screen. See footprint.h.
#pragma once
#include "derive/plans.h"
#include "ir/module.h"

// Gives the attributes inputs for their dFdx and dFdy. Inputs, unlike operations, are never moved
// into a branch or a function, where a GPU has no derivatives.
void add_screen_slopes(Module *module);
// Sets `is_for_each_pixel` of each varying, and `feeds_jump` of each attribute. Gives false if the
// values rest on the mesh's slopes, through `gradient`: those of neighbouring vertices are along
// different tangents, so no pixel can have them.
bool survey_for_pixels(Module *module);

// A new graph of the module's values, from which each plan starts.
Graph *values_for_pixel(const Module *module);
// As derive_by_plan. The plan cannot go in stages.
Graph *derive_pixel_by_plan(const Module *module, const Graph *values, Plan plan, RoutineKind kind);
