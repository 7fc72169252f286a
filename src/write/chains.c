#include "write/chains.h"

enum { LONGEST_CHAIN = 2, MIXED = -1 };

static bool *mark_position(const Graph *graph, Arena *arena) {
  bool *is_part = NEW_ARRAY(arena, bool, graph->nodes.count);
  for (int i = 0; i < 3; i++) {
    is_part[graph->results.items[RESULT_POSITION + i]] = true;
    is_part[graph->results.items[RESULT_OFFSET + i]] = true;
  }
  for (NodeId id = graph->nodes.count - 1; id > 0; id--) {
    const Node *node = node_at(graph, id);
    for (int i = 0; is_part[id] && i < node->arity; i++) is_part[node->operands[i]] = true;
  }
  return is_part;
}

// Whether the node has a constant of its own, and another in a like operation under it.
static bool meets_constant(const Graph *graph, NodeId id, const int *uses, bool *holds_constant) {
  const Node *node = node_at(graph, id);
  bool has_own = false, has_inner = false;
  for (int i = 0; i < 2; i++) {
    NodeId operand = node->operands[i];
    has_own |= is_constant(graph, operand);
    has_inner |=
        uses[operand] == 1 && node_at(graph, operand)->op == node->op && holds_constant[operand];
  }
  holds_constant[id] = has_own || has_inner;
  return has_own && has_inner;
}

bool *break_chains(const Graph *graph, Chains chains, const int *uses, Arena *arena) {
  if (chains == CHAINS_NONE) return NULL;
  bool takes_all = chains == CHAINS_ALL || graph->holds[OP_LOOP];
  const bool *is_part = mark_position(graph, arena);
  bool *is_signed = NEW_ARRAY(arena, bool, graph->nodes.count);
  bool *holds_constant = NEW_ARRAY(arena, bool, graph->nodes.count);
  // How many like operations each node's expression is made of, or MIXED.
  int8_t *lengths = NEW_ARRAY(arena, int8_t, graph->nodes.count);
  for (NodeId id = 1; id < graph->nodes.count; id++) {
    const Node *node = node_at(graph, id);
    bool is_link = node->op == OP_ADD || node->op == OP_MULTIPLY;
    if (!(takes_all || is_part[id]) || !is_link || node->scalar != SCALAR_FLOAT) continue;
    int length = 1;
    for (int i = 0; i < 2 && length != MIXED; i++) {
      NodeId operand = node->operands[i];
      Op op = node_at(graph, operand)->op;
      if (uses[operand] > 1 || !has_trait(op, ARITHMETIC)) continue;
      length = op != node->op || lengths[operand] == MIXED ? MIXED : length + lengths[operand];
    }
    is_signed[id] = meets_constant(graph, id, uses, holds_constant) || length > LONGEST_CHAIN;
    lengths[id] = (int8_t)(is_signed[id] ? MIXED : length);
  }
  return is_signed;
}
