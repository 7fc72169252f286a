#include "ir/module.h"

static bool are_siblings(const Global *a, const Global *b) {
  return a->leaf && b->leaf && a->leaf->aggregate == b->leaf->aggregate;
}

// An aggregate is declared whole. Its leaves are next to each other.
static void use_whole_aggregates(Module *module) {
  Global *inputs = module->inputs.items;
  for (int first = 0, end; first < module->inputs.count; first = end) {
    bool is_used = inputs[first].is_used;
    for (end = first + 1; end < module->inputs.count && are_siblings(&inputs[first], &inputs[end]);
         end++)
      is_used |= inputs[end].is_used;
    for (int i = first; i < end; i++) inputs[i].is_used = is_used && inputs[i].is_parameter;
  }
}

bool *mark_read_inputs(const Module *module, const Graph *graph, Arena *arena) {
  bool *is_read = NEW_ARRAY(arena, bool, module->inputs.count);
  const int *uses = count_uses(graph, arena);
  for (NodeId id = 1; id < graph->nodes.count; id++) {
    const Node *node = node_at(graph, id);
    if (uses[id] && node->op == OP_INPUT) is_read[node->input.index] = true;
  }
  return is_read;
}

void find_used_inputs(Module *module) {
  Arena *scratch = arena_create_child(module->graph->arena);
  const bool *is_read = mark_read_inputs(module, module->graph, scratch);
  // A uniform that --set replaced is still in the graph, as a pin.
  for (int i = 0; i < module->inputs.count; i++)
    module->inputs.items[i].is_used |= is_read[i] && module->inputs.items[i].is_parameter;
  use_whole_aggregates(module);
  arena_destroy(scratch);
}
