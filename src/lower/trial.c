// Lowering on trial: see keep.h.
#include "lower/keep.h"

Trial begin_trial(Lowerer *lowerer, const char *function) {
  Graph *graph = lowerer->graph;
  Frames *frames = &lowerer->frames;
  Trial trial = {new_region(graph, function ? 0 : frames->region, function),
                 graph->nodes.count,
                 *frames,
                 mark_diagnostics(lowerer->context),
                 lowerer->assignments.count,
                 lowerer->moves.count,
                 lowerer->wanted_constants.count,
                 lowerer->unbounded_loops};
  while (lowerer->flat_sizes.count <= trial.region) PUSH(lowerer->arena, lowerer->flat_sizes, 0);
  lowerer->has_tried_keeping = true;
  frames->region = trial.region;
  frames->region_journal = open_frame(lowerer);
  frames->is_repeated = false;
  return trial;
}

void end_trial(Lowerer *lowerer, const Trial *trial) {
  undo_frame(lowerer);
  lowerer->frames = trial->frames;
}

void forget_trial(Lowerer *lowerer, const Trial *trial) {
  drop_diagnostics_since(lowerer->context, trial->diagnostics_before);
  lowerer->assignments.count = trial->assignments;
  lowerer->moves.count = trial->moves;
  lowerer->wanted_constants.count = trial->wanted_constants;
  lowerer->unbounded_loops = trial->unbounded_loops;
}

NodeList find_needed(Lowerer *lowerer, const Trial *trial, NodeList roots, Arena *arena) {
  const Graph *graph = lowerer->graph;
  int count = graph->nodes.count - trial->first;
  spend(lowerer, count / 4);
  bool *is_needed = NEW_ARRAY(arena, bool, count);
  NodeList stack = {0};
  for (int i = 0; i < roots.count; i++) PUSH(arena, stack, roots.items[i]);
  while (stack.count) {
    NodeId id = stack.items[--stack.count];
    if (id < trial->first || is_needed[id - trial->first]) continue;
    is_needed[id - trial->first] = true;
    const Node *node = node_at(graph, id);
    int followed = node->op == OP_RESULT ? 1 : node->arity;
    for (int i = 0; i < followed; i++) PUSH(arena, stack, node->operands[i]);
    if (node->op == OP_CARRIED) PUSH(arena, stack, node->link);
  }
  NodeList needed = {0};
  for (int i = 0; i < count; i++)
    if (is_needed[i]) PUSH(arena, needed, trial->first + i);
  return needed;
}

double flat_size_of(const Lowerer *lowerer, NodeId id) {
  const Node *node = node_at(lowerer->graph, id);
  if (node->op == OP_LOOP || node->op == OP_CALL)
    return lowerer->flat_sizes.items[region_of(lowerer->graph, node)];
  return node->arity && !has_trait(node->op, GATHERS);
}
