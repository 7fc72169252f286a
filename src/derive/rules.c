// Where the value is finite, each rule gives a finite slope, so that a zero slope from elsewhere in
// the chain makes zero and not NaN.
#include "derive/rules.h"

#define LN2 0.6931471805599453

static NodeId square(Graph *graph, NodeId a) { return multiply(graph, a, a); }
static NodeId one_plus(Graph *graph, NodeId a) { return add(graph, number(graph, 1), a); }
static NodeId one_minus(Graph *graph, NodeId a) { return subtract(graph, number(graph, 1), a); }
static NodeId reciprocal(Graph *graph, NodeId a) { return divide(graph, number(graph, 1), a); }

// In 32 bits, 1 - a * a is zero or above 1e-7, so the bound touches only the very end.
static NodeId arc_slope(Graph *graph, NodeId distance_to_end) {
  return apply1(graph, OP_INVERSE_SQRT, at_least(graph, distance_to_end, 1e-12));
}

static NodeId over_squared_radius(Operands s, NodeId numerator) {
  Graph *graph = s.graph;
  NodeId x_squared = square(graph, s.b);
  NodeId squared = add(graph, x_squared, square(graph, s.a));
  if (node_at(graph, squared)->interval.low > TINY) return divide(graph, numerator, squared);
  return multiply(graph, numerator, square(graph, apply1(graph, OP_SAFE_RSQRT, squared)));
}

static NodeId one(Operands s) { return number(s.graph, 1); }
static NodeId minus_one(Operands s) { return number(s.graph, -1); }
static NodeId first(Operands s) { return s.a; }
static NodeId second(Operands s) { return s.b; }
static NodeId third(Operands s) { return s.c; }
static NodeId d_dividend(Operands s) { return reciprocal(s.graph, s.b); }
static NodeId d_divisor(Operands s) {
  return negate(s.graph, multiply(s.graph, s.result, d_dividend(s)));
}
static NodeId d_sin(Operands s) { return apply1(s.graph, OP_COS, s.a); }
static NodeId d_cos(Operands s) { return negate(s.graph, apply1(s.graph, OP_SIN, s.a)); }
static NodeId d_tan(Operands s) { return one_plus(s.graph, square(s.graph, s.result)); }
static NodeId d_asin(Operands s) {
  return arc_slope(s.graph, one_minus(s.graph, square(s.graph, s.a)));
}
static NodeId d_acos(Operands s) { return negate(s.graph, d_asin(s)); }
static NodeId d_atan(Operands s) {
  return reciprocal(s.graph, one_plus(s.graph, square(s.graph, s.a)));
}
static NodeId d_atan2_y(Operands s) { return over_squared_radius(s, s.b); }
static NodeId d_atan2_x(Operands s) { return over_squared_radius(s, negate(s.graph, s.a)); }
static NodeId d_sinh(Operands s) { return apply1(s.graph, OP_COSH, s.a); }
static NodeId d_cosh(Operands s) { return apply1(s.graph, OP_SINH, s.a); }
static NodeId d_tanh(Operands s) { return one_minus(s.graph, square(s.graph, s.result)); }
static NodeId d_asinh(Operands s) {
  return arc_slope(s.graph, one_plus(s.graph, square(s.graph, s.a)));
}
static NodeId d_acosh(Operands s) {
  return arc_slope(s.graph, subtract(s.graph, square(s.graph, s.a), one(s)));
}
static NodeId d_atanh(Operands s) {
  return reciprocal(s.graph, one_minus(s.graph, square(s.graph, s.a)));
}
static NodeId d_exp(Operands s) { return s.result; }
static NodeId d_exp2(Operands s) { return scale(s.graph, LN2, s.result); }
static NodeId d_log(Operands s) { return reciprocal(s.graph, s.a); }
static NodeId d_log2(Operands s) { return scale(s.graph, 1 / LN2, d_log(s)); }
static NodeId d_sqrt(Operands s) {
  return scale(s.graph, 0.5, apply1(s.graph, OP_SAFE_RSQRT, s.a));
}
static NodeId d_abs(Operands s) { return apply1(s.graph, OP_SIGN, s.a); }
static NodeId d_mix_from(Operands s) { return one_minus(s.graph, s.c); }
static NodeId d_mix_by(Operands s) { return subtract(s.graph, s.b, s.a); }

NodeId relative_slope_of_rsqrt(Graph *graph, NodeId root) {
  const Node *node = node_at(graph, root);
  NodeId radicand = node->operands[0];
  NodeId rate = scale(graph, -0.5, square(graph, root));
  if (node->op == OP_INVERSE_SQRT || node_at(graph, radicand)->interval.low > LEAST_POSITIVE)
    return rate;
  return choose(graph, is_positive(graph, radicand), rate, number(graph, 0));
}

static NodeId d_rsqrt(Operands s) {
  return multiply(s.graph, relative_slope_of_rsqrt(s.graph, s.result), s.result);
}

static NodeId d_base(Operands s) {
  Graph *graph = s.graph;
  // A small power is so steep that zero counts as a larger number, so that its slope times a root's
  // is finite in whatever order a driver multiplies them.
  float lowest = node_at(graph, s.b)->interval.low;
  NodeId base = lowest > 1 ? s.a : lift(graph, s.a, lowest >= 0.5 ? TINY : 1e-20F);
  return multiply(graph, s.b, apply2(graph, OP_POW, base, subtract(graph, s.b, one(s))));
}

static NodeId d_exponent(Operands s) {
  return multiply(s.graph, s.result, apply1(s.graph, OP_LOG, lift(s.graph, s.a, TINY)));
}

static NodeId d_modulus(Operands s) {
  return negate(s.graph, apply1(s.graph, OP_FLOOR, divide(s.graph, s.a, s.b)));
}

static NodeId d_ease(Operands s) {
  NodeId t = clamp_between(s.graph, s.a, 0, 1);
  return scale(s.graph, 6, multiply(s.graph, t, one_minus(s.graph, t)));
}

enum { A = 1, B = 2, C = 4, D = 8 };
#define FLAT(op) [op] = {SLOPE_ZERO}

// clang-format off
const SlopeRule slope_rules[OP_COUNT] = {
  [OP_NEGATE]       = {SLOPE_CHAINED, A, {minus_one}},
  [OP_ADD]          = {SLOPE_CHAINED, A | B, {one, one}},
  [OP_SUBTRACT]     = {SLOPE_CHAINED, A | B, {one, minus_one}},
  [OP_DIVIDE]       = {SLOPE_CHAINED, A | B, {d_dividend, d_divisor}},
  [OP_ATAN2]        = {SLOPE_CHAINED, A | B, {d_atan2_y, d_atan2_x}},
  [OP_POW]          = {SLOPE_CHAINED, A | B, {d_base, d_exponent}},
  [OP_INVERSE_SQRT] = {SLOPE_CHAINED, A, {d_rsqrt}},
  [OP_FRACT]        = {SLOPE_CHAINED, A, {one}},
  [OP_MOD]          = {SLOPE_CHAINED, A | B, {one, d_modulus}},
  [OP_MIX]          = {SLOPE_CHAINED, A | B | C, {d_mix_from, third, d_mix_by}},
  [OP_SAFE_RSQRT]   = {SLOPE_CHAINED, A, {d_rsqrt}},
  [OP_TAN]          = {SLOPE_CHAINED, A, {d_tan}},
  [OP_ASIN]         = {SLOPE_CHAINED, A, {d_asin}},
  [OP_ACOS]         = {SLOPE_CHAINED, A, {d_acos}},
  [OP_SINH]         = {SLOPE_CHAINED, A, {d_sinh}},
  [OP_COSH]         = {SLOPE_CHAINED, A, {d_cosh}},
  [OP_TANH]         = {SLOPE_CHAINED, A, {d_tanh}},
  [OP_ASINH]        = {SLOPE_CHAINED, A, {d_asinh}},
  [OP_ACOSH]        = {SLOPE_CHAINED, A, {d_acosh}},
  [OP_ATANH]        = {SLOPE_CHAINED, A, {d_atanh}},
  [OP_EXP]          = {SLOPE_CHAINED, A, {d_exp}},
  [OP_EXP2]         = {SLOPE_CHAINED, A, {d_exp2}},
  [OP_LOG]          = {SLOPE_CHAINED, A, {d_log}},
  [OP_LOG2]         = {SLOPE_CHAINED, A, {d_log2}},
  [OP_SQRT]         = {SLOPE_CHAINED, A, {d_sqrt}},
  [OP_ABS]          = {SLOPE_CHAINED, A, {d_abs}},
  [OP_EASE]         = {SLOPE_CHAINED, A, {d_ease}},
  [OP_ROOT]         = {SLOPE_CHAINED, A, {d_sqrt}},
  [OP_ALONG_MESH]   = {SLOPE_ALONG_MESH, A},
  [OP_WITH_SLOPE]   = {SLOPE_CHAINED, B, {NULL, one}},

  [OP_INPUT]        = {SLOPE_OF_INPUT},
  [OP_MULTIPLY]     = {SLOPE_OF_PRODUCT, A | B, {second, first}},
  [OP_SIN]          = {SLOPE_OF_WAVE, A, {d_sin}},
  [OP_COS]          = {SLOPE_OF_WAVE, A, {d_cos}},
  [OP_IN_CELL]      = {SLOPE_IN_CELL, A | B},
  [OP_ATAN]         = {SLOPE_OF_ATAN, A, {d_atan}},
  [OP_MIN]          = {SLOPE_OF_EXTREME, A | B},
  [OP_MAX]          = {SLOPE_OF_EXTREME, A | B},
  [OP_CLAMP]        = {SLOPE_OF_CLAMP, A | B | C},
  [OP_LIFT]         = {SLOPE_OF_LIFT, A},
  [OP_SELECT]       = {SLOPE_OF_CHOICE, B | C},
  [OP_DOT]          = {SLOPE_OF_DOT, A | B},
  [OP_COMPONENT]    = {SLOPE_OF_COMPONENT, A},
  [OP_PINNED]       = {SLOPE_OF_PIN, A | B},

  [OP_BRANCH]       = {SLOPE_OF_BRANCH, B | C},
  [OP_CARRIED]      = {SLOPE_OF_LINK, A},
  [OP_EXIT]         = {SLOPE_OF_LINK, B},
  [OP_PARAMETER]    = {SLOPE_OF_LINK},
  [OP_RESULT]       = {SLOPE_OF_LINK, A | B},
  // The path goes on through a call, to tell which calls need slopes for their arguments.
  [OP_CALL]         = {SLOPE_OF_LINK, A},
  [OP_ARGUMENT]     = {SLOPE_OF_LINK, A},
  FLAT(OP_LOOP), FLAT(OP_RETURNED), FLAT(OP_TABLE),

  // A vector has no slope of its own: its users look at its parts.
  [OP_VECTOR]       = {SLOPE_ZERO, A | B | C | D},
  [OP_TEXTURE]      = {SLOPE_ZERO, B | C},

  FLAT(OP_CONSTANT), FLAT(OP_SIGN), FLAT(OP_FLOOR), FLAT(OP_CEIL),
  FLAT(OP_TRUNC), FLAT(OP_ROUND), FLAT(OP_STEP), FLAT(OP_LESS),
  FLAT(OP_LESS_EQUAL), FLAT(OP_EQUAL), FLAT(OP_NOT_EQUAL), FLAT(OP_IS_NAN),
  FLAT(OP_IS_INFINITE), FLAT(OP_NOT), FLAT(OP_AND), FLAT(OP_OR),
  FLAT(OP_TO_FLOAT), FLAT(OP_TO_INT), FLAT(OP_TEXTURE_SIZE), FLAT(OP_LOOKUP),
  FLAT(OP_IS_NONZERO), FLAT(OP_IS_FINITE), FLAT(OP_DETACH), FLAT(OP_PARTIAL),
  FLAT(OP_TO_UINT), FLAT(OP_REMAINDER), FLAT(OP_BIT_NOT), FLAT(OP_BIT_AND),
  FLAT(OP_BIT_OR), FLAT(OP_BIT_XOR), FLAT(OP_SHIFT_LEFT), FLAT(OP_SHIFT_RIGHT),
  FLAT(OP_AS_INT), FLAT(OP_AS_UINT), FLAT(OP_FLOAT_TO_BITS), FLAT(OP_BITS_TO_FLOAT),
  FLAT(OP_PACK_SNORM), FLAT(OP_PACK_UNORM), FLAT(OP_PACK_HALF),
  FLAT(OP_UNPACK_SNORM), FLAT(OP_UNPACK_UNORM), FLAT(OP_UNPACK_HALF), FLAT(OP_TEXEL_FETCH),
};
// clang-format on
