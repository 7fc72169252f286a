#include "optimise/sum.h"

#include <float.h>
#include <math.h>

// Merged constants stay in here, well clear of overflow and underflow.
static bool is_moderate(double value) {
  return value == 0 || (fabs(value) > 1e-18 && fabs(value) < 1e18);
}

static bool is_unit(double factor) { return fabs(fabs(factor) - 1) < 0x1p-25; }
static double snapped(double factor) { return is_unit(factor) ? copysign(1, factor) : factor; }

// A product with one of these is exact.
static bool is_power_of_two(double factor) {
  int exponent;
  return fabs(frexp(factor, &exponent)) == 0.5;
}

static Sum sum_of_constant(double value) { return (Sum){value, {{1}}, 1}; }
static bool is_zero(const Sum *sum) { return sum->scale == 0; }

Sum sum_of_node(Graph *graph, double factor, NodeId node, bool is_generic) {
  const Node *at = node_at(graph, node);
  if (at->op == OP_NEGATE) return sum_of_node(graph, -factor, at->operands[0], is_generic);
  if (at->op == OP_CONSTANT) return sum_scale(graph, sum_of_constant(at->value), factor);
  return (Sum){snapped(factor), {{1, node, is_generic}}, 1};
}

static bool is_generic(const Sum *sum) {
  for (int i = 0; i < sum->count; i++)
    if (sum->addends[i].is_generic) return true;
  return false;
}

// Building

static NodeId build_scaled(Graph *graph, double factor, NodeId node) {
  if (!node) return number(graph, factor);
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
  const Node *left = node_at(graph, a);
  const Node *right = node_at(graph, b);
  if (right->op == OP_CONSTANT && right->value < 0)
    return subtract(graph, a, number(graph, -right->value));
  NodeId reversed = 0;
  if (right->op == OP_NEGATE)
    reversed = graph_find(graph, OP_SUBTRACT, right->operands[0], a);
  else if (left->op == OP_NEGATE)
    reversed = graph_find(graph, OP_SUBTRACT, left->operands[0], b);
  return reversed ? negate(graph, reversed) : add(graph, a, b);
}

// Without the scale.
static NodeId build_addends(Graph *graph, Sum *sum) {
  for (; sum->built_count < sum->count; sum->built_count++) {
    Addend addend = sum->addends[sum->built_count];
    NodeId term = build_scaled(graph, addend.factor, addend.node);
    sum->built = sum->built_count ? build_add(graph, sum->built, term) : term;
  }
  return sum->built;
}

Sum sum_collapse(Graph *graph, Sum sum) {
  if (sum.count == 1) return sum;
  return sum_of_node(graph, sum.scale, build_addends(graph, &sum), is_generic(&sum));
}

NodeId sum_build(Graph *graph, Sum *sum) {
  if (sum->count > 1) build_addends(graph, sum);
  Sum whole = sum_collapse(graph, *sum);
  return build_scaled(graph, whole.scale, whole.addends[0].node);
}

// Scaling

static bool is_rounded(Addend addend) {
  return addend.is_generic && !is_power_of_two(addend.factor);
}

// Multiplying each addend by a constant rounds each once more. That is harmless if the first
// addition already has a rounded product in it, since every later addend is no larger than the
// rounded sums around it. In `0.1 * (10 * now - 864000)` it would spoil an exact zero.
static bool may_distribute(const Sum *sum, double factor) {
  for (int i = 0; i < sum->count; i++)
    if (!is_moderate(factor * sum->addends[i].factor)) return false;
  if (is_power_of_two(factor) || sum->count == 1) return true;
  return is_rounded(sum->addends[0]) || is_rounded(sum->addends[1]);
}

// Moves the factor from the scale into the addends.
static Sum distributed(Sum sum, double factor) {
  if (factor == 1) return sum;
  for (int i = 0; i < sum.count; i++)
    sum.addends[i].factor = snapped(factor * sum.addends[i].factor);
  sum.scale = snapped(sum.scale / factor);
  sum.built_count = 0;
  return sum;
}

static bool has_plain_addend(const Sum *sum) {
  for (int i = 0; i < sum->count; i++)
    if (sum->addends[i].node && is_unit(sum->addends[i].factor)) return true;
  return false;
}

Sum sum_scale(Graph *graph, Sum sum, double by) {
  if (by == 0) return sum_of_constant(0);
  if (sum.count == 1 && !sum.addends[0].node)
    return sum_of_constant(fmax(fmin(sum.scale * by, FLT_MAX), -FLT_MAX));
  if (!is_moderate(sum.scale * by))
    return sum_of_node(graph, by, sum_build(graph, &sum), is_generic(&sum));
  sum.scale = snapped(sum.scale * by);
  // Where every addend has a factor anyway, distributing is free.
  bool is_free = !has_plain_addend(&sum) && may_distribute(&sum, sum.scale);
  return is_free ? distributed(sum, sum.scale) : sum;
}

Sum sum_with_leading_factor(Sum sum) {
  if (sum.count < 2 || !is_unit(sum.scale) || has_plain_addend(&sum)) return sum;
  double leading = 0;
  for (int i = 0; i < sum.count; i++) {
    double size = fabs(sum.addends[i].factor);
    if (!sum.addends[i].node) return sum;
    if (size > leading && may_distribute(&sum, 1 / size)) leading = size;
  }
  if (leading == 0) return sum;
  sum = distributed(sum, 1 / leading);
  // In `a * x + b * z + t`, both products fuse with an addition if t comes second.
  if (sum.count == 3 && is_unit(sum.addends[2].factor) && is_rounded(sum.addends[0])) {
    Addend plain = sum.addends[2];
    sum.addends[2] = sum.addends[1];
    sum.addends[1] = plain;
  }
  return sum;
}

// Adding

// For sin(a) * sin(a), gives cos(a) * cos(a) if the graph has it, and the other way round.
static NodeId complementary_square(const Graph *graph, NodeId id) {
  const Node *square = node_at(graph, id);
  if (square->op != OP_MULTIPLY || square->operands[0] != square->operands[1]) return 0;
  const Node *wave = node_at(graph, square->operands[0]);
  if (wave->op != OP_SIN && wave->op != OP_COS) return 0;
  NodeId other = graph_find(graph, wave->op == OP_SIN ? OP_COS : OP_SIN, wave->operands[0], 0);
  return other ? graph_find(graph, OP_MULTIPLY, other, other) : 0;
}

static int index_of(const Sum *sum, NodeId node) {
  for (int i = 0; i < sum->count; i++)
    if (sum->addends[i].node == node) return i;
  return -1;
}

static void remove_addend(Sum *sum, int index) {
  for (int i = index + 1; i < sum->count; i++) sum->addends[i - 1] = sum->addends[i];
  sum->count--;
  sum->built_count = 0;
}

static bool is_exact(Addend addend) {
  return addend.node ? is_power_of_two(addend.factor) : addend.factor == (float)addend.factor;
}

// Joins the addend with its like, if what is left rounds no more than the sum as written: one
// term, one addition of exact terms, or the sum as it was a step before.
static bool merge(Sum *sum, Addend addend) {
  int like = index_of(sum, addend.node);
  if (like < 0) return false;
  Addend merged = sum->addends[like];
  merged.factor += addend.factor;
  if (merged.factor == 0) {
    if (sum->count > 3 && like != sum->count - 1) return false;
    remove_addend(sum, like);
    return true;
  }
  if (sum->count > 2 || (sum->count == 2 && !is_exact(merged))) return false;
  sum->addends[like] = merged;
  sum->built_count = 0;
  return true;
}

static void include(Graph *graph, Sum *sum, Addend addend) {
  NodeId complement = addend.node ? complementary_square(graph, addend.node) : 0;
  if (complement && index_of(sum, complement) >= 0) {
    Addend other = sum->addends[index_of(sum, complement)];
    if (other.factor == addend.factor && merge(sum, (Addend){-other.factor, complement}))
      addend = (Addend){addend.factor};
  }
  if (merge(sum, addend)) return;
  if (sum->count == MOST_ADDENDS) {
    Sum start = sum_of_node(graph, 1, build_addends(graph, sum), is_generic(sum));
    *sum = (Sum){sum->scale, {start.addends[0]}, 1};
    sum->addends[0].factor = start.scale;
  }
  sum->addends[sum->count++] = addend;
}

// A sum of one addend keeps its factor in the scale.
static Sum tidied(Graph *graph, Sum sum) {
  if (!sum.count) return sum_of_constant(0);
  if (sum.count > 1) return sum;
  Addend only = sum.addends[0];
  Sum single = only.node ? sum_of_node(graph, only.factor, only.node, only.is_generic)
                         : sum_of_constant(only.factor);
  return sum_scale(graph, single, sum.scale);
}

static bool is_tame(const Sum *sum) {
  for (int i = 0; i < sum->count; i++)
    if (fabs(sum->addends[i].factor) > 1e37) return false;
  return fabs(sum->scale) < 1e37;
}

// Which of two sums goes on, with the other as its next addend. A constant comes last.
static bool continues_first(const Sum *a, const Sum *b) {
  return a->count > 1 || (b->count == 1 && a->addends[0].node);
}

Sum sum_add(Graph *graph, Sum a, Sum b) {
  if (is_zero(&a) || is_zero(&b)) return is_zero(&a) ? b : a;
  if (!is_tame(&a) || !is_tame(&b)) {
    NodeId left = sum_build(graph, &a);
    NodeId total = add(graph, left, sum_build(graph, &b));
    return sum_of_node(graph, 1, total, is_generic(&a) || is_generic(&b));
  }
  bool keeps_order = continues_first(&a, &b);
  Sum sum = keeps_order ? a : b;
  Sum next = sum_collapse(graph, keeps_order ? b : a);
  Addend addend = next.addends[0];
  // A factor that both have stays outside.
  if (fabs(sum.scale) != fabs(next.scale) || !addend.node) {
    if (!is_unit(sum.scale)) sum = sum_collapse(graph, sum);
    if (is_zero(&sum)) return next; // its addends cancelled as they were built
    sum = distributed(sum, sum.scale);
  }
  addend.factor = snapped(next.scale / sum.scale);
  if (!addend.node) addend.factor = next.scale;
  include(graph, &sum, addend);
  return tidied(graph, sum);
}
