// Applies a warp to a model for good.
#pragma once
#include "mesh/warp.h"

typedef struct {
  int count; // of steps, after time 0
  double seconds;
  double tolerance; // for the time between them, or 0
} Frames;

// Moves the positions, normals and tangents, at time 0. A morph target at its full weight becomes
// the warp of that shape. A skinned mesh is warped in its bind pose, and keeps its weights. Slopes
// are fitted for the warp, and are not kept. Each frame becomes one more morph target.
//
// If the warp is placed, each mesh must lie in one place: see separate_placements.
void bake_model(Model *model, const MeshWarp *warp, Frames frames);
