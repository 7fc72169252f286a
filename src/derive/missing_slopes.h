// Slopes that the normal needs and a vertex shader cannot have. Each is an error, since the mesh
// would move and its light would not.
#pragma once
#include "ir/module.h"

// The roots are the values whose slopes by the position are taken.
void refuse_missing_slopes(const Module *module, const NodeId *roots, int count);
