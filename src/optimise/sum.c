#include "optimise/sum.h"

#include <float.h>
#include <math.h>

// Merged constants stay in here, well clear of overflow and underflow.
static bool is_moderate(double value) {
  return value == 0 || (fabs(value) > 1e-18 && fabs(value) < 1e18);
}
static bool is_unit(double factor) { return fabs(fabs(factor) - 1) < 0x1p-25; }
static double snapped(double factor) { return is_unit(factor) ? copysign(1, factor) : factor; }

static Sum sum_of_constant(double value) { return (Sum){.scale = 1, .constant = value}; }

Sum sum_of_node(Graph *graph, double factor, NodeId node) {
  const Node *at = node_at(graph, node);
  if (at->op == OP_NEGATE) return sum_of_node(graph, -factor, at->operands[0]);
  if (at->op == OP_CONSTANT) return sum_scale(graph, sum_of_constant(at->value), factor);
  return (Sum){.scale = snapped(factor), .factors = {1}, .nodes = {node}, .count = 1};
}

static NodeId build_scaled(Graph *graph, double factor, NodeId node) {
  const Node *at = node_at(graph, node);
  bool is_reciprocal = at->op == OP_DIVIDE && has_value(graph, at->operands[0], 1);
  if (factor == 1) return node;
  NodeId size = number(graph, fabs(factor));
  NodeId scaled =
      is_reciprocal ? divide(graph, size, at->operands[1]) : multiply(graph, size, node);
  return factor < 0 ? negate(graph, scaled) : scaled;
}

// Shares b - a with an a - b that is there already.
static NodeId build_add(Graph *graph, NodeId a, NodeId b) {
  const Node *left = node_at(graph, a), *right = node_at(graph, b);
  NodeId reversed = right->op == OP_NEGATE  ? graph_find(graph, OP_SUBTRACT, right->operands[0], a)
                    : left->op == OP_NEGATE ? graph_find(graph, OP_SUBTRACT, left->operands[0], b)
                                            : 0;
  return reversed ? negate(graph, reversed) : add(graph, a, b);
}

static NodeId build_add_constant(Graph *graph, NodeId a, double value) {
  if (value < 0) return subtract(graph, a, number(graph, -value));
  return add(graph, a, number(graph, value));
}

// A product can fuse with the addition after it, so the sum starts from something else if it can.
static int best_start(const Graph *graph, const Sum *sum) {
  for (int i = 0; i < sum->count && sum->count > 2 && sum->constant == 0; i++)
    if (is_unit(sum->factors[i]) && node_at(graph, sum->nodes[i])->op != OP_MULTIPLY) return i;
  return 0;
}

NodeId sum_build_addends(Graph *graph, Sum *sum) {
  if (sum->built_count == sum->count) return sum->built;
  int start = best_start(graph, sum);
  if (start || !sum->built_count) {
    sum->built = build_scaled(graph, sum->factors[start], sum->nodes[start]);
    if (sum->constant != 0) sum->built = build_add_constant(graph, sum->built, sum->constant);
    sum->built_count = 0;
  }
  for (int i = sum->built_count; i < sum->count; i++)
    if (i != start)
      sum->built =
          build_add(graph, sum->built, build_scaled(graph, sum->factors[i], sum->nodes[i]));
  sum->built_count = sum->count;
  return sum->built;
}

Sum sum_collapse(Graph *graph, Sum sum) {
  if (!sum.count || (sum.count == 1 && sum.constant == 0 && sum.factors[0] == 1)) return sum;
  return sum_of_node(graph, sum.scale, sum_build_addends(graph, &sum));
}

NodeId sum_build(Graph *graph, Sum sum) {
  sum = sum_collapse(graph, sum);
  return sum.count ? build_scaled(graph, sum.scale, sum.nodes[0]) : number(graph, sum.constant);
}

static bool can_distribute(const Sum *sum) {
  for (int i = 0; i < sum->count; i++)
    if (!is_moderate(sum->scale * sum->factors[i])) return false;
  return is_moderate(sum->scale * sum->constant);
}

static Sum distributed(Sum sum) {
  if (sum.scale == 1) return sum;
  sum.built_count = 0;
  for (int i = 0; i < sum.count; i++) sum.factors[i] = snapped(sum.scale * sum.factors[i]);
  sum.constant *= sum.scale;
  sum.scale = 1;
  return sum;
}

// Where every addend has a factor anyway, distributing is free. Elsewhere it saves little, and
// would spoil the exact zero of `k * (x - c)`.
static bool distributes_freely(const Sum *sum) {
  for (int i = 0; i < sum->count; i++)
    if (is_unit(sum->factors[i])) return false;
  return can_distribute(sum);
}

Sum sum_scale(Graph *graph, Sum sum, double by) {
  if (by == 0) return sum_of_constant(0);
  if (!sum.count) return sum_of_constant(fmax(fmin(sum.constant * by, FLT_MAX), -FLT_MAX));
  if (!is_moderate(sum.scale * by)) return sum_of_node(graph, by, sum_build(graph, sum));
  sum.scale = snapped(sum.scale * by);
  return distributes_freely(&sum) ? distributed(sum) : sum;
}

Sum sum_with_leading_factor(Sum sum) {
  if (sum.count < 2 || sum.constant != 0 || !is_unit(sum.scale)) return sum;
  double largest = 0;
  for (int i = 0; i < sum.count; i++) {
    if (is_unit(sum.factors[i])) return sum;
    largest = fmax(largest, fabs(sum.factors[i]));
  }
  Sum reduced = sum;
  reduced.scale = 1 / largest;
  if (!can_distribute(&reduced)) return sum;
  reduced = distributed(reduced);
  reduced.scale = sum.scale * largest;
  return reduced;
}

static int index_of(const Sum *sum, NodeId node) {
  for (int i = 0; i < sum->count; i++)
    if (sum->nodes[i] == node) return i;
  return -1;
}

static int count_common(const Sum *a, const Sum *b) {
  int common = 0;
  for (int i = 0; i < b->count; i++) common += index_of(a, b->nodes[i]) >= 0;
  return common;
}

static void remove_addend(Sum *sum, int index) {
  for (int i = index + 1; i < sum->count; i++) {
    sum->factors[i - 1] = sum->factors[i];
    sum->nodes[i - 1] = sum->nodes[i];
  }
  sum->count--;
}

// For sin(a) * sin(a), gives cos(a) * cos(a) if the graph has it, and the other way round.
static NodeId complementary_square(const Graph *graph, NodeId id) {
  const Node *square = node_at(graph, id);
  if (square->op != OP_MULTIPLY || square->operands[0] != square->operands[1]) return 0;
  const Node *wave = node_at(graph, square->operands[0]);
  if (wave->op != OP_SIN && wave->op != OP_COS) return 0;
  NodeId other = graph_find(graph, wave->op == OP_SIN ? OP_COS : OP_SIN, wave->operands[0], 0);
  return other ? graph_find(graph, OP_MULTIPLY, other, other) : 0;
}

static void include(const Graph *graph, Sum *sum, double factor, NodeId node) {
  int same = index_of(sum, node), complement = index_of(sum, complementary_square(graph, node));
  if (same >= 0 || complement >= 0) sum->built_count = 0;
  if (same >= 0) {
    sum->factors[same] += factor;
    if (sum->factors[same] == 0) remove_addend(sum, same);
  } else if (complement >= 0 && sum->factors[complement] == factor) {
    sum->constant += factor;
    remove_addend(sum, complement);
  } else {
    sum->factors[sum->count] = factor;
    sum->nodes[sum->count++] = node;
  }
}

static Sum without_scale(Graph *graph, Sum sum, bool meets_like_terms) {
  bool spreads = is_unit(sum.scale) || (meets_like_terms && can_distribute(&sum));
  return distributed(spreads ? sum : sum_collapse(graph, sum));
}

static bool is_tame(const Sum *sum) {
  for (int i = 0; i < sum->count; i++)
    if (fabs(sum->factors[i]) > 1e37) return false;
  return fabs(sum->constant) < 1e37 && fabs(sum->scale) < 1e37;
}

Sum sum_add(Graph *graph, Sum a, Sum b) {
  if (!is_tame(&a) || !is_tame(&b)) {
    NodeId left = sum_build(graph, a);
    return sum_of_node(graph, 1, add(graph, left, sum_build(graph, b)));
  }
  while (a.count + b.count - count_common(&a, &b) > MOST_ADDENDS) {
    Sum *longer = a.count >= b.count ? &a : &b;
    *longer = sum_collapse(graph, *longer);
  }
  if (!a.count || !b.count || fabs(a.scale) != fabs(b.scale)) {
    bool meet = count_common(&a, &b) > 0;
    a = without_scale(graph, a, meet);
    b = without_scale(graph, b, meet);
  }
  if (a.count + b.count - count_common(&a, &b) > MOST_ADDENDS) return sum_add(graph, a, b);
  double sign = b.scale / a.scale;
  for (int i = 0; i < b.count; i++) include(graph, &a, sign * b.factors[i], b.nodes[i]);
  a.constant += sign * b.constant;
  if (b.constant != 0) a.built_count = 0;
  if (a.count > 1 || (a.count && a.constant != 0)) return a;
  Sum rest = a.count ? sum_of_node(graph, a.factors[0], a.nodes[0]) : sum_of_constant(a.constant);
  return sum_scale(graph, rest, a.scale);
}
