#pragma once
#include "cube.glsl"
float ease(float t) { return 1.0 - cube(1.0 - t); }
