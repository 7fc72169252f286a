#include "optimise/rounding.h"

static bool may_touch_edge(const Graph *graph, const Node *node) {
  if (!has_trait(node->op, HAS_EDGE)) return false;
  Interval interval = node_at(graph, node->operands[0])->interval;
  if (node->op == OP_ACOSH) return interval.low < 1.001;
  bool is_arc = node->op == OP_ASIN || node->op == OP_ACOS || node->op == OP_ATANH;
  return is_arc ? interval.low < -0.999 || interval.high > 0.999 : interval.low <= 0;
}

// A square is not negative, however its operand was rounded.
static bool carries_error(const Node *node) {
  switch (node->op) {
  case OP_MULTIPLY:
  case OP_DOT: return node->operands[0] != node->operands[1];
  case OP_NEGATE:
  case OP_ADD:
  case OP_SUBTRACT:
  case OP_DIVIDE:
  case OP_VECTOR:
  case OP_MIX: return true;
  default: return has_trait(node->op, MARKS);
  }
}

uint8_t *mark_rounding(const Graph *graph, const int *uses, Arena *arena) {
  uint8_t *marks = NEW_ARRAY(arena, uint8_t, graph->nodes.count);
  for (NodeId id = graph->nodes.count - 1; id > 0; id--) {
    const Node *node = node_at(graph, id);
    if (!uses[id]) continue;
    int passed = marks[id] & (carries_error(node) ? FEEDS_JUMP | FEEDS_EDGE : FEEDS_JUMP);
    if (has_trait(node->op, JUMPS)) passed |= FEEDS_JUMP;
    for (int i = 0; i < node->arity; i++) marks[node->operands[i]] |= passed;
    if (may_touch_edge(graph, node)) marks[node->operands[0]] |= FEEDS_EDGE;
  }
  return marks;
}
