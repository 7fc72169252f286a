// The module's side of moving uniform work to the CPU: see ir/precomputed.h.
#pragma once
#include "ir/module.h"

// Adds the new uniform, so it must come before any slopes from the mesh. The passes then fill it.
void plan_precomputing(Module *module, const char *prefix);
// Once every routine is derived: gives the uniform its length, and finds which others are still
// read.
void finish_precomputing(Module *module);
