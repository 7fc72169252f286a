// The exact normal is built in several ways, and the cheapest graph is kept.
#include "derive/normal.h"

#include "derive/differences.h"
#include "derive/pixel.h"
#include "derive/surface.h"
#include "ir/dump.h"
#include "ir/rebuild.h"
#include "optimise/cost.h"
#include "optimise/passes.h"

// The plans that are tried may cover this many operations in all, which takes a few milliseconds.
enum { SEARCH_EFFORT = 4000 };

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
    bool is_sum = node->op == OP_ADD || node->op == OP_SUBTRACT;
    bool takes_sum = operand->op == OP_ADD || operand->op == OP_SUBTRACT;
    if (axes[id] && !is_sum && takes_sum)
      balance += (axes[id] & 1) + (axes[id] >> 1 & 1) + (axes[id] >> 2) - 2;
  }
  arena_destroy(scratch);
  return balance > 0;
}

// Takes over the graph.
static Graph *finish(Graph *graph) {
  trace_graph(graph, "derive");
  return run_passes(graph, final_passes);
}

static bool suits(Plan plan, DeriveOptions options) {
  if (options.kind == ROUTINE_JACOBIAN && plan.formula == BY_TANGENTS) return false;
  if (is_for_pixel(options.kind) && (plan.options & IN_STAGES)) return false;
  return !options.shows_each_slope || !(plan.options & (GATHERS_BACK | IN_STAGES));
}

static Graph *follow_plan(const Graph *values, Plan plan, DeriveOptions options) {
  if (!is_for_pixel(options.kind)) return derive_by_plan(values, plan, options.kind);
  return derive_pixel_by_plan(options.module, values, plan, options.kind);
}

static Graph *cheapest_exact(const Graph *values, DeriveOptions options) {
  RoutineKind kind = options.kind;
  int affordable = SEARCH_EFFORT / (count_operations(values) + 1);
  if (affordable < 2 || options.is_hasty) {
    bool takes_tangents = kind != ROUTINE_JACOBIAN && (values->slopes || is_dense(values));
    return follow_plan(values, plans[takes_tangents ? 1 : 0], options);
  }
  Text *dump = &values->context->dump;
  int dumped = dump->count;
  Graph *best = NULL;
  int least = 0, winner = 0;
  for (int i = 0; i < plan_count && affordable > 0; i++) {
    Graph *graph = suits(plans[i], options) ? follow_plan(values, plans[i], options) : NULL;
    if (!graph) continue;
    affordable--;
    int cycles = count_cycles(graph);
    if (best && cycles >= least) {
      graph_destroy(graph);
      continue;
    }
    if (best) graph_destroy(best);
    best = graph;
    least = cycles;
    winner = i;
  }
  if (dump->count == dumped) return run_passes(best, polishing_passes);
  // A dump shows only the plan that won.
  dump->count = dumped;
  advance(&best, follow_plan(values, plans[winner], options));
  return run_passes(best, polishing_passes);
}

// With the mesh's own normals, the Jacobian of the offset is taken to be zero.
static Graph *without_slopes(const Graph *values, RoutineKind kind) {
  Graph *graph = copy_graph(values);
  for (int i = 0; kind == ROUTINE_JACOBIAN && i < 9; i++)
    graph->results.items[RESULT_JACOBIAN + i] = number(graph, 0);
  return graph;
}

static Graph *with_slopes(const Graph *values, DeriveOptions options) {
  if (options.kind == ROUTINE_POSITION || options.normals == WARPC_NORMALS_NONE)
    return finish(without_slopes(values, options.kind));
  if (options.normals == WARPC_NORMALS_DIFFERENCES) return finish(add_differences(values, options));
  return cheapest_exact(values, options);
}

Graph *derive_routine(const Graph *values, DeriveOptions options) {
  assert(values->has_final_values);
  if (options.kind == ROUTINE_SLOPES) return finish(carry_slopes(values));
  if (is_for_pixel(options.kind)) {
    Graph *graph = values_for_pixel(options.module);
    advance(&graph, cheapest_exact(graph, options));
    return graph;
  }
  if (options.kind != ROUTINE_JACOBIAN) return with_slopes(values, options);
  Graph *graph = with_offset_for_position(values);
  advance(&graph, with_slopes(graph, options));
  return graph;
}
