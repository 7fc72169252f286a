// Runs a compiled warp on a model's vertices.
#pragma once
#include "ir/module.h"
#include "mesh/warp.h"

// The module's results must be the position alone. What the warp reads is looked for when it first
// moves vertices, so a warp that never runs needs no images and no uniforms. `bounds` is what
// bound_warp gives, for refining; or null.
MeshWarp warp_for_model(Model *model, const Module *module, const Module *bounds,
                        const WarpcOptions *options);

// Reports what keeps the warp from running between the vertices. Gives the moments that stand for
// the time that --during names.
Moments plan_refinement(const MeshWarp *warp);
// Reports a warp that stands still.
void require_clock(const MeshWarp *warp);
// Reports the attributes that the model lacks, of those whose slopes the warp needs.
void check_sloped(const MeshWarp *warp);
