// The operations that are plain arithmetic on their operands x[0], x[1] and x[2]. operation.c makes
// a function on doubles of each, and kernels.c a loop over floats. A bool is 0 or 1.
#pragma once
#include <tgmath.h>

#include "ir/operation.h"

// C leaves open which of 0 and -0 fmin and fmax give, and libraries differ. A NaN is passed over.
#define LEAST(a, b) ((b) < (a) || isnan(a) ? (b) : (a))
#define GREATEST(a, b) ((b) > (a) || isnan(a) ? (b) : (a))

// clang-format off
#define PLAIN_FORMULAS(X) \
  X(OP_NEGATE,       negate_of,      -x[0]) \
  X(OP_ADD,          add_of,         x[0] + x[1]) \
  X(OP_SUBTRACT,     subtract_of,    x[0] - x[1]) \
  X(OP_MULTIPLY,     multiply_of,    (x[0] * x[1])) \
  X(OP_DIVIDE,       divide_of,      x[0] / x[1]) \
  X(OP_SQRT,         sqrt_of,        sqrt(x[0])) \
  X(OP_INVERSE_SQRT, rsqrt_of,       1 / sqrt(x[0])) \
  X(OP_ABS,          abs_of,         fabs(x[0])) \
  X(OP_SIGN,         sign_of,        (x[0] > 0) - (x[0] < 0)) \
  X(OP_FLOOR,        floor_of,       floor(x[0])) \
  X(OP_CEIL,         ceil_of,        ceil(x[0])) \
  X(OP_TRUNC,        trunc_of,       trunc(x[0])) \
  X(OP_ROUND,        round_of,       rint(x[0])) \
  X(OP_FRACT,        fract_of,       x[0] - floor(x[0])) \
  X(OP_MOD,          mod_of,         x[0] - x[1] * floor(x[0] / x[1])) \
  X(OP_MIN,          min_of,         LEAST(x[0], x[1])) \
  X(OP_MAX,          max_of,         GREATEST(x[0], x[1])) \
  X(OP_CLAMP,        clamp_of,       LEAST(GREATEST(x[0], x[1]), x[2])) \
  X(OP_MIX,          mix_of,         (x[0] * (1 - x[2]) + x[1] * x[2])) \
  X(OP_STEP,         step_of,        x[1] >= x[0]) \
  X(OP_LESS,         less_of,        x[0] < x[1]) \
  X(OP_LESS_EQUAL,   less_equal_of,  x[0] <= x[1]) \
  X(OP_EQUAL,        equal_of,       x[0] == x[1]) \
  X(OP_NOT_EQUAL,    not_equal_of,   x[0] != x[1]) \
  X(OP_NOT,          not_of,         x[0] == 0) \
  X(OP_SELECT,       select_of,      x[0] != 0 ? x[1] : x[2]) \
  X(OP_EASE,         ease_of,        x[0] <= 0 ? 0 : x[0] >= 1 ? 1 : x[0] * x[0] * (3 - 2 * x[0])) \
  X(OP_LIFT,         lift_of,        x[0] > (float)LEAST_POSITIVE ? x[0] : x[1]) \
  X(OP_SAFE_RSQRT,   safe_rsqrt_of,  1 / sqrt(x[0] > (float)LEAST_POSITIVE ? x[0] : (float)TINY)) \
  X(OP_IS_NONZERO,   is_nonzero_of,  fabs(x[0]) > 0) \
  X(OP_IS_FINITE,    is_finite_of,   fabs(x[0]) < 1e38F)
// clang-format on
