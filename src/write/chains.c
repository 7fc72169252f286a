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

bool *break_chains(const Graph *graph, Chains chains, const int *uses, Arena *arena) {
  if (chains == CHAINS_NONE) return NULL;
  bool takes_all = chains == CHAINS_ALL || graph->holds[OP_LOOP];
  const bool *is_part = mark_position(graph, arena);
  bool *is_signed = NEW_ARRAY(arena, bool, graph->nodes.count);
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
    is_signed[id] = length > LONGEST_CHAIN;
    lengths[id] = (int8_t)(is_signed[id] ? MIXED : length);
  }
  return is_signed;
}
