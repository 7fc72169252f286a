#include "optimise/rounding.h"

#include "ir/structure.h"

enum { BOTH_EDGES = HAS_EDGE_BELOW | HAS_EDGE_ABOVE };

// The ends of its domain that the node's first operand may touch.
static int own_edges(const Graph *graph, const Node *node) {
  if (!has_trait(node->op, HAS_EDGE)) return 0;
  Interval interval = node_at(graph, node->operands[0])->interval;
  if (node->op == OP_ACOSH) return interval.low < 1.001 ? HAS_EDGE_BELOW : 0;
  bool is_arc = node->op == OP_ASIN || node->op == OP_ACOS || node->op == OP_ATANH;
  if (!is_arc) return interval.low <= 0 ? HAS_EDGE_BELOW : 0;
  return (interval.low < -0.999 ? HAS_EDGE_BELOW : 0) |
         (interval.high > 0.999 ? HAS_EDGE_ABOVE : 0);
}

static int reversed(int edges) { return edges == BOTH_EDGES ? edges : edges ^ BOTH_EDGES; }

static int times_sign_of(const Node *factor, int edges) {
  if (factor->interval.low >= 0) return edges;
  return factor->interval.high <= 0 ? reversed(edges) : BOTH_EDGES;
}

// What the node's edges are to one of its operands. A square is not negative, however its operand
// was rounded.
static int edges_of_operand(const Graph *graph, const Node *node, int index, int edges) {
  const NodeId *operands = node->operands;
  Op op = node->op;
  bool is_product = op == OP_MULTIPLY || op == OP_DOT;
  if (!edges || (is_product && operands[0] == operands[1])) return 0;
  if (op == OP_ADD || has_trait(op, MARKS)) return edges;
  if (op == OP_CARRIED) return index == 0 ? edges : 0;
  if (op == OP_EXIT || op == OP_RESULT) return index == 1 ? edges : 0;
  if (op == OP_NEGATE) return reversed(edges);
  if (op == OP_SUBTRACT) return index ? reversed(edges) : edges;
  if (op == OP_MULTIPLY || (op == OP_DIVIDE && index == 0))
    return times_sign_of(node_at(graph, operands[!index]), edges);
  return op == OP_DIVIDE || op == OP_DOT || op == OP_VECTOR || op == OP_MIX ? BOTH_EDGES : 0;
}

static void mark_operands(const Graph *graph, const int *uses, uint8_t *marks) {
  for (NodeId id = graph->nodes.count - 1; id > 0; id--) {
    const Node *node = node_at(graph, id);
    if (!uses[id] || !node->arity) continue;
    int passed = marks[id] & ~BOTH_EDGES;
    if (has_trait(node->op, JUMPS)) passed |= FEEDS_JUMP;
    // An argument gets the marks of its parameter, not those of the call.
    int count = node->op == OP_ARGUMENT ? 1 : node->arity;
    for (int i = 0; i < count; i++)
      marks[node->operands[i]] |= passed | edges_of_operand(graph, node, i, marks[id] & BOTH_EDGES);
    marks[node->operands[0]] |= own_edges(graph, node);
  }
}

uint8_t *mark_rounding(const Graph *graph, const int *uses, Arena *arena) {
  uint8_t *marks = NEW_ARRAY(arena, uint8_t, graph->nodes.count);
  for (int i = 0; graph->has_final_values && i < 3; i++) {
    marks[graph->results.items[RESULT_POSITION + i]] |= IS_FINAL;
    marks[graph->results.items[RESULT_OFFSET + i]] |= IS_FINAL;
  }
  int round = 0;
  do mark_operands(graph, uses, marks);
  while (spread_backward(graph, marks, false, round++));
  return marks;
}
