// Each derivative rule, and each formula of the normal, against central differences.
#include <math.h>

#include "../support/testing.h"
#include "evaluate.h"
#include "graph/cofactor.h"
#include "graph/normal.h"

#define STEP 1e-6

static Context context;

static Vertex random_vertex(uint64_t *seed, double reach) {
  Vertex vertex;
  for (int i = 0; i < 3; i++) {
    vertex.position[i] = reach * roll(seed);
    vertex.normal[i] = roll(seed);
  }
  return vertex;
}

static double moved_value(const Graph *graph, NodeId id, Vertex vertex, int axis, double by) {
  vertex.position[axis] += by;
  return evaluate_graph(graph, vertex)[id];
}

// NaN where the node has a kink, a step or no value, so that there is nothing to compare with.
static double difference(const Graph *graph, NodeId id, Vertex vertex, int axis) {
  double here = moved_value(graph, id, vertex, axis, 0);
  double ahead = (moved_value(graph, id, vertex, axis, STEP) - here) / STEP;
  double behind = (here - moved_value(graph, id, vertex, axis, -STEP)) / STEP;
  return fabs(ahead - behind) < 1e-3 * (1 + fabs(ahead)) && fabs(here) < 1e3 ? (ahead + behind) / 2
                                                                             : NAN;
}

// Gives how many slopes could be judged.
static int assert_slopes(const Graph *graph, NodeId id, Anchor slopes, Vertex vertex,
                         const char *name) {
  const double *values = evaluate_graph(graph, vertex);
  int judged = 0;
  for (int axis = 0; axis < 3; axis++) {
    double wanted = difference(graph, id, vertex, axis), got = values[slopes.along[axis]];
    if (isnan(wanted)) continue;
    if (!(fabs(got - wanted) < 1e-5 * (1 + fabs(wanted))))
      fail_test("%s: the slope by axis %d is %g, not %g", name, axis, got, wanted);
    judged++;
  }
  return judged;
}

static int arity_of(Op op) {
  if (op == OP_CLAMP || op == OP_MIX) return 3;
  return operations[op].partials[1] || op == OP_MIN || op == OP_MAX || op == OP_STEP ? 2 : 1;
}

// Those that take and give floats, and whose slope is that of their value.
static bool is_maths(Op op) {
  return (op >= OP_NEGATE && op <= OP_STEP) || (op > OP_LOOKUP && operations[op].partials[0]);
}

static void every_rule_holds_to_the_second_order(void **state) {
  (void)state;
  uint64_t seed = 1;
  for (Op op = 0; op < OP_COUNT; op++) {
    if (!is_maths(op)) continue;
    Graph *graph = graph_create(&context, 64);
    NodeId operands[MOST_OPERANDS] = {0};
    for (int i = 0; i < arity_of(op); i++)
      operands[i] = input(graph, INPUT_POSITION, i, SCALAR_FLOAT);
    NodeId result = apply(graph, op, operands);
    Deriver *deriver = derive_by_axes(graph, graph->arena, (Style){1, 1});
    Anchor first = derivatives_of(deriver, result),
           second = derivatives_of(deriver, first.along[0]);
    int judged = 0;
    for (int i = 0; i < 100; i++) {
      Vertex vertex = random_vertex(&seed, 2);
      if (!assert_slopes(graph, result, first, vertex, operations[op].spelling)) continue;
      judged += assert_slopes(graph, first.along[0], second, vertex, operations[op].spelling);
    }
    assert_true(judged > 30);
    graph_destroy(graph);
  }
}

static NodeId pick(uint64_t *seed, const NodeId *pool, int count) {
  return pool[(int)(sqrt(fabs(roll(seed))) * count)];
}

// Smooth and bounded enough that most vertices can be judged, and rich in what the optimiser
// rewrites.
static NodeId random_node(Graph *graph, uint64_t *seed, const NodeId *pool, int count) {
  NodeId a = pick(seed, pool, count), b = pick(seed, pool, count), c = pick(seed, pool, count);
  double k = round(4 * roll(seed)) / 2 + 0.25;
  NodeId ab = vector(graph, (NodeId[]){a, b}, 2), squared = apply2(graph, OP_DOT, ab, ab);
  switch ((int)(fabs(roll(seed)) * 16)) {
  case 0:
  case 1: return add(graph, scale(graph, k, a), scale(graph, 0.5, b));
  case 2: return subtract(graph, a, b);
  case 3: return add(graph, a, number(graph, k));
  case 4:
  case 5: return multiply(graph, multiply(graph, a, b), c);
  case 6: return scale(graph, k, a);
  case 7:
  case 8: return apply1(graph, OP_SIN, a);
  case 9: return apply1(graph, OP_COS, a);
  case 10: return divide(graph, c, apply1(graph, OP_SQRT, add(graph, squared, number(graph, 1))));
  case 11: return multiply(graph, a, apply1(graph, OP_SAFE_RSQRT, squared));
  case 12: return apply1(graph, OP_SQRT, squared);
  case 13: return apply2(graph, OP_MAX, a, negate(graph, b));
  case 14: return apply3(graph, OP_MIX, a, b, number(graph, k));
  default: return choose(graph, apply2(graph, OP_LESS, pool[0], pool[1]), a, c);
  }
}

static Graph *random_warp(uint64_t *seed) {
  enum { SIZE = 24 };
  Graph *graph = graph_create(&context, 64);
  NodeId pool[SIZE];
  for (int i = 0; i < SIZE; i++)
    pool[i] =
        i < 3 ? input(graph, INPUT_POSITION, i, SCALAR_FLOAT) : random_node(graph, seed, pool, i);
  // Half move along a direction by one height, which is what the rank-one formulas are for.
  bool has_one_height = roll(seed) > 0;
  for (int i = 0; i < 3; i++) {
    NodeId offset = has_one_height ? multiply(graph, pool[SIZE - 1], pool[i]) : pool[SIZE - 1 - i];
    graph->results.items[RESULT_POSITION + i] = add(graph, pool[i], offset);
  }
  return graph;
}

// cof(F) n, from differences; false where there are none.
static bool reference_normal(const Graph *warp, Vertex vertex, double normal[3]) {
  double f[3][3];
  for (int i = 0; i < 9; i++)
    f[i / 3][i % 3] = difference(warp, warp->results.items[RESULT_POSITION + i / 3], vertex, i % 3);
  for (int i = 0; i < 3; i++) {
    const double *a = f[(i + 1) % 3], *b = f[(i + 2) % 3];
    normal[i] = 0;
    for (int j = 0; j < 3; j++)
      normal[i] +=
          vertex.normal[j] * (a[(j + 1) % 3] * b[(j + 2) % 3] - a[(j + 2) % 3] * b[(j + 1) % 3]);
  }
  return hypot(hypot(normal[0], normal[1]), normal[2]) > 0.05;
}

static void assert_along(const double *values, const NodeId normal[3], const double wanted[3],
                         const char *name) {
  double length = hypot(hypot(values[normal[0]], values[normal[1]]), values[normal[2]]);
  for (int i = 0; i < 3; i++)
    if (!(fabs(values[normal[i]] / length -
               wanted[i] / hypot(hypot(wanted[0], wanted[1]), wanted[2])) < 2e-4))
      fail_test("%s: component %d of the normal is wrong", name, i);
}

static void add_normal(Graph *graph, Formula formula, Style style, NodeId result[3]) {
  NodeId normal[3], tangents[2][3];
  for (int i = 0; i < 3; i++) normal[i] = input(graph, INPUT_NORMAL, i, SCALAR_FLOAT);
  pick_tangents(graph, normal, tangents);
  Deriver *deriver = formula == BY_TANGENTS ? derive_along(graph, graph->arena, style, tangents, 2)
                                            : derive_by_axes(graph, graph->arena, style);
  warp_normal(deriver, formula, &graph->results.items[RESULT_POSITION], normal, result);
}

static bool check_random_warp(uint64_t seed) {
  Graph *warp = random_warp(&seed);
  Vertex vertex = random_vertex(&seed, 1);
  double wanted[3];
  bool is_judged = reference_normal(warp, vertex, wanted);
  Graph *best = build_goal(warp, (Goal){WANT_NORMAL, NORMALS_EXACT, 0});
  const double *before = evaluate_graph(warp, vertex), *after = evaluate_graph(best, vertex);
  for (int i = 0; is_judged && i < 3; i++) {
    double position = before[warp->results.items[i]];
    assert_true(fabs(after[best->results.items[i]] - position) < 1e-5 * (1 + fabs(position)));
  }
  if (is_judged)
    assert_along(after, &best->results.items[RESULT_NORMAL], wanted, "the optimised graph");
  for (int i = 0; is_judged && i < 2 * FORMULA_COUNT; i++) {
    NodeId normal[3];
    add_normal(warp, i / 2, (Style){i % 2 ? MOST_TERMS : 1, 1}, normal);
    assert_along(evaluate_graph(warp, vertex), normal, wanted, printed("formula %d", i / 2));
  }
  graph_destroy(best);
  graph_destroy(warp);
  return is_judged;
}

static void every_formula_gives_the_normal_of_random_graphs(void **state) {
  (void)state;
  int judged = 0, count = (int)number_setting("RANDOM_GRAPHS", 400);
  for (int i = 0; i < count; i++) {
    const void *mark = pool_mark();
    judged += check_random_warp(0x9E3779B97F4A7C15U * (i + 1));
    pool_release(mark);
  }
  assert_true(judged > count * 3 / 4);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(every_rule_holds_to_the_second_order),
      cmocka_unit_test(every_formula_gives_the_normal_of_random_graphs)};
  context_init(&context);
  int failures = cmocka_run_group_tests(tests, NULL, NULL);
  arena_destroy(context.arena);
  return failures;
}
