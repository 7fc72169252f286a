#include "graph/range.h"

#include <float.h>
#include <math.h>

// A quotient's slope has the square of its divisor, so for slopes this is as bad as zero.
#define TINY_DIVISOR 1e-12

static const Range anything = {-INFINITY, INFINITY, 0};

static float narrow(double x) {
  return x > FLT_MAX ? INFINITY : x < -FLT_MAX ? -INFINITY : (float)x;
}
static double lesser(double a, double b) { return a < b ? a : b; }
static double greater(double a, double b) { return a > b ? a : b; }

static Range between(double low, double high) {
  return (Range){isnan(low) ? -INFINITY : narrow(low), isnan(high) ? INFINITY : narrow(high), 0};
}

static Range with_hazard(Range range, bool applies, int hazard) {
  if (applies) range.hazards |= hazard;
  return range;
}

static Range hull(Range a, Range b) {
  return between(lesser(a.low, b.low), greater(a.high, b.high));
}
static double times(double a, double b) { return a == 0 || b == 0 ? 0 : a * b; }

static Range product(Range a, Range b) {
  double p = times(a.low, b.low), q = times(a.low, b.high);
  double r = times(a.high, b.low), s = times(a.high, b.high);
  return between(lesser(lesser(p, q), lesser(r, s)), greater(greater(p, q), greater(r, s)));
}

static Range magnitude(Range a) {
  return between(a.low > 0 ? a.low : a.high < 0 ? -a.high : 0, greater(-a.low, a.high));
}

static Range product_of_nodes(const Graph *graph, NodeId a, NodeId b) {
  Range left = node_at(graph, a)->range;
  return a == b ? product(magnitude(left), magnitude(left))
                : product(left, node_at(graph, b)->range);
}

static Range quotient(Range a, Range b) {
  if (b.low > 0 || b.high < 0)
    return with_hazard(product(a, between(1.0 / b.high, 1.0 / b.low)),
                       magnitude(b).low < TINY_DIVISOR, MAY_BE_INFINITE);
  Range range = a.low >= 0 && b.low >= 0 ? between(0, INFINITY) : anything;
  return with_hazard(range, true, MAY_BE_INFINITE | MAY_BE_NAN);
}

// For a function that only rises or only falls between `first` and `last`, and is NaN outside.
static Range monotonic(Op op, Range a, double first, double last) {
  double from = operations[op].value(&(double){lesser(greater(a.low, first), last)});
  double to = operations[op].value(&(double){greater(lesser(a.high, last), first)});
  return with_hazard(between(lesser(from, to), greater(from, to)), a.low < first || a.high > last,
                     MAY_BE_NAN);
}

static Range overflowing(Range range) {
  return with_hazard(range, isinf(range.low) || isinf(range.high), MAY_BE_INFINITE);
}

static Range logarithm(Op op, Range a) {
  return with_hazard(monotonic(op, a, 0, INFINITY), a.low <= 0, MAY_BE_INFINITE);
}

static Range power(Range base, Range exponent) {
  Range logarithms = logarithm(OP_LOG2, base);
  Range range = monotonic(OP_EXP2, product(logarithms, exponent), -INFINITY, INFINITY);
  range = with_hazard(range, base.low < 0 || (base.low == 0 && exponent.low <= 0), MAY_BE_NAN);
  bool is_plain = exponent.low > 0 && exponent.high <= 8;
  return is_plain ? range : overflowing(range);
}

static Range dot_range(const Graph *graph, const Node *a, const Node *b) {
  Range sum = {0, 0, 0};
  for (int i = 0; i < a->arity; i++) {
    Range term = product_of_nodes(graph, a->operands[i], b->operands[i]);
    sum = between((double)sum.low + term.low, (double)sum.high + term.high);
  }
  return sum;
}

static Range difference(const Graph *graph, const Node *node, Range a, Range b) {
  const Node *right = node_at(graph, node->operands[1]);
  if (right->op == OP_FLOOR && right->operands[0] == node->operands[0]) return between(0, 1);
  return between((double)a.low - b.high, (double)a.high - b.low);
}

static Range blend(Range a, Range b, Range t) {
  if (t.low >= 0 && t.high <= 1) return hull(a, b);
  Range step = product(between((double)b.low - a.high, (double)b.high - a.low), t);
  return between((double)a.low + step.low, (double)a.high + step.high);
}

static Range range_by_operation(const Graph *graph, const Node *node, Range a, Range b, Range c) {
  Op op = node->op;
  switch (op) {
  case OP_NEGATE: return between(-a.high, -a.low);
  case OP_ADD: return between((double)a.low + b.low, (double)a.high + b.high);
  case OP_SUBTRACT: return difference(graph, node, a, b);
  case OP_MULTIPLY: // a high power, made of squares, overflows for ordinary inputs
    return with_hazard(product_of_nodes(graph, node->operands[0], node->operands[1]),
                       node->operands[0] == node->operands[1] && isinf(magnitude(a).high),
                       MAY_BE_INFINITE);
  case OP_DIVIDE:
    return node->scalar == SCALAR_INT ? hull(quotient(a, b), between(0, 0)) : quotient(a, b);
  case OP_SIN:
  case OP_COS:
  case OP_SIGN: return between(-1, 1);
  case OP_TAN: return overflowing(anything);
  case OP_ATAN2: return between(-3.1416, 3.1416);
  case OP_ASIN:
  case OP_ACOS: return monotonic(op, a, -1, 1);
  case OP_ATANH: return overflowing(monotonic(op, a, -1, 1));
  case OP_ACOSH: return monotonic(op, a, 1, INFINITY);
  case OP_COSH: return overflowing(monotonic(op, magnitude(a), 0, INFINITY));
  case OP_SINH:
  case OP_EXP:
  case OP_EXP2: return overflowing(monotonic(op, a, -INFINITY, INFINITY));
  case OP_LOG:
  case OP_LOG2: return logarithm(op, a);
  case OP_SQRT: return monotonic(op, a, 0, INFINITY);
  case OP_INVERSE_SQRT: return overflowing(monotonic(op, a, 0, INFINITY));
  case OP_POW: return power(a, b);
  case OP_ATAN:
  case OP_TANH:
  case OP_ASINH:
  case OP_FLOOR:
  case OP_CEIL:
  case OP_TRUNC:
  case OP_ROUND:
  case OP_TO_INT:
  case OP_EASE:
  case OP_SAFE_RSQRT: return monotonic(op, a, -INFINITY, INFINITY);
  case OP_ABS: return magnitude(a);
  case OP_FRACT:
  case OP_STEP: return between(0, 1);
  case OP_MOD: return with_hazard(hull(b, between(0, 0)), b.low <= 0 && b.high >= 0, MAY_BE_NAN);
  case OP_MIN: return between(lesser(a.low, b.low), lesser(a.high, b.high));
  case OP_MAX: return between(greater(a.low, b.low), greater(a.high, b.high));
  case OP_CLAMP:
    return between(lesser(greater(a.low, b.low), c.low), lesser(greater(a.high, b.high), c.high));
  case OP_MIX: return blend(a, b, c);
  case OP_SELECT: return hull(b, c);
  case OP_DOT:
    return dot_range(graph, node_at(graph, node->operands[0]), node_at(graph, node->operands[1]));
  case OP_TEXTURE: return range_of_input(INPUT_POSITION, SCALAR_FLOAT);
  case OP_TEXTURE_SIZE: return between(1, 1 << 20);
  case OP_VECTOR: return anything;
  default: return between(a.low, a.high);
  }
}

Range range_of(const Graph *graph, const Node *node) {
  if (node->op == OP_CONSTANT) return between(node->value, node->value);
  if (node->scalar == SCALAR_BOOL) return between(0, 1);
  Range of[MOST_OPERANDS] = {0};
  int inherited = 0;
  for (int i = 0; i < node->arity; i++) {
    of[i] = node_at(graph, node->operands[i])->range;
    inherited |= of[i].hazards;
  }
  Range range = range_by_operation(graph, node, of[0], of[1], of[2]);
  if (node->scalar == SCALAR_INT)
    return range.low < -2e9 || range.high > 2e9 ? range_of_input(0, SCALAR_INT)
                                                : between(range.low, range.high);
  bool is_finite = magnitude(range).high < 1 / TINY_DIVISOR;
  bool always_absorbs = node->op == OP_MIN || node->op == OP_MAX || node->op == OP_CLAMP ||
                        (operations[node->op].traits & ABSORBS);
  if (inherited & MAY_BE_INFINITE)
    range.hazards |= (is_finite ? 0 : MAY_BE_INFINITE) | (always_absorbs ? 0 : MAY_BE_NAN);
  range.hazards |= inherited & MAY_BE_NAN;
  return range;
}

Range range_of_input(int index, Scalar scalar) {
  if (scalar == SCALAR_INT) return between(INT32_MIN, INT32_MAX);
  if (scalar == SCALAR_BOOL) return between(0, 1);
  if (index == INPUT_NORMAL || index == INPUT_TANGENT) return between(-100, 100);
  return index < INPUT_FIRST_DECLARED ? between(-1e12, 1e12) : between(-1e30, 1e30);
}

bool is_bounded(const Graph *graph, NodeId id) {
  Range range = node_at(graph, id)->range;
  return !range.hazards && range.low > -1e36 && range.high < 1e36;
}
