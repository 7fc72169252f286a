#include "write/routine.h"

#include "ir/interval.h"
#include "write/frame.h"
#include "write/helpers.h"
#include "write/parameters.h"

typedef struct {
  const Module *module;
  RoutineKind kind;
  WriteOptions options;
  Arena *arena;
  Body body;
  Namer namer;
  Binding *inputs;
  const bool *is_read;   // of each input
  const char **varyings; // how each is assigned
  const char *variance;  // the same, in ROUTINE_FOOTPRINT
} Routine;

// Everything starts with its own name, as in a shader's `main`.
static void bind_names(Routine *routine) {
  const Module *module = routine->module;
  routine->inputs = NEW_ARRAY(routine->arena, Binding, module->inputs.count);
  for (int i = 0; i < module->inputs.count; i++) {
    const Global *input = &module->inputs.items[i];
    const char *size = format(routine->arena, "%sSize", input->name);
    routine->inputs[i] = (Binding){input->type, input->name, size, input->leaf};
  }
  const Language *language = routine->options.language;
  if (!routine->options.is_function && is_for_pixel(routine->kind)) {
    routine->inputs[INPUT_VERTEX_ID].name = carrier_name(routine->arena, "gl_VertexID");
    routine->inputs[INPUT_INSTANCE_ID].name = carrier_name(routine->arena, "gl_InstanceID");
  } else if (language->vertex_id && !routine->options.is_function) {
    routine->inputs[INPUT_VERTEX_ID].name = language->vertex_id;
    routine->inputs[INPUT_INSTANCE_ID].name = language->instance_id;
  }
  routine->varyings = NEW_ARRAY(routine->arena, const char *, module->varyings.count);
  for (int i = 0; i < module->varyings.count; i++)
    routine->varyings[i] = module->varyings.items[i].name;
}

static bool is_flat(const Routine *routine) { return routine->options.language->syntax->is_flat; }

// A flat language has no vector to return, so it changes the position in place.
static bool returns_position(const Routine *routine) {
  return routine->kind == ROUTINE_POSITION && routine->options.is_function && !is_flat(routine);
}

static void add_output(Routine *routine, int how, const char *name, int result, int input) {
  const NodeId *parts = &routine->body.graph->results.items[result];
  if (parts[0])
    PUSH(routine->arena, routine->body.outputs,
         (Output){how, name, type_vector(TYPE_FLOAT, 3), parts, input});
}

static void write_back(Routine *routine, int result, int input) {
  add_output(routine, ASSIGNED, routine->inputs[input].name, result, input);
}

static void add_varyings(Routine *routine) {
  const NodeId *parts = &routine->body.graph->results.items[RESULT_VARYINGS];
  for (int i = 0; i < routine->module->varyings.count; i++) {
    const Type *type = routine->module->varyings.items[i].type;
    const Type *element = is_flat(routine) ? type : element_or_self(type);
    bool is_given = is_for_pixel(routine->kind) && !routine->options.is_function &&
                    !routine->module->varyings.items[i].is_for_each_pixel;
    for (int j = 0; j < type->size / element->size; j++, parts += element->size) {
      const char *name = routine->varyings[i];
      if (element != type) name = format(routine->arena, "%s[%d]", name, j);
      if (!is_given)
        PUSH(routine->arena, routine->body.outputs, (Output){ASSIGNED, name, element, parts, -1});
    }
  }
}

static void add_slopes(Routine *routine) {
  const NodeId *parts = &routine->body.graph->results.items[RESULT_VARYINGS];
  for (int i = routine->module->graph->slopes->first_input; i < routine->module->inputs.count;
       i++, parts += 4)
    PUSH(routine->arena, routine->body.outputs,
         (Output){ASSIGNED, routine->inputs[i].name, routine->inputs[i].type, parts, i});
}

static int first_step(const Routine *routine) {
  return routine->module->inputs.items[INPUT_POSITION].screen_slopes;
}

static void add_footprint(Routine *routine) {
  const NodeId *variance = &routine->body.graph->results.items[RESULT_VARIANCE];
  PUSH(routine->arena, routine->body.outputs,
       (Output){ASSIGNED, routine->variance, type_scalar(TYPE_FLOAT), variance, -1});
  for (int axis = 0; axis < 2; axis++)
    write_back(routine, RESULT_STEPS + 3 * axis, first_step(routine) + axis);
}

static void add_outputs(Routine *routine) {
  static const char *const columns[] = {"dodx", "dody", "dodz"};
  if (routine->kind != ROUTINE_SLOPES) add_varyings(routine);
  if (returns_position(routine)) {
    add_output(routine, RETURNED, NULL, RESULT_POSITION, -1);
    return;
  }
  if (routine->kind == ROUTINE_FOOTPRINT) add_footprint(routine);
  switch (routine->kind) {
  case ROUTINE_SLOPES: add_slopes(routine); break;
  case ROUTINE_BOUNDS: break;
  case ROUTINE_POSITION:
  case ROUTINE_NORMAL:
  case ROUTINE_TANGENT:
  case ROUTINE_PIXEL:
  case ROUTINE_FOOTPRINT:
    write_back(routine, RESULT_TANGENT, INPUT_TANGENT);
    write_back(routine, RESULT_NORMAL, INPUT_NORMAL);
    write_back(routine, RESULT_POSITION, INPUT_POSITION);
    break;
  case ROUTINE_JACOBIAN:
    add_output(routine, DECLARED, "offset", RESULT_OFFSET, -1);
    for (int i = 0; i < 3; i++)
      add_output(routine, DECLARED, columns[i], RESULT_JACOBIAN + 3 * i, -1);
    break;
  }
}

bool may_be_unbounded(const Graph *graph, int result) {
  for (int i = 0; i < 3 && graph->results.items[result]; i++)
    if (!is_bounded(graph, graph->results.items[result + i])) return true;
  return false;
}

static const char *spell_normalize(Arena *arena, const Language *language, const char *vector,
                                   const char *prefix, bool is_guarded) {
  const Syntax *syntax = language->syntax;
  const char *test = language->is_normalizable ? language->is_normalizable : "dot($0, $0) < 1e38";
  return spell(arena, is_guarded ? syntax->guarded_normalize : syntax->normalize, vector, prefix,
               spell(arena, test, vector, "", ""));
}

const char *write_normalize(Arena *arena, const Language *language, const char *vector,
                            bool is_guarded) {
  return spell_normalize(arena, language, vector, "", is_guarded);
}

static void add_other_parameters(Routine *routine, Parameters *parameters) {
  const Language *language = routine->options.language;
  Ports ports = parameter_ports(routine->arena, routine->module, language);
  const char **varying = routine->varyings;
  for (int i = 0; i < ports.count; i++) {
    Port port = ports.items[i];
    if (port.qualifier == QUALIFIER_VARYING)
      *varying++ = add_parameter(parameters, language->syntax->out_parameter, port.type, port.name);
    else if (port.size_of)
      routine->inputs[port.size_of->input].companion =
          add_parameter(parameters, NULL, port.type, port.name);
    else
      add_input_parameter(parameters, NULL, &routine->inputs[port.global->input]);
  }
}

static Parameters list_parameters_of_slopes(Routine *routine) {
  const Language *language = routine->options.language;
  Parameters parameters = {text_in(routine->arena), language, &routine->namer};
  routine->inputs[INPUT_MODEL_MATRIX].name = "matrix";
  add_input_parameter(&parameters, NULL, &routine->inputs[INPUT_MODEL_MATRIX]);
  add_input_parameter(&parameters, NULL, &routine->inputs[INPUT_NORMAL]);
  for (int i = routine->module->graph->slopes->first_input; i < routine->module->inputs.count; i++)
    add_input_parameter(&parameters, language->syntax->inout_parameter, &routine->inputs[i]);
  return parameters;
}

static Parameters list_parameters(Routine *routine) {
  if (routine->kind == ROUTINE_SLOPES) return list_parameters_of_slopes(routine);
  const Language *language = routine->options.language;
  Parameters parameters = {text_in(routine->arena), language, &routine->namer};
  RoutineKind kind = routine->kind;
  const char *inout = language->syntax->inout_parameter;
  bool keeps_position =
      returns_position(routine) || kind == ROUTINE_PIXEL || kind == ROUTINE_BOUNDS;
  add_input_parameter(&parameters, keeps_position ? NULL : inout, &routine->inputs[INPUT_POSITION]);
  if (kind != ROUTINE_POSITION && kind != ROUTINE_BOUNDS)
    add_input_parameter(&parameters, inout, &routine->inputs[INPUT_NORMAL]);
  else if (routine->module->inputs.items[INPUT_NORMAL].is_parameter)
    add_input_parameter(&parameters, NULL, &routine->inputs[INPUT_NORMAL]);
  if (kind == ROUTINE_TANGENT || kind == ROUTINE_FOOTPRINT)
    add_input_parameter(&parameters, inout, &routine->inputs[INPUT_TANGENT]);
  if (kind == ROUTINE_FOOTPRINT) {
    for (int axis = 0; axis < 2; axis++)
      add_input_parameter(&parameters, inout, &routine->inputs[first_step(routine) + axis]);
    routine->variance = add_parameter(&parameters, language->syntax->out_parameter,
                                      type_scalar(TYPE_FLOAT), "variance");
  }
  add_other_parameters(routine, &parameters);
  return parameters;
}

static void normalize_result(Routine *routine, Text *text, int result, int input) {
  const Graph *graph = routine->body.graph;
  if (!graph->results.items[result]) return;
  text_add(text,
           spell_normalize(routine->arena, routine->options.language, routine->inputs[input].name,
                           routine->options.name, may_be_unbounded(graph, result)));
}

// They come before any branch, inside which a GPU has none.
static void take_screen_slopes(Routine *routine, Text *text) {
  const Language *language = routine->options.language;
  const Module *module = routine->module;
  for (int i = 0; is_for_pixel(routine->kind) && i < module->inputs.count; i++) {
    int first = module->inputs.items[i].screen_slopes;
    if (!first || (i == INPUT_POSITION && routine->kind == ROUTINE_FOOTPRINT)) continue;
    for (int axis = 0; axis < 2; axis++) {
      if (!routine->is_read[first + axis]) continue;
      Binding *slope = &routine->inputs[first + axis];
      slope->name = namer_claim(&routine->namer, slope->name);
      add_spelled(text, language->syntax->local, slope->name,
                  spell_declared_type(routine->arena, language, slope->type), "");
      text_printf(text, " = %s(%s);\n", language->syntax->screen_slopes[axis],
                  routine->inputs[i].name);
    }
  }
}

// The host's `normal` may have 16 bits, which hold it only at unit length.
static void write_statements(Routine *routine, Text *text) {
  const Language *language = routine->options.language;
  bool goes_by_own =
      language->states_precision && routine->body.graph->results.items[RESULT_NORMAL];
  routine->body.copies_inputs = language->states_precision;
  take_screen_slopes(routine, text);
  add_outputs(routine);
  const char *own = goes_by_own ? namer_claim(&routine->namer, "warped_normal") : NULL;
  for (int i = 0; own && i < routine->body.outputs.count; i++) {
    Output *output = &routine->body.outputs.items[i];
    if (output->input == INPUT_NORMAL)
      *output = (Output){DECLARED, own, output->type, output->parts, -1};
  }
  write_body(text, &routine->body);
  if (!own) return;
  text_add(text, write_normalize(routine->arena, language, own,
                                 may_be_unbounded(routine->body.graph, RESULT_NORMAL)));
  text_printf(text, "normal = %s;\n", own);
}

const char *routine_suffix(RoutineKind kind) {
  static const char *const suffixes[] = {
      [ROUTINE_POSITION] = "position", [ROUTINE_NORMAL] = "normal",
      [ROUTINE_TANGENT] = "tangent",   [ROUTINE_SLOPES] = "slopes",
      [ROUTINE_PIXEL] = "pixel",       [ROUTINE_FOOTPRINT] = "footprint",
      [ROUTINE_BOUNDS] = "bounds"};
  assert(kind != ROUTINE_JACOBIAN);
  return suffixes[kind];
}

static void write_function(Routine *routine, Text *text) {
  Parameters parameters = list_parameters(routine);
  add_outputs(routine);
  const Syntax *syntax = routine->options.language->syntax;
  Text body = text_in(routine->arena);
  for (int i = 0; syntax->ignore && i < parameters.names.count; i++) {
    add_spelled(&body, syntax->ignore, parameters.names.items[i], "", "");
    text_add(&body, i + 1 < parameters.names.count ? " " : "\n");
  }
  if (needs_unit_normal(routine->module, routine->kind))
    text_add(&body, write_normalize(routine->arena, routine->options.language,
                                    routine->inputs[INPUT_NORMAL].name, false));
  take_screen_slopes(routine, &body);
  write_body(&body, &routine->body);
  normalize_result(routine, &body, RESULT_NORMAL, INPUT_NORMAL);
  if (!routine->options.keeps_tangent_length)
    normalize_result(routine, &body, RESULT_TANGENT, INPUT_TANGENT);
  const char *name =
      format(routine->arena, "%s_%s", routine->options.name, routine_suffix(routine->kind));
  const Type *result = returns_position(routine) ? type_vector(TYPE_FLOAT, 3) : NULL;
  if (syntax->export) text_add(text, syntax->export);
  add_function(text, &parameters, name, result, text_string(&body));
}

Code write_routine(const Module *module, const Graph *graph, RoutineKind kind,
                   WriteOptions options) {
  Arena *lasting = graph->context->arena;
  Arena *arena = arena_create_child(lasting);
  const Syntax *syntax = options.language->syntax;
  Split split = split_functions(graph, arena);
  Routine routine = {module, kind, options, arena};
  const char *local_prefix = options.is_function ? options.name : "";
  if (options.local_prefix) local_prefix = options.local_prefix;
  routine.namer = namer_create(arena, syntax, local_prefix, options.outer);
  routine.is_read = mark_read_inputs(module, graph, arena);
  bind_names(&routine);
  routine.body = (Body){split.main,           options.language, options.depth,
                        options.cites_source, routine.inputs,   &routine.namer};
  routine.body.prefix = options.name;
  routine.body.names = NEW_ARRAY(arena, const char *, split.main->nodes.count);
  if (options.is_function && syntax->is_regrouped) routine.body.chains = CHAINS_OF_POSITION;

  Text helpers = text_in(lasting);
  const char *stem = options.is_function ? routine_suffix(kind) : options.name;
  HelperOptions how = {module, split, stem, !options.is_function, is_for_pixel(kind)};
  if (options.local_prefix) how.prefix = options.name;
  write_helpers(&helpers, &routine.body, how);

  Text text = text_in(lasting);
  if (!options.takes_helpers_apart) text_add(&text, text_string(&helpers));
  if (options.is_function) {
    text_separate(&text, "\n");
    write_function(&routine, &text);
  } else {
    write_statements(&routine, &text);
  }
  arena_destroy(arena);
  return (Code){text_string(&text), options.takes_helpers_apart ? text_string(&helpers) : "",
                may_be_unbounded(graph, RESULT_NORMAL), find_needs(graph)};
}
