#include "ir/dependence.h"

#include "ir/structure.h"

static int own_dependence(const Node *node) {
  if (node->op == OP_PARTIAL) return DEPENDS_ON_PARTIAL;
  if (node->op != OP_INPUT || !is_builtin_input(node->input.index)) return 0;
  if (node->input.index == INPUT_POSITION) return DEPENDS_ON_POSITION | DEPENDS_ON_VERTEX;
  return builtin_inputs[node->input.index].qualifier == QUALIFIER_ATTRIBUTE ? DEPENDS_ON_VERTEX : 0;
}

uint8_t *mark_dependence(const Graph *graph, Arena *arena) {
  uint8_t *marks = NEW_ARRAY(arena, uint8_t, graph->nodes.count);
  int round = 0;
  do {
    for (NodeId id = 1; id < graph->nodes.count; id++) {
      const Node *node = node_at(graph, id);
      marks[id] |= own_dependence(node);
      for (int i = 0; i < node->arity; i++) marks[id] |= marks[node->operands[i]];
    }
    // One call's result must not wait for a partial in another call's argument.
  } while (spread_forward(graph, marks, ~DEPENDS_ON_PARTIAL, round++));
  return marks;
}
