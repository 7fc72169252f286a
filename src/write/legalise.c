#include "write/legalise.h"

#include <float.h>

#include "ir/rebuild.h"
#include "write/absent.h"
#include "write/packing.h"

static NodeId less(Graph *graph, NodeId a, NodeId b) { return apply2(graph, OP_LESS, a, b); }
static NodeId plus(Graph *graph, NodeId a, double b) { return add(graph, a, number(graph, b)); }
static NodeId size_of(Graph *graph, NodeId a) { return apply1(graph, OP_ABS, a); }

static NodeId with_sign_of(Graph *graph, NodeId size, NodeId a) {
  return multiply(graph, size, apply1(graph, OP_SIGN, a));
}

// Adding a half before taking the floor would round twice.
static NodeId round_to_even(Graph *graph, NodeId a) {
  NodeId below = apply1(graph, OP_FLOOR, a);
  NodeId rest = subtract(graph, a, below);
  NodeId half = number(graph, 0.5);
  NodeId at_tie = apply2(graph, OP_MOD, below, number(graph, 2));
  NodeId is_tie = apply2(graph, OP_EQUAL, rest, half);
  return add(graph, below, choose(graph, is_tie, at_tie, apply2(graph, OP_STEP, half, rest)));
}

// Near zero the exponentials cancel, so the series takes over: a + cubic * a^3.
static NodeId odd_near_zero(Graph *graph, NodeId a, double cubic, NodeId elsewhere) {
  NodeId is_near = less(graph, size_of(graph, a), number(graph, (float)0.03));
  NodeId series =
      multiply(graph, a, plus(graph, scale(graph, (float)cubic, multiply(graph, a, a)), 1));
  return choose(graph, is_near, series, elsewhere);
}

static NodeId exponentials(Graph *graph, Op op, NodeId a) {
  NodeId rising = apply1(graph, OP_EXP, a);
  return scale(graph, 0.5, apply2(graph, op, rising, apply1(graph, OP_EXP, negate(graph, a))));
}

static NodeId area(Graph *graph, NodeId a, double shift) {
  return apply1(graph, OP_LOG,
                add(graph, a, apply1(graph, OP_SQRT, plus(graph, multiply(graph, a, a), shift))));
}

static NodeId hyperbolic_tangent(Graph *graph, NodeId a) {
  NodeId falling = apply1(graph, OP_EXP, scale(graph, -2, size_of(graph, a)));
  NodeId rise = subtract(graph, number(graph, 1), falling);
  return with_sign_of(graph, divide(graph, rise, plus(graph, falling, 1)), a);
}

static NodeId area_tangent(Graph *graph, NodeId a) {
  NodeId above = plus(graph, a, 1);
  return scale(graph, 0.5,
               apply1(graph, OP_LOG, divide(graph, above, subtract(graph, number(graph, 1), a))));
}

static NodeId float_fallback(Graph *graph, Op op, NodeId a) {
  switch (op) {
  case OP_IS_NAN: return apply2(graph, OP_NOT_EQUAL, a, a);
  case OP_IS_INFINITE: return less(graph, number(graph, FLT_MAX), size_of(graph, a));
  case OP_TRUNC: return with_sign_of(graph, apply1(graph, OP_FLOOR, size_of(graph, a)), a);
  case OP_ROUND: return round_to_even(graph, a);
  case OP_SINH: return odd_near_zero(graph, a, 1.0 / 6, exponentials(graph, OP_SUBTRACT, a));
  case OP_FRACT: return subtract(graph, a, apply1(graph, OP_FLOOR, a));
  case OP_SIGN:
    return choose(
        graph, less(graph, number(graph, 0), a), number(graph, 1),
        choose(graph, less(graph, a, number(graph, 0)), number(graph, -1), number(graph, 0)));
  case OP_COSH: return exponentials(graph, OP_ADD, a);
  case OP_TANH: return odd_near_zero(graph, a, -1.0 / 3, hyperbolic_tangent(graph, a));
  case OP_ASINH:
    return odd_near_zero(graph, a, -1.0 / 6,
                         with_sign_of(graph, area(graph, size_of(graph, a), 1), a));
  case OP_ACOSH: return area(graph, a, -1);
  case OP_ATANH: return odd_near_zero(graph, a, 1.0 / 3, area_tangent(graph, a));
  default: return 0;
  }
}

static NodeId integer_fallback(Graph *graph, Op op, NodeId a, NodeId b, NodeId c) {
  switch (op) {
  case OP_MIN: return choose(graph, less(graph, b, a), b, a);
  case OP_MAX: return choose(graph, less(graph, a, b), b, a);
  case OP_CLAMP:
    return integer_fallback(graph, OP_MIN, integer_fallback(graph, OP_MAX, a, b, 0), c, 0);
  case OP_ABS: return integer_fallback(graph, OP_MAX, a, negate(graph, a), 0);
  case OP_SIGN: return integer_fallback(graph, OP_CLAMP, a, integer(graph, -1), integer(graph, 1));
  default: return 0;
  }
}

// Some drivers divide two exponentials, which gives NaN once they overflow. From 20 on it is 1.
static NodeId bounded_tanh(Graph *graph, NodeId a) {
  Interval interval = node_at(graph, a)->interval;
  return apply1(graph, OP_TANH,
                interval.low > -40 && interval.high < 40 ? a : clamp_between(graph, a, -20, 20));
}

static NodeId guarded_inverse_root(Graph *graph, NodeId a) {
  if (node_at(graph, a)->interval.low < LEAST_POSITIVE)
    a = choose(graph, is_positive(graph, a), a, number(graph, TINY));
  return apply1(graph, OP_INVERSE_SQRT, a);
}

static bool may_be_zero(const Graph *graph, NodeId a) {
  return node_at(graph, a)->interval.low <= 0 && node_at(graph, a)->interval.high >= 0;
}

// GLSL leaves atan(0, 0) undefined, and C's depends on the sign of the zero.
static NodeId defined_angle(Graph *graph, NodeId y, NodeId x) {
  if (may_be_zero(graph, y) && may_be_zero(graph, x)) {
    NodeId is_zero = apply2(graph, OP_EQUAL, x, number(graph, 0));
    x = choose(graph, is_zero, number(graph, TINY), x);
  }
  return apply2(graph, OP_ATAN2, y, x);
}

// A compiler that takes it that there is no NaN or infinity may drop a comparison with one.
static NodeId test_by_bits(Graph *graph, Op op, NodeId a) {
  enum { INFINITE = 0x7F800000, LARGE = 0x7E967699 }; // the second is 1e38
  NodeId bits = apply1(graph, OP_FLOAT_TO_BITS, a);
  NodeId size = apply2(graph, OP_BIT_AND, bits, unsigned_integer(graph, INT32_MAX));
  if (op == OP_IS_NAN) return less(graph, unsigned_integer(graph, INFINITE), size);
  if (op == OP_IS_FINITE) return less(graph, size, unsigned_integer(graph, LARGE));
  return apply2(graph, OP_EQUAL, size, unsigned_integer(graph, INFINITE));
}

static NodeId written_out(Graph *graph, const Language *language, const Node *node,
                          const NodeId *operands) {
  bool is_test = node->op == OP_IS_NAN || node->op == OP_IS_INFINITE || node->op == OP_IS_FINITE;
  bool has_bits = spelling_of(language, OP_FLOAT_TO_BITS).form != FORM_ABSENT;
  if (is_test && has_bits && !language->syntax->keeps_nan)
    return test_by_bits(graph, node->op, operands[0]);
  if (node->op == OP_SAFE_RSQRT) return guarded_inverse_root(graph, operands[0]);
  NodeId replacement = write_out(graph, node->op, operands);
  if (!replacement) replacement = write_out_packing(graph, node->op, operands);
  if (!replacement && node->op == OP_STEP)
    replacement =
        choose(graph, less(graph, operands[1], operands[0]), number(graph, 0), number(graph, 1));
  if (!replacement && node->op == OP_CLAMP && node->scalar == SCALAR_FLOAT)
    replacement =
        apply2(graph, OP_MIN, apply2(graph, OP_MAX, operands[0], operands[1]), operands[2]);
  if (!replacement && is_integer_scalar(node->scalar))
    replacement = integer_fallback(graph, node->op, operands[0], operands[1], operands[2]);
  if (!replacement) replacement = float_fallback(graph, node->op, operands[0]);
  assert(replacement);
  return replacement;
}

static bool has_work(const Graph *graph, const Language *language) {
  for (Op op = 0; op < OP_COUNT; op++) {
    Spelling spelling = spelling_of(language, op);
    bool is_partial = spelling.lacks_integers || spelling.lacks_negatives;
    if (graph->holds[op] && (spelling.form == FORM_LACKING || is_partial)) return true;
  }
  return graph->holds[OP_TANH] || graph->holds[OP_ATAN2];
}

static Graph *written_once(const Graph *graph, const Language *language, bool is_first) {
  Rebuild rebuild = rebuild_begin(graph, 1);
  for (const Node *node; (node = rebuild_next(&rebuild));) {
    NodeId operands[MOST_OPERANDS];
    rebuild_operands(&rebuild, operands);
    if (!language_has(language, graph, node))
      rebuild_set(&rebuild, written_out(rebuild.to, language, node, operands));
    else if (node->op == OP_TANH)
      rebuild_set(&rebuild, bounded_tanh(rebuild.to, operands[0]));
    else if (node->op == OP_ATAN2 && is_first)
      rebuild_set(&rebuild, defined_angle(rebuild.to, operands[0], operands[1]));
    else
      rebuild_set(&rebuild, rebuild_copy(&rebuild, rebuild.map));
  }
  return rebuild_finish(&rebuild);
}

static bool is_legal(const Graph *graph, const Language *language) {
  const int *uses = count_uses(graph, graph->arena);
  for (NodeId id = 1; id < graph->nodes.count; id++)
    if (uses[id] && !language_has(language, graph, node_at(graph, id))) return false;
  return true;
}

// What one operation is written out in may be lacking too.
Graph *legalise(const Graph *graph, const Language *language) {
  refuse_absent_nodes(graph, language);
  if (!has_work(graph, language)) return NULL;
  Graph *legal = written_once(graph, language, true);
  for (int round = 0; language->spellings && !is_legal(legal, language); round++) {
    assert(round < 4);
    advance(&legal, written_once(legal, language, false));
  }
  return legal;
}
