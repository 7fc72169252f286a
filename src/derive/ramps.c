#include "derive/ramps.h"

#include <math.h>

// A value that is zero where the ramp is, and grows as this power of it.
typedef struct {
  NodeId ramp;
  float order;
} Vanishing;

static NodeId ramp_input(const Graph *graph, const Node *node) {
  if ((node->op != OP_MAX && node->op != OP_MIN) || node->scalar != SCALAR_FLOAT) return 0;
  if (has_value(graph, node->operands[0], 0)) return node->operands[1];
  return has_value(graph, node->operands[1], 0) ? node->operands[0] : 0;
}

static bool has_corner(Vanishing value) { return value.ramp && value.order <= 1; }

static Vanishing to_power(Vanishing base, float exponent) {
  return exponent > 0 ? (Vanishing){base.ramp, base.order * exponent} : (Vanishing){0};
}

static Vanishing of_node(const Graph *graph, const Node *node, const Vanishing *known) {
  Vanishing a = known[node->operands[0]];
  Vanishing b = known[node->operands[1]];
  switch (node->op) {
  case OP_NEGATE: return a;
  case OP_SQRT:
  case OP_ROOT: return to_power(a, 0.5F);
  case OP_POW: return to_power(a, node_at(graph, node->operands[1])->interval.low);
  case OP_ADD:
  case OP_SUBTRACT:
    return a.ramp == b.ramp ? (Vanishing){a.ramp, fminf(a.order, b.order)} : (Vanishing){0};
  case OP_MULTIPLY:
    if (a.ramp == b.ramp) return (Vanishing){a.ramp, a.order + b.order};
    return has_corner(a) || !b.ramp ? a : b;
  default: return (Vanishing){0};
  }
}

// A corner that reaches anything but more of the same arithmetic needs its true slope.
NodeId *find_smooth_ramps(const Graph *graph, const int *uses, Arena *arena) {
  if (!graph->holds[OP_MAX] && !graph->holds[OP_MIN]) return NULL;
  NodeId *inputs = NEW_ARRAY(arena, NodeId, graph->nodes.count);
  Vanishing *known = NEW_ARRAY(arena, Vanishing, graph->nodes.count);
  for (NodeId id = 1; id < graph->nodes.count; id++) {
    const Node *node = node_at(graph, id);
    if (!uses[id] || !node->arity) continue;
    inputs[id] = ramp_input(graph, node);
    known[id] = inputs[id] ? (Vanishing){id, 1} : of_node(graph, node, known);
    for (int i = 0; i < node->arity; i++) {
      Vanishing operand = known[node->operands[i]];
      bool is_exponent = node->op == OP_POW && i == 1;
      if (has_corner(operand) && (operand.ramp != known[id].ramp || is_exponent))
        inputs[operand.ramp] = 0;
    }
  }
  for (NodeId id = 1; id < graph->nodes.count; id++) {
    Vanishing next = known[node_at(graph, id)->link];
    if (uses[id] && has_corner(next)) inputs[next.ramp] = 0;
  }
  for (int i = 0; i < graph->results.count; i++) {
    Vanishing result = known[graph->results.items[i]];
    if (has_corner(result)) inputs[result.ramp] = 0;
  }
  return inputs;
}
