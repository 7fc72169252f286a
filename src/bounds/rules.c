#include "bounds/rules.h"

#include <float.h>
#include <math.h>

#define PI 3.14159265358979323846
// sin(x) / x falls from 1 to this, its least, at this x. After π, it stays under the last number.
#define LEAST_SINC (-0.2173)
#define SINC_TROUGH 4.4934
#define SECOND_SINC_CREST 0.1284

// How far below a node a rule looks.
enum { SEARCH_DEPTH = 7 };

Range given_range(const Ranges *known, const Node *node) {
  Graph *graph = known->to;
  if (node->scalar != SCALAR_BOOL)
    return constant_range(graph, node->interval.low, node->interval.high);
  NodeId never = boolean(graph, false);
  return (Range){never, boolean(graph, true)};
}

static const Node *operand(const Ranges *known, const Node *node, int index) {
  return node_at(known->from, node->operands[index]);
}

static Range compared(Graph *graph, Op op, Range a, Range b) {
  a = range_rounded(graph, a);
  b = range_rounded(graph, b);
  NodeId must = apply2(graph, op, a.high, b.low);
  return (Range){must, apply2(graph, op, a.low, b.high)};
}

static Range each_end(Graph *graph, Op op, Range a, Range b) {
  NodeId low = apply2(graph, op, a.low, b.low);
  return (Range){low, apply2(graph, op, a.high, b.high), a.is_wild || b.is_wild};
}

static Range unbounded(Graph *graph, Range range) {
  return wild_range(graph, range.low, range.high);
}

static Range rising(Graph *graph, Op op, Range a) {
  return range_monotonic(graph, op, a, -INFINITY, INFINITY);
}

// Of the base's magnitude, as GPUs compute it.
static Range positive_power(Graph *graph, Range base, Range exponent) {
  Range size = range_monotonic(graph, OP_LOG2, range_magnitude(graph, base), 0x1p-149, INFINITY);
  Range result = rising(graph, OP_EXP2, range_product(graph, size, exponent));
  bool is_tame = node_at(graph, exponent.low)->interval.low >= 0 &&
                 node_at(graph, exponent.high)->interval.high <= 8;
  if (!is_tame || result.is_wild) result = unbounded(graph, result);
  NodeId is_apart = apply2(graph, OP_LESS, number(graph, 0), range_magnitude(graph, base).low);
  result.low = choose(graph, is_apart, result.low, number(graph, 0));
  return result;
}

// warpc gives a negative base its whole powers, which GLSL leaves open.
static Range power(Graph *graph, Range base, Range exponent) {
  Range size = positive_power(graph, base, exponent);
  const Node *fixed = node_at(graph, exponent.low);
  bool is_odd = is_point(exponent) && fixed->op == OP_CONSTANT && fabs(fmod(fixed->value, 2)) == 1;
  if (!is_odd) return size;
  Range is_negative = compared(graph, OP_LESS, base, constant_range(graph, 0, 0));
  return range_choice(graph, is_negative, range_negation(graph, size), size);
}

static Range tangent(Graph *graph, Range angle) {
  Range sine = range_wave(graph, angle, PI / 2);
  return range_quotient(graph, sine, range_wave(graph, angle, 0));
}

static NodeId sinc_at(Graph *graph, NodeId size, double most) {
  NodeId x = clamp_between(graph, size, 1e-3, most);
  return divide(graph, apply1(graph, OP_SIN, x), x);
}

// A GPU's sine is off by an amount that does not shrink with the angle.
static Range sinc(Graph *graph, Range angle) {
  Range size = range_magnitude(graph, angle);
  NodeId low = at_least(graph, sinc_at(graph, size.high, SINC_TROUGH), LEAST_SINC);
  NodeId high = at_least(graph, sinc_at(graph, size.low, PI), SECOND_SINC_CREST);
  return range_sum(graph, (Range){low, high}, constant_range(graph, -2e-3, 2e-3));
}

static Range dot_product(const Ranges *known, const Node *node) {
  const Node *a = operand(known, node, 0);
  const Node *b = operand(known, node, 1);
  Range sum = constant_range(known->to, 0, 0);
  for (int i = 0; i < a->arity; i++) {
    Range left = known->ranges[a->operands[i]];
    Range term = a->operands[i] == b->operands[i]
                     ? range_square(known->to, left)
                     : range_product(known->to, left, known->ranges[b->operands[i]]);
    sum = range_sum(known->to, sum, term);
  }
  return sum;
}

// Whether a value is the square of `x`, plus what is never negative.
static bool holds_square(const Ranges *known, const Node *sum, NodeId x, int depth) {
  if (sum->op == OP_MULTIPLY) return sum->operands[0] == x && sum->operands[1] == x;
  if (sum->op == OP_DOT && sum->operands[0] == sum->operands[1]) {
    const Node *parts = operand(known, sum, 0);
    for (int i = 0; i < parts->arity; i++)
      if (parts->operands[i] == x) return true;
  }
  for (int i = 0; depth > 0 && (sum->op == OP_ADD || sum->op == OP_MAX) && i < 2; i++) {
    bool is_no_less = sum->op == OP_MAX || operand(known, sum, 1 - i)->interval.low >= 0;
    if (is_no_less && holds_square(known, operand(known, sum, i), x, depth - 1)) return true;
  }
  return false;
}

static bool is_length_with(const Ranges *known, const Node *node, NodeId x) {
  bool is_root = node->op == OP_SQRT || node->op == OP_ROOT;
  return is_root && holds_square(known, operand(known, node, 0), x, SEARCH_DEPTH);
}

// The range of `x` times a value that divides by a length which `x` is part of, as in `normalize`.
// It has no ends if the value is not of that kind.
static Range times_per_length(const Ranges *known, NodeId x, const Node *node, int depth) {
  Graph *graph = known->to;
  const Range unit = constant_range(graph, -1.001, 1.001);
  if (node->op == OP_INVERSE_SQRT || node->op == OP_SAFE_RSQRT)
    return holds_square(known, operand(known, node, 0), x, SEARCH_DEPTH) ? unit : (Range){0};
  if (node->op == OP_DIVIDE && is_length_with(known, operand(known, node, 1), x))
    return range_product(graph, known->ranges[node->operands[0]], unit);
  bool is_choice = node->op == OP_SELECT || node->op == OP_BRANCH;
  bool is_sum = node->op == OP_ADD || node->op == OP_SUBTRACT;
  if (!depth || !(is_choice || is_sum || node->op == OP_MIX || node->op == OP_MULTIPLY))
    return (Range){0};

  const NodeId *pair = &node->operands[is_choice];
  Range parts[2];
  for (int i = 0; i < 2; i++)
    parts[i] = times_per_length(known, x, node_at(known->from, pair[i]), depth - 1);
  if (!parts[0].low && !parts[1].low) return (Range){0};
  int found = parts[0].low ? 0 : 1;
  if (node->op == OP_MULTIPLY)
    return range_product(graph, parts[found], known->ranges[pair[1 - found]]);
  if (!parts[1 - found].low)
    parts[1 - found] = range_product(graph, known->ranges[x], known->ranges[pair[1 - found]]);
  if (is_choice) return range_choice(graph, known->ranges[node->operands[0]], parts[0], parts[1]);
  if (node->op == OP_MIX)
    return range_blend(graph, parts[0], parts[1], known->ranges[node->operands[2]]);
  return (node->op == OP_ADD ? range_sum : range_difference)(graph, parts[0], parts[1]);
}

static Range product(const Ranges *known, const Node *node, Range a, Range b) {
  if (node->operands[0] == node->operands[1]) return range_square(known->to, a);
  Range plain = range_product(known->to, a, b);
  for (int i = 0; i < 2; i++) {
    Range range = times_per_length(known, node->operands[i], operand(known, node, 1 - i), 3);
    if (range.low) return range_overlap(known->to, range, plain);
  }
  return plain;
}

static Range quotient(const Ranges *known, const Node *node, Range a, Range b) {
  const Node *top = operand(known, node, 0);
  if (top->op == OP_SIN && top->operands[0] == node->operands[1]) return sinc(known->to, b);
  Range plain = range_quotient(known->to, a, b);
  if (!is_length_with(known, operand(known, node, 1), node->operands[0])) return plain;
  return range_overlap(known->to, constant_range(known->to, -1.001, 1.001), plain);
}

static Range by_operands(const Ranges *known, const Node *node, const Range *of);

// The range of a node where one below it is known to lie within a limit.
static Range limited(const Ranges *known, NodeId id, NodeId below, Range limit, int depth) {
  const Node *node = node_at(known->from, id);
  if (id == below) return limit;
  bool is_plain = has_trait(node->op, ARITHMETIC) || node->op == OP_SQRT;
  if (id < below || !depth || !is_plain) return known->ranges[id];
  Range of[MOST_OPERANDS] = {0};
  bool is_same = true;
  for (int i = 0; i < node->arity; i++) {
    Range usual = known->ranges[node->operands[i]];
    of[i] = limited(known, node->operands[i], below, limit, depth - 1);
    is_same &= of[i].low == usual.low && of[i].high == usual.high;
  }
  return is_same ? known->ranges[id] : by_operands(known, node, of);
}

// In `x < edge ? a : b`, each arm sees only its own side of the edge.
static Range choice(const Ranges *known, const Node *node, const Range *of) {
  Graph *graph = known->to;
  const Node *test = operand(known, node, 0);
  Range arms[2] = {of[1], of[2]};
  bool is_order = test->op == OP_LESS || test->op == OP_LESS_EQUAL;
  for (int side = 0; is_order && !is_point(of[0]) && side < 2; side++) {
    Range edge = known->ranges[test->operands[1 - side]];
    Range value = known->ranges[test->operands[side]];
    for (int arm = 0; is_point(edge) && arm < 2; arm++) {
      Range limit = value;
      if (arm == side)
        limit.high = least(graph, value.high, edge.low);
      else
        limit.low = greatest(graph, value.low, edge.low);
      arms[arm] =
          limited(known, node->operands[1 + arm], test->operands[side], limit, SEARCH_DEPTH);
    }
  }
  return range_choice(graph, of[0], arms[0], arms[1]);
}

static Range of_bool(const Ranges *known, const Node *node, const Range *of) {
  Graph *graph = known->to;
  NodeId must = 0;
  switch (node->op) {
  case OP_LESS:
  case OP_LESS_EQUAL: return compared(graph, node->op, of[0], of[1]);
  case OP_AND:
  case OP_OR: return each_end(graph, node->op, of[0], of[1]);
  case OP_NOT:
    must = apply1(graph, OP_NOT, of[0].high);
    return (Range){must, apply1(graph, OP_NOT, of[0].low)};
  default: return given_range(known, node);
  }
}

// Integers wrap, so most of their operations keep the interval that they have anyway.
static Range of_integer(const Ranges *known, const Node *node, const Range *of) {
  Graph *graph = known->to;
  Range given = given_range(known, node);
  bool is_quotient = node->op == OP_DIVIDE && operand(known, node, 1)->interval.low >= 1;
  if (node->op != OP_TO_INT && !is_quotient) return given;
  Range value = is_quotient ? range_quotient(graph, of[0], of[1]) : of[0];
  return range_overlap(graph, given, rising(graph, OP_TRUNC, range_rounded(graph, value)));
}

static Range of_function(const Ranges *known, const Node *node, Range a) {
  Graph *graph = known->to;
  Op op = node->op;
  switch (op) {
  case OP_SIN: return range_wave(graph, a, PI / 2);
  case OP_COS: return range_wave(graph, a, 0);
  case OP_TAN: return tangent(graph, a);
  case OP_ABS: return range_magnitude(graph, a);
  case OP_ASIN:
  case OP_ACOS: return range_monotonic(graph, op, range_rounded(graph, a), -1, 1);
  case OP_ATANH: return unbounded(graph, range_monotonic(graph, op, a, -1, 1));
  case OP_ACOSH: return range_monotonic(graph, op, a, 1, INFINITY);
  case OP_ATAN:
  case OP_TANH:
  case OP_ASINH:
  case OP_EASE: return rising(graph, op, a);
  case OP_SIGN:
  case OP_FLOOR:
  case OP_CEIL:
  case OP_TRUNC:
  case OP_ROUND: return rising(graph, op, range_rounded(graph, a));
  case OP_EXP:
  case OP_EXP2:
  case OP_SINH: return unbounded(graph, rising(graph, op, a));
  case OP_COSH: return unbounded(graph, rising(graph, op, range_magnitude(graph, a)));
  case OP_LOG:
  case OP_LOG2:
  case OP_INVERSE_SQRT: return unbounded(graph, range_monotonic(graph, op, a, 0, INFINITY));
  case OP_SAFE_RSQRT:
    return unbounded(graph, range_monotonic(graph, OP_INVERSE_SQRT, a, LEAST_POSITIVE, INFINITY));
  case OP_SQRT:
  case OP_ROOT: return range_monotonic(graph, OP_SQRT, a, 0, INFINITY);
  default: return given_range(known, node);
  }
}

static Range safe_inverse_root(Graph *graph, Range a, Range result) {
  NodeId may_be_lifted = apply2(graph, OP_LESS_EQUAL, a.low, number(graph, LEAST_POSITIVE));
  Range lifted = range_hull(graph, result, constant_range(graph, 1e15, 1e15));
  return range_choice(graph, point_range(may_be_lifted), lifted, result);
}

static Range by_operands(const Ranges *known, const Node *node, const Range *of) {
  Graph *graph = known->to;
  if (has_trait(node->op, MARKS)) return of[0];
  if (node->op == OP_SELECT || node->op == OP_BRANCH) return choice(known, node, of);
  if (node->scalar == SCALAR_BOOL) return of_bool(known, node, of);
  if (node->scalar != SCALAR_FLOAT) return of_integer(known, node, of);
  Range zero = constant_range(graph, 0, 0);
  switch (node->op) {
  case OP_TO_FLOAT: return of[0];
  case OP_NEGATE: return range_negation(graph, of[0]);
  case OP_ADD: return range_sum(graph, of[0], of[1]);
  case OP_SUBTRACT: return range_difference(graph, of[0], of[1]);
  case OP_MULTIPLY: return product(known, node, of[0], of[1]);
  case OP_DIVIDE: return quotient(known, node, of[0], of[1]);
  case OP_DOT: return dot_product(known, node);
  case OP_POW: return power(graph, of[0], of[1]);
  case OP_MOD: return range_hull(graph, of[1], zero);
  case OP_MIN:
  case OP_MAX: return each_end(graph, node->op, of[0], of[1]);
  case OP_CLAMP: return each_end(graph, OP_MIN, each_end(graph, OP_MAX, of[0], of[1]), of[2]);
  case OP_MIX: return range_blend(graph, of[0], of[1], of[2]);
  case OP_LIFT: return range_hull(graph, each_end(graph, OP_MAX, of[0], zero), of[1]);
  case OP_SAFE_RSQRT: return safe_inverse_root(graph, of[0], of_function(known, node, of[0]));
  case OP_STEP: {
    Range is_on = compared(graph, OP_LESS_EQUAL, of[0], of[1]);
    return range_choice(graph, is_on, constant_range(graph, 1, 1), zero);
  }
  default: return of_function(known, node, of[0]);
  }
}

Range range_of(const Ranges *known, const Node *node) {
  Range of[MOST_OPERANDS] = {0};
  for (int i = 0; i < node->arity; i++) of[i] = known->ranges[node->operands[i]];
  return by_operands(known, node, of);
}
