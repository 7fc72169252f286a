#include "derive/missing_slopes.h"

#include <string.h>

#include "derive/forward.h"
#include "derive/variation.h"
#include "ir/structure.h"

// Many neighbours get one value from it, as the vertices of a blade do from `gl_VertexID / 7`.
static bool makes_groups(const Node *node) {
  switch (node->op) {
  case OP_DIVIDE: return is_integer_scalar(node->scalar);
  case OP_SHIFT_RIGHT:
  case OP_FLOOR:
  case OP_CEIL:
  case OP_TRUNC:
  case OP_ROUND:
  case OP_STEP:
  case OP_TO_INT:
  case OP_TO_UINT: return true;
  default: return node->scalar == SCALAR_BOOL;
  }
}

// The nodes of which any change changes the roots, integers too.
static uint8_t *mark_value_paths(const Graph *graph, const NodeId *roots, int count, Arena *arena) {
  uint8_t *marks = NEW_ARRAY(arena, uint8_t, graph->nodes.count);
  for (int i = 0; i < count; i++) marks[roots[i]] = true;
  int round = 0;
  do {
    for (NodeId id = graph->nodes.count - 1; id > 0; id--) {
      const Node *node = node_at(graph, id);
      if (!marks[id] || makes_groups(node)) continue;
      for (int i = 0; i < node->arity; i++) marks[node->operands[i]] |= !is_overruled(node, i);
    }
  } while (spread_backward(graph, marks, true, round++));
  return marks;
}

// As `fract(x)` or `x - floor(x)`. A warp that has one blends its texels itself.
static bool takes_fraction(const Graph *graph, const uint8_t *is_on_path, const uint8_t *marks) {
  for (NodeId id = 1; id < graph->nodes.count; id++) {
    const Node *node = node_at(graph, id);
    if (!is_on_path[id] || !(marks[id] & HAS_SLOPE)) continue;
    if (node->op == OP_FRACT || node->op == OP_MOD) return true;
    if (node->op != OP_SUBTRACT) continue;
    const Node *whole = node_at(graph, node->operands[1]);
    if (makes_groups(whole) || whole->op == OP_TO_FLOAT) return true;
  }
  return false;
}

typedef struct {
  const Module *module;
  Context *context;
  bool is_for_normal; // and not for `gradient`, which the vertex shader needs in any case
  bool has_screen;    // to take slopes from
  const uint8_t *is_on_path, *changes_roots, *variation;
} Audit;

static void offer_known_slopes(const Audit *audit) {
  if (audit->is_for_normal)
    note(audit->context, NOWHERE,
         "for a normal in each pixel, which needs nothing from the mesh, write both stages with "
         "--fragment FILE, or add --normals pixel");
  note(audit->context, NOWHERE,
       "%sadd --slopes mesh to take it from the mesh, which '-t prepare' makes ready",
       audit->is_for_normal ? "or " : "");
}

static void offer_no_slopes(Context *context) {
  note(context, NOWHERE, "or add --slopes none to accept a normal that may be wrong");
}

static void offer_lines(Context *context, const Global *input) {
  const char *name = input->name;
  bool is_normal = input->input == INPUT_NORMAL;
  note(context, NOWHERE, "%sput %s %s:", can_have_mesh_slope(input) ? "or " : "",
       is_normal ? "one of these lines" : "this line",
       is_builtin_input(input->input) ? "at the top of the warp" : "after its declaration");
  if (is_normal) {
    note_paste(
        context, WARPC_PASTE_DECLARATION,
        "vec3 normal = withSlope(normal, normalize(position));  // a sphere about the origin");
    note_paste(context, WARPC_PASTE_DECLARATION,
               "vec3 normal = withSlope(normal, normalize(position * vec3(1, 0, 1)));  // "
               "a cylinder about the y axis");
  }
  note_paste(context, WARPC_PASTE_DECLARATION,
             format(context->arena, "%s %s = detach(%s);  // constant on each surface",
                    input->type->name, name, name));
  if (!is_normal)
    note(context, NOWHERE,
         "if it follows a formula of 'position', write withSlope(%s, that formula) in place of "
         "detach",
         name);
}

static void refuse_attribute(const Audit *audit, const Global *input) {
  Context *context = audit->context;
  const char *name = input->name;
  error(
      context, input->first_use,
      "the normal needs the slope of '%s' across the surface, which a vertex shader does not know",
      name);
  if (can_have_mesh_slope(input)) offer_known_slopes(audit);
  if (audit->module->is_from_shader)
    note(context, NOWHERE,
         "or, where it moves the vertex, write withSlope(%s, a formula of the position that "
         "changes as it does); or detach(%s) if it is constant there",
         name, name);
  else
    offer_lines(context, input);
  offer_no_slopes(context);
}

static void refuse_vertex_number(Context *context, const Global *input) {
  error(context, input->first_use,
        "the normal needs the slope of what is made from '%s', which has none", input->name);
  note(context, NOWHERE,
       "write withSlope(value, a formula of the position that changes as it does); or "
       "detach(value) to keep it out of the normal");
  offer_no_slopes(context);
}

// Its path without the indexes, since a pragma is for every element.
static const char *name_for_pragma(Arena *arena, const Global *sampler) {
  if (!sampler->leaf) return sampler->name;
  Text name = text_in(arena);
  for (const char *at = sampler->leaf->path; *at; at++) {
    if (*at == '[')
      at = strchr(at, ']');
    else
      text_add_char(&name, *at);
  }
  return text_string(&name);
}

static void refuse_read(const Audit *audit, const Node *read) {
  const Module *module = audit->module;
  Context *context = audit->context;
  const Global *sampler = input_of_node(module, node_at(module->graph, read->operands[0]));
  const char *name = name_for_pragma(context->arena, sampler);
  Location location = {.offset = read->source};
  if (read->op == OP_TEXEL_FETCH) {
    error(context, location, "the normal needs the slope of '%s', and 'texelFetch' has none", name);
    note(
        context, NOWHERE,
        "read it with 'texture'; or, if each texel is meant to be flat, put detach(...) around it");
  } else {
    error(context, location, "the normal needs the slope of '%s', and no step is known for it",
          name);
    offer_known_slopes(audit);
    note(context, NOWHERE,
         "or give 'texture_step' the spacing of the vertices, in texture coordinates:");
    note_paste(context, WARPC_PASTE_DECLARATION,
               format(context->arena, "#pragma texture_step(%s, 1 / 64)", name));
  }
  offer_no_slopes(context);
}

static bool lacks_slope(const Audit *audit, const Node *node) {
  const Module *module = audit->module;
  if (!is_vertex_data(module, node) || node->input.index == INPUT_POSITION) return false;
  bool has_source = module->graph->slopes || audit->has_screen;
  return !has_source || !can_have_mesh_slope(input_of_node(module, node));
}

// A difference over one texel of an 8-bit map is mostly noise.
static bool lacks_step(const Audit *audit, const Node *read) {
  const Graph *graph = audit->module->graph;
  if (read->op != OP_TEXTURE || graph->slopes || audit->has_screen) return false;
  if (node_at(graph, read->operands[0])->input.step > 0) return false;
  return audit->variation[read->operands[1]] & HAS_SLOPE;
}

static Audit begin_audit(const Module *module, const NodeId *roots, int count, Arena *arena) {
  const Graph *graph = module->graph;
  Audit audit = {module, graph->context};
  audit.is_on_path = mark_slope_paths(graph, roots, count, arena);
  audit.changes_roots = mark_value_paths(graph, roots, count, arena);
  audit.variation = mark_variation(module, graph, arena);
  return audit;
}

static void refuse_all(const Audit *audit) {
  const Module *module = audit->module;
  const Graph *graph = module->graph;
  bool blends_texels = takes_fraction(graph, audit->is_on_path, audit->variation);
  for (NodeId id = 1; id < graph->nodes.count; id++) {
    const Node *node = node_at(graph, id);
    if (audit->changes_roots[id] && node->op == OP_INPUT && node->input.index == INPUT_VERTEX_ID)
      refuse_vertex_number(audit->context, input_of_node(module, node));
    if (!audit->is_on_path[id] || node->scalar != SCALAR_FLOAT) continue;
    if (lacks_slope(audit, node)) refuse_attribute(audit, input_of_node(module, node));
    if (lacks_step(audit, node)) refuse_read(audit, node);
    if (node->op == OP_TEXEL_FETCH && audit->variation[node->operands[1]] && !blends_texels)
      refuse_read(audit, node);
  }
  if (audit->context->error_count) stop(audit->context);
}

void refuse_missing_gradients(const Module *module, const NodeId *roots, int count) {
  if (module->accepts_missing_slopes) return;
  Arena *scratch = arena_create_child(module->graph->arena);
  Audit audit = begin_audit(module, roots, count, scratch);
  refuse_all(&audit);
  arena_destroy(scratch);
}

void refuse_missing_slopes(const Module *module) {
  if (module->accepts_missing_slopes) return;
  Arena *scratch = arena_create_child(module->graph->arena);
  Audit audit = begin_audit(module, &module->graph->results.items[RESULT_POSITION], 3, scratch);
  audit.is_for_normal = true;
  audit.has_screen = module->has_pixel_normals;
  refuse_all(&audit);
  arena_destroy(scratch);
}

bool needs_screen_slopes(const Module *module) {
  if (module->accepts_missing_slopes) return false;
  const Graph *graph = module->graph;
  Arena *scratch = arena_create_child(graph->arena);
  Audit audit = begin_audit(module, &graph->results.items[RESULT_POSITION], 3, scratch);
  bool needs_them = false;
  for (NodeId id = 1; id < graph->nodes.count; id++) {
    const Node *node = node_at(graph, id);
    if (!audit.is_on_path[id] || node->scalar != SCALAR_FLOAT) continue;
    needs_them |= lacks_slope(&audit, node) || lacks_step(&audit, node);
  }
  arena_destroy(scratch);
  return needs_them;
}
