// Evaluates expressions of the warp language on Mesa, at many points.
//
// An expression may use `p`, the point; the uniforms `axis` and `toward`, two oblique vectors that
// are neither unit nor at right angles; and `zero`, a 0 that the compiler cannot see. `slopes(v)`
// is the Jacobian of `v` applied to an oblique direction, so it shows a fault in any entry, and
// `divergence(v)` is that Jacobian's trace.
#pragma once
#include "../support/testing.h"

// The points fill [-1, 1] on each axis. The first is the origin, and many lie on the axes.
enum { POINT_COUNT = 4096 };

// Three floats for each point. The expression is the arguments of a vec3 constructor.
const float *sample(const char *expression);

// These fail on NaN.
void assert_within(const char *actual, const char *expected, double tolerance);
void assert_holds(const char *condition);
// Equal but for the rounding of a few dozen operations.
#define assert_same(actual, expected) assert_within(actual, expected, 2e-5)
