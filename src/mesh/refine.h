// Adds triangles where a warp needs them.
#pragma once
#include "mesh/warp.h"

// Splits triangles until, once warped, each is within the tolerance of the warp of its own points:
// at each of the moments, and for each node that uses the mesh. The shape stays as it is, and old
// vertices keep their numbers. The tolerance is in the warp's space.
//
// It warns of what no triangle can follow, such as a jump, and fails past LIMIT_TRIANGLES.
void refine_model(Model *model, const MeshWarp *warp, double tolerance, Moments moments);
