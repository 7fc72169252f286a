// What is said of slopes that the warp needs and a vertex shader cannot have.
#pragma once
#include "ir/module.h"

// The roots are the values whose slopes by the position are taken.
void warn_of_missing_slopes(const Module *module, const NodeId *roots, int count);
