#include "lower/lowerer.h"

// Null if it has none. A leaf takes its part of its uniform's.
static const double *default_values(Lowerer *lowerer, const Variable *uniform) {
  const Expression *given = uniform->whole ? uniform->whole->value : uniform->value;
  if (!given || is_left_out(uniform)) return NULL;
  move_to(lowerer, expression_start(given));
  Value value = evaluate(lowerer, given);
  double *values = NEW_ARRAY(lowerer->context->arena, double, uniform->type->size);
  for (int i = 0; i < uniform->type->size; i++) {
    int place = uniform->whole ? place_in_uniform(uniform->leaf, i) : i;
    values[i] = node_at(lowerer->graph, value.parts[place])->value;
  }
  lowerer->scratch_used = 0;
  return values;
}

static Qualifier qualifier_of(Role role) {
  if (role == ROLE_UNIFORM) return QUALIFIER_UNIFORM;
  return role == ROLE_VARYING ? QUALIFIER_VARYING : QUALIFIER_ATTRIBUTE;
}

static Global describe(Lowerer *lowerer, const Variable *variable) {
  Global global = {.name = variable->name,
                   .type = variable->type,
                   .qualifier = qualifier_of(variable->role),
                   .input = variable->input,
                   .location = variable->location,
                   .first_use = variable->first_use,
                   .is_flat = variable->is_flat,
                   .leaf = variable->leaf,
                   .is_parameter = !variable->setting && !is_left_out(variable)};
  if (is_builtin_input(variable->input))
    global.is_parameter = lowerer->checked->is_named[variable->input];
  global.default_values = default_values(lowerer, variable);
  if (variable->range) {
    global.has_range = true;
    global.low = variable->range->low;
    global.high = variable->range->high;
  }
  return global;
}

static Global describe_hidden(Arena *arena, int index) {
  const BuiltinInput *input = &builtin_inputs[index];
  return (Global){input->name, type_named(arena, input->type), input->qualifier, index};
}

static void describe_interface(Lowerer *lowerer, Module *module) {
  Arena *arena = lowerer->context->arena;
  const Checked *checked = lowerer->checked;
  for (int i = 0; i < checked->inputs.count; i++) {
    const Variable *input = checked->inputs.items[i];
    PUSH(arena, module->inputs, input ? describe(lowerer, input) : describe_hidden(arena, i));
  }
  for (int i = 0; i < checked->interface.count; i++) {
    const Variable *variable = checked->interface.items[i];
    if (variable->role == ROLE_VARYING && !is_left_out(variable))
      PUSH(arena, module->varyings, describe(lowerer, variable));
  }
}

static void set_results(Lowerer *lowerer) {
  Graph *graph = lowerer->graph;
  const Checked *checked = lowerer->checked;
  Value position = load(lowerer, place_of_variable(lowerer, checked->position));
  Value offset = load(lowerer, place_of_variable(lowerer, checked->offset));
  for (int i = 0; i < 3; i++) {
    graph->results.items[RESULT_POSITION + i] = add(graph, position.parts[i], offset.parts[i]);
  }
  for (int i = 0; i < checked->interface.count; i++) {
    const Variable *variable = checked->interface.items[i];
    if (variable->role != ROLE_VARYING || is_left_out(variable)) continue;
    Value value = load(lowerer, place_of_variable(lowerer, variable));
    for (int j = 0; j < value.type->size; j++) PUSH(graph->arena, graph->results, value.parts[j]);
  }
}

static void run_warp(Lowerer *lowerer) {
  const Statement *body = lowerer->checked->main->body;
  lowerer->frames.on_return = open_frame(lowerer);
  execute(lowerer, body);
  close_frame(lowerer);
  set_results(lowerer);
  check_constants(lowerer, body);
  if (!lowerer->context->error_count) warn_of_lost_assignments(lowerer);
  if (!lowerer->context->error_count) warn_of_double_move(lowerer);
}

Module *lower(Context *context, const Checked *checked) {
  Arena *arena = arena_create_child(context->arena);
  Lowerer lowerer = {context, arena, graph_create(context, 256), checked};
  lowerer.storages = NEW_ARRAY(arena, Storage *, checked->id_count);
  lowerer.scratch = NEW_ARRAY(arena, NodeId, LIMIT_LIVE_SCALARS);

  const Program *program = checked->program;
  Module *module = NEW(context->arena, Module);
  module->graph = lowerer.graph;
  module->source = program->source;
  module->is_in_world = program->is_in_world;
  module->preview.shape = program->preview_shape;
  module->preview.size = program->preview_size;
  describe_interface(&lowerer, module);
  name_leaves(&lowerer, module);
  run_warp(&lowerer);
  arena_destroy(arena);
  return module;
}
