#include "ir/dependence.h"

static int own_dependence(const Node *node) {
  if (node->op == OP_PARTIAL) return DEPENDS_ON_PARTIAL;
  return node->op == OP_INPUT && node->input.index == INPUT_POSITION ? DEPENDS_ON_POSITION : 0;
}

uint8_t *mark_dependence(const Graph *graph, Arena *arena) {
  uint8_t *marks = NEW_ARRAY(arena, uint8_t, graph->nodes.count);
  for (NodeId id = 1; id < graph->nodes.count; id++) {
    const Node *node = node_at(graph, id);
    marks[id] = own_dependence(node);
    for (int i = 0; i < node->arity; i++) marks[id] |= marks[node->operands[i]];
  }
  return marks;
}
