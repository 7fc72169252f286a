// What warpc's code computes for a shader that is mended: the position, each output that carries
// the mesh's normal or rests on the move, and the value of each call that GLSL lacks.
#include <string.h>

#include "ir/rebuild.h"
#include "shader/macros/plan.h"
#include "shader/mend/values.h"

typedef struct {
  Lowerer *lowerer;
  Shader *shader;
  MendedSurface surface;
  Carrying carrying;
  ShaderOutputs outputs;
  NodeList late; // the second stage's results
} Planner;

static void add_members(Planner *planner, ShaderOutput whole) {
  Arena *lasting = planner->lowerer->context->arena;
  const Type *type = whole.type;
  if (is_basic(type)) PUSH(planner->lowerer->arena, planner->outputs, whole);
  for (int i = 0; !is_basic(type) && i < type->length; i++) {
    ShaderOutput part = whole;
    part.type = type->element ? type->element : type->fields[i].type;
    part.parts += type->element ? i * part.type->size : type->fields[i].offset;
    part.path = type->element ? format(lasting, "%s[%d]", whole.path, i)
                              : format(lasting, "%s.%s", whole.path, type->fields[i].name);
    add_members(planner, part);
  }
}

static void add_variable(Planner *planner, const Variable *variable) {
  const NodeId *parts = place_of_variable(planner->lowerer, variable).values;
  add_members(planner, (ShaderOutput){variable, variable->name, variable->type, parts});
}

static void list_outputs(Planner *planner) {
  const Checked *checked = planner->lowerer->checked;
  for (int i = 0; i < planner->shader->outputs.count; i++)
    add_variable(planner, planner->shader->outputs.items[i]);
  for (int i = 0; i < checked->interface.count; i++)
    if (checked->interface.items[i]->role == ROLE_VARYING)
      add_variable(planner, checked->interface.items[i]);
}

static bool feeds_drawn(Lowerer *lowerer, const Site *site) {
  const Variable *drawn = lowered_shader(lowerer)->drawn;
  if (!drawn) return false;
  const NodeId *parts = place_of_variable(lowerer, drawn).values;
  const uint8_t *marks = mark_under(lowerer, parts, drawn->type->size);
  for (int i = 0; i < site->normals.count; i++)
    if (marks[site->normals.items[i]] || is_constant(lowerer->graph, site->normals.items[i]))
      return true;
  return false;
}

// One call of surfaceNormal gets the cheapest formula that the plans find. Any other takes its
// slopes as `jacobian` does.
static void choose_site(Planner *planner) {
  Lowerer *lowerer = planner->lowerer;
  const Site *last = NULL;
  int count = 0;
  for (int i = 0; i < planner->shader->sites.count; i++) {
    const Site *site = planner->shader->sites.items[i];
    if (site->kind != SITE_NORMAL || !site->normals.count) continue;
    last = site;
    count++;
  }
  for (int i = 0; i < 3; i++) planner->surface.point[i] = number(lowerer->graph, 0);
  bool has_one_call = last && last->normals.count == 3;
  if (!last || (!has_one_call && count > 1) || feeds_drawn(lowerer, last)) return;
  const NodeId *point =
      has_one_call ? last->surface : place_of_variable(lowerer, last->argument).values;
  memcpy(planner->surface.point, point, sizeof planner->surface.point);
  planner->surface.site = last;
}

static NodeId *engine_output(Planner *planner, const char *name) {
  const Variable *variable = table_get(&planner->shader->engine_variables, name);
  return place_of_variable(planner->lowerer, variable).values;
}

// One that the shader has set may not be the mesh's, and is then only laid into the surface.
static void lay_into_surface(Planner *planner, const char *name, const NodeId normal[3]) {
  Graph *graph = planner->lowerer->graph;
  const Variable *variable = name ? table_get(&planner->shader->engine_variables, name) : NULL;
  if (!variable || !variable->is_written) return;
  NodeId *parts = engine_output(planner, name);
  NodeId height = dot_product(graph, normal, parts, 3);
  for (int i = 0; i < 3; i++)
    parts[i] = subtract(graph, parts[i], multiply(graph, height, normal[i]));
  normalize_nodes(graph, parts);
}

static void set_engines_normal(Planner *planner) {
  Graph *graph = planner->lowerer->graph;
  const EngineOutputs *outputs = &planner->shader->engine->outputs;
  NodeId *normal = engine_output(planner, outputs->normal);
  NodeId hand = handedness(graph, planner->surface.placement);
  for (int i = 0; i < 3; i++)
    normal[i] = multiply(
        graph, input(graph, planner->shader->surface_normal->input, i, SCALAR_FLOAT), hand);
  lay_into_surface(planner, outputs->tangent, normal);
  lay_into_surface(planner, outputs->bitangent, normal);
}

static void add_result(Planner *planner, Result result, const NodeId *parts, int marks) {
  Graph *graph = planner->lowerer->graph;
  result.stage = (marks & (CARRIES | IS_EXACT)) != 0;
  result.first = result.stage ? planner->late.count : graph->results.count;
  PUSH(planner->lowerer->context->arena, planner->shader->results, result);
  for (int i = 0; i < result.type->size; i++) {
    if (result.stage)
      PUSH(planner->lowerer->arena, planner->late, parts[i]);
    else
      PUSH(graph->arena, graph->results, parts[i]);
  }
}

static bool is_engines_frame(const Planner *planner, const Variable *variable) {
  const EngineOutputs *outputs = &planner->shader->engine->outputs;
  const char *names[] = {outputs->normal, outputs->tangent, outputs->bitangent};
  for (int i = 0; i < COUNT_OF(names) && planner->shader->sets_engines_normal; i++)
    if (names[i] && equal(names[i], variable->name)) return true;
  return false;
}

// What only rests on the move is worked out here so that the author's copy of the move is dead
// code. It is right either way, so it is left to the author's text if a macro may change it.
static bool is_set_again(const Planner *planner, ShaderOutput output, int marks) {
  const Shader *shader = planner->shader;
  const Variable *variable = output.variable;
  if (is_engines_frame(planner, variable)) return true;
  if (!variable->is_written) return false;
  if (variable->role == ROLE_VARYING && is_in_chunk(planner->lowerer->context, variable->location))
    return (marks & CARRIES) && !has_site(shader, SITE_CHUNK);
  if (marks & CARRIES) return true;
  bool is_loose =
      shader->macro_plan && is_loose_name(shader->macro_plan->influence, variable->name);
  bool is_unit =
      (marks & IS_EXACT) && is_normalised(planner->lowerer->graph, output.parts, output.type->size);
  return ((marks & IS_MOVED) || is_unit) && !is_loose;
}

static void add_outputs(Planner *planner) {
  for (int i = 0; i < planner->outputs.count; i++) {
    ShaderOutput output = planner->outputs.items[i];
    int marks = marks_of_parts(&planner->carrying, output.parts, output.type);
    if (output.variable == planner->shader->drawn || !is_set_again(planner, output, marks))
      continue;
    add_result(planner, (Result){output.path, output.type, FOR_OUTPUT, .pattern = "$0"},
               output.parts, marks);
  }
}

// The camera's matrices are easier to read as such.
static void add_drawn(Planner *planner) {
  Lowerer *lowerer = planner->lowerer;
  const Graph *graph = lowerer->graph;
  const Variable *drawn = planner->shader->drawn;
  if (!drawn) return;
  NodeId parts[4];
  memcpy(parts, place_of_variable(lowerer, drawn).values, drawn->type->size * sizeof *parts);
  Result result = {drawn->name, drawn->type, FOR_OUTPUT, .pattern = "$0"};
  if (drawn->type->size == 4) {
    uint8_t *is_needed = mark_under(lowerer, graph->results.items, graph->results.count);
    result.pattern = take_off_matrices(lowerer, parts, is_needed, graph->nodes.count);
  }
  add_result(planner, result, parts, 0);
}

// Null for a site that needs no value.
static const NodeId *value_of_site(Lowerer *lowerer, const Site *site) {
  const Shader *shader = lowered_shader(lowerer);
  if (site->kind == SITE_FUNCTION) return NULL;
  if (site->kind == SITE_CHUNK && !shader->mends_normal) return NULL;
  if (site->is_only_call) return site->last_value;
  return place_of_variable(lowerer, site->value ? site->value : shader->drawn_normal).values;
}

static void add_sites(Planner *planner) {
  for (int i = 0; i < planner->shader->sites.count; i++) {
    const Site *site = planner->shader->sites.items[i];
    const NodeId *parts = value_of_site(planner->lowerer, site);
    if (!parts) continue;
    int marks = marks_of_parts(&planner->carrying, parts, site->result);
    add_result(planner, (Result){site->name, site->result, FOR_SITE, i}, parts, marks);
  }
}

// These come last among the graph's results, and each is later cut out as a graph of its own.
static void add_functions(Planner *planner) {
  Lowerer *lowerer = planner->lowerer;
  Graph *graph = lowerer->graph;
  planner->shader->first_stage_results = graph->results.count;
  for (int i = 0; i < planner->shader->sites.count; i++) {
    Site *site = planner->shader->sites.items[i];
    if (site->kind != SITE_FUNCTION) continue;
    site->first_result = graph->results.count;
    for (int j = 0; j < site->result->size; j++)
      PUSH(graph->arena, graph->results, site->last_value[j]);
  }
}

void plan_results(Lowerer *lowerer, Module *module) {
  Shader *shader = lowered_shader(lowerer);
  Planner planner = {lowerer, shader};
  if (report_unknown_frame(lowerer)) return;
  planner.surface.is_placing = NEW_ARRAY(lowerer->arena, bool, lowerer->checked->inputs.count);
  for (int i = 0; i < RESULT_VARYINGS; i++)
    PUSH(lowerer->arena, planner.late, i < 3 ? number(lowerer->graph, 0) : 0);
  list_outputs(&planner);
  // The marks are by node, so all nodes are made first.
  for (int i = 0; i < shader->sites.count; i++) value_of_site(lowerer, shader->sites.items[i]);
  if (!needs_drawn_surface(shader))
    choose_site(&planner);
  else if (!find_drawn_surface(lowerer, &planner.surface))
    return;
  if (shader->sets_engines_normal) set_engines_normal(&planner);

  planner.carrying = mark_carrying(lowerer, &planner.surface);
  bool needs_output = shader->mends_normal && !shader->sets_engines_normal;
  if (needs_output &&
      report_missing_normal(lowerer, &planner.surface, &planner.carrying, planner.outputs))
    return;
  memcpy(&lowerer->graph->results.items[RESULT_POSITION], planner.surface.point,
         sizeof planner.surface.point);
  add_outputs(&planner);
  add_sites(&planner);
  shader->second_stage =
      split_off_second_stage(lowerer, module, &planner.surface, &planner.carrying, planner.late);
  normalise_once(shader);
  add_drawn(&planner);
  add_functions(&planner);

  const Variable *tangent =
      planner.carrying.tangent ? planner.carrying.tangent : planner.carrying.bitangent;
  if (tangent) module->inputs.items[INPUT_TANGENT] = module->inputs.items[tangent->input];
  module->inputs.items[INPUT_TANGENT].input = INPUT_TANGENT;
  advance(&lowerer->graph, with_scaled_normal(lowerer, module));
  module->graph = lowerer->graph;
}
