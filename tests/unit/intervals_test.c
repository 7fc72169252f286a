// Each operation's interval holds what the evaluator gives, for seeded random operands. The guards
// against NaN rest on this.
#include <math.h>
#include <string.h>

#include "../support/testing.h"
#include "graphs.h"

enum { BOXES = 1200, POINTS = 40, MOST_INPUTS = 8 };

typedef struct {
  Graph *graph;
  uint64_t seed;
  NodeId inputs[MOST_INPUTS];
  int input_count;
} Trial;

static int pick(Trial *trial, int count) { return (int)(fabs(roll(&trial->seed)) * count) % count; }

// Often at or beside the edge of some function's domain.
// Often beside a power of two: where masks end, floats lose digits and integers wrap.
static float random_large_integer(Trial *trial, Scalar scalar) {
  double size = ldexp(1, pick(trial, scalar == SCALAR_UINT ? 33 : 32));
  size = pick(trial, 2) ? size - pick(trial, 3) : floor(size * fabs(roll(&trial->seed)));
  return (float)(scalar == SCALAR_INT && !pick(trial, 3) ? -size : fabs(size));
}

static float random_bound(Trial *trial, Scalar scalar) {
  if (is_integer_scalar(scalar) && pick(trial, 2)) return random_large_integer(trial, scalar);
  static const float edges[] = {0, 0, 1, -1, 0.5F, 2, -2, 1e-20F};
  static const double sizes[] = {1e-3, 1, 1, 4, 4, 200, 1e6};
  double size = sizes[pick(trial, LENGTH_OF(sizes))];
  float bound =
      pick(trial, 3) ? (float)(size * roll(&trial->seed)) : edges[pick(trial, LENGTH_OF(edges))];
  if (scalar == SCALAR_UINT) bound = fabsf(bound);
  return scalar == SCALAR_FLOAT ? bound : roundf(bound);
}

static NodeId random_input(Trial *trial, Scalar scalar) {
  float a = random_bound(trial, scalar), b = random_bound(trial, scalar);
  Node node = {.op = OP_INPUT, .scalar = scalar, .width = 1, .operands = {0}};
  node.input.index = INPUT_FIRST_DECLARED;
  node.input.offset = trial->input_count;
  node.interval = scalar == SCALAR_BOOL ? (Interval){0, 1} : (Interval){fminf(a, b), fmaxf(a, b)};
  return trial->inputs[trial->input_count++] = graph_intern(trial->graph, &node);
}

static NodeId random_operand(Trial *trial, char letter, Scalar generic) {
  if (letter == 'v') {
    NodeId x = random_input(trial, SCALAR_FLOAT);
    return vector(trial->graph, (NodeId[]){x, random_input(trial, SCALAR_FLOAT)}, 2);
  }
  if (letter == 'f') return random_input(trial, SCALAR_FLOAT);
  if (letter == 'i') return random_input(trial, SCALAR_INT);
  if (letter == 'u') return random_input(trial, SCALAR_UINT);
  return random_input(trial, letter == 'b' ? SCALAR_BOOL : generic);
}

// Sometimes both operands are one node, as in a square, for which some rules are tighter.
static NodeId random_application(Trial *trial, Op op) {
  const char *letters = operand_types(op);
  Scalar generic = pick(trial, 2) ? SCALAR_INT : SCALAR_UINT;
  if (!strchr(letters, 'I') && pick(trial, 2)) generic = SCALAR_FLOAT;
  NodeId operands[MOST_OPERANDS] = {0};
  for (int i = 0; letters[i]; i++) operands[i] = random_operand(trial, letters[i], generic);
  if (letters[0] == letters[1] && !pick(trial, 8)) operands[1] = operands[0];
  if (op == OP_SUBTRACT && generic == SCALAR_FLOAT && !pick(trial, 8))
    operands[1] = apply1(trial->graph, OP_FLOOR, operands[0]);
  return apply(trial->graph, op, operands);
}

static double random_point(Trial *trial, const Node *input) {
  Interval box = input->interval;
  double inside = box.low + fabs(roll(&trial->seed)) * ((double)box.high - box.low);
  double choices[] = {box.low, box.high, fmin(fmax(0, box.low), box.high), inside, inside, inside};
  double point = choices[pick(trial, LENGTH_OF(choices))];
  if (input->scalar == SCALAR_FLOAT) return (float)point;
  return fmin(round(point), input->scalar == SCALAR_UINT ? UINT32_MAX : INT32_MAX);
}

// Intervals bound the exact value, so this is in double precision. A bound itself has 32 bits.
static bool holds(Interval interval, double value, double size) {
  if (isnan(value)) return interval.hazards & MAY_BE_NAN;
  if (isinf(value)) return interval.hazards & MAY_BE_INFINITE;
  if (fabs(value) > 3.41e38) return isinf(value > 0 ? interval.high : interval.low);
  double slack = 1e-5 * (fabs(value) + size) + 1e-37;
  return value >= interval.low - slack && value <= interval.high + slack;
}

static void try_box(Trial *trial, Op op) {
  Graph *graph = trial->graph;
  NodeId result = graph->results.items[0] = random_application(trial, op);
  Interval interval = node_at(graph, result)->interval;
  Evaluator *evaluator = evaluator_create(graph, graph->arena, PRECISION_DOUBLE);
  double values[MOST_INPUTS] = {0};
  evaluator_bind(evaluator, INPUT_FIRST_DECLARED, values);
  for (int point = 0; point < POINTS; point++) {
    for (int i = 0; i < trial->input_count; i++)
      values[i] = random_point(trial, node_at(graph, trial->inputs[i]));
    evaluator_run(evaluator);
    double value = evaluator_value(evaluator, result);
    if (op == OP_POW && values[0] < 0) value = NAN; // in GLSL, though not always in C
    // These subtract terms that can be far larger than the result.
    double size = op == OP_MOD ? 1e-9 * fabs(values[0]) : 0;
    if (op == OP_MIX || op == OP_DOT) size = fmin(fabsf(interval.high - interval.low), 1e30) / 10;
    bool is_exact = is_integer_scalar(node_at(graph, result)->scalar);
    if (is_exact ? value < interval.low || value > interval.high : !holds(interval, value, size))
      fail_test("%s(%g, %g, %g) is %g, but its interval is [%g, %g] with hazards %d",
                operations[op].name, values[0], values[1], values[2], value, (double)interval.low,
                (double)interval.high, interval.hazards);
  }
}

static void holds_every_value(void **state) {
  Op op = *(const Op *)*state;
  Context context;
  context_init(&context);
  for (int box = 0; box < BOXES; box++) {
    Trial trial = {graph_create(&context, 16), 0x9E3779B97F4A7C15U * (op * BOXES + box + 1)};
    try_box(&trial, op);
    graph_destroy(trial.graph);
  }
  arena_destroy(context.arena);
}

static void assert_bounds(const char *index, float low, float high) {
  const char *warp = printed("uniform int i; uniform uint u; offset.x = float(%s);", index);
  Built *built = build_graph(warp, ROUTINE_JACOBIAN);
  Interval interval = node_at(built->graph, built->graph->results.items[RESULT_OFFSET])->interval;
  if (interval.low != low || interval.high != high)
    fail_test("%s is in [%g, %g]", index, (double)interval.low, (double)interval.high);
  free_built(built);
}

static void masks_are_tight(void **state) {
  (void)state;
  assert_bounds("i & 255", 0, 255);
  assert_bounds("(i & 255) + int(u & 255u) + 1", 1, 511);
  assert_bounds("u >> 24", 0, 255);
  assert_bounds("i >> 28", -8, 7);
  assert_bounds("u % 12u", 0, 11);
  assert_bounds("(u & 3u) << 2 | (u >> 30)", 0, 15);
  assert_bounds("((i & 15) ^ 9) / 2", 0, 7);
}

int main(void) {
  static Op ops[OP_COUNT];
  struct CMUnitTest tests[OP_COUNT] = {cmocka_unit_test(masks_are_tight)};
  size_t count = 1;
  for (Op op = 0; op < OP_COUNT; op++) {
    bool computes = (operations[op].value && op != OP_PARTIAL) || op == OP_DOT;
    ops[op] = op;
    if (computes)
      tests[count++] =
          (struct CMUnitTest){operations[op].name, holds_every_value, .initial_state = &ops[op]};
  }
  return _cmocka_run_group_tests("intervals", tests, count, NULL, NULL);
}
