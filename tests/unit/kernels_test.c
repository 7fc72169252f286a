// Vector code gives what `compute` gives, and a lane's result rests on no other lane.
#include <math.h>
#include <string.h>

#include "../support/files.h"
#include "compiled.h"
#include "graphs.h"
#include "ir/kernels.h"

static float random_float(uint64_t *seed) {
  static const float specials[] = {0,        -0.0F,     1,   -1,     0.5F, 2,
                                   INFINITY, -INFINITY, NAN, 1e-40F, 3e38F};
  double kind = roll(seed);
  if (kind < -0.8) return specials[(int)(fabs(roll(seed)) * 0.999 * LENGTH_OF(specials))];
  return (float)(roll(seed) * (kind < 0.4 ? 4 : pow(10, 8 * roll(seed))));
}

static void randomise(Register *to, Scalar scalar, uint64_t *seed) {
  for (int lane = 0; lane < LANES; lane++) {
    to->floats[lane] = scalar == SCALAR_BOOL ? (float)(roll(seed) > 0) : random_float(seed);
    if (is_integer_scalar(scalar)) to->ints[lane] = (int32_t)(roll(seed) * (lane % 2 ? 3 : 2e9));
  }
}

static double lane_of(const Register *from, Scalar scalar, int lane) {
  if (scalar == SCALAR_UINT) return from->uints[lane];
  return scalar == SCALAR_INT ? (double)from->ints[lane] : from->floats[lane];
}

static Scalar scalar_for(char letter, Scalar open) {
  const char *letters = "fibsu", *at = strchr(letters, letter);
  return at ? (Scalar)(at - letters) : open;
}

// These round after each of their steps, as on a GPU, and the evaluator's test holds them to one.
static bool has_steps(Op op) { return op == OP_MOD || op == OP_MIX; }

static void assert_kernel(const Step *step, Kernel *kernel) {
  enum { RUNS = 400 };
  uint64_t seed = 5;
  int inexact = 0;
  for (int run = 0; run < RUNS; run++) {
    Register result, operands[3];
    for (int i = 0; i < 3; i++) randomise(&operands[i], step->scalars[i], &seed);
    bool is_whole = kernel(&result, &operands[0], &operands[1], &operands[2]);
    for (int lane = 0; lane < LANES; lane++) {
      if (!is_within_kernel(step->op, operands[0].floats[lane], operands[1].floats[lane])) {
        assert_false(is_whole);
        continue;
      }
      double x[3], got = lane_of(&result, step->scalar, lane);
      for (int i = 0; i < 3; i++) x[i] = lane_of(&operands[i], step->scalars[i], lane);
      if (step->op == OP_FLOAT_TO_BITS && isnan(x[0])) continue;
      double wanted = compute(step->op, step->scalar, x);
      if (step->scalar == SCALAR_FLOAT)
        wanted = fabs(wanted) < 0x1.ffffffp127 ? (float)wanted : wanted * INFINITY;
      if (got == wanted || (isnan(got) && isnan(wanted))) continue;
      inexact++;
      if (step->scalar != SCALAR_FLOAT || !(fabs(got - wanted) <= 2.4e-7 * fabs(wanted) + 2e-45))
        fail_test("%s(%.9g, %.9g, %.9g) is %.9g, not %.9g", operations[step->op].name, x[0], x[1],
                  x[2], got, wanted);
    }
  }
  bool rounds_twice =
      step->op == OP_INVERSE_SQRT || step->op == OP_SAFE_RSQRT || step->op == OP_EASE;
  if (!rounds_twice) assert_in_range(inexact, 0, RUNS * LANES / 2000);
}

static void each_kernel_agrees_with_compute(void **state) {
  (void)state;
  static const Scalar kinds[] = {SCALAR_FLOAT, SCALAR_INT, SCALAR_UINT};
  int count = 0;
  for (Op op = 0; op < OP_COUNT; op++)
    for (int k = 0; k < LENGTH_OF(kinds) && operations[op].value && !has_steps(op); k++) {
      const char *signature = operations[op].signature;
      if (kinds[k] == SCALAR_FLOAT ? strchr(signature, 'I') != NULL : !strpbrk(signature, "INA"))
        continue;
      Step step = {STEP_COMPUTE, op, scalar_for(*signature, kinds[k])};
      for (int i = 0; i < 3 && operand_types(op)[i]; i++)
        step.scalars[i] = scalar_for(operand_types(op)[i], kinds[k]);
      Kernel *kernel = kernel_for(&step);
      if (kernel) assert_kernel(&step, kernel);
      count += kernel != NULL;
    }
  assert_true(count > 60);
}

static void assert_lanes_keep_apart(const char *warp) {
  enum { COUNT = LANES - 3 };
  WarpcOptions options = test_options();
  options.slopes = WARPC_SLOPES_NONE;
  options.keeps_everything = true;
  Built *built = build_graph_with(options, warp, ROUTINE_NORMAL);
  const Graph *graph = built->graph;
  Evaluator *together = evaluator_for_results(graph, graph->arena);
  Evaluator *alone = evaluator_create(graph, graph->arena, PRECISION_FLOAT);
  float positions[3 * COUNT];
  uint64_t seed = 3;
  for (int i = 0; i < 3 * COUNT; i++) positions[i] = (float)roll(&seed);
  const double normal[] = {0.6, 0, 0.8};
  for (int i = 0; i < 2; i++) {
    Evaluator *evaluator = i ? alone : together;
    evaluator_bind_module(evaluator, built->module);
    evaluator_bind(evaluator, INPUT_NORMAL, normal);
    evaluator_bind_vertices(evaluator, INPUT_POSITION, positions, 3);
  }
  assert_true(evaluator_run_lanes(together, 0, COUNT));
  for (int vertex = 0; vertex < COUNT; vertex++) {
    assert_true(evaluator_run_lanes(alone, vertex, 1));
    for (int i = RESULT_POSITION; i < RESULT_TANGENT; i++) {
      NodeId id = graph->results.items[i];
      assert_memory_equal(evaluator_floats(alone, id), evaluator_floats(together, id) + vertex,
                          sizeof(float));
    }
  }
  free_built(built);
}

static void lanes_keep_apart(void **state) {
  const char *text = load_text(*state);
  for (const char *at = text; (at = strstr(at + 1, "\nvec3 try_"));)
    assert_lanes_keep_apart(printed("%s\nposition = %s(position);", text, split_at(at, " (")[1]));
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(each_kernel_agrees_with_compute)};
  int failed = cmocka_run_group_tests(tests, NULL, NULL);
  return failed + test_each_file("tests/mesa/meaning/*.glsl", lanes_keep_apart) != 0;
}
