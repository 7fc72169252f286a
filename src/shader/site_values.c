// A shader that comes back as itself. Its graph has, as results, the value at each of its sites;
// and for a normal, the surface too.
#include <string.h>

#include "shader/lowering.h"

// The function that warpc writes works the value out again from the shader's inputs, so it cannot
// tell one time round from another.
static void report_repeated(Lowerer *lowerer, const Site *site) {
  error(lowerer->context, site->location,
        "this call of '%s' is made more than once for a vertex, which only a warp can do",
        site->name);
  note(lowerer->context, NOWHERE,
       "call it outside any loop, and not in a function or macro that is used twice; or use "
       "another target than -t shader");
}

static void record(Lowerer *lowerer, Site *site, Value value, Value surface) {
  assert(site->kind != SITE_NORMAL || surface.parts);
  NodeList parts = {0};
  for (int i = 0; i < value.type->size; i++) PUSH(lowerer->arena, parts, value.parts[i]);
  for (int i = 0; site->kind == SITE_NORMAL && i < 3; i++)
    PUSH(lowerer->arena, parts, surface.parts[i]);
  NodeList *earlier = &site->values;
  bool differs =
      earlier->count && (earlier->count != parts.count ||
                         memcmp(earlier->items, parts.items, parts.count * sizeof(NodeId)) != 0);
  if (differs || lowerer->frames.region)
    report_repeated(lowerer, site);
  else
    *earlier = parts;
}

void note_slope_site(Lowerer *lowerer, const Expression *call, Value value, Value argument) {
  for (int i = 0; i < lowered_shader(lowerer)->sites.count; i++) {
    Site *site = lowered_shader(lowerer)->sites.items[i];
    if (site->call && site->kind != SITE_FUNCTION &&
        site->call->location.offset == call->location.offset)
      record(lowerer, site, value, argument);
  }
}

// Those that are not calls of the shader's own text.
static void work_out_other_sites(Lowerer *lowerer) {
  for (int i = 0; i < lowered_shader(lowerer)->sites.count; i++, lowerer->scratch_used = 0) {
    Site *site = lowered_shader(lowerer)->sites.items[i];
    if (site->kind == SITE_FUNCTION)
      record(lowerer, site, evaluate(lowerer, site->call), (Value){0});
    if (!site->surface) continue;
    Value surface = load(lowerer, place_of_variable(lowerer, site->surface));
    Value normal = new_value(lowerer, surface.type);
    scalarise_surface_normal(lowerer->graph, surface, normal.parts);
    record(lowerer, site, normal, surface);
  }
}

static void describe_signature(Arena *arena, Site *site) {
  const Expression *call = site->call;
  site->result = call ? call->type : site->surface->type;
  site->parameters.count = 0;
  for (int i = 0; call && i < call->items.count; i++) {
    const Expression *argument = call->items.items[i];
    const Type *type = argument->type;
    if (argument->becomes_float) type = type_vector(TYPE_FLOAT, type->rows);
    PUSH(arena, site->parameters, type);
  }
  if (call && site->kind == SITE_FUNCTION)
    site->first_input = call->items.items[0]->variable->input;
}

// A site that is never reached gives zero.
static void add_results(Lowerer *lowerer, Site *site) {
  Graph *graph = lowerer->graph;
  describe_signature(lowerer->context->arena, site);
  site->first_result = graph->results.count;
  int count = site->result->size;
  if (site->kind == SITE_NORMAL) count *= 2;
  for (int i = 0; i < count; i++) {
    NodeId value = site->values.count ? site->values.items[i] : number(graph, 0);
    PUSH(graph->arena, graph->results, value);
  }
}

static const char *usual_normal_for(const char *position) {
  static const char *const pairs[][2] = {{"position", "normal"},
                                         {"vertexPosition", "vertexNormal"},
                                         {"a_position", "a_normal"},
                                         {"inPosition", "inNormal"}};
  for (int i = 0; i < COUNT_OF(pairs); i++)
    if (equal(pairs[i][0], position)) return pairs[i][1];
  return "aNormal";
}

void advise_on_normal(Lowerer *lowerer) {
  Context *context = lowerer->context;
  const Checked *checked = lowerer->checked;
  const Variable *position = variable_meaning(checked, "position");
  const Variable *likely = likely_attribute(checked, position);
  if (likely)
    note(context, NOWHERE, "if '%s' is the mesh's normal, add --bind %s=normal", likely->name,
         likely->name);
  note(context, NOWHERE, "%s the mesh's normal, and have the program supply it:",
       likely ? "or else declare" : "declare");
  int location = checked->program->shader->free_location;
  const char *layout = location ? format(context->arena, "layout(location = %d) ", location) : "";
  note_code(context,
            format(context->arena, "%s%s vec3 %s;", layout, keyword_for(checked, ROLE_ATTRIBUTE),
                   usual_normal_for(position->name)));
}

static bool needs_normal(const Checked *checked) {
  return !checked->aliases[INPUT_NORMAL] || checked->aliases[INPUT_NORMAL]->type->size < 3;
}

static void report_unknown_frame(Lowerer *lowerer) {
  Context *context = lowerer->context;
  const Checked *checked = lowerer->checked;
  Location location = checked->program->shader->entry->location;
  if (checked->aliases[INPUT_POSITION]) {
    error(context, location,
          "surfaceNormal needs the mesh's own normal, and warpc finds none among this shader's "
          "attributes");
    advise_on_normal(lowerer);
    return;
  }
  error(context, location, "warpc cannot tell from this shader's names which is the position");
  const Variable *position = likely_attribute(checked, NULL);
  const Variable *normal =
      position && needs_normal(checked) ? likely_attribute(checked, position) : NULL;
  if (!position) return;
  note(context, NOWHERE,
       "say so, most likely with these flags, or with '#pragma bind(name, meaning)':");
  const char *second = normal ? format(context->arena, " --bind %s=normal", normal->name) : "";
  note_code(context, format(context->arena, "--bind %s=position%s", position->name, second));
}

void set_site_results(Lowerer *lowerer) {
  const Checked *checked = lowerer->checked;
  if (!checked->aliases[INPUT_POSITION] || needs_normal(checked)) report_unknown_frame(lowerer);
  work_out_other_sites(lowerer);
  for (int i = 0; i < 3; i++)
    lowerer->graph->results.items[RESULT_POSITION + i] = number(lowerer->graph, 0);
  const Shader *shader = lowered_shader(lowerer);
  for (int i = 0; i < shader->sites.count; i++) add_results(lowerer, shader->sites.items[i]);
}
