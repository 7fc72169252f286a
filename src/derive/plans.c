#include "derive/plans.h"

#include <string.h>

#include "derive/surface.h"
#include "derive/sweep.h"
#include "ir/dump.h"
#include "optimise/passes.h"

// Each is the one that saves the most over those before it, on the examples and the tests' warps.
// `make plans` chooses the list again, which is due after a change to a pass, a formula or the cost
// model. A large warp gets only the first, which goes by the axes, or the second, by tangents.
// clang-format off
const Plan plans[] = {
  {BY_ROWS_Z,    {2, 0}, false}, {BY_TANGENTS,  {1, 1}, false}, {BY_RANK_ONE,  {2, 2}, true},
  {BY_COLUMNS_X, {2, 0}, true},  {BY_COLUMNS_Y, {2, 2}, false}, {BY_RANK_ONE,  {1, 0}, false},
  {BY_COLUMNS_Z, {1, 1}, false}, {BY_COFACTORS, {2, 2}, false}, {BY_RANK_ONE,  {2, 0}, true},
  {BY_TANGENTS,  {3, 5}, true},  {BY_COLUMNS_Y, {2, 0}, true},  {BY_COLUMNS_X, {1, 0}, false},
  {BY_COLUMNS_Z, {2, 0}, true},  {BY_ROWS_Y,    {3, 5}, true},  {BY_RANK_ONE,  {3, 1}, false},
  {BY_TANGENTS,  {2, 0}, false}, {BY_COLUMNS_Y, {1, 1}, false}, {BY_ROWS_X,    {2, 0}, false},
  {BY_RANK_ONE,  {1, 0}, true},  {BY_COFACTORS, {1, 0}, true},  {BY_COLUMNS_X, {3, 5}, false}};
// clang-format on
const int plan_count = COUNT_OF(plans);

static void read_vector(Graph *graph, int index, NodeId parts[3]) {
  for (int i = 0; i < 3; i++) parts[i] = input(graph, index, i, SCALAR_FLOAT);
}

static Deriver *start_deriver(Graph *graph, Arena *arena, Plan plan, RoutineKind kind) {
  if (plan.formula != BY_TANGENTS) return derive_by_axes(graph, arena, plan.anchoring);
  NodeId normal[3], directions[3][3];
  read_vector(graph, INPUT_NORMAL, normal);
  if (graph->slopes)
    memcpy(directions, read_surface(graph, arena).tangents, 2 * sizeof *directions);
  else
    pick_tangents(graph, normal, directions);
  read_vector(graph, INPUT_TANGENT, directions[2]);
  Deriver *deriver =
      derive_along(graph, arena, plan.anchoring, directions, kind == ROUTINE_TANGENT ? 3 : 2);
  deriver->goes_along_mesh = graph->slopes != NULL;
  return deriver;
}

static void add_results(Deriver *deriver, Formula formula, RoutineKind kind) {
  Graph *graph = deriver->space.graph;
  NodeId *results = graph->results.items, normal[3], tangent[3];
  for (int row = 0; kind == ROUTINE_JACOBIAN && row < 3; row++) {
    Anchor slopes = derivatives_of(deriver, results[RESULT_OFFSET + row]);
    for (int column = 0; column < 3; column++)
      results[RESULT_JACOBIAN + 3 * column + row] = slopes.along[column];
  }
  if (kind == ROUTINE_JACOBIAN) return;
  read_vector(graph, INPUT_NORMAL, normal);
  read_vector(graph, INPUT_TANGENT, tangent);
  for (int row = 0; row < 3; row++) {
    Anchor slopes = derivatives_of(deriver, results[RESULT_POSITION + row]);
    if (kind != ROUTINE_TANGENT) continue;
    results[RESULT_TANGENT + row] =
        formula == BY_TANGENTS ? slopes.along[2] : sum_of_products(graph, slopes.along, tangent, 3);
  }
  warp_normal(deriver, formula, &results[RESULT_POSITION], normal, &results[RESULT_NORMAL]);
}

Graph *derive_by_plan(const Graph *values, Plan plan, RoutineKind kind) {
  Rebuild rebuild = rebuild_begin(values, 4);
  Arena *scratch = arena_create_child(values->context->arena);
  Deriver *deriver = start_deriver(rebuild.to, scratch, plan, kind);
  int moved = kind == ROUTINE_JACOBIAN ? RESULT_OFFSET : RESULT_POSITION;
  Sweep *sweep = sweep_begin(&rebuild, deriver, &values->results.items[moved], 3);
  while (rebuild_next(&rebuild)) {
    sweep_before(sweep);
    rebuild_set(&rebuild, rebuild_copy(&rebuild, rebuild.map));
    sweep_after(sweep);
  }
  Graph *graph = rebuild_finish(&rebuild);
  add_results(deriver, plan.formula, kind);
  arena_destroy(scratch);
  trace_graph(graph, "derive");
  return run_passes(graph, plan.pulls_shared ? final_passes_pulling_shared : final_passes);
}
