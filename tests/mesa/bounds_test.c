// The bounds of a warp are never too small: no point that the evaluator warps may leave them.
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "../support/testing.h"
#include "bounds/bounds.h"
#include "dice.h"
#include "driver/compile.h"
#include "ir/evaluate.h"
#include "ir/inline.h"
#include "ir/rebuild.h"
#include "ir/verify.h"
#include "random_text.h"

enum { BOXES = 6, POINTS = 60, MOST_NUMBERS = 256 };

typedef struct {
  double ends[2 * MOST_NUMBERS], values[MOST_NUMBERS];
  bool is_ranged;
} Input;

static long points_held, finite_ends, all_ends;

static double between(Dice *dice, double low, double high) {
  return (float)(low + (high - low) * roll(dice, 1 << 20) / (double)(1 << 20));
}

// Some boxes are flat, or tiny, which is where rounding shows.
static void choose_input(Dice *dice, const Global *global, Input *input) {
  static const double widths[] = {0, 1e-3, 0.1, 0.5, 2};
  int size = global->type->size;
  bool is_float = element_or_self(global->type)->kind == TYPE_FLOAT;
  for (int i = 0; i < size; i++) {
    double value =
        is_float ? between(dice, -1.5, 1.5) : roll(dice, global->type->kind == TYPE_BOOL ? 2 : 5);
    input->values[i] = input->ends[i] = value;
    input->ends[size + i] = (float)(value + (is_float ? widths[roll(dice, LENGTH_OF(widths))] : 3));
  }
}

static void choose_point(Dice *dice, const Global *global, Input *input) {
  int size = global->type->size;
  for (int i = 0; input->is_ranged && i < size; i++) {
    double value = between(dice, input->ends[i], input->ends[size + i]);
    if (roll(dice, 3) == 0) value = input->ends[i + size * roll(dice, 2)];
    input->values[i] = element_or_self(global->type)->kind == TYPE_FLOAT ? value : floor(value);
  }
}

static double result_of(const Evaluator *evaluator, const Graph *graph, int place) {
  return evaluator_value(evaluator, graph->results.items[place]);
}

// A GPU may give anything for a vertex that has gone through NaN or infinity, or through the sine
// of an angle whose last bit is a large part of a turn.
static bool is_defined(const Evaluator *evaluator, const Graph *graph, const int *uses) {
  for (NodeId id = 1; id < graph->nodes.count; id++) {
    const Node *node = node_at(graph, id);
    bool is_value = uses[id] && node->width == 1 && !has_trait(node->op, STRUCTURE);
    if (is_value && !isfinite(evaluator_value(evaluator, id))) return false;
    bool is_wave = is_value && (node->op == OP_SIN || node->op == OP_COS);
    if (is_wave && fabs(evaluator_value(evaluator, node->operands[0])) > 100) return false;
  }
  return true;
}

static void hold_to_bounds(const Module *module, const Module *bounds, uint64_t seed,
                           const char *text) {
  Arena *arena = module->graph->context->arena;
  Dice dice = {seed};
  Evaluator *warp = evaluator_create(module->graph, arena, PRECISION_FLOAT);
  Evaluator *reach =
      evaluator_create(bounds->graph, arena, seed % 2 ? PRECISION_FLOAT : PRECISION_DOUBLE);
  const int *uses = count_uses(module->graph, arena);
  Input *inputs = NEW_ARRAY(arena, Input, module->inputs.count);
  evaluator_bind_module(warp, module);
  evaluator_bind_module(reach, bounds);
  for (int i = 0; i < module->inputs.count; i++) {
    inputs[i].is_ranged = bounds->inputs.items[i].type != module->inputs.items[i].type;
    evaluator_bind(warp, i, inputs[i].values);
    evaluator_bind(reach, i, inputs[i].ends);
  }
  for (int box = 0; box < BOXES; box++) {
    for (int i = 0; i < module->inputs.count; i++)
      choose_input(&dice, &module->inputs.items[i], &inputs[i]);
    evaluator_run(reach);
    for (int point = 0; point < POINTS; point++) {
      for (int i = 0; i < module->inputs.count; i++)
        choose_point(&dice, &module->inputs.items[i], &inputs[i]);
      evaluator_run(warp);
      if (!is_defined(warp, module->graph, uses)) continue;
      points_held++;
      for (int at = 0; at < 6; at++) {
        int axis = at % 3;
        double value = result_of(warp, module->graph, RESULT_POSITION + axis);
        if (at >= 3) value -= inputs[INPUT_POSITION].values[axis];
        double low = result_of(reach, bounds->graph, RESULT_VARYINGS + at / 3 * 6 + axis);
        double high = result_of(reach, bounds->graph, RESULT_VARYINGS + at / 3 * 6 + axis + 3);
        all_ends++;
        finite_ends += high - low < 1e6;
        if (value < low || value > high)
          fail_test("%s\nseed %llu: %s %d is %.9g, outside %.9g to %.9g", text,
                    (unsigned long long)seed, at < 3 ? "position" : "move", axis, value, low, high);
      }
    }
  }
}

// A few random warps are refused, for adding `offset` twice.
static void try_warp(const char *text, uint64_t seed, bool must_compile) {
  WarpcOptions options = warpc_default_options();
  options.target = "function";
  options.slopes = WARPC_SLOPES_NONE;
  options.keeps_everything = seed % 3 == 0;
  static Compilation compilation;
  compilation_init(&compilation, &options);
  compilation.has_bounds = true;
  Context *context = &compilation.context;
  if (!setjmp(context->stop)) {
    const Source *source = sources_add(&context->sources, "test.warp", text, strlen(text));
    Module *module = build_module(&compilation, parse_program(&compilation, source));
    Module *bounds = bound_warp(module, compilation.written);
    const char *fault = verify_graph(bounds->graph, context->arena);
    if (fault) fail_test("%s\n%s", text, fault);
    advance(&module->graph, inline_functions(module->graph));
    hold_to_bounds(module, bounds, seed, text);
  } else if (must_compile) {
    fail_test("%s does not compile", text);
  }
  arena_destroy(context->arena);
}

static void holds_random_warps(void **state) {
  (void)state;
  const char *count = getenv("RANDOM_WARPS");
  points_held = finite_ends = all_ends = 0;
  uint64_t last = count ? strtoull(count, NULL, 10) : 400;
  for (uint64_t seed = 1; seed <= last; seed++) {
    const void *mark = pool_mark();
    try_warp(random_warp_text(seed), seed, false);
    pool_release(mark);
  }
  print_message("%ld points; %.1f%% of their bounds are finite\n", points_held,
                100.0 * finite_ends / all_ends);
  assert_true(points_held > (long)last * BOXES * POINTS / 3);
  assert_true(finite_ends > all_ends / 2);
}

static void holds_what_has_rules_of_its_own(void **state) {
  (void)state;
  static const char *const warps[] = {
      "uniform float k; position = bend(position, vec3(0, 1, 0), vec3(1, 0, 0), 3.0 * k);",
      "uniform float k; position = spherify(position, 1.5, k);",
      "uniform float k; offset = k * normalize(position) + position / length(position);",
      "uniform int n; offset.x = fbm(position + time, n); offset.y = noise(position.xz);",
      "offset = curlNoise(position);",
      "offset = pow(position, vec3(3, 2, 9)) + pow(-1.0 - abs(position), vec3(-1, -2, -3));",
      "vec3 f = position - floor(position); offset = f * f * (3.0 - 2.0 * f);",
      ("vec2 i = floor(position.xy + dot(position.xy, vec2(0.3660254)));\n"
       "offset.xy = position.xy - i + dot(i, vec2(0.21132487));"),
      "offset = 40.0 * position - floor(40.0 * position * (1.0 / 17.0)) * 17.0;",
      "offset.x = position.y < 0.2 ? position.y * position.y : sqrt(position.y);",
      "offset.x = 0.3 < position.y ? 1.0 / position.y : 2.0 * position.y;",
      "uniform vec2 table[4]; offset.xy = table[gl_VertexID % 4] * float(gl_InstanceID / 2);",
      "offset = (modelMatrix * vec4(position, 1)).xyz * normal * color.rgb;"};
  for (int i = 0; i < LENGTH_OF(warps); i++) {
    finite_ends = all_ends = 0;
    for (uint64_t seed = 1; seed <= 12; seed++) try_warp(warps[i], seed, true);
    if (!all_ends || finite_ends < all_ends) fail_test("%s has no bounds", warps[i]);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(holds_random_warps),
                                     cmocka_unit_test(holds_what_has_rules_of_its_own)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
