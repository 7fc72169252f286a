// Applies a warp to a model for good.
#pragma once
#include "mesh/warp.h"

// Moves the positions, normals and tangents, at moment 0. A morph target at its full weight becomes
// the warp of that shape. A skinned mesh is warped in its bind pose, and keeps its weights. Slopes
// are fitted for the warp, and are not kept.
void bake_model(Model *model, const MeshWarp *warp);

// Gives each node a mesh of its own, if the warp would move them differently. Baking does this
// itself; done before refining, it lets each copy have only the triangles that it needs.
void separate_placements(Model *model, const MeshWarp *warp);
