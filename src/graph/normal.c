// The exact normal is built in several ways, and the cheapest graph is kept.
#include "graph/normal.h"

#include "graph/cofactor.h"
#include "graph/differences.h"
#include "graph/optimise.h"
#include "graph/rebuild.h"
#include "graph/rounding.h"

// The plans that are tried may cover this many operations in all, which takes a few milliseconds.
enum { SEARCH_EFFORT = 4000 };

typedef struct {
  Formula formula;
  Style style;
  bool pulls_shared;
} Plan;

// Ordered so that each gains the most on those before it, over the project's test warps. A large
// warp gets only the first or the second.
// clang-format off
static const Plan plans[] = {
  {BY_ROWS_Z,    {2, 0}, false}, {BY_TANGENTS,  {1, 1}, false}, {BY_RANK_ONE,  {2, 2}, true},
  {BY_COLUMNS_X, {2, 0}, true},  {BY_COLUMNS_Y, {2, 2}, false}, {BY_RANK_ONE,  {1, 0}, false},
  {BY_COLUMNS_Z, {1, 1}, false}, {BY_COFACTORS, {2, 2}, false}, {BY_RANK_ONE,  {2, 0}, true},
  {BY_TANGENTS,  {3, 5}, true},  {BY_COLUMNS_Y, {2, 0}, true},  {BY_COLUMNS_X, {1, 0}, false},
  {BY_COLUMNS_Z, {2, 0}, true},  {BY_ROWS_Y,    {3, 5}, true},  {BY_RANK_ONE,  {3, 1}, false},
  {BY_TANGENTS,  {2, 0}, false}, {BY_COLUMNS_Y, {1, 1}, false}, {BY_ROWS_X,    {2, 0}, false},
  {BY_RANK_ONE,  {1, 0}, true},  {BY_COFACTORS, {1, 0}, true},  {BY_COLUMNS_X, {3, 5}, false}};
// clang-format on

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

// Takes over the graph.
static Graph *polish(Graph *graph, bool pulls_shared) {
  advance(&graph, strip_markers(graph));
  advance(&graph, gather_constants(graph, (Gathering){pulls_shared, .is_last = true}));
  advance(&graph, seed_sums(graph));
  advance(&graph, share_roots(graph));
  advance(&graph, regroup_products(graph));
  return graph;
}

// Whether the values mostly depend on all three axes, so that two tangents are less work.
static bool is_dense(const Graph *warp) {
  Arena *scratch = arena_create_child(warp->arena);
  uint8_t *axes = NEW_ARRAY(scratch, uint8_t, warp->nodes.count);
  int balance = 0;
  for (NodeId id = 1; id < warp->nodes.count; id++) {
    const Node *node = node_at(warp, id);
    if (node->op == OP_INPUT && node->input.index == INPUT_POSITION)
      axes[id] = 1 << node->input.offset;
    for (int i = 0; i < node->arity; i++)
      axes[id] |= passes_slope(node, i) ? axes[node->operands[i]] : 0;
    // Slopes are worked out for each direction mostly where a sum goes into another operation.
    const Node *operand = node_at(warp, node->arity ? node->operands[0] : 0);
    bool is_sum = node->op == OP_ADD || node->op == OP_SUBTRACT,
         takes_sum = operand->op == OP_ADD || operand->op == OP_SUBTRACT;
    if (axes[id] && !is_sum && takes_sum)
      balance += (axes[id] & 1) + (axes[id] >> 1 & 1) + (axes[id] >> 2) - 2;
  }
  arena_destroy(scratch);
  return balance > 0;
}

static Graph *by_plan(const Graph *warp, Plan plan, Want want) {
  return polish(add_derivatives(warp, plan, want), plan.pulls_shared);
}

static Graph *cheapest_exact(const Graph *warp, Want want) {
  int affordable = SEARCH_EFFORT / (count_operations(warp) + 1), least = 0;
  if (affordable < 2) return by_plan(warp, plans[want != WANT_JACOBIAN && is_dense(warp)], want);
  Graph *best = NULL;
  for (int i = 0; i < COUNT_OF(plans) && i < affordable; i++) {
    if (want == WANT_JACOBIAN && plans[i].formula == BY_TANGENTS) continue;
    Graph *graph = by_plan(warp, plans[i], want);
    int cycles = count_cycles(graph);
    bool is_better = !best || cycles < least;
    if (best) graph_destroy(is_better ? best : graph);
    if (is_better) {
      best = graph;
      least = cycles;
    }
  }
  return best;
}

// The warp's values, made cheap before any slope is built on them.
static Graph *prepare(const Graph *warp, Want want) {
  Graph wanted = *warp;
  wanted.results.items =
      arena_copy(warp->arena, warp->results.items, sizeof(NodeId) * warp->results.count);
  for (int i = 0; i < 3; i++)
    wanted.results.items[(want == WANT_JACOBIAN ? RESULT_POSITION : RESULT_OFFSET) + i] = 0;
  Graph *expanded = expand_calls(&wanted);
  Graph *graph = gather_constants(expanded ? expanded : &wanted, (Gathering){0});
  if (expanded) graph_destroy(expanded);
  check_operation_count(graph);
  // Each round moves a factor by one place, and `v * 0.1 * a * b` needs two.
  for (int round = 0; round < 2; round++) advance(&graph, regroup_products(graph));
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
