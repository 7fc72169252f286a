// The values of the calls that GLSL lacks, as lowering meets them.
#include <string.h>

#include "shader/lowering.h"

static Site *site_of_call(const Lowerer *lowerer, const Expression *call) {
  const Shader *shader = lowered_shader(lowerer);
  bool is_chunks = is_in_chunk(lowerer->context, call->location);
  for (int i = 0; i < shader->sites.count; i++) {
    Site *site = shader->sites.items[i];
    if (is_chunks && site->kind == SITE_CHUNK) return site;
    if (site->value && site->call->location.offset == call->location.offset) return site;
  }
  return NULL;
}

// warpc's code works the value out beforehand, so it cannot tell one time round from another.
static void report_repeated(Lowerer *lowerer, const Site *site) {
  error(lowerer->context, site->location,
        "this call of '%s' is made more than once for a vertex, which only a warp can do",
        site->name);
  note(lowerer->context, NOWHERE,
       "call it outside any loop, and not twice by way of a function or macro; or use another "
       "target than -t shader");
}

static void remember(Lowerer *lowerer, Site *site, Value value) {
  site->is_only_call = !site->last_value;
  site->last_value = arena_copy(lowerer->arena, value.parts, value.type->size * sizeof(NodeId));
}

// Gives false if this adds nothing to the calls before it.
static bool record(Lowerer *lowerer, Site *site, Value argument, Value value) {
  Place is_called = place_of_variable(lowerer, site->is_called);
  Place earlier = place_of_variable(lowerer, site->value);
  if (lowerer->frames.region || value.type != site->result ||
      argument.type != site->argument->type) {
    report_repeated(lowerer, site);
    return false;
  }
  if (!has_value(lowerer->graph, is_called.values[0], 0)) {
    if (memcmp(earlier.values, value.parts, value.type->size * sizeof(NodeId)) != 0)
      report_repeated(lowerer, site);
    return false;
  }
  store(lowerer, is_called, value_of_node(lowerer, is_called.type, boolean(lowerer->graph, true)));
  store(lowerer, place_of_variable(lowerer, site->argument), argument);
  store(lowerer, earlier, value);
  remember(lowerer, site, value);
  return true;
}

// A mirror turns a surface inside out, and an engine makes up for the one that places the model.
static void take_normal_of_point(Lowerer *lowerer, Site *site, Value point, Value *result) {
  NodeId normal[3];
  scalarise_surface_normal(lowerer->graph, point, normal);
  NodeId hand = handedness(lowerer->graph, placement_of_point(lowerer, point.parts));
  for (int i = 0; i < 3; i++) result->parts[i] = multiply(lowerer->graph, normal[i], hand);
  if (!site || !record(lowerer, site, point, *result)) return;
  memcpy(site->surface, point.parts, sizeof site->surface);
  for (int i = 0; i < 3; i++) PUSH(lowerer->arena, site->normals, normal[i]);
}

// The chunk's argument is, by its engine's word, the normal in the model's space, however the
// shader has come by it. This marks it, and changes neither its value nor its slope.
static void note_chunk_normal(Lowerer *lowerer, Site *site, Value given, Value *result) {
  Graph *graph = lowerer->graph;
  memcpy(result->parts, given.parts, 3 * sizeof(NodeId));
  for (int i = 0; lowered_shader(lowerer)->mends_normal && i < 3; i++) {
    NodeId axis = apply2(graph, OP_WITH_SLOPE, number(graph, i), given.parts[i]);
    Node mark = {.operands = {given.parts[i], axis}, .op = OP_PINNED, .arity = 2, .width = 1};
    result->parts[i] = graph_intern(graph, &mark);
    PUSH(lowerer->arena, site->normals, result->parts[i]);
  }
}

static void take_drawn_normal(Lowerer *lowerer, Value *result) {
  const Shader *shader = lowered_shader(lowerer);
  for (int i = 0; i < 3; i++)
    result->parts[i] = shader->known_normal[i]
                           ? shader->known_normal[i]
                           : input(lowerer->graph, shader->drawn_normal->input, i, SCALAR_FLOAT);
}

void take_slopes(Lowerer *lowerer, const Expression *call, const Value *arguments, Value *result) {
  Site *site = site_of_call(lowerer, call);
  if (call->builtin->id != BUILTIN_SURFACE_NORMAL) {
    scalarise_builtin(lowerer->graph, call, arguments, result);
    if (site) record(lowerer, site, arguments[0], *result);
  } else if (!call->items.count) {
    take_drawn_normal(lowerer, result);
  } else if (is_in_chunk(lowerer->context, call->location)) {
    note_chunk_normal(lowerer, site, arguments[0], result);
  } else {
    take_normal_of_point(lowerer, site, arguments[0], result);
  }
}

void work_out_functions(Lowerer *lowerer) {
  const Shader *shader = lowered_shader(lowerer);
  for (int i = 0; i < shader->sites.count; i++, lowerer->scratch_used = 0) {
    Site *site = shader->sites.items[i];
    if (site->kind == SITE_FUNCTION) remember(lowerer, site, evaluate(lowerer, site->call));
  }
}

void refuse_move_by_drawn_normal(Lowerer *lowerer, const Node *node) {
  Location location = {.offset = node->source};
  error(lowerer->context, location.offset ? location : lowered_shader(lowerer)->location,
        "this moves the vertex by surfaceNormal(), which is itself made from the move");
  note(lowerer->context, NOWHERE,
       "move it along the mesh's normal, or along surfaceNormal(p) of an earlier point p");
  stop(lowerer->context);
}
