// Slopes that the normal needs and a vertex shader cannot have. Each is an error, since the mesh
// would move and its light would not.
#pragma once
#include "ir/module.h"

// The roots are the values of which `gradient` is taken.
void refuse_missing_gradients(const Module *module, const NodeId *roots, int count);
// With pixel normals, only those that the screen cannot give either.
void refuse_missing_slopes(const Module *module);
// Whether the normal needs a slope that a pixel would have, and a vertex would not.
bool needs_screen_slopes(const Module *module);
