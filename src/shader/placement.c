#include "shader/placement.h"

#include <string.h>

#include "shader/lowering.h"

int role_of_matrix(const Lowerer *lowerer, int input) {
  const Variable *variable = lowerer->checked->inputs.items[input];
  if (!variable || !is_matrix(variable->type) || variable->is_own) return 0;
  const char *meaning = is_builtin_input(input) ? variable->name : variable->meaning;
  if (!meaning) return variable->is_argument ? 0 : IS_UNKNOWN;
  int role = strstr(meaning, "projectionMatrix") ? PROJECTS : 0;
  if (strstr(meaning, "viewMatrix")) role |= VIEWS;
  if (strstr(meaning, "modelMatrix")) role |= PLACES_MODEL;
  if (!role) return 0;
  if (starts_with(meaning, "transpose(inverse")) return IS_KNOWN | TURNS_NORMALS;
  return strstr(meaning, "inverse") ? IS_KNOWN : IS_KNOWN | role;
}

bool knows_model_matrix(const Lowerer *lowerer) {
  for (int i = INPUT_FIRST_DECLARED; i < lowerer->checked->inputs.count; i++)
    if (role_of_matrix(lowerer, i) & PLACES_MODEL) return true;
  return lowered_shader(lowerer)->engine->has_model_matrix;
}

uint8_t *mark_under(Lowerer *lowerer, const NodeId *roots, int count) {
  uint8_t *marks = NEW_ARRAY(lowerer->arena, uint8_t, lowerer->graph->nodes.count);
  for (int i = 0; i < count; i++) marks[roots[i]] = true;
  mark_sources(lowerer->graph, marks);
  return marks;
}

bool *inputs_under(Lowerer *lowerer, const NodeId *roots, int count) {
  const Graph *graph = lowerer->graph;
  const uint8_t *marks = mark_under(lowerer, roots, count);
  bool *is_under = NEW_ARRAY(lowerer->arena, bool, lowerer->checked->inputs.count);
  for (NodeId id = 1; id < graph->nodes.count; id++)
    if (marks[id] && node_at(graph, id)->op == OP_INPUT)
      is_under[node_at(graph, id)->input.index] = true;
  return is_under;
}

// As in `position.x + ...`.
static bool adds_position(const Graph *graph, NodeId id, int depth) {
  enum { DEEPEST = 12 };
  const Node *node = node_at(graph, id);
  if (node->op == OP_INPUT) return node->input.index == INPUT_POSITION;
  if (depth == DEEPEST || (node->op != OP_ADD && node->op != OP_SUBTRACT)) return false;
  return adds_position(graph, node->operands[0], depth + 1) ||
         (node->op == OP_ADD && adds_position(graph, node->operands[1], depth + 1));
}

// Whether the position is in the node as it is, and not by way of a function or a normal's factor.
static bool has_plain_position(Lowerer *lowerer, NodeId root) {
  enum { POSITION = 1, NORMAL = 2 };
  uint8_t *marks = NEW_ARRAY(lowerer->arena, uint8_t, root + 1);
  for (NodeId id = 1; id <= root; id++) {
    const Node *node = node_at(lowerer->graph, id);
    if (node->op == OP_INPUT && node->input.index == INPUT_POSITION) marks[id] = POSITION;
    if (node->op == OP_INPUT && node->input.index == INPUT_NORMAL) marks[id] = NORMAL;
    if (!is_linear_operation(node->op)) continue;
    for (int i = 0; i < node->arity; i++) marks[id] |= marks[node->operands[i]];
    if (node->op == OP_MULTIPLY &&
        (marks[node->operands[0]] == NORMAL || marks[node->operands[1]] == NORMAL))
      marks[id] = NORMAL;
  }
  return marks[root] & POSITION;
}

// A point in the model's space may have the matrix too, in what is added to it.
bool is_placed_by(Lowerer *lowerer, int matrix, const NodeId point[3]) {
  if (lowerer->checked->inputs.items[matrix]->type != type_matrix(4, 4)) return false;
  NodeId vector[4] = {point[0], point[1], point[2], point[2]};
  Factors factors = factor_input(lowerer, matrix, 3, vector);
  int kept = 0;
  for (int i = 0; i < 3; i++) kept += adds_position(lowerer->graph, factors.rest[i], 0);
  if (!factors.has_matrix || factors.is_transposed || kept >= 2) return false;
  if (role_of_matrix(lowerer, matrix) != IS_UNKNOWN) return true;
  // With no name to go by, it must be seen to take the position, as a point.
  if (has_value(lowerer->graph, factors.inner[3], 0)) return false;
  return has_plain_position(lowerer, factors.inner[0]) ||
         has_plain_position(lowerer, factors.inner[2]);
}

static void add_chosen(const Lowerer *lowerer, Placement *placement, const bool *is_chosen,
                       int role) {
  for (int i = 0; i < lowerer->checked->inputs.count && placement->count < MOST_PLACINGS; i++) {
    if (!is_chosen[i] || role_of_matrix(lowerer, i) != role) continue;
    placement->inputs[placement->count++] = i;
    if (role != IS_UNKNOWN) return;
  }
}

Placement order_placement(const Lowerer *lowerer, const bool *is_chosen) {
  Placement placement = {0};
  add_chosen(lowerer, &placement, is_chosen, IS_KNOWN | VIEWS | PLACES_MODEL);
  if (!placement.count) {
    add_chosen(lowerer, &placement, is_chosen, IS_KNOWN | VIEWS);
    add_chosen(lowerer, &placement, is_chosen, IS_KNOWN | PLACES_MODEL);
  }
  add_chosen(lowerer, &placement, is_chosen, IS_UNKNOWN);
  return placement;
}

Placement placement_of_point(Lowerer *lowerer, const NodeId point[3]) {
  bool *is_chosen = inputs_under(lowerer, point, 3);
  bool knows_model = knows_model_matrix(lowerer);
  for (int i = 0; i < lowerer->checked->inputs.count; i++) {
    int role = is_chosen[i] ? role_of_matrix(lowerer, i) : 0;
    bool may_place = role & (VIEWS | PLACES_MODEL);
    if (role == IS_UNKNOWN)
      may_place = !knows_model || lowerer->checked->inputs.items[i]->is_of_instance;
    is_chosen[i] = may_place && is_placed_by(lowerer, i, point);
  }
  return order_placement(lowerer, is_chosen);
}

static void read_axes(Graph *graph, Placement placement, int index, NodeId axes[3][3]) {
  for (int i = 0; i < 9; i++) {
    int offset = placement.has_row_vectors ? i % 3 * 4 + i / 3 : i / 3 * 4 + i % 3;
    axes[i / 3][i % 3] = input(graph, placement.inputs[index], offset, SCALAR_FLOAT);
  }
}

NodeId handedness(Graph *graph, Placement placement) {
  NodeId volume = number(graph, 1);
  for (int i = 0; i < placement.count; i++) {
    NodeId axes[3][3], across[3];
    read_axes(graph, placement, i, axes);
    cross_product(graph, axes[0], axes[1], across);
    NodeId own = sum_of_products(graph, across, axes[2], 3);
    NodeId mirrors = apply2(graph, OP_LESS, own, number(graph, 0));
    volume = choose(graph, mirrors, negate(graph, volume), volume);
  }
  return volume;
}

void normalize_nodes(Graph *graph, NodeId direction[3]) {
  NodeId per_length = apply1(graph, OP_SAFE_RSQRT, dot_product(graph, direction, direction, 3));
  for (int i = 0; i < 3; i++) direction[i] = multiply(graph, direction[i], per_length);
}

static void finish_direction(Graph *graph, Placement placement, NodeId direction[3]) {
  if (!placement.count) return;
  normalize_nodes(graph, direction);
  NodeId hand = handedness(graph, placement);
  for (int i = 0; i < 3; i++) direction[i] = multiply(graph, direction[i], hand);
}

// A normal is placed by the inverse transpose, so the transpose takes it back.
void unplace_normal(Graph *graph, Placement placement, NodeId normal[3]) {
  for (int i = 0; i < placement.count; i++) {
    NodeId axes[3][3], placed[3] = {normal[0], normal[1], normal[2]};
    read_axes(graph, placement, i, axes);
    for (int j = 0; j < 3; j++) normal[j] = dot_product(graph, axes[j], placed, 3);
  }
  finish_direction(graph, placement, normal);
}

// By the adjugate, which is the inverse but for the volume.
void unplace_tangent(Graph *graph, Placement placement, NodeId tangent[3]) {
  for (int i = 0; i < placement.count; i++) {
    NodeId axes[3][3], row[3], placed[3] = {tangent[0], tangent[1], tangent[2]};
    read_axes(graph, placement, i, axes);
    for (int j = 0; j < 3; j++) {
      cross_product(graph, axes[(j + 1) % 3], axes[(j + 2) % 3], row);
      tangent[j] = dot_product(graph, row, placed, 3);
    }
    normalize_nodes(graph, tangent);
  }
  NodeId hand = handedness(graph, placement);
  for (int i = 0; i < 3; i++) tangent[i] = multiply(graph, tangent[i], hand);
}
