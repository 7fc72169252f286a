#include "emit/routine.h"

#include "emit/condense.h"
#include "graph/range.h"
#include "graph/rebuild.h"
#include "support/clock.h"

typedef struct {
  Emitter *emitter;
  Arena *arena;
  Body body;
  Namer namer;
  Binding *inputs;
  LIST(const char *) varyings; // how each is assigned
} Routine;

static bool is_wgsl(const Routine *routine) {
  return routine->emitter->manner.dialect == DIALECT_WGSL;
}

static Graph *finished_graph(Emitter *emitter, Want want) {
  double start = clock_seconds();
  Graph *graph =
      build_goal(emitter->warp, (Goal){want, emitter->manner.normals, emitter->manner.step});
  advance(&graph, legalise(graph, emitter->manner.dialect));
  emitter->seconds_deriving += clock_seconds() - start;
  return graph;
}

// The inputs start with their own names, as in a shader's `main`.
static Routine *begin(Emitter *emitter, Want want, const char *prefix, const Table *outer) {
  Arena *arena = arena_create_child(emitter->context->arena);
  Routine *routine = NEW(arena, Routine);
  const Checked *checked = emitter->checked;
  Manner manner = emitter->manner;
  *routine = (Routine){emitter, arena, .namer = namer_create(arena, prefix, outer),
                       .inputs = NEW_ARRAY(arena, Binding, checked->inputs.count)};
  routine->body = (Body){finished_graph(emitter, want), manner.dialect,  manner.depth,
                         manner.cites_source,           routine->inputs, &routine->namer};
  int count = check_operation_count(routine->body.graph);
  if (count > emitter->operations) emitter->operations = count;
  for (int i = 0; i < checked->inputs.count; i++) {
    const Variable *input = checked->inputs.items[i];
    if (input)
      routine->inputs[i] =
          (Binding){input->type, input->name, format(arena, "%sSize", input->name)};
  }
  routine->inputs[INPUT_TANGENT] = (Binding){type_vector(TYPE_FLOAT, 3), "tangent"};
  routine->inputs[INPUT_STEP] = (Binding){type_scalar(TYPE_FLOAT), STEP_UNIFORM};
  return routine;
}

static void end(Routine *routine) {
  graph_destroy((Graph *)routine->body.graph);
  arena_destroy(routine->arena);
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
  const Checked *checked = routine->emitter->checked;
  const NodeId *parts = &routine->body.graph->results.items[RESULT_VARYINGS];
  for (int i = 0, count = 0; i < checked->interface.count; i++) {
    const Variable *varying = checked->interface.items[i];
    if (varying->role != ROLE_VARYING) continue;
    const char *name = routine->varyings.count ? routine->varyings.items[count++] : varying->name;
    PUSH(routine->arena, routine->body.outputs, (Output){ASSIGNED, name, varying->type, parts, -1});
    parts += varying->type->size;
  }
}

static bool may_be_unbounded(const Graph *graph, int result) {
  for (int i = 0; i < 3 && graph->results.items[result]; i++)
    if (!is_bounded(graph, graph->results.items[result + i])) return true;
  return false;
}

static const char *written(Routine *routine) {
  Text text = text_in(routine->emitter->context->arena);
  write_body(&text, &routine->body);
  end(routine);
  return text_string(&text);
}

const char *write_warp(Emitter *emitter, const Table *outer, bool *may_overflow) {
  Routine *routine = begin(emitter, WANT_NORMAL, "", outer);
  *may_overflow = may_be_unbounded(routine->body.graph, RESULT_NORMAL);
  add_varyings(routine);
  write_back(routine, RESULT_NORMAL, INPUT_NORMAL);
  write_back(routine, RESULT_POSITION, INPUT_POSITION);
  return written(routine);
}

const char *write_splice(Emitter *emitter, const Table *outer) {
  static const char *const columns[] = {"dodx", "dody", "dodz"};
  Routine *routine = begin(emitter, WANT_JACOBIAN, "", outer);
  add_varyings(routine);
  add_output(routine, DECLARED, "offset", RESULT_OFFSET, -1);
  for (int i = 0; i < 3; i++)
    add_output(routine, DECLARED, columns[i], RESULT_JACOBIAN + 3 * i, -1);
  return written(routine);
}

// The floor is near the smallest float, so a vector as short as 1e-18 still comes out at unit
// length.
const char *write_normalize(Emitter *emitter, const char *vector, bool is_guarded) {
  Arena *arena = emitter->context->arena;
  bool is_wgsl = emitter->manner.dialect == DIALECT_WGSL;
  const char *squared = format(arena, "dot(%s, %s)", vector, vector);
  const char *factor =
      format(arena, "%s(max(%s, 1e-37))", is_wgsl ? "inverseSqrt" : "inversesqrt", squared);
  if (!is_guarded) return format(arena, "%s *= %s;\n", vector, factor);
  if (is_wgsl)
    return format(arena, "%s = select(vec3f(0.0), %s * %s, %s < 1e38);\n", vector, vector, factor,
                  squared);
  return format(arena, "%s = %s < 1e38 ? %s * %s : vec3(0.0);\n", vector, squared, vector, factor);
}

// Gives how the body refers to the parameter.
static const char *add_parameter(Routine *routine, Text *list, const char *direction,
                                 const Type *type, const char *wanted) {
  Arena *arena = routine->arena;
  Dialect dialect = routine->emitter->manner.dialect;
  const char *name = namer_claim(&routine->namer, wanted);
  text_separate(list, ", ");
  if (*direction && is_wgsl(routine)) {
    text_printf(list, "%s: ptr<function, %s>", name, spell_type(arena, dialect, type));
    return format(arena, "(*%s)", name);
  }
  text_printf(list, "%s%s", direction, spell_declaration(arena, dialect, type, name));
  return name;
}

static void add_vertex_parameter(Routine *routine, Text *list, const char *direction, int input) {
  Binding *binding = &routine->inputs[input];
  binding->name = add_parameter(routine, list, direction, binding->type, binding->name);
}

static void add_other_parameters(Routine *routine, Text *list) {
  Ports ports =
      parameter_ports(routine->arena, routine->emitter->checked, routine->emitter->manner.dialect);
  for (int i = 0; i < ports.count; i++) {
    Port port = ports.items[i];
    const char *name =
        add_parameter(routine, list, port.role == ROLE_VARYING ? "out " : "", port.type, port.name);
    if (port.role == ROLE_VARYING)
      PUSH(routine->arena, routine->varyings, name);
    else if (port.size_of)
      routine->inputs[ports.items[i - 1].variable->input].companion = name;
    else
      routine->inputs[port.variable->input].name = name;
    if (port.type->kind != TYPE_SAMPLER || !is_wgsl(routine)) continue;
    const char *sampler =
        namer_claim(&routine->namer, format(routine->arena, "%sSampler", port.name));
    text_printf(list, ", %s: sampler", routine->inputs[port.variable->input].companion = sampler);
  }
}

static void write_signature(Routine *routine, Text *text, Want want) {
  static const char *const suffixes[] = {
      [WANT_POSITION] = "position", [WANT_NORMAL] = "normal", [WANT_TANGENT] = "tangent"};
  const char *direction = want == WANT_POSITION ? "" : "inout ",
             *name = routine->emitter->manner.name;
  Text list = text_in(routine->arena);
  add_vertex_parameter(routine, &list, direction, INPUT_POSITION);
  if (want != WANT_POSITION || routine->emitter->checked->is_named[INPUT_NORMAL])
    add_vertex_parameter(routine, &list, direction, INPUT_NORMAL);
  if (want == WANT_TANGENT) add_vertex_parameter(routine, &list, direction, INPUT_TANGENT);
  add_other_parameters(routine, &list);
  if (is_wgsl(routine))
    text_printf(text, "fn %s_%s(%s)%s {\n", name, suffixes[want], text_string(&list),
                want == WANT_POSITION ? " -> vec3f" : "");
  else
    text_printf(text, "%s %s_%s(%s) {\n", want == WANT_POSITION ? "vec3" : "void", name,
                suffixes[want], text_string(&list));
}

static void normalize_result(Routine *routine, Text *text, int result, int input) {
  const Graph *graph = routine->body.graph;
  if (graph->results.items[result])
    text_add(text, write_normalize(routine->emitter, routine->inputs[input].name,
                                   may_be_unbounded(graph, result)));
}

static void write_function(Emitter *emitter, Text *text, Want want) {
  Routine *routine = begin(emitter, want, emitter->manner.name, NULL);
  Text body = text_in(routine->arena);
  write_signature(routine, text, want);
  add_varyings(routine);
  write_back(routine, RESULT_TANGENT, INPUT_TANGENT);
  write_back(routine, RESULT_NORMAL, INPUT_NORMAL);
  if (want == WANT_POSITION)
    add_output(routine, RETURNED, NULL, RESULT_POSITION, -1);
  else
    write_back(routine, RESULT_POSITION, INPUT_POSITION);
  write_body(&body, &routine->body);
  normalize_result(routine, &body, RESULT_NORMAL, INPUT_NORMAL);
  normalize_result(routine, &body, RESULT_TANGENT, INPUT_TANGENT);
  text_add_indented(text, "  ", text_string(&body));
  text_add(text, "}\n");
  end(routine);
}

const char *write_functions(Emitter *emitter) {
  Text text = text_in(emitter->context->arena);
  for (Want want = WANT_POSITION; want <= WANT_TANGENT; want++) {
    text_separate(&text, "\n");
    write_function(emitter, &text, want);
  }
  return text_string(&text);
}
