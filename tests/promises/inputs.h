// The vertices, matrices and built-in uniforms with which v1/results was recorded.
#pragma once
#include "../support/mesa.h"

enum { VERTEX_COUNT = 4 };

// They have the names of the `vertex` target and of raylib. There are also `aTangent`, the
// attribute `stiffness` and the texture `heights`.
MesaRun usual_inputs(void);
