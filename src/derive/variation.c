#include "derive/variation.h"

#include "derive/rules.h"
#include "ir/structure.h"

const Global *input_of_node(const Module *module, const Node *node) {
  return node->op == OP_INPUT ? &module->inputs.items[node->input.index] : NULL;
}

bool is_vertex_data(const Module *module, const Node *node) {
  const Global *input = input_of_node(module, node);
  if (!input || node->scalar != SCALAR_FLOAT) return false;
  return input->qualifier == QUALIFIER_ATTRIBUTE && !input->is_of_instance;
}

bool is_overruled(const Node *node, int operand) {
  return operand == 0 && (node->op == OP_DETACH || node->op == OP_WITH_SLOPE);
}

uint8_t *mark_variation(const Module *module, const Graph *graph, Arena *arena) {
  uint8_t *marks = NEW_ARRAY(arena, uint8_t, graph->nodes.count);
  int round = 0;
  do {
    for (NodeId id = 1; id < graph->nodes.count; id++) {
      const Node *node = node_at(graph, id);
      if (is_vertex_data(module, node)) marks[id] = VARIES | HAS_SLOPE;
      for (int i = 0; i < node->arity; i++) {
        int passed = passes_slope(node, i) ? VARIES | HAS_SLOPE : VARIES;
        if (!is_overruled(node, i)) marks[id] |= marks[node->operands[i]] & passed;
      }
    }
  } while (spread_forward(graph, marks, VARIES | HAS_SLOPE, round++));
  return marks;
}
