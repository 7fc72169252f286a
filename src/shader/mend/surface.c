// The surface that a shader draws. The matrices that place it are taken off gl_Position one by one,
// from the outside, for as long as nothing else has been done to the vertex.
#include <string.h>

#include "shader/mend/values.h"

enum { MOST_TRIED = 24 };

typedef struct {
  Lowerer *lowerer;
  MendedSurface *surface;
  NodeId vector[4];
  int removed; // the roles of the matrices that are off
  bool knows_model, has_chunk_normal;
} Peeler;

static bool is_normal_input(const Shader *shader, const Node *node) {
  return node->input.index == INPUT_NORMAL || node->input.index == shader->drawn_normal->input;
}

// Whether the shader itself multiplies the normal by that matrix, or by one that is made from it.
static bool carries_normal(const Peeler *peeler, int matrix) {
  enum { NORMAL = 1, POSITION = 2, MATRIX = 4 };
  if (peeler->has_chunk_normal) return false;
  const Graph *graph = peeler->lowerer->graph;
  uint8_t *marks = NEW_ARRAY(peeler->lowerer->arena, uint8_t, graph->nodes.count);
  for (NodeId id = 1; id < graph->nodes.count; id++) {
    const Node *node = node_at(graph, id);
    if (node->op == OP_INPUT) {
      if (is_normal_input(lowered_shader(peeler->lowerer), node)) marks[id] = NORMAL;
      if (node->input.index == INPUT_POSITION) marks[id] = POSITION;
      if (node->input.index == matrix) marks[id] = MATRIX;
    }
    int count = node->op == OP_WITH_SLOPE ? 1 : node->arity;
    for (int i = 0; i < count; i++) marks[id] |= marks[node->operands[i]];
    if (node->op == OP_MULTIPLY && marks[id] == (NORMAL | MATRIX)) return true;
  }
  return false;
}

// Inside the model's own matrix, another is part of the move, unless the normal goes through it
// too.
static bool may_place(const Peeler *peeler, int matrix) {
  int role = role_of_matrix(peeler->lowerer, matrix);
  if (role != IS_UNKNOWN) return role & (PROJECTS | VIEWS | PLACES_MODEL);
  return !peeler->knows_model || !(peeler->removed & PLACES_MODEL) ||
         carries_normal(peeler, matrix);
}

static int roles_under(const Peeler *peeler, const bool *is_under) {
  int roles = 0;
  for (int i = 0; i < peeler->lowerer->checked->inputs.count; i++)
    if (is_under[i]) roles |= role_of_matrix(peeler->lowerer, i);
  return roles;
}

// After the projection only three rows count, since a shader may well make w anew.
static bool remove_matrix(Peeler *peeler) {
  Lowerer *lowerer = peeler->lowerer;
  const bool *is_under = inputs_under(lowerer, peeler->vector, 4);
  bool has_projection = roles_under(peeler, is_under) & PROJECTS & ~peeler->removed;
  int rows = has_projection || !peeler->removed ? 4 : 3;
  for (int i = 0, tried = 0; i < lowerer->checked->inputs.count && tried < MOST_TRIED; i++) {
    if (!is_under[i] || peeler->surface->is_placing[i]) continue;
    if (lowerer->checked->inputs.items[i]->type != type_matrix(4, 4)) continue;
    tried++;
    Factors factors = factor_input(lowerer, i, rows, peeler->vector);
    if (factors.has_rest || !(factors.is_product || factors.is_transposed)) continue;
    if (!may_place(peeler, i)) continue;
    memcpy(peeler->vector, factors.inner, sizeof factors.inner);
    if (rows == 3 && has_value(lowerer->graph, factors.inner[3], 0))
      peeler->vector[3] = number(lowerer->graph, 1);
    if (!peeler->removed) peeler->surface->placement.has_row_vectors = !factors.is_product;
    peeler->removed |= role_of_matrix(lowerer, i);
    peeler->surface->is_placing[i] = true;
    return true;
  }
  return false;
}

static NodeId usual_input(const Peeler *peeler, NodeId id) {
  const Checked *checked = peeler->lowerer->checked;
  Graph *graph = peeler->lowerer->graph;
  const Node *node = node_at(graph, id);
  const Variable *variable = checked->inputs.items[node->input.index];
  int offset = node->input.offset;
  if (variable == checked->aliases[INPUT_POSITION] && offset == 3) return number(graph, 1);
  if (!variable || element_or_self(variable->type) != type_matrix(4, 4)) return id;
  int row = peeler->surface->placement.has_row_vectors ? offset % 16 / 4 : offset % 4;
  return row == 3 ? number(graph, offset % 16 == 15) : id;
}

// What w is where the mesh's w is 1, and each matrix's last row is (0, 0, 0, 1).
static NodeId usual_w(const Peeler *peeler) {
  Graph *graph = peeler->lowerer->graph;
  NodeId w = peeler->vector[3];
  const uint8_t *is_needed = mark_under(peeler->lowerer, &w, 1);
  NodeId *usual = NEW_ARRAY(peeler->lowerer->arena, NodeId, w + 1);
  for (NodeId id = 1; id <= w; id++) {
    Node node = *node_at(graph, id);
    usual[id] = id;
    if (!is_needed[id] || has_trait(node.op, STRUCTURE | GIVEN) || node.op == OP_LOOKUP) continue;
    for (int i = 0; i < node.arity; i++) node.operands[i] = usual[node.operands[i]];
    if (node.op == OP_INPUT) usual[id] = usual_input(peeler, id);
    if (node.arity)
      usual[id] = node.op == OP_DETACH ? node.operands[0] : apply(graph, node.op, node.operands);
  }
  graph->folding = FOLDED_WELL;
  return usual[w];
}

// The matrices that the move comes after.
static void find_placement(const Peeler *peeler) {
  Lowerer *lowerer = peeler->lowerer;
  MendedSurface *surface = peeler->surface;
  bool *is_chosen = inputs_under(lowerer, surface->point, 3);
  for (int i = 0; i < lowerer->checked->inputs.count; i++) {
    int role = is_chosen[i] && !surface->is_placing[i] ? role_of_matrix(lowerer, i) : 0;
    int stages = role & (VIEWS | PLACES_MODEL);
    if (role == IS_UNKNOWN)
      is_chosen[i] = (!peeler->knows_model || carries_normal(peeler, i)) &&
                     is_placed_by(lowerer, i, surface->point);
    else
      is_chosen[i] = stages && !(stages & peeler->removed) && !(peeler->removed & PLACES_MODEL);
    surface->is_placing[i] |= is_chosen[i];
  }
  bool has_row_vectors = surface->placement.has_row_vectors;
  surface->placement = order_placement(lowerer, is_chosen);
  surface->placement.has_row_vectors = has_row_vectors;
}

static void report_clip_space(Lowerer *lowerer, const NodeId clip[4]) {
  error(lowerer->context, location_of_vector(lowerer, clip),
        "the vertex moves in clip space here, where there is no normal");
  note(lowerer->context, NOWHERE,
       "make the move before the projection matrix; or, to leave this out of the normal, call "
       "surfaceNormal(p) with the point p as it was before");
}

static bool has_chunk_normal(const Shader *shader) {
  for (int i = 0; i < shader->sites.count; i++)
    if (shader->sites.items[i]->kind == SITE_CHUNK) return shader->mends_normal;
  return false;
}

static void find_engines_surface(Lowerer *lowerer, MendedSurface *surface, const NodeId *point) {
  memcpy(surface->point, point, sizeof surface->point);
  if (lowered_shader(lowerer)->space == IN_VIEW)
    surface->placement = placement_of_point(lowerer, surface->point);
}

bool find_drawn_surface(Lowerer *lowerer, MendedSurface *surface) {
  const Shader *shader = lowered_shader(lowerer);
  Graph *graph = lowerer->graph;
  const NodeId *clip = place_of_variable(lowerer, shader->drawn).values;
  if (shader->engine->outputs.position) {
    find_engines_surface(lowerer, surface, clip);
    return true;
  }
  Peeler peeler = {lowerer, surface, .knows_model = knows_model_matrix(lowerer),
                   .has_chunk_normal = has_chunk_normal(shader)};
  memcpy(peeler.vector, clip, sizeof peeler.vector);
  // Turning the picture upside down, as for Vulkan, is no move.
  const Node *height = node_at(graph, clip[1]);
  if (height->op == OP_NEGATE && !is_constant(graph, clip[3]))
    peeler.vector[1] = height->operands[0];
  bool has_projection = roles_under(&peeler, inputs_under(lowerer, clip, 4)) & PROJECTS;
  while (remove_matrix(&peeler)) continue;
  bool is_unprojected =
      has_projection ? peeler.removed & PROJECTS : peeler.removed || is_constant(graph, clip[3]);
  if (!is_unprojected) {
    report_clip_space(lowerer, clip);
    return false;
  }
  NodeId w = usual_w(&peeler);
  if (has_value(graph, w, 0)) {
    report_direction(lowerer, clip);
    return false;
  }
  for (int i = 0; i < 3; i++)
    surface->point[i] = is_constant(graph, w) ? peeler.vector[i]
                                              : divide(graph, peeler.vector[i], peeler.vector[3]);
  find_placement(&peeler);
  return true;
}

// Null if there is none.
static const char *take_off_matrix(Lowerer *lowerer, NodeId vector[4]) {
  const bool *is_under = inputs_under(lowerer, vector, 4);
  for (int i = INPUT_FIRST_DECLARED, tried = 0;
       i < lowerer->checked->inputs.count && tried < MOST_TRIED; i++) {
    const Variable *matrix = lowerer->checked->inputs.items[i];
    if (!is_under[i] || matrix->type != type_matrix(4, 4)) continue;
    if (!(role_of_matrix(lowerer, i) & (PROJECTS | VIEWS | PLACES_MODEL)) || matrix->is_affine)
      continue;
    tried++;
    Factors factors = factor_input(lowerer, i, 4, vector);
    if (!factors.is_product || factors.has_rest) continue;
    memcpy(vector, factors.inner, sizeof factors.inner);
    return matrix->name;
  }
  return NULL;
}

const char *take_off_matrices(Lowerer *lowerer, NodeId vector[4], const uint8_t *is_needed,
                              int node_count) {
  Text opening = text_in(lowerer->arena);
  int count = 0;
  for (; count < MOST_PLACINGS; count++) {
    bool is_there = false;
    for (int i = 0; i < 3; i++) is_there |= vector[i] < node_count && is_needed[vector[i]];
    const char *matrix = is_there ? NULL : take_off_matrix(lowerer, vector);
    if (!matrix) break;
    text_printf(&opening, "%s%s * ", count ? "(" : "", matrix);
  }
  return format(lowerer->context->arena, "%s$0%.*s", text_string(&opening), count ? count - 1 : 0,
                "))))))");
}
