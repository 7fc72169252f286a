// Differences of large, nearly equal uniforms, such as `(now - hit)`.
//
// Floats that are this close subtract with no rounding, so to the evaluator each difference is a
// small constant. A compiler that takes one apart, as in `x - now + hit`, loses the digits of x.
#pragma once
#include "../support/mesa.h"
#include "dice.h"
#include "random_warp.h"

// A float or a vector of this size.
Term random_difference(Dice *dice, int size);
// A float that is exactly zero.
Term zero_difference(Dice *dice);

const char *large_input_declarations(void);
// Writes the five uniforms, for the function that precomputes from them.
void add_large_uniforms(MesaUniform *uniforms);
// Gives the uniforms their values, in a shader that warpc has written.
//
// Mesa regroups sums too, even in plain GLSL, and that would be blamed on warpc. So Mesa gets the
// values as constants: it folds a difference that is still whole before it regroups anything.
const char *with_large_constants(const char *shader);
