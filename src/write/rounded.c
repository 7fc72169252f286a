#include "write/rounded.h"

#include <math.h>

#include "ir/structure.h"

// Given operands of 32 bits, it needs no more.
static bool is_exact(const Node *node) {
  if (node->op == OP_CONSTANT)
    return fabs(node->value) < 1e6 && 8 * node->value == floor(8 * node->value);
  if (node->op == OP_BITS_TO_FLOAT) return true;
  bool passes_on =
      node->op == OP_NEGATE || node->op == OP_ABS || node->op == OP_SELECT || node->op == OP_BRANCH;
  return passes_on || has_trait(node->op, JUMPS | PICKS | STRUCTURE);
}

// A function does not know what its callers do with its results, nor they what it does with theirs.
bool *mark_rounded(const Graph *graph, const int *uses, Arena *arena) {
  uint8_t *feeds_jump = NEW_ARRAY(arena, uint8_t, graph->nodes.count);
  bool takes_all = graph->holds[OP_CALL] || graph->holds[OP_PARAMETER];
  int round = 0;
  do {
    for (NodeId id = graph->nodes.count - 1; id > 0; id--) {
      const Node *node = node_at(graph, id);
      for (int i = 0; uses[id] && i < node->arity; i++)
        feeds_jump[node->operands[i]] |= feeds_jump[id] || has_trait(node->op, JUMPS);
    }
  } while (!takes_all && spread_backward(graph, feeds_jump, false, round++));
  bool *is_rounded = NEW_ARRAY(arena, bool, graph->nodes.count);
  for (NodeId id = 1; id < graph->nodes.count; id++) {
    const Node *node = node_at(graph, id);
    is_rounded[id] = (takes_all || feeds_jump[id]) && node->scalar == SCALAR_FLOAT &&
                     node->width == 1 && !is_exact(node);
  }
  return is_rounded;
}
