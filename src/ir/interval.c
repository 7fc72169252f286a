#include "ir/interval.h"

#include <float.h>
#include <math.h>

// A quotient's slope has the square of its divisor, so for slopes this is as bad as zero.
#define TINY_DIVISOR 1e-12

static const Interval anything = {-INFINITY, INFINITY, 0};

static float narrow(double x) {
  if (x > FLT_MAX) return INFINITY;
  if (x < -FLT_MAX) return -INFINITY;
  return (float)x;
}

static double lesser(double a, double b) { return a < b ? a : b; }
static double greater(double a, double b) { return a > b ? a : b; }

static Interval between(double low, double high) {
  if (isnan(low)) low = -INFINITY;
  if (isnan(high)) high = INFINITY;
  return (Interval){narrow(low), narrow(high), 0};
}

static Interval with_hazard(Interval interval, bool applies, int hazard) {
  if (applies) interval.hazards |= hazard;
  return interval;
}

static Interval overflowing(Interval interval) {
  return with_hazard(interval, isinf(interval.low) || isinf(interval.high), MAY_BE_INFINITE);
}

static Interval hull(Interval a, Interval b) {
  return between(lesser(a.low, b.low), greater(a.high, b.high));
}

static Interval sum(Interval a, Interval b) {
  return between((double)a.low + b.low, (double)a.high + b.high);
}

static Interval negation(Interval a) { return between(-a.high, -a.low); }

// An infinite bound stands for a large number, so zero times it is zero.
static double times(double a, double b) { return a == 0 || b == 0 ? 0 : a * b; }

static Interval product(Interval a, Interval b) {
  double p = times(a.low, b.low);
  double q = times(a.low, b.high);
  double r = times(a.high, b.low);
  double s = times(a.high, b.high);
  return between(lesser(lesser(p, q), lesser(r, s)), greater(greater(p, q), greater(r, s)));
}

static Interval magnitude(Interval a) {
  double nearest = greater(0, greater(a.low, -a.high));
  return between(nearest, greater(-a.low, a.high));
}

static Interval product_of_nodes(const Graph *graph, NodeId a, NodeId b) {
  Interval left = node_at(graph, a)->interval;
  if (a == b) return product(magnitude(left), magnitude(left));
  return product(left, node_at(graph, b)->interval);
}

static Interval quotient(Interval a, Interval b) {
  if (b.low > 0 || b.high < 0) {
    Interval result = product(a, between(1.0 / b.high, 1.0 / b.low));
    return with_hazard(result, magnitude(b).low < TINY_DIVISOR, MAY_BE_INFINITE);
  }
  Interval result = a.low >= 0 && b.low >= 0 ? between(0, INFINITY) : anything;
  return with_hazard(result, true, MAY_BE_INFINITE | MAY_BE_NAN);
}

// For a function that only rises or only falls between `first` and `last`, and is NaN outside.
static Interval monotonic(Op op, Interval a, double first, double last) {
  double low = lesser(greater(a.low, first), last);
  double high = greater(lesser(a.high, last), first);
  double from = operations[op].value(&low);
  double to = operations[op].value(&high);
  Interval result = between(lesser(from, to), greater(from, to));
  return with_hazard(result, a.low < first || a.high > last, MAY_BE_NAN);
}

static Interval logarithm(Op op, Interval a) {
  return with_hazard(monotonic(op, a, 0, INFINITY), a.low <= 0, MAY_BE_INFINITE);
}

// The rules

Interval interval_given(const IntervalSite *site) { return site->node->interval; }
Interval interval_first(const IntervalSite *site) { return between(site->a.low, site->a.high); }
Interval interval_second(const IntervalSite *site) { return site->b; }
Interval interval_negation(const IntervalSite *site) { return negation(site->a); }
Interval interval_sum(const IntervalSite *site) { return sum(site->a, site->b); }
Interval interval_magnitude(const IntervalSite *site) { return magnitude(site->a); }
Interval interval_choice(const IntervalSite *site) { return hull(site->b, site->c); }

#define FIXED(name, ...)                    \
  Interval name(const IntervalSite *site) { \
    (void)site;                             \
    return __VA_ARGS__;                     \
  }
FIXED(interval_anything, anything)
FIXED(interval_unbounded, overflowing(anything))
FIXED(interval_unit, between(-1, 1))
FIXED(interval_fraction, between(0, 1))
FIXED(interval_angle, between(-3.1416, 3.1416))
FIXED(interval_texel, between(-1e12, 1e12))
FIXED(interval_texture_size, between(1, 1 << 20))

Interval interval_difference(const IntervalSite *site) {
  const NodeId *operands = site->node->operands;
  const Node *right = node_at(site->graph, operands[1]);
  bool is_fraction = right->op == OP_FLOOR && right->operands[0] == operands[0];
  return is_fraction ? between(0, 1) : sum(site->a, negation(site->b));
}

// A high power, made of squares, overflows for ordinary inputs.
Interval interval_product(const IntervalSite *site) {
  const NodeId *operands = site->node->operands;
  bool overflows = operands[0] == operands[1] && isinf(magnitude(site->a).high);
  Interval result = product_of_nodes(site->graph, operands[0], operands[1]);
  return with_hazard(result, overflows, MAY_BE_INFINITE);
}

Interval interval_quotient(const IntervalSite *site) {
  if (site->node->scalar != SCALAR_FLOAT) return interval_integer_quotient(site);
  return quotient(site->a, site->b);
}

Interval interval_monotonic(const IntervalSite *site) {
  return monotonic(site->node->op, site->a, -INFINITY, INFINITY);
}

Interval interval_exponential(const IntervalSite *site) {
  return overflowing(interval_monotonic(site));
}

Interval interval_arc(const IntervalSite *site) {
  return monotonic(site->node->op, site->a, -1, 1);
}

Interval interval_atanh(const IntervalSite *site) { return overflowing(interval_arc(site)); }

Interval interval_acosh(const IntervalSite *site) {
  return monotonic(OP_ACOSH, site->a, 1, INFINITY);
}

Interval interval_cosh(const IntervalSite *site) {
  return overflowing(monotonic(OP_COSH, magnitude(site->a), 0, INFINITY));
}

Interval interval_logarithm(const IntervalSite *site) { return logarithm(site->node->op, site->a); }

Interval interval_root(const IntervalSite *site) {
  return monotonic(site->node->op, site->a, 0, INFINITY);
}

Interval interval_inverse_root(const IntervalSite *site) {
  return overflowing(interval_root(site));
}

static Interval lifted(Interval a, Interval stand_in) {
  if (a.low > LEAST_POSITIVE) return between(a.low, a.high);
  if (a.high <= LEAST_POSITIVE) return between(stand_in.low, stand_in.high);
  return hull(between(LEAST_POSITIVE, a.high), stand_in);
}

Interval interval_lift(const IntervalSite *site) { return lifted(site->a, site->b); }

Interval interval_safe_rsqrt(const IntervalSite *site) {
  return monotonic(OP_INVERSE_SQRT, lifted(site->a, between(TINY, TINY)), 0, INFINITY);
}

// As GPUs compute it: exp2(exponent * log2(base)).
Interval interval_power(const IntervalSite *site) {
  Interval base = site->a;
  Interval exponent = site->b;
  Interval scaled = product(logarithm(OP_LOG2, base), exponent);
  Interval result = monotonic(OP_EXP2, scaled, -INFINITY, INFINITY);
  bool is_undefined = base.low < 0 || (base.low == 0 && exponent.low <= 0);
  result = with_hazard(result, is_undefined, MAY_BE_NAN);
  bool is_tame = exponent.low > 0 && exponent.high <= 8;
  return is_tame ? result : overflowing(result);
}

Interval interval_remainder(const IntervalSite *site) {
  Interval modulus = site->b;
  bool may_be_zero = modulus.low <= 0 && modulus.high >= 0;
  return with_hazard(hull(modulus, between(0, 0)), may_be_zero, MAY_BE_NAN);
}

Interval interval_minimum(const IntervalSite *site) {
  return between(lesser(site->a.low, site->b.low), lesser(site->a.high, site->b.high));
}

Interval interval_maximum(const IntervalSite *site) {
  return between(greater(site->a.low, site->b.low), greater(site->a.high, site->b.high));
}

Interval interval_clamp(const IntervalSite *site) {
  Interval raised = interval_maximum(site);
  return between(lesser(raised.low, site->c.low), lesser(raised.high, site->c.high));
}

Interval interval_blend(const IntervalSite *site) {
  Interval from = site->a;
  Interval to = site->b;
  Interval share = site->c;
  if (share.low >= 0 && share.high <= 1) return hull(from, to);
  Interval way = sum(to, negation(from));
  return sum(from, product(way, share));
}

Interval interval_dot(const IntervalSite *site) {
  const Node *a = node_at(site->graph, site->node->operands[0]);
  const Node *b = node_at(site->graph, site->node->operands[1]);
  Interval total = {0, 0, 0};
  for (int i = 0; i < a->arity; i++)
    total = sum(total, product_of_nodes(site->graph, a->operands[i], b->operands[i]));
  return total;
}

// An infinite operand gives infinity again, or NaN as in `0 * x`, unless the operation absorbs it.
static Interval with_inherited_hazards(Interval interval, Op op, int inherited) {
  interval.hazards |= inherited & MAY_BE_NAN;
  if (!(inherited & MAY_BE_INFINITE)) return interval;
  if (!(magnitude(interval).high < 1 / TINY_DIVISOR)) interval.hazards |= MAY_BE_INFINITE;
  if (!has_trait(op, ABSORBS | PICKS)) interval.hazards |= MAY_BE_NAN;
  return interval;
}

Interval interval_of(const Graph *graph, const Node *node) {
  if (node->op == OP_CONSTANT) {
    Interval point = between(node->value, node->value);
    return is_integer_scalar(node->scalar) ? as_integer(point, node->scalar) : point;
  }
  if (node->op == OP_INPUT) return node->interval;
  Interval of[MOST_OPERANDS] = {0};
  int inherited = 0;
  for (int i = 0; i < node->arity; i++) {
    of[i] = node_at(graph, node->operands[i])->interval;
    inherited |= of[i].hazards;
  }
  IntervalSite site = {graph, node, of[0], of[1], of[2]};
  Interval interval = operations[node->op].interval(&site);
  if (has_trait(node->op, STRUCTURE | GIVEN)) return interval;
  if (node->scalar == SCALAR_BOOL) return between(0, 1);
  if (is_integer_scalar(node->scalar)) return as_integer(interval, node->scalar);
  return with_inherited_hazards(interval, node->op, inherited);
}

Interval interval_of_input(int index, Scalar scalar) {
  if (index == INPUT_VERTEX_ID || index == INPUT_INSTANCE_ID) return between(0, 2e9);
  if (is_integer_scalar(scalar)) return as_integer(anything, scalar);
  if (scalar == SCALAR_BOOL) return between(0, 1);
  if (index == INPUT_NORMAL || index == INPUT_TANGENT) return between(-100, 100);
  return is_builtin_input(index) ? between(-1e12, 1e12) : between(-1e30, 1e30);
}

Interval widest_interval(Scalar scalar) {
  if (scalar != SCALAR_FLOAT) return interval_of_input(INPUT_FIRST_DECLARED, scalar);
  return (Interval){-INFINITY, INFINITY, MAY_BE_INFINITE | MAY_BE_NAN};
}

bool is_bounded(const Graph *graph, NodeId id) {
  Interval interval = node_at(graph, id)->interval;
  return !interval.hazards && interval.low > -1e36 && interval.high < 1e36;
}
