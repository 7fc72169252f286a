#include "ir/identities.h"

#include <math.h>

#include "ir/structure.h"

// What the node is applied to, if it is this operation.
static NodeId inside(const Graph *graph, NodeId id, Op op) {
  return node_at(graph, id)->op == op ? node_at(graph, id)->operands[0] : 0;
}

// Signs move outward, where sums absorb them, so that `-a * b` and `a * -b` are one node.
static NodeId negated(const Graph *graph, NodeId id) { return inside(graph, id, OP_NEGATE); }

static bool is_unsigned(const Graph *graph, NodeId id) {
  return node_at(graph, id)->scalar == SCALAR_UINT;
}

// A uint is negated as `0u - a`, since WGSL has no other way.
static NodeId simplify_negate(Graph *graph, NodeId a) {
  if (is_unsigned(graph, a)) return subtract(graph, unsigned_integer(graph, 0), a);
  return negated(graph, a);
}

static NodeId simplify_add(Graph *graph, NodeId a, NodeId b) {
  if (has_value(graph, a, 0)) return b;
  if (has_value(graph, b, 0)) return a;
  if (negated(graph, b)) return subtract(graph, a, negated(graph, b));
  if (negated(graph, a)) return subtract(graph, b, negated(graph, a));
  return 0;
}

static NodeId simplify_subtract(Graph *graph, NodeId a, NodeId b) {
  if (has_value(graph, b, 0)) return a;
  if (has_value(graph, a, 0) && !is_unsigned(graph, a)) return negate(graph, b);
  if (a == b) return constant(graph, node_at(graph, a)->scalar, 0);
  if (negated(graph, b)) return add(graph, a, negated(graph, b));
  if (negated(graph, a)) return negate(graph, add(graph, negated(graph, a), b));
  return 0;
}

static NodeId simplify_multiply(Graph *graph, NodeId a, NodeId b) {
  if (is_constant(graph, b)) return multiply(graph, b, a);
  if (has_value(graph, a, 0)) return a;
  if (has_value(graph, a, 1)) return b;
  if (has_value(graph, a, -1)) return negate(graph, b);
  if (negated(graph, a)) return negate(graph, multiply(graph, negated(graph, a), b));
  if (negated(graph, b)) return negate(graph, multiply(graph, a, negated(graph, b)));
  return 0;
}

static NodeId simplify_divide(Graph *graph, NodeId a, NodeId b) {
  if (has_value(graph, a, 0) || has_value(graph, b, 1)) return a;
  if (has_value(graph, b, -1)) return negate(graph, a);
  return 0;
}

static NodeId simplify_bitwise(Graph *graph, Op op, NodeId a, NodeId b) {
  if (is_constant(graph, a)) return apply2(graph, op, b, a);
  if (has_value(graph, b, 0)) return op == OP_BIT_AND ? b : a;
  if (a != b) return 0;
  return op == OP_BIT_XOR ? constant(graph, node_at(graph, a)->scalar, 0) : a;
}

static NodeId whole_power(Graph *graph, NodeId base, int exponent) {
  if (exponent < 0) {
    NodeId power = whole_power(graph, base, -exponent);
    return divide(graph, number(graph, 1), power);
  }
  if (exponent == 0) return number(graph, 1);
  NodeId half = whole_power(graph, base, exponent / 2), square = multiply(graph, half, half);
  return exponent % 2 ? multiply(graph, square, base) : square;
}

// GLSL's pow is undefined for a negative base, and products are not.
static NodeId simplify_pow(Graph *graph, NodeId base, NodeId exponent) {
  if (!is_constant(graph, exponent)) return 0;
  double n = node_at(graph, exponent)->value;
  if (n == 0.5) return apply1(graph, OP_SQRT, base);
  if (n == -0.5) return apply1(graph, OP_INVERSE_SQRT, base);
  if (n != floor(n)) return 0;
  if (fabs(n) <= 1 << 24) return whole_power(graph, base, (int)n);
  if (node_at(graph, base)->interval.low >= 0) return 0;
  return apply2(graph, OP_POW, apply1(graph, OP_ABS, base),
                exponent); // every float so large is even
}

static NodeId simplify_logic(Graph *graph, bool deciding, NodeId a, NodeId b) {
  if (has_value(graph, a, deciding) || has_value(graph, b, !deciding) || a == b) return a;
  if (has_value(graph, b, deciding) || has_value(graph, a, !deciding)) return b;
  if (inside(graph, a, OP_NOT) == b || inside(graph, b, OP_NOT) == a)
    return boolean(graph, deciding);
  return 0;
}

static NodeId simplify_select(Graph *graph, NodeId condition, NodeId then, NodeId otherwise) {
  if (is_constant(graph, condition)) return has_value(graph, condition, 0) ? otherwise : then;
  if (then == otherwise) return then;
  if (inside(graph, condition, OP_NOT))
    return choose(graph, inside(graph, condition, OP_NOT), otherwise, then);
  if (inside(graph, then, OP_SELECT) == condition)
    return choose(graph, condition, node_at(graph, then)->operands[1], otherwise);
  if (inside(graph, otherwise, OP_SELECT) == condition)
    return choose(graph, condition, then, node_at(graph, otherwise)->operands[2]);
  if (node_at(graph, then)->scalar != SCALAR_BOOL) return 0;
  if (has_value(graph, then, 1)) return apply2(graph, OP_OR, condition, otherwise);
  if (has_value(graph, otherwise, 0)) return apply2(graph, OP_AND, condition, then);
  if (has_value(graph, then, 0))
    return apply2(graph, OP_AND, apply1(graph, OP_NOT, condition), otherwise);
  if (has_value(graph, otherwise, 1))
    return apply2(graph, OP_OR, apply1(graph, OP_NOT, condition), then);
  return 0;
}

double stated_ceiling(const Graph *graph, NodeId id) {
  const Node *node = node_at(graph, id);
  bool truncates = node->op == OP_TO_INT;
  if (truncates || node->op == OP_TO_FLOAT || node->op == OP_AS_INT)
    node = node_at(graph, node->operands[0]);
  if (node->op != OP_MIN && node->op != OP_CLAMP) return INFINITY;
  for (int i = node->op == OP_CLAMP ? 2 : 0; i < node->arity; i++) {
    const Node *bound = node_at(graph, node->operands[i]);
    if (bound->op != OP_CONSTANT) continue;
    if (truncates) return trunc(bound->value);
    return node_at(graph, id)->op == OP_TO_FLOAT ? (float)bound->value : bound->value;
  }
  return INFINITY;
}

// This is what ends a loop such as `for (int i = 0; i < min(n, 8); i++)`.
static NodeId simplify_less(Graph *graph, Op op, NodeId a, NodeId b) {
  if (!is_constant(graph, a)) return 0;
  double operands[] = {node_at(graph, a)->value, stated_ceiling(graph, b)};
  return operations[op].value(operands) == 0 ? boolean(graph, false) : 0;
}

// A float may be NaN, which equals nothing.
static NodeId simplify_comparison(Graph *graph, Op op, NodeId a, NodeId b) {
  if (a == b && node_at(graph, a)->scalar != SCALAR_FLOAT)
    return boolean(graph, op == OP_EQUAL || op == OP_LESS_EQUAL);
  return op == OP_LESS || op == OP_LESS_EQUAL ? simplify_less(graph, op, a, b) : 0;
}

static NodeId simplify_mix(Graph *graph, NodeId from, NodeId to, NodeId t) {
  return has_value(graph, t, 0) ? from : has_value(graph, t, 1) ? to : 0;
}

// GLSL's formula gives the upper bound here, and WGSL refuses to compile it.
static NodeId simplify_clamp(const Graph *graph, NodeId low, NodeId high) {
  bool are_known = is_constant(graph, low) && is_constant(graph, high);
  return are_known && node_at(graph, low)->value >= node_at(graph, high)->value ? high : 0;
}

// With one term that is not zero, there is no sum whose rounding could matter.
static NodeId simplify_dot(Graph *graph, const Node *a, const Node *b) {
  int terms = 0, last = 0;
  for (int i = 0; i < a->arity; i++)
    if (!has_value(graph, a->operands[i], 0) && !has_value(graph, b->operands[i], 0)) {
      terms++;
      last = i;
    }
  return terms > 1 ? 0 : multiply(graph, a->operands[last], b->operands[last]);
}

static NodeId simplify_safe_rsqrt(Graph *graph, const Node *radicand) {
  bool is_floored = radicand->op == OP_LIFT && has_value(graph, radicand->operands[1], TINY);
  return is_floored ? apply1(graph, OP_SAFE_RSQRT, radicand->operands[0]) : 0;
}

static NodeId simplify_branch(Graph *graph, NodeId condition, NodeId then, NodeId otherwise) {
  if (is_constant(graph, condition)) return has_value(graph, condition, 0) ? otherwise : then;
  return then == otherwise ? then : 0;
}

// A carried value that never changed has been replaced by its first, and a loop may never turn.
static NodeId simplify_exit(const Graph *graph, const Node *loop, NodeId value) {
  const Node *carried = node_at(graph, value);
  if (carried->op != OP_CARRIED || carried->operands[1] != loop->operands[1]) return value;
  return has_value(graph, loop->operands[0], 0) ? carried->operands[0] : 0;
}

static NodeId simplify_table(Graph *graph, const Node *node) {
  if (!is_constant(graph, node->operands[1])) return 0;
  const ConstantTable *table = &graph->structure->tables.items[constant_operand(graph, node, 0)];
  int index = constant_operand(graph, node, 1);
  assert(index >= 0 && index < table->length);
  return constant(graph, table->scalar, table->values[index]);
}

NodeId apply_identity(Graph *graph, const Node *node) {
  NodeId a = node->operands[0], b = node->operands[1], c = node->operands[2];
  switch (node->op) {
  case OP_NEGATE: return simplify_negate(graph, a);
  case OP_ADD: return simplify_add(graph, a, b);
  case OP_SUBTRACT: return simplify_subtract(graph, a, b);
  case OP_MULTIPLY: return simplify_multiply(graph, a, b);
  case OP_DIVIDE: return simplify_divide(graph, a, b);
  case OP_REMAINDER: return has_value(graph, a, 0) ? a : 0;
  case OP_BIT_AND:
  case OP_BIT_OR:
  case OP_BIT_XOR: return simplify_bitwise(graph, node->op, a, b);
  case OP_BIT_NOT: return inside(graph, a, OP_BIT_NOT);
  case OP_SHIFT_LEFT:
  case OP_SHIFT_RIGHT: return has_value(graph, b, 0) ? a : 0;
  case OP_AS_INT: return inside(graph, a, OP_AS_UINT);
  case OP_AS_UINT: return inside(graph, a, OP_AS_INT);
  case OP_POW: return simplify_pow(graph, a, b);
  case OP_COS:
  case OP_ABS: return negated(graph, a) ? apply1(graph, node->op, negated(graph, a)) : 0;
  case OP_SIN:
    return negated(graph, a) ? negate(graph, apply1(graph, OP_SIN, negated(graph, a))) : 0;
  case OP_MIN:
  case OP_MAX: return a == b ? a : 0;
  case OP_CLAMP: return simplify_clamp(graph, b, c);
  case OP_DOT: return simplify_dot(graph, node_at(graph, a), node_at(graph, b));
  case OP_SAFE_RSQRT: return simplify_safe_rsqrt(graph, node_at(graph, a));
  case OP_MIX: return simplify_mix(graph, a, b, c);
  case OP_LESS:
  case OP_LESS_EQUAL:
  case OP_EQUAL:
  case OP_NOT_EQUAL: return simplify_comparison(graph, node->op, a, b);
  case OP_NOT: return inside(graph, a, OP_NOT);
  case OP_AND: return simplify_logic(graph, false, a, b);
  case OP_OR: return simplify_logic(graph, true, a, b);
  case OP_SELECT: return simplify_select(graph, a, b, c);
  case OP_BRANCH: return simplify_branch(graph, a, b, c);
  case OP_EXIT: return simplify_exit(graph, node_at(graph, a), b);
  case OP_RESULT: return node_at(graph, b)->arity ? 0 : b;
  case OP_TABLE: return simplify_table(graph, node);
  default: return 0;
  }
}
