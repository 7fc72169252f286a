// How the position responds to each uniform, for sculpting in the preview.
#pragma once
#include "ir/module.h"

// Gives the warp's values with the position replaced by its derivative by one scalar: the one whose
// number INPUT_STEP holds. The floats of the uniforms that the warp declares and uses are numbered
// from 0, in order. For any other number the derivative is zero.
Graph *derive_response(const Module *module);
