// glTF shades a primitive that has no normals flat, at any morph weights, and ignores its tangents.
#pragma once
#include "mesh/model.h"

// Gives each vertex a copy for each plane that it lies in; or for each triangle, if it may morph.
void make_flat_normals(Model *model, Primitive *primitive, bool may_morph);
