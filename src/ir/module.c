#include "ir/module.h"

void find_used_inputs(Module *module) {
  const Graph *graph = module->graph;
  Arena *scratch = arena_create_child(graph->arena);
  const int *uses = count_uses(graph, scratch);
  for (NodeId id = 1; id < graph->nodes.count; id++) {
    const Node *node = node_at(graph, id);
    if (!uses[id] || node->op != OP_INPUT) continue;
    // A uniform that --set replaced is still in the graph, as a pin.
    Global *input = &module->inputs.items[node->input.index];
    input->is_used = input->is_parameter;
  }
  arena_destroy(scratch);
}
