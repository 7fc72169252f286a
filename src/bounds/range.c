#include "bounds/range.h"

#include <float.h>
#include <math.h>

#define PI 3.14159265358979323846
// GLSL lets a sine be this far off, and a phase has only 24 bits.
#define SINE_ERROR 0x1p-11
#define PHASE_ERROR 0x1p-21
#define ROUNDING 0x1p-18
// The product of two such numbers is still a float.
#define TAME 1e18

NodeId least(Graph *graph, NodeId a, NodeId b) { return a == b ? a : apply2(graph, OP_MIN, a, b); }

NodeId greatest(Graph *graph, NodeId a, NodeId b) {
  return a == b ? a : apply2(graph, OP_MAX, a, b);
}

Range constant_range(Graph *graph, double low, double high) {
  Range range = {.is_wild = low < -TAME || high > TAME};
  range.low = number(graph, fmax(low, -FLT_MAX));
  range.high = number(graph, fmin(high, FLT_MAX));
  return range;
}

static bool is_tame(const Graph *graph, NodeId end) {
  Interval interval = node_at(graph, end)->interval;
  return interval.low > -TAME && interval.high < TAME;
}

Range wild_range(Graph *graph, NodeId low, NodeId high) {
  if (is_tame(graph, low) && is_tame(graph, high)) return (Range){low, high};
  low = clamp_between(graph, low, -FLT_MAX, FLT_MAX);
  high = clamp_between(graph, high, -FLT_MAX, FLT_MAX);
  return (Range){low, high, true};
}

static Range made_from(Graph *graph, NodeId low, NodeId high, Range a, Range b) {
  return a.is_wild || b.is_wild ? wild_range(graph, low, high) : (Range){low, high};
}

Range range_hull(Graph *graph, Range a, Range b) {
  NodeId low = least(graph, a.low, b.low);
  return (Range){low, greatest(graph, a.high, b.high), a.is_wild || b.is_wild};
}

Range range_overlap(Graph *graph, Range a, Range b) {
  NodeId low = greatest(graph, a.low, b.low);
  return (Range){low, least(graph, a.high, b.high), a.is_wild && b.is_wild};
}

Range range_negation(Graph *graph, Range a) {
  NodeId low = negate(graph, a.high);
  return (Range){low, negate(graph, a.low), a.is_wild};
}

Range range_sum(Graph *graph, Range a, Range b) {
  NodeId low = add(graph, a.low, b.low);
  return made_from(graph, low, add(graph, a.high, b.high), a, b);
}

Range range_difference(Graph *graph, Range a, Range b) {
  NodeId low = subtract(graph, a.low, b.high);
  return made_from(graph, low, subtract(graph, a.high, b.low), a, b);
}

// A product or a quotient by one number.
static Range scaled(Graph *graph, Op op, Range a, NodeId by) {
  NodeId first = apply2(graph, op, a.low, by);
  NodeId last = apply2(graph, op, a.high, by);
  Interval sign = node_at(graph, by)->interval;
  if (sign.low >= 0) return (Range){first, last};
  if (sign.high <= 0) return (Range){last, first};
  return range_hull(graph, point_range(first), point_range(last));
}

Range range_product(Graph *graph, Range a, Range b) {
  if (is_point(a) && !is_point(b)) return range_product(graph, b, a);
  Range product = scaled(graph, OP_MULTIPLY, a, b.low);
  if (!is_point(b)) product = range_hull(graph, product, scaled(graph, OP_MULTIPLY, a, b.high));
  return made_from(graph, product.low, product.high, a, b);
}

// Where the divisor only touches zero, its reciprocal still has one end.
static Range reciprocal(Graph *graph, Range a) {
  NodeId zero = number(graph, 0);
  NodeId one = number(graph, 1);
  NodeId is_above = apply2(graph, OP_LESS, zero, a.low);
  NodeId is_below = apply2(graph, OP_LESS, a.high, zero);
  NodeId is_apart = apply2(graph, OP_OR, is_above, is_below);
  NodeId is_not_negative = apply2(graph, OP_LESS_EQUAL, zero, a.low);
  NodeId has_low = apply2(graph, OP_OR, is_not_negative, is_below);
  NodeId low = choose(graph, has_low, divide(graph, one, a.high), number(graph, -FLT_MAX));
  NodeId high = choose(graph, is_apart, divide(graph, one, a.low), number(graph, FLT_MAX));
  return wild_range(graph, low, high);
}

Range range_quotient(Graph *graph, Range a, Range b) {
  if (!is_point(b)) return range_product(graph, a, reciprocal(graph, b));
  Range quotient = scaled(graph, OP_DIVIDE, a, b.low);
  return made_from(graph, quotient.low, quotient.high, a, b);
}

Range range_magnitude(Graph *graph, Range a) {
  Range other = range_negation(graph, a);
  NodeId nearest = at_least(graph, greatest(graph, a.low, other.low), 0);
  return (Range){nearest, greatest(graph, a.high, other.high), a.is_wild};
}

Range range_square(Graph *graph, Range a) {
  Range size = range_magnitude(graph, a);
  NodeId low = multiply(graph, size.low, size.low);
  return made_from(graph, low, multiply(graph, size.high, size.high), a, a);
}

// It is linear in the share, so its ends are at those of the share, unless those stand for none.
Range range_blend(Graph *graph, Range from, Range to, Range share) {
  if (share.is_wild)
    return range_sum(graph, from, range_product(graph, range_difference(graph, to, from), share));
  Range ends[2];
  for (int i = 0; i < 2; i++) {
    NodeId taken = i ? share.high : share.low;
    NodeId left = subtract(graph, number(graph, 1), taken);
    Range first = range_product(graph, from, point_range(left));
    ends[i] = range_sum(graph, first, range_product(graph, to, point_range(taken)));
  }
  return range_hull(graph, ends[0], ends[1]);
}

static Range chosen(Graph *graph, NodeId condition, Range then, Range otherwise) {
  NodeId low = choose(graph, condition, then.low, otherwise.low);
  NodeId high = choose(graph, condition, then.high, otherwise.high);
  return (Range){low, high, then.is_wild || otherwise.is_wild};
}

Range range_choice(Graph *graph, Range condition, Range then, Range otherwise) {
  Range must = chosen(graph, condition.low, then, otherwise);
  Range may = chosen(graph, condition.high, then, otherwise);
  if (node_at(graph, must.low)->scalar != SCALAR_BOOL) return range_hull(graph, must, may);
  NodeId low = apply2(graph, OP_AND, must.low, may.low);
  return (Range){low, apply2(graph, OP_OR, must.high, may.high)};
}

// The wave is the cosine of the way to the nearest crest, which the range's radius adds to or takes
// from.
Range range_wave(Graph *graph, Range angle, double crest) {
  Range half = scaled(graph, OP_MULTIPLY, angle, number(graph, 0.5));
  NodeId middle = add(graph, half.low, half.high);
  NodeId error = scale(graph, PHASE_ERROR, apply1(graph, OP_ABS, middle));
  NodeId radius = add(graph, subtract(graph, half.high, half.low), error);
  NodeId phase = subtract(graph, middle, number(graph, crest));
  NodeId way = apply1(graph, OP_ACOS, apply1(graph, OP_COS, phase));
  NodeId farthest = least(graph, add(graph, way, radius), number(graph, PI));
  NodeId nearest = at_least(graph, subtract(graph, way, radius), 0);
  NodeId low = subtract(graph, apply1(graph, OP_COS, farthest), number(graph, SINE_ERROR));
  return (Range){low, add(graph, apply1(graph, OP_COS, nearest), number(graph, SINE_ERROR))};
}

static NodeId within(Graph *graph, NodeId value, double first, double last) {
  if (isfinite(first)) value = at_least(graph, value, first);
  return isfinite(last) ? least(graph, value, number(graph, last)) : value;
}

Range range_monotonic(Graph *graph, Op op, Range a, double first, double last) {
  NodeId from = apply1(graph, op, within(graph, a.low, first, last));
  NodeId to = apply1(graph, op, within(graph, a.high, first, last));
  bool falls = op == OP_ACOS || op == OP_INVERSE_SQRT;
  return (Range){falls ? to : from, falls ? from : to, a.is_wild};
}

Range range_rounded(Graph *graph, Range a) {
  if (is_point(a)) return a;
  NodeId slack = scale(graph, ROUNDING, range_magnitude(graph, a).high);
  NodeId low = subtract(graph, a.low, slack);
  return made_from(graph, low, add(graph, a.high, slack), a, a);
}
