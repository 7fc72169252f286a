#include "ir/precomputed.h"

#include <string.h>

static bool is_known_input(const Precomputed *precomputed, const Node *node) {
  if (node->input.index != precomputed->input)
    return node->input.index < precomputed->input &&
           precomputed->kinds[node->input.index] != UNIFORM_UNKNOWN;
  // An angle that has lost whole turns is good only for the wave that it was made for.
  const Graph *cpu = precomputed->cpu;
  return node_at(cpu, cpu->results.items[node->input.offset])->op != OP_MOD;
}

static bool has_plain_operands(const Graph *graph, const Node *node) {
  for (int i = 0; i < node->arity; i++) {
    const Node *operand = node_at(graph, node->operands[i]);
    bool is_slot = operand->op == OP_INPUT && operand->input.index == graph->precomputed->input;
    if (operand->arity || is_slot) return false;
  }
  return true;
}

// A CPU and a GPU differ in the last bits, so a jump could go either way, and a hash anywhere.
// Only a comparison of the uniforms themselves is sure to agree.
static bool cpu_agrees(const Graph *graph, const Node *node) {
  switch (node->op) {
  case OP_LESS:
  case OP_LESS_EQUAL:
  case OP_EQUAL:
  case OP_NOT_EQUAL:
  case OP_TO_FLOAT: return has_plain_operands(graph, node);
  case OP_NOT:
  case OP_AND:
  case OP_OR:
  case OP_CONSTANT: return true;
  case OP_INPUT: return is_known_input(graph->precomputed, node);
  case OP_SELECT:
  case OP_BRANCH: return node->scalar == SCALAR_FLOAT;
  default: break;
  }
  const char *signature = operations[node->op].signature;
  bool takes_numbers = !signature[2 + strspn(signature + 2, "fN")];
  return node->scalar == SCALAR_FLOAT && takes_numbers && operations[node->op].value &&
         !has_trait(node->op, JUMPS | STRUCTURE | GIVEN);
}

bool *mark_uniform_work(const Graph *graph, Arena *arena) {
  bool *is_uniform = NEW_ARRAY(arena, bool, graph->nodes.count);
  for (NodeId id = 1; graph->precomputed && id < graph->nodes.count; id++) {
    const Node *node = node_at(graph, id);
    is_uniform[id] = true;
    for (int i = 0; i < node->arity; i++) is_uniform[id] &= is_uniform[node->operands[i]];
    is_uniform[id] = is_uniform[id] && cpu_agrees(graph, node);
  }
  return is_uniform;
}
