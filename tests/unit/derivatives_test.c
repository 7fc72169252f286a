// Each derivative rule, and each formula of the normal, against central differences.
#include <math.h>
#include <string.h>

#include "../support/testing.h"
#include "derive/plans.h"
#include "graphs.h"
#include "ir/rebuild.h"
#include "optimise/passes.h"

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

static double moved_value(Graph *graph, NodeId id, Vertex vertex, int axis, double by) {
  vertex.position[axis] += by;
  return value_at(graph, id, vertex);
}

// NaN where the node has a kink, a step or no value, so that there is nothing to compare with.
static double difference(Graph *graph, NodeId id, Vertex vertex, int axis) {
  double here = moved_value(graph, id, vertex, axis, 0);
  double ahead = (moved_value(graph, id, vertex, axis, STEP) - here) / STEP;
  double behind = (here - moved_value(graph, id, vertex, axis, -STEP)) / STEP;
  return fabs(ahead - behind) < 1e-3 * (1 + fabs(ahead)) && fabs(here) < 1e3 ? (ahead + behind) / 2
                                                                             : NAN;
}

// Gives how many slopes could be judged.
static int assert_slopes(Graph *graph, NodeId id, Anchor slopes, Vertex vertex, const char *name) {
  int judged = 0;
  for (int axis = 0; axis < 3; axis++) {
    double wanted = difference(graph, id, vertex, axis),
           got = value_at(graph, slopes.along[axis], vertex);
    if (isnan(wanted)) continue;
    if (!(fabs(got - wanted) < 1e-5 * (1 + fabs(wanted))))
      fail_test("%s: the slope by axis %d is %g, not %g", name, axis, got, wanted);
    judged++;
  }
  return judged;
}

static int arity_of(Op op) { return (int)strlen(operand_types(op)); }

// Those that take and give floats, and whose slope is that of their value.
static bool is_maths(Op op) {
  const char *signature = operations[op].signature;
  return !signature[strspn(signature, "fN:")] && !has_trait(op, MARKS);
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
    if (op == OP_LIFT) operands[1] = number(graph, TINY);
    NodeId result = apply(graph, op, operands);
    Deriver *deriver = derive_by_axes(graph, graph->arena, (Anchoring){1, 1});
    Anchor first = derivatives_of(deriver, result),
           second = derivatives_of(deriver, first.along[0]);
    int judged = 0;
    for (int i = 0; i < 100; i++) {
      Vertex vertex = random_vertex(&seed, 2);
      if (!assert_slopes(graph, result, first, vertex, operations[op].name)) continue;
      judged += assert_slopes(graph, first.along[0], second, vertex, operations[op].name);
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

// p' = s p + t g × p + a, where all three rest on the height g · p.
static void add_deformer(Graph *graph, uint64_t *seed, NodeId p[3]) {
  NodeId g[3], across[3];
  for (int i = 0; i < 3; i++)
    g[i] = apply1(graph, OP_SIN,
                  add(graph, input(graph, INPUT_TIME, 0, SCALAR_FLOAT),
                      number(graph, (float)(3 * roll(seed)))));
  NodeId height = sum_of_products(graph, g, p, 3);
  NodeId s = apply1(graph, OP_COS, height);
  NodeId t = roll(seed) > 0 ? apply1(graph, OP_SIN, height) : number(graph, 0);
  NodeId ramp = apply2(graph, OP_MAX, height, number(graph, 0));
  NodeId lift = roll(seed) > 0 ? multiply(graph, ramp, ramp) : ramp;
  cross_product(graph, g, p, across);
  for (int i = 0; i < 3; i++) {
    NodeId kept = multiply(graph, s, p[i]);
    NodeId turned = add(graph, kept, multiply(graph, t, across[i]));
    p[i] = add(graph, turned, multiply(graph, g[i], lift));
  }
}

// Several warps in a row.
static Graph *random_chain(uint64_t *seed) {
  enum { SIZE = 8 };
  Graph *graph = graph_create(&context, 64);
  NodeId pool[SIZE];
  for (int i = 0; i < 3; i++) pool[i] = input(graph, INPUT_POSITION, i, SCALAR_FLOAT);
  for (int stage = 0; stage < 3; stage++) {
    if (roll(seed) > -0.2) {
      add_deformer(graph, seed, pool);
      continue;
    }
    for (int i = 3; i < SIZE; i++) pool[i] = random_node(graph, seed, pool, i);
    for (int i = 0; i < 3; i++)
      pool[i] = add(graph, pool[i], scale(graph, 0.25, pool[SIZE - 1 - i]));
  }
  for (int i = 0; i < 3; i++) graph->results.items[RESULT_POSITION + i] = pool[i];
  return graph;
}

// cof(F) n, from differences; false where there are none.
static bool reference_normal(Graph *warp, Vertex vertex, double normal[3]) {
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

static void assert_along(Graph *graph, const NodeId normal[3], Vertex vertex,
                         const double wanted[3], const char *name) {
  NodeId parts[3] = {normal[0], normal[1], normal[2]};
  double got[3];
  for (int i = 0; i < 3; i++) got[i] = value_at(graph, parts[i], vertex);
  double length = hypot(hypot(got[0], got[1]), got[2]);
  double wanted_length = hypot(hypot(wanted[0], wanted[1]), wanted[2]);
  for (int i = 0; i < 3; i++)
    if (!(fabs(got[i] / length - wanted[i] / wanted_length) < 2e-4))
      fail_test("%s: component %d of the normal is wrong", name, i);
}

static void add_normal(Graph *graph, Formula formula, Anchoring style, NodeId result[3]) {
  NodeId normal[3], tangents[2][3];
  for (int i = 0; i < 3; i++) normal[i] = input(graph, INPUT_NORMAL, i, SCALAR_FLOAT);
  pick_tangents(graph, normal, tangents);
  Deriver *deriver = formula == BY_TANGENTS ? derive_along(graph, graph->arena, style, tangents, 2)
                                            : derive_by_axes(graph, graph->arena, style);
  Slope rows[3];
  for (int i = 0; i < 3; i++)
    rows[i] = slope_of(deriver, graph->results.items[RESULT_POSITION + i]);
  warp_normal(&deriver->space, formula, rows, normal, result);
}

static int staged_count;

static void check_plans(const Graph *values, Vertex vertex, const double wanted[3]) {
  for (int i = 0; i < plan_count; i++) {
    if (!(plans[i].options & (IN_STAGES | GATHERS_BACK))) continue;
    Graph *graph = derive_by_plan(values, plans[i], ROUTINE_TANGENT);
    if (!graph) continue;
    staged_count += (plans[i].options & IN_STAGES) != 0;
    assert_along(graph, &graph->results.items[RESULT_NORMAL], vertex, wanted,
                 printed("plan %d", i));
    graph_destroy(graph);
  }
}

static bool check_random_warp(Graph *(*make)(uint64_t *), uint64_t seed) {
  Graph *warp = make(&seed);
  Vertex vertex = random_vertex(&seed, 1);
  double wanted[3];
  bool is_judged = reference_normal(warp, vertex, wanted);
  Graph *values = run_passes(copy_graph(warp), value_passes);
  values->has_final_values = true;
  Graph *best = derive_routine(values, (DeriveOptions){ROUTINE_NORMAL});
  if (is_judged) check_plans(values, vertex, wanted);
  graph_destroy(values);
  for (int i = 0; is_judged && i < 3; i++) {
    double before = value_at(warp, warp->results.items[i], vertex);
    double after = value_at(best, best->results.items[i], vertex);
    assert_true(fabs(after - before) < 1e-5 * (1 + fabs(before)));
  }
  if (is_judged)
    assert_along(best, &best->results.items[RESULT_NORMAL], vertex, wanted, "the optimised graph");
  for (int i = 0; is_judged && i < 2 * FORMULA_COUNT; i++) {
    NodeId normal[3];
    add_normal(warp, i / 2, (Anchoring){i % 2 ? MOST_TERMS : 1, 1}, normal);
    assert_along(warp, normal, vertex, wanted, printed("formula %d", i / 2));
  }
  graph_destroy(best);
  graph_destroy(warp);
  return is_judged;
}

static int check_random_warps(Graph *(*make)(uint64_t *)) {
  int judged = 0, count = (int)number_setting("RANDOM_GRAPHS", 400);
  for (int i = 0; i < count; i++) {
    const void *mark = pool_mark();
    judged += check_random_warp(make, 0x9E3779B97F4A7C15U * (i + 1));
    pool_release(mark);
  }
  assert_true(judged > count * 3 / 4);
  return judged;
}

static void every_formula_gives_the_normal_of_random_graphs(void **state) {
  (void)state;
  check_random_warps(random_warp);
}

static void the_normal_passes_through_random_stages(void **state) {
  (void)state;
  staged_count = 0;
  int judged = check_random_warps(random_chain);
  assert_true(staged_count > judged);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(every_rule_holds_to_the_second_order),
      cmocka_unit_test(every_formula_gives_the_normal_of_random_graphs),
      cmocka_unit_test(the_normal_passes_through_random_stages)};
  context_init(&context);
  context.verifies = true;
  if (setjmp(context.stop)) fail_test("%s", LAST(context.diagnostics)->message);
  int failures = cmocka_run_group_tests(tests, NULL, NULL);
  arena_destroy(context.arena);
  return failures;
}
