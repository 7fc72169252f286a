#include "once.glsl"
float outer(float x) { return 2.0 * once(x); }
