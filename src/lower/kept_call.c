// A function that is written once. The variables outside it that it uses go in and out like its
// parameters. Where a constant makes a difference to it, each such constant gets a variant.
#include "lower/keep.h"

enum {
  SMALLEST_KEPT = 60, // operations
  // With their slopes, these stay within the 255 parameters that WGSL allows.
  MOST_INPUTS = 24,
  MOST_OUTPUTS = 24,
  LONGEST_PASSED = 16 // scalars in an array or struct of constants or uniforms
};

// One scalar of a parameter or of an outer variable.
typedef struct {
  const Variable *variable;
  int index;
  NodeId value;
  bool is_fixed; // in the variant, rather than passed to it
} Input;

typedef LIST(Input) Inputs;

typedef struct {
  bool is_kept, has_unbounded_loop;
  int region;
  NodeId *parameters; // for each input that is passed
  NodeId is_reached;  // one more: see make_loop in kept_loop.c
  NodeList outputs;   // the result, then the `out` parameters, then the variables that it writes
} Variant;

typedef struct {
  Lowerer *lowerer;
  const Function *function;
  const Expression *call;
  const Effects *effects;
  Arena *arena;
  Inputs inputs;
} Call;

// `pow(x, 2.0)` is right for a negative x, and a hash of a constant is the same on every GPU.
static bool folds_floats(const Call *call) {
  int traits = call->effects->traits;
  bool needs_bound = (traits & HAS_LOOP) && call->lowerer->options.needs_loop_bounds;
  return (traits & HAS_POWER) || ((traits & HAS_WAVE) && (traits & HAS_WRAP)) || needs_bound;
}

static bool is_fixed(const Call *call, const Variable *variable, NodeId value) {
  const Node *node = node_at(call->lowerer->graph, value);
  if (node->arity) return false;
  if (node->scalar == SCALAR_SAMPLER || variable->type->element ||
      variable->type->size > LONGEST_PASSED)
    return true;
  if (node->op != OP_CONSTANT) return false;
  return folds_floats(call) || (node->scalar != SCALAR_FLOAT && (call->effects->traits & HAS_LOOP));
}

static void add_inputs(Call *call, const Variable *variable, const NodeId *values) {
  spend(call->lowerer, variable->type->size);
  for (int i = 0; i < variable->type->size; i++)
    PUSH(call->arena, call->inputs,
         (Input){variable, i, values[i], is_fixed(call, variable, values[i])});
}

static void list_inputs(Call *call, const Argument *arguments) {
  for (int i = 0; i < call->function->parameters.count; i++)
    add_inputs(call, call->function->parameters.items[i].variable, arguments[i].value.parts);
  for (int i = 0; i < call->effects->used.count; i++) {
    const Variable *variable = call->effects->used.items[i];
    add_inputs(call, variable, place_of_variable(call->lowerer, variable).values);
  }
}

static void bind_inputs(Call *call, Variant *variant) {
  Lowerer *lowerer = call->lowerer;
  for (int i = 0; i < call->function->parameters.count; i++) {
    const Variable *parameter = call->function->parameters.items[i].variable;
    declare(lowerer, parameter, zero_value(lowerer, parameter->type));
  }
  variant->parameters = NEW_ARRAY(lowerer->arena, NodeId, call->inputs.count);
  for (int i = 0; i < call->inputs.count; i++) {
    Input input = call->inputs.items[i];
    Storage *storage = lowerer->storages[input.variable->id];
    if (!input.is_fixed) {
      Scalar scalar = node_at(lowerer->graph, input.value)->scalar;
      input.value = variant->parameters[i] = new_parameter(lowerer->graph, variant->region, scalar);
      label_part(lowerer, storage, input.index, input.value);
    }
    write_value(lowerer, storage, input.index, input.value);
  }
}

static Variables list_written(const Call *call) {
  Variables written = {0};
  for (int i = 0; i < call->function->parameters.count; i++) {
    Parameter parameter = call->function->parameters.items[i];
    if (parameter.is_out) PUSH(call->arena, written, parameter.variable);
  }
  for (int i = 0; i < call->effects->written.count; i++)
    PUSH(call->arena, written, call->effects->written.items[i]);
  return written;
}

static void take_outputs(Call *call, Variant *variant, Value result) {
  Lowerer *lowerer = call->lowerer;
  for (int i = 0; i < result.type->size; i++)
    PUSH(lowerer->arena, variant->outputs, result.parts[i]);
  Variables written = list_written(call);
  for (int i = 0; i < written.count; i++)
    for (int j = 0; j < written.items[i]->type->size; j++)
      PUSH(lowerer->arena, variant->outputs, lowerer->storages[written.items[i]->id]->values[j]);
}

static bool is_worth_keeping(Call *call, const Variant *variant, const Trial *trial) {
  Lowerer *lowerer = call->lowerer;
  NodeList needed = find_needed(lowerer, trial, variant->outputs, call->arena);
  double size = 0;
  for (int i = 0; i < needed.count; i++) size += flat_size_of(lowerer, needed.items[i]);
  lowerer->flat_sizes.items[variant->region] = size;
  if (variant->has_unbounded_loop && lowerer->options.needs_loop_bounds) return false;
  if (variant->outputs.count > MOST_OUTPUTS) return false;
  return size >= (lowerer->options.keeping == KEEP_EVERYTHING ? 1 : SMALLEST_KEPT);
}

static Variant *make_variant(Call *call) {
  static Label is_reached = {"isReached"};
  Lowerer *lowerer = call->lowerer;
  int mark = lowerer->scratch_used;
  Variant *variant = NEW(lowerer->arena, Variant);
  Trial trial = begin_trial(lowerer, call->function->name);
  variant->region = trial.region;
  bind_inputs(call, variant);
  variant->is_reached = lowerer->frames.is_reached =
      new_parameter(lowerer->graph, trial.region, SCALAR_BOOL);
  graph_label(lowerer->graph, variant->is_reached, &is_reached);
  take_outputs(call, variant, run_body(lowerer, call->function, call->call));
  end_trial(lowerer, &trial);
  variant->has_unbounded_loop = lowerer->unbounded_loops > trial.unbounded_loops;
  variant->is_kept = is_worth_keeping(call, variant, &trial);
  if (!variant->is_kept) forget_trial(lowerer, &trial);
  lowerer->moves.count = trial.moves;
  lowerer->wanted_constants.count = trial.wanted_constants;
  lowerer->scratch_used = mark;
  return variant;
}

// Null if there is too little or too much to pass.
static const Variant *find_variant(Call *call) {
  NodeList key = {0};
  int passed = 0;
  int unknown = 0;
  PUSH(call->arena, key, call->function->id);
  for (int i = 0; i < call->inputs.count; i++) {
    Input input = call->inputs.items[i];
    PUSH(call->arena, key, input.is_fixed ? input.value : 0);
    passed += !input.is_fixed;
    unknown += !is_constant(call->lowerer->graph, input.value);
  }
  if (passed > MOST_INPUTS || (!unknown && call->inputs.count)) return NULL;
  Table *variants = &call->lowerer->variants;
  size_t length = key.count * sizeof *key.items;
  Variant *variant = table_entry(variants, (const char *)key.items, length)->value;
  if (variant) return variant;
  variant = make_variant(call);
  table_entry(variants, (const char *)key.items, length)->value = variant;
  return variant;
}

static NodeId make_call(const Call *call, const Variant *variant) {
  Lowerer *lowerer = call->lowerer;
  NodeId last = 0;
  for (int i = 0; i < call->inputs.count; i++) {
    Input input = call->inputs.items[i];
    if (input.is_fixed) continue;
    last = add_argument(lowerer->graph, last, variant->parameters[i], input.value);
    if (folds_floats(call)) want_constant(lowerer, input.value);
  }
  lowerer->unbounded_loops += variant->has_unbounded_loop;
  if (variant->has_unbounded_loop)
    last = add_argument(lowerer->graph, last, variant->is_reached, path_in_region(lowerer, true));
  return new_call(lowerer->graph, variant->region, last);
}

static NodeId result_of(const Call *call, const Variant *variant, NodeId made, NodeId output) {
  for (int i = 0;
       node_at(call->lowerer->graph, output)->op == OP_PARAMETER && i < call->inputs.count; i++)
    if (variant->parameters[i] == output) return call->inputs.items[i].value;
  return apply2(call->lowerer->graph, OP_RESULT, made, output);
}

static void give_outputs(Call *call, const Variant *variant, Value result) {
  Lowerer *lowerer = call->lowerer;
  NodeId made = make_call(call, variant);
  const NodeId *output = variant->outputs.items;
  for (int i = 0; i < result.type->size; i++)
    result.parts[i] = result_of(call, variant, made, *output++);
  Variables written = list_written(call);
  int parameters = written.count - call->effects->written.count;
  for (int i = 0; i < written.count; i++) {
    Value value = new_value(lowerer, written.items[i]->type);
    for (int j = 0; j < value.type->size; j++)
      value.parts[j] = result_of(call, variant, made, *output++);
    if (i < parameters)
      declare(lowerer, written.items[i], value);
    else
      store(lowerer, place_of_variable(lowerer, written.items[i]), value);
  }
}

bool is_repeated_call(const Lowerer *lowerer, const Function *function) {
  return lowerer->frames.is_repeated ||
         (lowerer->frames.may_keep && lowerer->call_counts[function->id] > 1);
}

bool keep_call(Lowerer *lowerer, const Expression *call, int first_argument, Value *result) {
  const Function *function = call->function;
  if (!lowerer->frames.may_keep || (function->is_library && function->name[0] == '_')) return false;
  if (!is_repeated_call(lowerer, function) && lowerer->options.keeping != KEEP_EVERYTHING)
    return false;
  const Effects *effects = effects_of_function(lowerer, function);
  if (effects->traits & (HAS_PARTIAL | HAS_CAMERA | PICKS_SAMPLER)) return false;

  Call site = {lowerer, function, call, effects, arena_create_child(lowerer->arena)};
  list_inputs(&site, function->parameters.count ? &lowerer->arguments.items[first_argument] : NULL);
  const Variant *variant = find_variant(&site);
  bool is_kept = variant && variant->is_kept;
  if (is_kept) {
    *result = new_value(lowerer, function->result);
    give_outputs(&site, variant, *result);
  }
  arena_destroy(site.arena);
  return is_kept;
}
