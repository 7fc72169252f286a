// The exact normal is built in several ways, and the cheapest graph is kept.
#include "graph/normal.h"

#include "graph/cofactor.h"
#include "graph/differences.h"
#include "graph/optimise.h"
#include "graph/rebuild.h"
#include "graph/rounding.h"

// The plans that are tried may cover this many operations in all, which takes a few milliseconds.
enum { SEARCH_EFFORT = 12000, FEWEST_PLANS = 2 };

typedef struct {
  Formula formula;
  Style style;
  bool pulls_shared;
} Plan;

typedef struct {
  const Graph *warp;
  Want want;
  int plans_left;
  Graph *best;
  int best_cycles;
} Search;

bool *mark_slope_paths(const Graph *graph, const NodeId *roots, int count, Arena *arena) {
  bool *is_on_path = NEW_ARRAY(arena, bool, graph->nodes.count);
  for (int i = 0; i < count; i++) is_on_path[roots[i]] = true;
  for (NodeId id = graph->nodes.count - 1; id > 0; id--) {
    const Node *node = node_at(graph, id);
    for (int i = 0; is_on_path[id] && node->scalar == SCALAR_FLOAT && i < node->arity; i++)
      is_on_path[node->operands[i]] |= passes_slope(node, i);
  }
  return is_on_path;
}

static void read_vector(Graph *graph, int index, NodeId parts[3]) {
  for (int i = 0; i < 3; i++) parts[i] = input(graph, index, i, SCALAR_FLOAT);
}

static Deriver *start_deriver(Graph *graph, Arena *arena, Plan plan, Want want) {
  if (plan.formula != BY_TANGENTS) return derive_by_axes(graph, arena, plan.style);
  NodeId normal[3], directions[3][3];
  read_vector(graph, INPUT_NORMAL, normal);
  pick_tangents(graph, normal, directions);
  read_vector(graph, INPUT_TANGENT, directions[2]);
  return derive_along(graph, arena, plan.style, directions, want == WANT_TANGENT ? 3 : 2);
}

// Each slope is made right after its value, which keeps few values alive at once.
static void copy_with_slopes(Rebuild *rebuild, Deriver *deriver, const NodeId moved[3]) {
  const bool *is_on_path = mark_slope_paths(rebuild->from, moved, 3, rebuild->scratch);
  const uint8_t *marks = mark_rounding(rebuild->from, rebuild->uses, rebuild->scratch);
  while (rebuild_next(rebuild)) {
    NodeId copy = rebuild_copy(rebuild, rebuild->map);
    rebuild_set(rebuild, copy);
    if (!is_on_path[rebuild->at]) continue;
    if (marks[rebuild->at] & FEEDS_EDGE) derive_flat_at_ties(deriver, copy);
    if (rebuild->uses[rebuild->at] > 1)
      derive_shared(deriver, copy);
    else
      slope_of(deriver, copy);
  }
}

static void add_results(Deriver *deriver, Formula formula, Want want) {
  Graph *graph = deriver->space.graph;
  NodeId *results = graph->results.items, normal[3], tangent[3];
  for (int row = 0; want == WANT_JACOBIAN && row < 3; row++) {
    Anchor slopes = derivatives_of(deriver, results[RESULT_OFFSET + row]);
    for (int column = 0; column < 3; column++)
      results[RESULT_JACOBIAN + 3 * column + row] = slopes.along[column];
  }
  if (want == WANT_JACOBIAN) return;
  read_vector(graph, INPUT_NORMAL, normal);
  read_vector(graph, INPUT_TANGENT, tangent);
  for (int row = 0; row < 3; row++) {
    Anchor slopes = derivatives_of(deriver, results[RESULT_POSITION + row]);
    if (want != WANT_TANGENT) continue;
    results[RESULT_TANGENT + row] =
        formula == BY_TANGENTS ? slopes.along[2] : sum_of_products(graph, slopes.along, tangent, 3);
  }
  warp_normal(deriver, formula, &results[RESULT_POSITION], normal, &results[RESULT_NORMAL]);
}

static Graph *add_derivatives(const Graph *warp, Plan plan, Want want) {
  Rebuild rebuild = rebuild_begin(warp, 4);
  Arena *scratch = arena_create_child(warp->context->arena);
  Deriver *deriver = start_deriver(rebuild.to, scratch, plan, want);
  copy_with_slopes(&rebuild, deriver,
                   &warp->results.items[want == WANT_JACOBIAN ? RESULT_OFFSET : RESULT_POSITION]);
  Graph *graph = rebuild_finish(&rebuild);
  add_results(deriver, plan.formula, want);
  arena_destroy(scratch);
  return graph;
}

// Replaces a graph by the result of a pass.
static void advance(Graph **graph, Graph *next) {
  graph_destroy(*graph);
  *graph = next;
}

static bool has_markers(const Graph *graph) {
  for (NodeId id = 1; id < graph->nodes.count; id++)
    if (operations[node_at(graph, id)->op].traits & MARKS) return true;
  return false;
}

// Takes over the graph.
static Graph *polish(Graph *graph, bool pulls_shared) {
  if (has_markers(graph)) advance(&graph, strip_markers(graph));
  advance(&graph, gather_constants(graph, pulls_shared));
  advance(&graph, share_work(graph));
  return graph;
}

// Gives the plan's cost, and keeps its graph if that is the best so far.
static int try_plan(Search *search, Plan plan) {
  if (search->plans_left-- <= 0) return INT32_MAX;
  Graph *graph = polish(add_derivatives(search->warp, plan, search->want), plan.pulls_shared);
  int cycles = count_cycles(graph);
  if (search->best && cycles >= search->best_cycles) {
    graph_destroy(graph);
    return cycles;
  }
  if (search->best) graph_destroy(search->best);
  search->best = graph;
  return search->best_cycles = cycles;
}

static void improve(Search *search, Plan *plan, int *cycles, Plan candidate) {
  int candidate_cycles = try_plan(search, candidate);
  if (candidate_cycles >= *cycles) return;
  *plan = candidate;
  *cycles = candidate_cycles;
}

// Changes one choice at a time, and keeps each change that helps.
static void refine(Search *search, Plan plan, int cycles) {
  improve(search, &plan, &cycles, (Plan){plan.formula, {3, MOST_TERMS}, false});
  improve(search, &plan, &cycles, (Plan){plan.formula, plan.style, true});
  improve(search, &plan, &cycles, (Plan){plan.formula, {1, 0}, plan.pulls_shared});
  improve(search, &plan, &cycles, (Plan){plan.formula, {2, 0}, plan.pulls_shared});
  improve(search, &plan, &cycles,
          (Plan){plan.formula, {MOST_TERMS, MOST_TERMS}, plan.pulls_shared});
  if (plan.formula == BY_TANGENTS || search->want == WANT_JACOBIAN) return;
  improve(search, &plan, &cycles, (Plan){BY_RANK_ONE, {1, 1}, plan.pulls_shared});
  for (Formula formula = 0; formula < BY_TANGENTS; formula++)
    improve(search, &plan, &cycles, (Plan){formula, plan.style, plan.pulls_shared});
  improve(search, &plan, &cycles, (Plan){plan.formula, plan.style, !plan.pulls_shared});
}

static Graph *cheapest_exact(const Graph *warp, Want want) {
  Search search = {warp, want, FEWEST_PLANS + SEARCH_EFFORT / (count_operations(warp) + 100), NULL,
                   0};
  Plan axes = {BY_COLUMNS_Z, {1, 1}, false}, tangents = {BY_TANGENTS, {1, 1}, false};
  int by_axes = try_plan(&search, axes);
  int by_tangents = want == WANT_JACOBIAN ? INT32_MAX : try_plan(&search, tangents);
  if (by_tangents < by_axes) refine(&search, tangents, by_tangents);
  refine(&search, axes, by_axes);
  if (by_axes <= by_tangents && want != WANT_JACOBIAN) refine(&search, tangents, by_tangents);
  return search.best;
}

// The warp's values, made cheap before any slope is built on them.
static Graph *prepare(const Graph *warp, Want want) {
  Graph wanted = *warp;
  Arena *scratch = arena_create_child(warp->context->arena);
  wanted.results.items =
      arena_copy(scratch, warp->results.items, sizeof(NodeId) * warp->results.count);
  for (int i = 0; i < 3; i++)
    wanted.results.items[(want == WANT_JACOBIAN ? RESULT_POSITION : RESULT_OFFSET) + i] = 0;
  Graph *graph = expand_calls(&wanted);
  arena_destroy(scratch);
  advance(&graph, gather_constants(graph, false));
  check_operation_count(graph);
  return graph;
}

Graph *build_goal(const Graph *warp, Goal goal) {
  Graph *graph = prepare(warp, goal.want);
  if (goal.want == WANT_POSITION || goal.normals == NORMALS_NONE) {
    for (int i = 0; goal.want == WANT_JACOBIAN && i < 9; i++)
      graph->results.items[RESULT_JACOBIAN + i] = number(graph, 0);
    return polish(graph, false);
  }
  advance(&graph, goal.normals == NORMALS_EXACT ? cheapest_exact(graph, goal.want)
                                                : polish(add_differences(graph, goal), false));
  return graph;
}
