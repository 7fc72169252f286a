#include "ir/build.h"

#include <float.h>
#include <math.h>

#include "ir/identities.h"
#include "ir/interval.h"

static NodeId new_constant(Graph *graph, Scalar scalar, double value) {
  Node node = {.op = OP_CONSTANT, .scalar = scalar, .width = 1, .operands = {0}};
  if (graph->rounds_constants && scalar == SCALAR_FLOAT) value = (float)value;
  node.value = value == 0 ? 0 : value; // no negative zero
  return graph_intern(graph, &node);
}

NodeId constant(Graph *graph, Scalar scalar, double value) {
  if (scalar != SCALAR_FLOAT || (value != 0 && fabs(value) != 1))
    return new_constant(graph, scalar, value);
  NodeId *known = &graph->small_numbers[(int)value + 1];
  if (!*known) *known = new_constant(graph, scalar, value);
  return *known;
}

NodeId input(Graph *graph, int index, int offset, Scalar scalar) {
  Node node = {.op = OP_INPUT, .scalar = scalar, .width = 1, .operands = {0}};
  node.input.index = index;
  node.input.offset = offset;
  node.interval = interval_of_input(index, scalar);
  return graph_intern(graph, &node);
}

NodeId bounded_input(Graph *graph, int index, int offset, float bound) {
  Node node = {.op = OP_INPUT, .scalar = SCALAR_FLOAT, .width = 1, .operands = {0}};
  node.input.index = index;
  node.input.offset = offset;
  node.interval = (Interval){-bound, bound};
  return graph_intern(graph, &node);
}

NodeId sampler_input(Graph *graph, int index, const Type *type, float step) {
  Node node = {.op = OP_INPUT, .scalar = SCALAR_SAMPLER, .width = 1, .operands = {0}};
  node.input.index = index;
  node.input.sampler = (int32_t)(type - sampler_types);
  node.input.step = step;
  return graph_intern(graph, &node);
}

static Scalar result_scalar(const Graph *graph, Op op, const NodeId *operands) {
  char result = operations[op].signature[0];
  const Node *first = node_at(graph, operands[0]);
  if (result == 'v' || result == 'c') return first->scalar;
  if (result == 't') return scalar_of(type_of_node(first)->texel);
  if (result == 'b') return SCALAR_BOOL;
  if (result == 'i') return SCALAR_INT;
  if (result == 'u') return SCALAR_UINT;
  if (result != 'I' && result != 'N' && result != 'A') return SCALAR_FLOAT;
  int like = 0;
  while (operand_types(op)[like] != result) like++;
  return node_at(graph, operands[like])->scalar;
}

static int result_width(const Graph *graph, const Node *node) {
  char result = operations[node->op].signature[0];
  if (result == 'v') return node->arity;
  if (result == 'e') return extent_count(type_of_node(node_at(graph, node->operands[0]))->shape);
  return result == 't' ? 4 : 1;
}

// No shader language can spell infinity or NaN, so the nearest number stands in, and the graph
// records the fault for lowering to report.
static double to_32_bits(Graph *graph, double value) {
  if (fabs(value) < 0x1.ffffffp127) return (float)fmax(fmin(value, FLT_MAX), -FLT_MAX);
  if (!graph->folding) graph->folding = FOLDED_NOT_FINITE;
  return isnan(value) ? 0 : copysign(FLT_MAX, value);
}

static bool is_all_constant(const Graph *graph, const Node *node) {
  for (int i = 0; i < node->arity; i++) {
    const Node *operand = node_at(graph, node->operands[i]);
    if (operand->op == OP_VECTOR ? !is_all_constant(graph, operand) : operand->op != OP_CONSTANT)
      return false;
  }
  return true;
}

static NodeId fold(Graph *graph, const Node *node) {
  if (node->op == OP_VECTOR || !is_all_constant(graph, node)) return 0;
  NodeId stepwise = write_out(graph, node->op, node->operands);
  if (stepwise) return stepwise;
  double values[MOST_OPERANDS] = {0};
  for (int i = 0; i < node->arity; i++) values[i] = node_at(graph, node->operands[i])->value;
  double value = compute(node->op, node->scalar, values);
  if (is_integer_scalar(node->scalar)) return constant(graph, node->scalar, value);
  // The optimiser's merged constants have 64 bits, and keep them through `-k`, `1 * k` and `0 + k`.
  bool is_passed_on = fabs(value) == fabs(values[0]) || fabs(value) == fabs(values[1]);
  // So do the constants of slopes, which feed no hash.
  is_passed_on |= graph->has_final_values && fabs(value) > 1e-30 && fabs(value) < 1e30;
  bool converts = node_at(graph, node->operands[0])->scalar != SCALAR_FLOAT && node->arity == 1;
  if (converts || !is_passed_on) value = to_32_bits(graph, value);
  return constant(graph, node->scalar, value);
}

static NodeId divide_by_zero(Graph *graph, const Node *node) {
  graph->folding = FOLDED_DIVISION_BY_ZERO;
  if (node->op == OP_MOD || is_integer_scalar(node->scalar)) return node->operands[1];
  return scale(graph, FLT_MAX, node->operands[0]);
}

// WGSL refuses a constant count above 31. GPUs keep only its low five bits.
static bool is_long_shift(const Graph *graph, const Node *node) {
  if (node->op != OP_SHIFT_LEFT && node->op != OP_SHIFT_RIGHT) return false;
  return is_constant(graph, node->operands[1]) && node_at(graph, node->operands[1])->value > 31;
}

static NodeId shorten_shift(Graph *graph, const Node *node) {
  graph->folding = FOLDED_LONG_SHIFT;
  NodeId count = apply2(graph, OP_BIT_AND, node->operands[1], unsigned_integer(graph, 31));
  return apply2(graph, node->op, node->operands[0], count);
}

NodeId apply(Graph *graph, Op op, const NodeId operands[MOST_OPERANDS]) {
  Node node = {.op = op, .scalar = result_scalar(graph, op, operands), .operands = {0}};
  for (; node.arity < MOST_OPERANDS && operands[node.arity]; node.arity++)
    node.operands[node.arity] = operands[node.arity];
  node.width = result_width(graph, &node);
  bool divides = op == OP_DIVIDE || op == OP_MOD || op == OP_REMAINDER;
  if (divides && has_value(graph, operands[1], 0)) return divide_by_zero(graph, &node);
  if (is_long_shift(graph, &node)) return shorten_shift(graph, &node);
  return add_node(graph, &node);
}

NodeId add_node(Graph *graph, const Node *node) {
  NodeId simpler = has_trait(node->op, STRUCTURE | GIVEN) ? 0 : fold(graph, node);
  if (!simpler) simpler = apply_identity(graph, node);
  return simpler ? simpler : graph_intern(graph, node);
}

NodeId at_least(Graph *graph, NodeId a, double bound) {
  return node_at(graph, a)->interval.low >= bound ? a
                                                  : apply2(graph, OP_MAX, a, number(graph, bound));
}

NodeId lift(Graph *graph, NodeId a, double stand_in) {
  if (node_at(graph, a)->interval.low >= LEAST_POSITIVE) return a;
  return apply2(graph, OP_LIFT, a, number(graph, stand_in));
}

NodeId is_positive(Graph *graph, NodeId a) {
  return apply2(graph, OP_LESS, number(graph, LEAST_POSITIVE), a);
}

NodeId vector(Graph *graph, const NodeId *parts, int count) {
  NodeId operands[MOST_OPERANDS] = {0};
  for (int i = 0; i < count; i++) operands[i] = parts[i];
  return apply(graph, OP_VECTOR, operands);
}

NodeId component(Graph *graph, NodeId vector, int index) {
  return apply2(graph, OP_COMPONENT, vector, integer(graph, index));
}

NodeId sum_of_products(Graph *graph, const NodeId *a, const NodeId *b, int count) {
  NodeId sum = multiply(graph, a[0], b[0]);
  for (int i = 1; i < count; i++) sum = add(graph, sum, multiply(graph, a[i], b[i]));
  return sum;
}

void cross_product(Graph *graph, const NodeId a[3], const NodeId b[3], NodeId result[3]) {
  for (int i = 0; i < 3; i++) {
    int j = (i + 1) % 3, k = (i + 2) % 3;
    NodeId forward = multiply(graph, a[j], b[k]);
    result[i] = subtract(graph, forward, multiply(graph, a[k], b[j]));
  }
}

static NodeId written_mix(Graph *graph, NodeId from, NodeId to, NodeId t) {
  NodeId kept = multiply(graph, from, subtract(graph, number(graph, 1), t));
  return add(graph, kept, multiply(graph, to, t));
}

static NodeId written_ease(Graph *graph, NodeId a) {
  NodeId t = clamp_between(graph, a, 0, 1);
  NodeId squared = multiply(graph, t, t);
  NodeId doubled = scale(graph, 2, t);
  return multiply(graph, squared, subtract(graph, number(graph, 3), doubled));
}

NodeId write_out(Graph *graph, Op op, const NodeId *operands) {
  NodeId a = operands[0], b = operands[1];
  const Node *left = node_at(graph, a);
  switch (op) {
  case OP_DOT:
    return sum_of_products(graph, left->operands, node_at(graph, b)->operands, left->arity);
  case OP_MOD:
    return subtract(graph, a, multiply(graph, b, apply1(graph, OP_FLOOR, divide(graph, a, b))));
  case OP_REMAINDER: return subtract(graph, a, multiply(graph, divide(graph, a, b), b));
  case OP_MIX: return written_mix(graph, a, b, operands[2]);
  case OP_EASE: return written_ease(graph, a);
  case OP_LIFT: return choose(graph, is_positive(graph, a), a, b);
  case OP_SAFE_RSQRT: return apply1(graph, OP_INVERSE_SQRT, lift(graph, a, TINY));
  case OP_IS_FINITE: return apply2(graph, OP_LESS, apply1(graph, OP_ABS, a), number(graph, 1e38F));
  case OP_IS_NONZERO: {
    NodeId size = left->interval.low >= 0 ? a : apply1(graph, OP_ABS, a);
    return is_positive(graph, size);
  }
  default: return 0;
  }
}
