#include "lower/keep.h"

// Null if it has none. A leaf takes its part of its uniform's.
static const double *default_values(Lowerer *lowerer, const Variable *uniform) {
  const Expression *given = uniform->whole ? uniform->whole->value : uniform->value;
  if (!given) return NULL;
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
                   .is_parameter = !variable->setting && !variable->binding,
                   .engine = variable->engine,
                   .is_of_instance = variable->is_of_instance,
                   .is_argument = variable->is_argument};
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

static bool is_output(const Lowerer *lowerer, const Variable *variable) {
  return variable->role == ROLE_VARYING &&
         !is_listed(lowerer->options.own_varyings, variable->name);
}

// A shader that comes back as itself has its own names for the mesh's data.
static void take_aliases(Module *module, const Checked *checked) {
  for (int i = 0; i < INPUT_FIRST_DECLARED; i++) {
    if (!checked->aliases[i]) continue;
    module->inputs.items[i] = module->inputs.items[checked->aliases[i]->input];
    module->inputs.items[i].input = i;
  }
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
    if (is_output(lowerer, variable)) PUSH(arena, module->varyings, describe(lowerer, variable));
  }
}

void add_varyings(Lowerer *lowerer) {
  Graph *graph = lowerer->graph;
  for (int i = 0; i < lowerer->checked->interface.count; i++) {
    const Variable *variable = lowerer->checked->interface.items[i];
    if (!is_output(lowerer, variable)) continue;
    Value value = load(lowerer, place_of_variable(lowerer, variable));
    for (int j = 0; j < value.type->size; j++) PUSH(graph->arena, graph->results, value.parts[j]);
  }
}

static NodeId final_part(Lowerer *lowerer, const Variable *variable, int axis) {
  return variable ? place_of_variable(lowerer, variable).values[axis] : number(lowerer->graph, 0);
}

static void set_warp_results(Lowerer *lowerer) {
  Graph *graph = lowerer->graph;
  const Checked *checked = lowerer->checked;
  const Variable *result = lowerer->offset_use->is_variable ? NULL : checked->offset;
  for (int i = 0; i < 3; i++) {
    NodeId position = final_part(lowerer, checked->position, i);
    NodeId offset = final_part(lowerer, result, i);
    offset = add(graph, offset, final_part(lowerer, checked->last_value, i));
    graph->results.items[RESULT_POSITION + i] = add(graph, position, offset);
  }
  add_varyings(lowerer);
}

void run_top_level(Lowerer *lowerer) {
  lowerer->frames.on_return = open_frame(lowerer);
  execute(lowerer, lowerer->checked->main->body);
  close_frame(lowerer);
}

static void run_warp(Lowerer *lowerer, Module *module) {
  Frames *frames = &lowerer->frames;
  frames->may_make_tables = lowerer->options.has_tables && lowerer->options.keeping != KEEP_NOTHING;
  frames->may_keep = lowerer->options.keeping != KEEP_NOTHING && !lowerer->is_for_small_warp;
  frames->is_reached = frames->may_keep ? boolean(lowerer->graph, true) : 0;
  if (frames->may_keep) effects_of_function(lowerer, lowerer->checked->main);
  run_top_level(lowerer);
  const LoweringHooks *hooks = lowerer->options.hooks;
  if (hooks)
    hooks->end_run(lowerer);
  else
    set_warp_results(lowerer);
  lowerer->is_for_small_warp = frames->may_keep = false;
  check_constants(lowerer, lowerer->checked->main->body);
  if (lowerer->context->error_count) return;
  if (hooks)
    hooks->finish(lowerer, module);
  else if (lowerer->is_probe)
    *lowerer->offset_use = read_probe(lowerer);
  else
    warn_of_lost_assignments(lowerer);
}

static Module *make_module(Lowerer *lowerer) {
  const Program *program = lowerer->checked->program;
  Module *module = NEW(lowerer->context->arena, Module);
  module->graph = lowerer->graph;
  module->source = program->source;
  module->is_in_world = program->is_in_world && !program->shader;
  module->is_from_shader = program->shader != NULL;
  module->preview.shape = program->preview_shape;
  module->preview.size = program->preview_size;
  if (lowerer->options.hooks) lowerer->options.hooks->begin(lowerer);
  describe_interface(lowerer, module);
  name_leaves(lowerer, module);
  take_aliases(module, lowerer->checked);
  run_warp(lowerer, module);
  return module;
}

// Gives a copy of `plan`, which has only the context, the program and what is wanted.
static Lowerer *new_lowerer(const Lowerer *plan, Keeping keeping) {
  Lowerer *lowerer = arena_copy(plan->context->arena, plan, sizeof *plan);
  Arena *arena = lowerer->arena = arena_create_child(plan->context->arena);
  lowerer->graph = graph_create(plan->context, 256);
  lowerer->options.keeping = keeping;
  give_structure(lowerer->graph, keeping);
  lowerer->storages = NEW_ARRAY(arena, Storage *, plan->checked->id_count);
  lowerer->call_counts = NEW_ARRAY(arena, int, plan->checked->id_count);
  lowerer->scratch = NEW_ARRAY(arena, NodeId, LIMIT_LIVE_SCALARS);
  lowerer->effects = lowerer->variants = lowerer->tables = table_in(arena);
  return lowerer;
}

// Gives null, and says nothing, if it meets a limit.
static Module *attempt(Lowerer *lowerer) {
  DiagnosticMark diagnostics_before = mark_diagnostics(lowerer->context);
  Module *volatile module = NULL;
  if (!setjmp(lowerer->give_up)) module = make_module(lowerer);
  arena_destroy(lowerer->arena);
  if (module) return module;
  graph_destroy(lowerer->graph);
  drop_diagnostics_since(lowerer->context, diagnostics_before);
  return NULL;
}

static Module *lower_by_plan(const Lowerer *plan) {
  Keeping keeping = plan->options.keeping;
  Module *module = NULL;
  if (keeping == KEEP_WHERE_IT_PAYS) {
    Lowerer *small = new_lowerer(plan, keeping);
    small->is_for_small_warp = true;
    module = attempt(small);
  }
  if (module) return module;

  Lowerer *lowerer = new_lowerer(plan, keeping);
  module = attempt(lowerer);
  // A trial goes through code that unrolling would skip, and can meet a limit there.
  if (!module && lowerer->has_tried_keeping) module = attempt(new_lowerer(plan, KEEP_NOTHING));
  if (!module) report_overrun(plan->context, lowerer->overrun, plan->options);
  return module;
}

// Whatever else is wrong with the warp, the run that follows will meet too.
static void probe_offset(Lowerer plan) {
  DiagnosticMark diagnostics_before = mark_diagnostics(plan.context);
  plan.is_probe = true;
  graph_destroy(lower_by_plan(&plan)->graph);
  drop_diagnostics_since(plan.context, diagnostics_before);
  if (plan.offset_use->added_at.offset) refuse_double_move(plan.context, plan.offset_use->added_at);
}

Module *lower(Context *context, const Checked *checked, LowerOptions options) {
  OffsetUse offset_use = {0};
  Lowerer plan = {context, .checked = checked, .options = options, .offset_use = &offset_use};
  bool has_other_result = checked->position->is_written || checked->last_value;
  if (!options.hooks && checked->offset->is_read && has_other_result) probe_offset(plan);
  return lower_by_plan(&plan);
}
