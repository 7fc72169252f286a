#include "derive/plans.h"

#include <string.h>

#include "derive/gather.h"
#include "derive/stages.h"
#include "derive/surface.h"
#include "derive/sweep.h"
#include "ir/dump.h"
#include "optimise/cost.h"
#include "optimise/passes.h"

// Those that save the most come first, since a larger warp gets fewer: the largest only the first,
// which goes by the axes, or the second, by tangents. `make plans` ranks them on the examples and
// the tests' warps, which is due after a change to a pass, a formula or the cost model.
//
// A row is the formula for the normal; how many terms a slope may have when it is scaled, and when
// it is shared, before it is anchored; and the options.
// clang-format off
const Plan plans[] = {
  {BY_ROWS_Z,    {2, 0}},
  {BY_TANGENTS,  {1, 1}},
  {BY_RANK_ONE,  {1, 0}, GATHERS_BACK | PULLS_SHARED},
  {BY_RANK_ONE,  {2, 2}, IN_STAGES},
  {BY_RANK_ONE,  {1, 0}, IN_STAGES | PULLS_SHARED},
  {BY_RANK_ONE,  {2, 2}, PULLS_SHARED},
  {BY_RANK_ONE,  {1, 0}, GATHERS_BACK},
  {BY_TANGENTS,  {2, 0}, PULLS_SHARED},
  {BY_COLUMNS_Y, {2, 0}},
  {BY_COLUMNS_X, {2, 0}, PULLS_SHARED},
  {BY_ROWS_Z,    {2, 2}},
  {BY_RANK_ONE,  {1, 0}},
  {BY_COLUMNS_Y, {2, 2}},
  {BY_COLUMNS_Z, {1, 1}},
  {BY_COLUMNS_X, {1, 1}},
  {BY_TANGENTS,  {3, 5}, PULLS_SHARED},
  {BY_ROWS_Y,    {1, 0}, GATHERS_BACK},
  {BY_COLUMNS_X, {1, 0}, PULLS_SHARED},
  {BY_COFACTORS, {2, 2}},
  {BY_ROWS_Y,    {1, 0}, PULLS_SHARED}};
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

// The normal and the tangent, on their way through the warp.
typedef struct {
  Deriver *deriver;
  Plan plan;
  RoutineKind kind;
  NodeId normal[3], tangent[3];
  Account account;
} TangentFrame;

static void read_rows(TangentFrame *frame, const NodeId moved[3], Slope rows[3]) {
  for (int row = 0; row < 3; row++) {
    derivatives_of(frame->deriver, moved[row]);
    rows[row] = slope_of(frame->deriver, moved[row]);
  }
  if (frame->plan.options & GATHERS_BACK) gather_slopes(&frame->deriver->space, rows);
}

static Formula cheapest_formula(TangentFrame *frame, const Slope rows[3]) {
  SlopeSpace *space = &frame->deriver->space;
  Formula best = 0;
  int least = 0;
  for (Formula formula = 0; formula < BY_TANGENTS; formula++) {
    NodeId normal[3];
    warp_normal(space, formula, rows, frame->normal, normal);
    int price = price_of(&frame->account, space->graph, normal, 3);
    if (formula > 0 && price >= least) continue;
    best = formula;
    least = price;
  }
  return best;
}

static void move_tangent(TangentFrame *frame, const Slope rows[3]) {
  SlopeSpace *space = &frame->deriver->space;
  NodeId moved[3];
  for (int row = 0; row < 3; row++) {
    Anchor slopes = slope_expand(space, rows[row]);
    if (frame->plan.formula == BY_TANGENTS)
      moved[row] = slopes.along[2];
    else
      moved[row] = sum_of_products(space->graph, slopes.along, frame->tangent, 3);
  }
  memcpy(frame->tangent, moved, sizeof moved);
}

// Takes the frame from the deriver's variables to these values.
static void move_frame(TangentFrame *frame, const NodeId moved[3]) {
  SlopeSpace *space = &frame->deriver->space;
  bool is_staged = frame->plan.options & IN_STAGES;
  Slope rows[3];
  read_rows(frame, moved, rows);
  if (frame->kind == ROUTINE_TANGENT) move_tangent(frame, rows);
  if (is_staged) pay_for(&frame->account, space->graph, moved, 3);
  Formula formula = is_staged ? cheapest_formula(frame, rows) : frame->plan.formula;
  NodeId normal[3];
  warp_normal(space, formula, rows, frame->normal, normal);
  memcpy(frame->normal, normal, sizeof normal);
  if (is_staged) pay_for(&frame->account, space->graph, normal, 3);
}

static void end_stage(TangentFrame *frame, const Rebuild *rebuild, const Cut *cut) {
  NodeId moved[3];
  for (int i = 0; i < 3; i++) moved[i] = rebuild->map[cut->variables[i]];
  move_frame(frame, moved);
  begin_stage(frame->deriver, moved);
}

static void add_jacobian(TangentFrame *frame, NodeId *results) {
  Slope rows[3];
  read_rows(frame, &results[RESULT_OFFSET], rows);
  for (int row = 0; row < 3; row++) {
    Anchor slopes = slope_expand(&frame->deriver->space, rows[row]);
    for (int column = 0; column < 3; column++)
      results[RESULT_JACOBIAN + 3 * column + row] = slopes.along[column];
  }
}

static void add_results(TangentFrame *frame, NodeId *results) {
  if (frame->kind == ROUTINE_JACOBIAN) {
    add_jacobian(frame, results);
    return;
  }
  move_frame(frame, &results[RESULT_POSITION]);
  memcpy(&results[RESULT_NORMAL], frame->normal, sizeof frame->normal);
  if (frame->kind == ROUTINE_TANGENT)
    memcpy(&results[RESULT_TANGENT], frame->tangent, sizeof frame->tangent);
}

// Null if a slope reached back across a cut.
static Graph *add_slopes(const Graph *values, TangentFrame *frame, Cuts cuts) {
  Rebuild rebuild = rebuild_begin(values, 4);
  frame->deriver = start_deriver(rebuild.to, frame->account.arena, frame->plan, frame->kind);
  read_vector(rebuild.to, INPUT_NORMAL, frame->normal);
  read_vector(rebuild.to, INPUT_TANGENT, frame->tangent);
  int moved = frame->kind == ROUTINE_JACOBIAN ? RESULT_OFFSET : RESULT_POSITION;
  Sweep *sweep = sweep_begin(&rebuild, frame->deriver, &values->results.items[moved], 3);
  for (int i = 0; i < 3 * cuts.count; i++)
    sweep_end_stage_at(sweep, cuts.items[i / 3].variables[i % 3]);
  for (int stage = 0; rebuild_next(&rebuild);) {
    sweep_before(sweep);
    rebuild_set(&rebuild, rebuild_copy(&rebuild, rebuild.map));
    sweep_after(sweep);
    if (stage < cuts.count && rebuild.at == cuts.items[stage].after)
      end_stage(frame, &rebuild, &cuts.items[stage++]);
  }
  Graph *graph = rebuild_finish(&rebuild);
  add_results(frame, graph->results.items);
  if (!frame->deriver->has_crossed_stages) return graph;
  graph_destroy(graph);
  return NULL;
}

Graph *derive_by_plan(const Graph *values, Plan plan, RoutineKind kind) {
  Arena *scratch = arena_create_child(values->context->arena);
  TangentFrame frame = {.plan = plan, .kind = kind, .account.arena = scratch};
  bool is_staged = plan.options & IN_STAGES;
  Cuts cuts = {0};
  if (is_staged && kind != ROUTINE_JACOBIAN) cuts = find_cuts(values, scratch);
  Graph *graph = is_staged && !cuts.count ? NULL : add_slopes(values, &frame, cuts);
  arena_destroy(scratch);
  return graph ? finish_plan(graph, plan) : NULL;
}

Graph *finish_plan(Graph *graph, Plan plan) {
  trace_graph(graph, "derive");
  return run_passes(graph,
                    plan.options & PULLS_SHARED ? final_passes_pulling_shared : final_passes);
}
