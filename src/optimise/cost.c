#include "optimise/cost.h"

// A GPU multiplies and adds in one step, so a product that only sums use is free.
static bool fuses(const Graph *graph, const Node *sum, int *unfused_uses) {
  for (int i = 0; i < 2; i++) {
    NodeId term = sum->operands[i];
    if (node_at(graph, term)->op == OP_MULTIPLY) return --unfused_uses[term] == 0;
  }
  return false;
}

int count_cycles(const Graph *graph) {
  Arena *scratch = arena_create_child(graph->arena);
  int *uses = count_uses(graph, scratch);
  bool *is_inverted = NEW_ARRAY(scratch, bool, graph->nodes.count);
  int cycles = 0;
  for (NodeId id = 1; id < graph->nodes.count; id++) {
    const Node *node = node_at(graph, id);
    if (!uses[id]) continue;
    cycles += operations[node->op].cycles;
    if (node->op == OP_ADD || node->op == OP_SUBTRACT) cycles -= fuses(graph, node, uses);
    if (node->op != OP_DIVIDE) continue;
    cycles -= has_value(graph, node->operands[0], 1);
    if (is_inverted[node->operands[1]]) cycles -= operations[OP_DIVIDE].cycles - 1;
    is_inverted[node->operands[1]] = true;
  }
  arena_destroy(scratch);
  return cycles;
}
