#include "derive/pixel.h"

#include "derive/footprint.h"
#include "derive/gather.h"
#include "derive/lattice.h"
#include "derive/mesh_slopes.h"
#include "derive/sweep.h"
#include "ir/structure.h"
#include "optimise/rounding.h"

static bool is_interpolated(const Global *input) {
  bool is_float = input->type->kind == TYPE_FLOAT;
  return is_float && (input->input == INPUT_POSITION || can_have_mesh_slope(input));
}

void add_screen_slopes(Module *module) {
  Arena *arena = module->graph->context->arena;
  for (int i = 0, count = module->inputs.count; i < count; i++) {
    Global attribute = module->inputs.items[i];
    if (!is_interpolated(&attribute) || i == INPUT_TANGENT) continue;
    module->inputs.items[i].screen_slopes = module->inputs.count;
    for (int axis = 0; axis < 2; axis++) {
      const char *name = format(arena, "%s_d%c", attribute.name, "xy"[axis]);
      Global slope = {name, attribute.type, QUALIFIER_ATTRIBUTE, module->inputs.count};
      PUSH(arena, module->inputs, slope);
    }
  }
}

// What is made from these must be interpolated after it is made.
static bool is_of_vertex_alone(const Module *module, const Node *node) {
  if (node->op != OP_INPUT) return false;
  const Global *input = &module->inputs.items[node->input.index];
  bool is_of_instance = input->is_of_instance || input->input == INPUT_INSTANCE_ID;
  return input->qualifier == QUALIFIER_ATTRIBUTE && !input->screen_slopes && !is_of_instance;
}

static void find_pixel_varyings(Module *module, const Graph *graph) {
  uint8_t *marks = NEW_ARRAY(graph->arena, uint8_t, graph->nodes.count);
  int round = 0;
  do {
    for (NodeId id = 1; id < graph->nodes.count; id++) {
      const Node *node = node_at(graph, id);
      marks[id] |= is_of_vertex_alone(module, node);
      for (int i = 0; i < node->arity; i++) marks[id] |= marks[node->operands[i]];
    }
  } while (spread_forward(graph, marks, true, round++));
  const NodeId *parts = &graph->results.items[RESULT_VARYINGS];
  for (int i = 0; i < module->varyings.count; i++) {
    Global *varying = &module->varyings.items[i];
    varying->is_for_each_pixel = !varying->is_flat;
    for (int j = 0; j < varying->type->size; j++) varying->is_for_each_pixel &= !marks[*parts++];
  }
}

static void find_jumps(Module *module, const Graph *graph) {
  const uint8_t *marks = mark_rounding(graph, count_uses(graph, graph->arena), graph->arena);
  for (NodeId id = 1; id < graph->nodes.count; id++) {
    const Node *node = node_at(graph, id);
    if (node->op != OP_INPUT || !(marks[id] & FEEDS_JUMP) || node->input.index <= INPUT_NORMAL)
      continue;
    Global *input = &module->inputs.items[node->input.index];
    input->feeds_jump = input->screen_slopes != 0;
  }
}

bool survey_for_pixels(Module *module) {
  Graph *graph = without_mesh_slopes(module->graph);
  find_pixel_varyings(module, graph);
  find_jumps(module, graph);
  const bool *is_read = mark_read_inputs(module, graph, graph->arena);
  bool is_possible = true;
  for (int i = 0; i < module->inputs.count; i++)
    is_possible &= !is_read[i] || !holds_slopes(module, i);
  graph_destroy(graph);
  return is_possible;
}

Graph *values_for_pixel(const Module *module) {
  Graph *graph = without_mesh_slopes(module->graph);
  advance(&graph, mark_lattices(module, graph));
  return graph;
}

// The warp's slopes at the pixel.
typedef struct {
  Deriver *deriver;
  Plan plan;
  Slope rows[3];
  NodeId normal[3]; // the mesh's
} Jacobian;

static void move_vector(Jacobian *jacobian, Anchor vector, NodeId moved[3]) {
  SlopeSpace *space = &jacobian->deriver->space;
  for (int row = 0; row < 3; row++) {
    Anchor slopes = slope_expand(space, jacobian->rows[row]);
    moved[row] = sum_of_products(space->graph, slopes.along, vector.along, space->directions);
  }
}

// One over the factor by which areas grow.
static NodeId per_stretch(Jacobian *jacobian) {
  SlopeSpace *space = &jacobian->deriver->space;
  Formula formula = jacobian->plan.formula;
  if (formula == BY_RANK_ONE) formula = BY_ROWS_Z; // which keeps the length
  NodeId area[3];
  warp_normal(space, formula, jacobian->rows, jacobian->normal, area);
  NodeId squared = sum_of_products(space->graph, area, area, 3);
  return apply1(space->graph, OP_INVERSE_SQRT, at_least(space->graph, squared, 0x1p-80));
}

// That of the whole move stands in for that along the normal, which the chain rule does not keep
// apart.
static NodeId total_variance(Jacobian *jacobian, Deriver *losses, const NodeId moved[3]) {
  Graph *graph = losses->space.graph;
  NodeId total = number(graph, 0);
  for (int row = 0; row < 3; row++)
    total = add(graph, total, derivatives_of(losses, moved[row]).along[0]);
  if (has_value(graph, total, 0)) return total;
  total = at_least(graph, multiply(graph, total, per_stretch(jacobian)), 0);
  return choose(graph, apply1(graph, OP_IS_FINITE, total), total, number(graph, 0));
}

static void add_footprint(Jacobian *jacobian, Deriver *losses, NodeId *results) {
  Footprint *footprint = jacobian->deriver->footprint;
  NodeId tangent[3];
  for (int i = 0; i < 3; i++)
    tangent[i] = input(losses->space.graph, INPUT_TANGENT, i, SCALAR_FLOAT);
  move_vector(jacobian, along_surface(footprint, tangent), &results[RESULT_TANGENT]);
  for (int axis = 0; axis < 2; axis++)
    move_vector(jacobian, side_of(footprint, axis), &results[RESULT_STEPS + 3 * axis]);
  results[RESULT_VARIANCE] = total_variance(jacobian, losses, &results[RESULT_POSITION]);
}

static void add_results(Deriver *deriver, Deriver *losses, Plan plan, NodeId *results) {
  SlopeSpace *space = &deriver->space;
  NodeId *moved = &results[RESULT_POSITION];
  Jacobian jacobian = {deriver, plan};
  for (int i = 0; i < 3; i++) {
    jacobian.normal[i] = input(space->graph, INPUT_NORMAL, i, SCALAR_FLOAT);
    jacobian.rows[i] = slope_of(deriver, moved[i]);
  }
  if (plan.options & GATHERS_BACK) gather_slopes(space, jacobian.rows);
  warp_normal(space, plan.formula, jacobian.rows, jacobian.normal, &results[RESULT_NORMAL]);
  if (losses)
    add_footprint(&jacobian, losses, results);
  else
    moved[0] = moved[1] = moved[2] = 0;
}

Graph *derive_pixel_by_plan(const Module *module, const Graph *values, Plan plan,
                            RoutineKind kind) {
  assert(!(plan.options & IN_STAGES));
  Arena *scratch = arena_create_child(values->context->arena);
  Rebuild rebuild = rebuild_begin(values, 4);
  const NodeId *roots = &values->results.items[RESULT_POSITION];
  Deriver *deriver = derive_over_pixel(module, rebuild.to, scratch, plan, kind);
  Deriver *losses = kind == ROUTINE_FOOTPRINT ? derive_lost_variance(deriver) : NULL;
  Sweep *sweeps[2] = {sweep_begin(&rebuild, deriver, roots, 3)};
  if (losses) sweeps[1] = sweep_begin(&rebuild, losses, roots, 3);
  int count = losses ? 2 : 1;
  while (rebuild_next(&rebuild)) {
    for (int i = 0; i < count; i++) sweep_before(sweeps[i]);
    rebuild_set(&rebuild, rebuild_copy(&rebuild, rebuild.map));
    for (int i = 0; i < count; i++) sweep_after(sweeps[i]);
  }
  Graph *graph = rebuild_finish(&rebuild);
  add_results(deriver, losses, plan, graph->results.items);
  arena_destroy(scratch);
  return finish_plan(graph, plan);
}
