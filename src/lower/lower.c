#include "lower/lowerer.h"

Lowerer *lowerer_create(Context *context) {
  Arena *arena = arena_create_child(context->arena);
  Lowerer *lowerer = NEW(arena, Lowerer);
  *lowerer = (Lowerer){context, arena, graph_create(context, 256),
                       .scratch = NEW_ARRAY(arena, NodeId, LIMIT_LIVE_SCALARS)};
  return lowerer;
}

static double fold(void *state, Expression *expression) {
  Lowerer *lowerer = state;
  move_to(lowerer, expression_start(expression));
  NodeId value = evaluate(lowerer, expression).parts[0];
  lowerer->scratch_used = 0;
  return node_at(lowerer->graph, value)->value;
}

Folder lowerer_folder(Lowerer *lowerer) { return (Folder){lowerer, fold}; }

static void work_out_default(Lowerer *lowerer, Variable *uniform) {
  move_to(lowerer, expression_start(uniform->value));
  Value value = evaluate(lowerer, uniform->value);
  double *values = NEW_ARRAY(lowerer->context->arena, double, value.type->size);
  for (int i = 0; i < value.type->size; i++)
    values[i] = node_at(lowerer->graph, value.parts[i])->value;
  uniform->default_values = values;
  lowerer->scratch_used = 0;
}

static void set_results(Lowerer *lowerer) {
  Graph *graph = lowerer->graph;
  const Checked *checked = lowerer->checked;
  Value position = load(lowerer, place_of_variable(lowerer, checked->position));
  Value offset = load(lowerer, place_of_variable(lowerer, checked->offset));
  for (int i = 0; i < 3; i++) {
    graph->results.items[RESULT_POSITION + i] = add(graph, position.parts[i], offset.parts[i]);
    NodeId moved =
        subtract(graph, position.parts[i], input(graph, INPUT_POSITION, i, SCALAR_FLOAT));
    graph->results.items[RESULT_OFFSET + i] = add(graph, moved, offset.parts[i]);
  }
  for (int i = 0; i < checked->interface.count; i++) {
    Variable *variable = checked->interface.items[i];
    if (variable->role != ROLE_VARYING) continue;
    Value value = load(lowerer, place_of_variable(lowerer, variable));
    for (int j = 0; j < value.type->size; j++) PUSH(graph->arena, graph->results, value.parts[j]);
  }
}

Graph *lower(Lowerer *lowerer, const Checked *checked, bool needs_slopes) {
  Graph *graph = lowerer->graph;
  lowerer->checked = checked;
  for (int i = 0; i < checked->inputs.count; i++)
    if (checked->inputs.items[i] && checked->inputs.items[i]->value)
      work_out_default(lowerer, checked->inputs.items[i]);
  lowerer->frames.on_return = open_frame(lowerer);
  execute(lowerer, checked->main->body);
  close_frame(lowerer);
  set_results(lowerer);
  check_constants(lowerer, checked->main->body);
  for (int i = 0; i < 3 && needs_slopes; i++)
    PUSH(lowerer->arena, lowerer->differentiated, graph->results.items[RESULT_POSITION + i]);
  if (!lowerer->context->error_count) {
    warn_of_lost_assignments(lowerer);
    warn_of_missing_slopes(lowerer);
  }
  arena_destroy(lowerer->arena);
  return graph;
}
