#include "graph/operation.h"

#include <math.h>

#include "graph/build.h"

#define LN2 0.6931471805599453

// clang-format off
#define VALUE(name, formula) static double name(const double *x) { return formula; }
VALUE(first_of, x[0])                VALUE(negate_of, -x[0])
VALUE(add_of, x[0] + x[1])           VALUE(subtract_of, x[0] - x[1])
VALUE(multiply_of, (x[0] * x[1]))    VALUE(divide_of, x[0] / x[1])
VALUE(sin_of, sin(x[0]))             VALUE(asin_of, asin(x[0]))
VALUE(cos_of, cos(x[0]))             VALUE(acos_of, acos(x[0]))
VALUE(tan_of, tan(x[0]))             VALUE(atan_of, atan(x[0]))
VALUE(sinh_of, sinh(x[0]))           VALUE(asinh_of, asinh(x[0]))
VALUE(cosh_of, cosh(x[0]))           VALUE(acosh_of, acosh(x[0]))
VALUE(tanh_of, tanh(x[0]))           VALUE(atanh_of, atanh(x[0]))
VALUE(exp_of, exp(x[0]))             VALUE(log_of, log(x[0]))
VALUE(exp2_of, exp2(x[0]))           VALUE(log2_of, log2(x[0]))
VALUE(pow_of, pow(x[0], x[1]))       VALUE(atan2_of, atan2(x[0], x[1]))
VALUE(sqrt_of, sqrt(x[0]))           VALUE(rsqrt_of, 1 / sqrt(x[0]))
VALUE(abs_of, fabs(x[0]))            VALUE(sign_of, (x[0] > 0) - (x[0] < 0))
VALUE(floor_of, floor(x[0]))         VALUE(ceil_of, ceil(x[0]))
VALUE(trunc_of, trunc(x[0]))         VALUE(round_of, rint(x[0]))
VALUE(fract_of, x[0] - floor(x[0]))  VALUE(mod_of, x[0] - x[1] * floor(x[0] / x[1]))
VALUE(min_of, fmin(x[0], x[1]))      VALUE(max_of, fmax(x[0], x[1]))
VALUE(step_of, x[1] >= x[0])         VALUE(clamp_of, fmin(fmax(x[0], x[1]), x[2]))
VALUE(less_of, x[0] < x[1])          VALUE(less_equal_of, x[0] <= x[1])
VALUE(equal_of, x[0] == x[1])        VALUE(not_equal_of, x[0] != x[1])
VALUE(is_nan_of, isnan(x[0]) != 0)   VALUE(is_infinite_of, isinf(x[0]) != 0)
VALUE(not_of, x[0] == 0)             VALUE(is_nonzero_of, fabs(x[0]) > 0)
VALUE(select_of, x[0] != 0 ? x[1] : x[2])
VALUE(mix_of, (x[0] * (1 - x[2]) + x[1] * x[2]))
VALUE(ease_of, x[0] <= 0 ? 0 : x[0] >= 1 ? 1 : x[0] * x[0] * (3 - 2 * x[0]))
VALUE(safe_rsqrt_of, 1 / sqrt(fmax(x[0], TINY)))
    // clang-format on

    // Derivative rules. Where the value is finite, each gives a finite slope, so that a zero slope
    // from elsewhere in the chain makes zero and not NaN.

    static NodeId square(Graph *graph, NodeId a) {
  return multiply(graph, a, a);
}
static NodeId one_plus(Graph *graph, NodeId a) { return add(graph, number(graph, 1), a); }
static NodeId one_minus(Graph *graph, NodeId a) { return subtract(graph, number(graph, 1), a); }
static NodeId reciprocal(Graph *graph, NodeId a) { return divide(graph, number(graph, 1), a); }

// In 32 bits, 1 - a * a is zero or above 1e-7, so the bound touches only the very end.
static NodeId arc_slope(Graph *graph, NodeId distance_to_end) {
  return apply1(graph, OP_INVERSE_SQRT, at_least(graph, distance_to_end, 1e-12));
}

static NodeId over_squared_radius(Site s, NodeId numerator) {
  Graph *graph = s.graph;
  NodeId x_squared = square(graph, s.b), squared = add(graph, x_squared, square(graph, s.a));
  if (node_at(graph, squared)->range.low > TINY) return divide(graph, numerator, squared);
  return multiply(graph, numerator, square(graph, apply1(graph, OP_SAFE_RSQRT, squared)));
}

static NodeId one(Site s) { return number(s.graph, 1); }
static NodeId minus_one(Site s) { return number(s.graph, -1); }
static NodeId first(Site s) { return s.a; }
static NodeId second(Site s) { return s.b; }
static NodeId third(Site s) { return s.c; }
static NodeId d_dividend(Site s) { return reciprocal(s.graph, s.b); }
static NodeId d_divisor(Site s) {
  return negate(s.graph, multiply(s.graph, s.result, d_dividend(s)));
}
static NodeId d_sin(Site s) { return apply1(s.graph, OP_COS, s.a); }
static NodeId d_cos(Site s) { return negate(s.graph, apply1(s.graph, OP_SIN, s.a)); }
static NodeId d_tan(Site s) { return one_plus(s.graph, square(s.graph, s.result)); }
static NodeId d_asin(Site s) {
  return arc_slope(s.graph, one_minus(s.graph, square(s.graph, s.a)));
}
static NodeId d_acos(Site s) { return negate(s.graph, d_asin(s)); }
static NodeId d_atan(Site s) {
  return reciprocal(s.graph, one_plus(s.graph, square(s.graph, s.a)));
}
static NodeId d_atan2_y(Site s) { return over_squared_radius(s, s.b); }
static NodeId d_atan2_x(Site s) { return over_squared_radius(s, negate(s.graph, s.a)); }
static NodeId d_sinh(Site s) { return apply1(s.graph, OP_COSH, s.a); }
static NodeId d_cosh(Site s) { return apply1(s.graph, OP_SINH, s.a); }
static NodeId d_tanh(Site s) { return one_minus(s.graph, square(s.graph, s.result)); }
static NodeId d_asinh(Site s) {
  return arc_slope(s.graph, one_plus(s.graph, square(s.graph, s.a)));
}
static NodeId d_acosh(Site s) {
  return arc_slope(s.graph, subtract(s.graph, square(s.graph, s.a), one(s)));
}
static NodeId d_atanh(Site s) {
  return reciprocal(s.graph, one_minus(s.graph, square(s.graph, s.a)));
}
static NodeId d_exp(Site s) { return s.result; }
static NodeId d_exp2(Site s) { return scale(s.graph, LN2, s.result); }
static NodeId d_log(Site s) { return reciprocal(s.graph, s.a); }
static NodeId d_log2(Site s) { return scale(s.graph, 1 / LN2, d_log(s)); }
static NodeId d_sqrt(Site s) { return scale(s.graph, 0.5, apply1(s.graph, OP_SAFE_RSQRT, s.a)); }
static NodeId d_abs(Site s) { return apply1(s.graph, OP_SIGN, s.a); }
static NodeId d_mix_from(Site s) { return one_minus(s.graph, s.c); }
static NodeId d_mix_by(Site s) { return subtract(s.graph, s.b, s.a); }

NodeId relative_slope_of_rsqrt(Graph *graph, NodeId root) {
  const Node *node = node_at(graph, root);
  NodeId radicand = node->operands[0], rate = scale(graph, -0.5, square(graph, root));
  if (node->op == OP_INVERSE_SQRT || node_at(graph, radicand)->range.low > TINY) return rate;
  return choose(graph, apply2(graph, OP_LESS, number(graph, TINY), radicand), rate,
                number(graph, 0));
}

static NodeId d_rsqrt(Site s) {
  return multiply(s.graph, relative_slope_of_rsqrt(s.graph, s.result), s.result);
}

static NodeId d_base(Site s) {
  Graph *graph = s.graph;
  // A small power is so steep that it stops sooner, so that its slope times a root's is finite in
  // whatever order a driver multiplies them.
  float lowest = node_at(graph, s.b)->range.low;
  NodeId base = lowest > 1 ? s.a : at_least(graph, s.a, lowest >= 0.5 ? TINY : 1e-20);
  return multiply(graph, s.b, apply2(graph, OP_POW, base, subtract(graph, s.b, one(s))));
}

static NodeId d_exponent(Site s) {
  return multiply(s.graph, s.result, apply1(s.graph, OP_LOG, at_least(s.graph, s.a, TINY)));
}

static NodeId d_modulus(Site s) {
  return negate(s.graph, apply1(s.graph, OP_FLOOR, divide(s.graph, s.a, s.b)));
}

static NodeId d_ease(Site s) {
  NodeId t = clamp_between(s.graph, s.a, 0, 1);
  return scale(s.graph, 6, multiply(s.graph, t, one_minus(s.graph, t)));
}

// Operations that pick an operand, read a texture or mark a value are differentiated in derive.c.
// clang-format off
const Operation operations[OP_COUNT] = {
  [OP_CONSTANT]     = {"constant",     0, 0,                          NULL,           {NULL}},
  [OP_INPUT]        = {"input",        0, 0,                          NULL,           {NULL}},
  [OP_NEGATE]       = {"-",            0, 0,                          negate_of,      {minus_one}},
  [OP_ADD]          = {"+",            1, COMMUTES,                   add_of,         {one, one}},
  [OP_SUBTRACT]     = {"-",            1, 0,                          subtract_of,    {one, minus_one}},
  [OP_MULTIPLY]     = {"*",            1, COMMUTES,                   multiply_of,    {second, first}},
  [OP_DIVIDE]       = {"/",            5, ABSORBS,                    divide_of,      {d_dividend, d_divisor}},
  [OP_SIN]          = {"sin",          5, 0,                          sin_of,         {d_sin}},
  [OP_COS]          = {"cos",          5, 0,                          cos_of,         {d_cos}},
  [OP_TAN]          = {"tan",         14, 0,                          tan_of,         {d_tan}},
  [OP_ASIN]         = {"asin",        16, HAS_EDGE | STEEP,           asin_of,        {d_asin}},
  [OP_ACOS]         = {"acos",        16, HAS_EDGE | STEEP,           acos_of,        {d_acos}},
  [OP_ATAN]         = {"atan",        20, ABSORBS,                    atan_of,        {d_atan}},
  [OP_ATAN2]        = {"atan",        32, ABSORBS,                    atan2_of,       {d_atan2_y, d_atan2_x}},
  [OP_SINH]         = {"sinh",        11, 0,                          sinh_of,        {d_sinh}},
  [OP_COSH]         = {"cosh",        11, 0,                          cosh_of,        {d_cosh}},
  [OP_TANH]         = {"tanh",        17, ABSORBS,                    tanh_of,        {d_tanh}},
  [OP_ASINH]        = {"asinh",       14, 0,                          asinh_of,       {d_asinh}},
  [OP_ACOSH]        = {"acosh",       11, HAS_EDGE | STEEP,           acosh_of,       {d_acosh}},
  [OP_ATANH]        = {"atanh",       12, HAS_EDGE,                   atanh_of,       {d_atanh}},
  [OP_EXP]          = {"exp",          5, ABSORBS,                    exp_of,         {d_exp}},
  [OP_EXP2]         = {"exp2",         4, ABSORBS,                    exp2_of,        {d_exp2}},
  [OP_LOG]          = {"log",          5, HAS_EDGE,                   log_of,         {d_log}},
  [OP_LOG2]         = {"log2",         4, HAS_EDGE,                   log2_of,        {d_log2}},
  [OP_POW]          = {"pow",          9, HAS_EDGE | STEEP | ABSORBS, pow_of,         {d_base, d_exponent}},
  [OP_SQRT]         = {"sqrt",         4, HAS_EDGE | STEEP,           sqrt_of,        {d_sqrt}},
  [OP_INVERSE_SQRT] = {"inversesqrt",  4, HAS_EDGE | ABSORBS,         rsqrt_of,       {d_rsqrt}},
  [OP_ABS]          = {"abs",          0, 0,                          abs_of,         {d_abs}},
  [OP_SIGN]         = {"sign",         3, JUMPS,                      sign_of,        {NULL}},
  [OP_FLOOR]        = {"floor",        1, JUMPS,                      floor_of,       {NULL}},
  [OP_CEIL]         = {"ceil",         1, JUMPS,                      ceil_of,        {NULL}},
  [OP_TRUNC]        = {"trunc",        1, JUMPS,                      trunc_of,       {NULL}},
  [OP_ROUND]        = {"roundEven",    1, JUMPS,                      round_of,       {NULL}},
  [OP_FRACT]        = {"fract",        1, JUMPS,                      fract_of,       {one}},
  [OP_MOD]          = {"mod",          3, JUMPS,                      mod_of,         {one, d_modulus}},
  [OP_MIN]          = {"min",          1, COMMUTES,                   min_of,         {NULL}},
  [OP_MAX]          = {"max",          1, COMMUTES,                   max_of,         {NULL}},
  [OP_CLAMP]        = {"clamp",        1, 0,                          clamp_of,       {NULL}},
  [OP_MIX]          = {"mix",          2, 0,                          mix_of,         {d_mix_from, third, d_mix_by}},
  [OP_STEP]         = {"step",         2, JUMPS,                      step_of,        {NULL}},
  [OP_LESS]         = {"<",            1, GIVES_BOOL | JUMPS,         less_of,        {NULL}},
  [OP_LESS_EQUAL]   = {"<=",           1, GIVES_BOOL | JUMPS,         less_equal_of,  {NULL}},
  [OP_EQUAL]        = {"==",           1, GIVES_BOOL | JUMPS | COMMUTES, equal_of,    {NULL}},
  [OP_NOT_EQUAL]    = {"!=",           1, GIVES_BOOL | JUMPS | COMMUTES, not_equal_of, {NULL}},
  [OP_IS_NAN]       = {"isnan",        1, GIVES_BOOL | JUMPS,         is_nan_of,      {NULL}},
  [OP_IS_INFINITE]  = {"isinf",        1, GIVES_BOOL | JUMPS,         is_infinite_of, {NULL}},
  [OP_NOT]          = {"!",            0, GIVES_BOOL,                 not_of,         {NULL}},
  [OP_AND]          = {"&&",           0, GIVES_BOOL | COMMUTES,      min_of,         {NULL}},
  [OP_OR]           = {"||",           0, GIVES_BOOL | COMMUTES,      max_of,         {NULL}},
  [OP_SELECT]       = {"?",            1, 0,                          select_of,      {NULL}},
  [OP_TO_FLOAT]     = {"float",        1, 0,                          first_of,       {NULL}},
  [OP_TO_INT]       = {"int",          1, JUMPS,                      trunc_of,       {NULL}},
  [OP_VECTOR]       = {"vec",          0, 0,                          NULL,           {NULL}},
  [OP_COMPONENT]    = {".",            0, 0,                          NULL,           {NULL}},
  [OP_DOT]          = {"dot",          3, COMMUTES,                   NULL,           {NULL}},
  [OP_TEXTURE]      = {"textureLod",   8, 0,                          NULL,           {NULL}},
  [OP_TEXTURE_SIZE] = {"textureSize",  4, 0,                          NULL,           {NULL}},
  [OP_LOOKUP]       = {"[]",           2, 0,                          NULL,           {NULL}},
  [OP_EASE]         = {"smoothstep",   4, ABSORBS,                    ease_of,        {d_ease}},
  [OP_SAFE_RSQRT]   = {"safeRsqrt",    5, ABSORBS | STEEP,            safe_rsqrt_of,  {d_rsqrt}},
  [OP_IS_NONZERO]   = {"isNonzero",    1, GIVES_BOOL,                 is_nonzero_of,  {NULL}},
  [OP_DETACH]       = {"detach",       0, MARKS,                      first_of,       {NULL}},
  [OP_WITH_SLOPE]   = {"withSlope",    0, MARKS,                      first_of,       {NULL, one}},
  [OP_PINNED]       = {"pinned",       0, MARKS,                      first_of,       {NULL}},
};
// clang-format on
