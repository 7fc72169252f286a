// gl_Position is `projectionMatrix * viewMatrix * modelMatrix * p` in some grouping, perhaps with
// more added on the way. The matrices are taken off one by one, from the outside.
#include "shader/lowering.h"

#include <string.h>

#include "ir/rebuild.h"

Factors factor_input(Lowerer *lowerer, int matrix, int rows, const NodeId vector[4]) {
  const Checked *checked = lowerer->checked;
  bool *is_matrix_input = NEW_ARRAY(lowerer->arena, bool, checked->inputs.count);
  for (int i = 0; i < checked->inputs.count; i++)
    is_matrix_input[i] = checked->inputs.items[i] && is_matrix(checked->inputs.items[i]->type);
  return factor_out(lowerer->graph, matrix, rows, vector, is_matrix_input);
}

static void read_column(Graph *graph, int matrix, int column, NodeId parts[3]) {
  for (int i = 0; i < 3; i++) parts[i] = input(graph, matrix, 4 * column + i, SCALAR_FLOAT);
}

// Applies the inverse of the matrix's first three columns.
static void undo_linear_part(Graph *graph, int matrix, const NodeId vector[3], NodeId result[3]) {
  NodeId columns[3][3], rows[3][3];
  for (int i = 0; i < 3; i++) read_column(graph, matrix, i, columns[i]);
  for (int i = 0; i < 3; i++)
    cross_product(graph, columns[(i + 1) % 3], columns[(i + 2) % 3], rows[i]);
  NodeId volume = sum_of_products(graph, rows[0], columns[0], 3);
  NodeId per_volume = divide(graph, number(graph, 1), volume);
  for (int i = 0; i < 3; i++)
    result[i] = multiply(graph, sum_of_products(graph, rows[i], vector, 3), per_volume);
}

static void undo_matrix(Graph *graph, int matrix, const NodeId outer[4], NodeId inner[4]) {
  NodeId shifted[3];
  read_column(graph, matrix, 3, shifted);
  for (int i = 0; i < 3; i++)
    shifted[i] = subtract(graph, outer[i], multiply(graph, shifted[i], outer[3]));
  undo_linear_part(graph, matrix, shifted, inner);
  inner[3] = outer[3];
}

typedef enum { WAS_ABSENT, WAS_FACTOR, WAS_UNDONE } Removal;

// For a matrix whose last row is (0, 0, 0, 1). One that the shader does not have, the engine adds.
static Removal remove_matrix(Lowerer *lowerer, int matrix, const NodeId outer[4], NodeId inner[4]) {
  Graph *graph = lowerer->graph;
  Factors factors = factor_input(lowerer, matrix, 3, outer);
  memcpy(inner, factors.has_matrix ? factors.inner : outer, sizeof factors.inner);
  if (!factors.has_matrix) return WAS_ABSENT;
  if (!factors.is_product || factors.inner[3] != outer[3]) {
    undo_matrix(graph, matrix, outer, inner);
    return WAS_UNDONE;
  }
  if (!factors.has_rest) return WAS_FACTOR;
  NodeId added[3];
  undo_linear_part(graph, matrix, factors.rest, added);
  for (int i = 0; i < 3; i++) inner[i] = add(graph, inner[i], added[i]);
  return WAS_UNDONE;
}

Location location_of_vector(const Lowerer *lowerer, const NodeId vector[4]) {
  NodeId last = 0;
  for (int i = 0; i < 4; i++)
    if (vector[i] > last) last = vector[i];
  Location location = {.offset = node_at(lowerer->graph, last)->source};
  bool is_own = location.offset && source_at(&lowerer->context->sources, location)->name[0] != '<';
  return is_own ? location : lowered_shader(lowerer)->location;
}

static bool remove_projection(Lowerer *lowerer, const NodeId clip[4], NodeId view[4]) {
  Context *context = lowerer->context;
  Factors factors = factor_input(lowerer, INPUT_PROJECTION_MATRIX, 4, clip);
  bool is_projected = lowerer->checked->is_named[INPUT_PROJECTION_MATRIX];
  memcpy(view, is_projected ? factors.inner : clip, sizeof factors.inner);
  if (!is_projected) {
    warning(context, location_of_vector(lowerer, clip),
            "this shader has no camera, so its clip space is taken for the model's space");
    return true;
  }
  if (factors.is_product && !factors.has_rest) return true;
  if (factors.is_transposed) {
    report_row_vectors(lowerer, location_of_vector(lowerer, clip));
    return false;
  }
  error(context, location_of_vector(lowerer, clip),
        "the vertex moves in clip space here, which a warp cannot do: it comes before the "
        "projection");
  note(context, NOWHERE, "make the move before the projection matrix");
  return false;
}

void report_direction(Lowerer *lowerer, const NodeId clip[4]) {
  error(lowerer->context, location_of_vector(lowerer, clip),
        "the vertex has w = 0 here, so it is a direction and has no place");
}

ShaderMove find_move(Lowerer *lowerer) {
  ShaderMove move = {0};
  const NodeId *clip = place_of_variable(lowerer, lowered_shader(lowerer)->drawn).values;
  if (report_unbound_names(lowerer, clip) || !remove_projection(lowerer, clip, move.in[IN_VIEW]))
    return move;
  if (has_value(lowerer->graph, move.in[IN_VIEW][3], 0)) {
    report_direction(lowerer, clip);
    return move;
  }
  Removal view = remove_matrix(lowerer, INPUT_VIEW_MATRIX, move.in[IN_VIEW], move.in[IN_WORLD]);
  Removal model = remove_matrix(lowerer, INPUT_MODEL_MATRIX, move.in[IN_WORLD], move.in[IN_MODEL]);
  // Where the engine has a matrix for the model and the shader leaves it out, it means the world.
  bool has_model_matrix = lowered_shader(lowerer)->engine->has_model_matrix;
  if (model == WAS_ABSENT && view != WAS_ABSENT && has_model_matrix) {
    undo_matrix(lowerer->graph, INPUT_MODEL_MATRIX, move.in[IN_WORLD], move.in[IN_MODEL]);
    model = WAS_UNDONE;
  }
  if (model == WAS_ABSENT)
    warn_of_unknown_matrix(lowerer, move.in[IN_MODEL],
                           view == WAS_ABSENT ? "'" MODEL_VIEW "'" : "modelMatrix");
  move.is_made_in_world = model == WAS_UNDONE;
  move.is_found = true;
  return move;
}

static void set_position(Graph *graph, const NodeId point[4]) {
  for (int i = 0; i < 3; i++)
    graph->results.items[RESULT_POSITION + i] = divide(graph, point[i], point[3]);
}

// The graph with some nodes replaced. `replace` gives 0 for those that stay.
typedef NodeId Replacer(Graph *to, NodeId old, const void *data);

static Graph *substitute(const Graph *graph, Replacer *replace, const void *data) {
  Rebuild rebuild = rebuild_begin(graph, 1);
  while (rebuild_next(&rebuild)) {
    NodeId replacement = replace(rebuild.to, rebuild.at, data);
    rebuild_set(&rebuild, replacement ? replacement : rebuild_copy(&rebuild, rebuild.map));
  }
  return rebuild_finish(&rebuild);
}

typedef struct {
  const Graph *graph;
  NodeId placed[3]; // `modelMatrix * vec4(position, 1.0)`
} WorldPosition;

// What is left of the model's own position or normal becomes a tangent, which nothing else reads.
static NodeId as_world_input(Graph *to, NodeId old, const void *data) {
  const WorldPosition *world = data;
  for (int i = 0; i < 3; i++)
    if (old == world->placed[i]) return input(to, INPUT_POSITION, i, SCALAR_FLOAT);
  const Node *node = node_at(world->graph, old);
  bool is_of_model = node->op == OP_INPUT &&
                     (node->input.index == INPUT_POSITION || node->input.index == INPUT_NORMAL);
  return is_of_model ? input(to, INPUT_TANGENT, node->input.offset, SCALAR_FLOAT) : 0;
}

static bool reads_input(const Graph *graph, int index) {
  const int *uses = count_uses(graph, graph->arena);
  for (NodeId id = 1; id < graph->nodes.count; id++)
    if (uses[id] && node_at(graph, id)->op == OP_INPUT && node_at(graph, id)->input.index == index)
      return true;
  return false;
}

// Gives null unless the shader knows the vertex only by its place in the world.
static Graph *as_world_warp(Graph *graph, const NodeId moved[4]) {
  if (graph->holds[OP_PARTIAL]) return NULL;
  WorldPosition world = {graph};
  NodeId point[4] = {[3] = number(graph, 1)};
  for (int i = 0; i < 3; i++) point[i] = input(graph, INPUT_POSITION, i, SCALAR_FLOAT);
  for (int i = 0; i < 3; i++) {
    NodeId row[4];
    for (int j = 0; j < 4; j++) row[j] = input(graph, INPUT_MODEL_MATRIX, 4 * j + i, SCALAR_FLOAT);
    world.placed[i] = sum_of_products(graph, row, point, 4);
  }
  set_position(graph, moved);
  Graph *warp = substitute(graph, as_world_input, &world);
  if (!reads_input(warp, INPUT_TANGENT)) return warp;
  graph_destroy(warp);
  return NULL;
}

typedef struct {
  const Graph *graph;
  int instance; // the input
} Instancing;

// The engine's modelMatrix is the shader's times the instance's.
static NodeId without_instance(Graph *to, NodeId old, const void *data) {
  const Instancing *instancing = data;
  const Node *node = node_at(instancing->graph, old);
  if (node->op != OP_INPUT || node->input.index != INPUT_MODEL_MATRIX) return 0;
  NodeId unit[4], column[4], row[4];
  for (int i = 0; i < 4; i++) unit[i] = number(to, i == node->input.offset / 4);
  undo_matrix(to, instancing->instance, unit, column);
  for (int i = 0; i < 4; i++)
    row[i] = input(to, INPUT_MODEL_MATRIX, 4 * i + node->input.offset % 4, SCALAR_FLOAT);
  return sum_of_products(to, row, column, 4);
}

static int find_instance_matrix(const Lowerer *lowerer) {
  const Checked *checked = lowerer->checked;
  for (int i = INPUT_FIRST_DECLARED;
       lowerer->options.is_instanced_by_engine && i < checked->inputs.count; i++) {
    const Variable *variable = checked->inputs.items[i];
    bool fits = variable->role == ROLE_ATTRIBUTE && variable->type == type_matrix(4, 4);
    if (fits && variable->is_reached && equal(variable->name, "instanceMatrix")) return i;
  }
  return 0;
}

void take_move(Lowerer *lowerer, Module *module, ShaderMove move) {
  int instance = find_instance_matrix(lowerer);
  Graph *world =
      move.is_made_in_world && !instance ? as_world_warp(lowerer->graph, move.in[IN_WORLD]) : NULL;
  module->is_in_world = world != NULL;
  NodeId point[4];
  memcpy(point, move.in[IN_MODEL], sizeof point);
  if (instance) remove_matrix(lowerer, instance, move.in[IN_MODEL], point);
  set_position(lowerer->graph, point);
  advance(&lowerer->graph, world);
  if (instance)
    advance(&lowerer->graph,
            substitute(lowerer->graph, without_instance, &(Instancing){lowerer->graph, instance}));
  module->graph = lowerer->graph;
}
