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

void find_used_inputs(Module *module) {
  const Graph *graph = module->graph;
  Arena *scratch = arena_create_child(graph->arena);
  const int *uses = count_uses(graph, scratch);
  for (NodeId id = 1; id < graph->nodes.count; id++) {
    const Node *node = node_at(graph, id);
    if (!uses[id] || node->op != OP_INPUT) continue;
    // A uniform that --set replaced is still in the graph, as a pin.
    Global *input = &module->inputs.items[node->input.index];
    input->is_used |= input->is_parameter;
  }
  use_whole_aggregates(module);
  arena_destroy(scratch);
}
