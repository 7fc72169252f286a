// With --precompute, the shader and the C function together do what the warp says.
#include "judge.h"

#define MONTH 2592000.3

static const char prelude[] =
    "uniform float amount; uniform vec3 wind; uniform mat3 turn; uniform int count;\n"
    "uniform bool enabled;\nvec3 p = position;\n";

static const double wind[] = {WIND};

// Each gives a height, its value, and a piece of text that must have left the shader.
// clang-format off
#define HEIGHTS(X) \
  X(product, "amount * p.x * sin(time)", AMOUNT * x * sin(TIME), "time") \
  X(quotient, "p.x * p.y / (amount + 1)", x * y / (AMOUNT + 1), " / ") \
  X(direction, "sin(dot(normalize(wind.xy), p.xy))", sin((2 * x - y) / sqrt(5)), "wind") \
  X(matrix, "(turn * wind).x * p.y", (0.5 * wind[0] - 0.75 * wind[1] + 0.125 * wind[2]) * y, "turn") \
  X(choice, "(enabled && amount > 0.5 ? exp(amount) : 0.0) * p.x", exp(AMOUNT) * x, "exp") \
  X(integer, "sqrt(float(count)) * p.x", sqrt(COUNT) * x, "count") \
  X(built_ins, "p.x * (smoothstep(0, 1, amount) + mix(1, 2, amount) + atan(amount, 2))", \
    x * (AMOUNT * AMOUNT * (3 - 2 * AMOUNT) + 1 + AMOUNT + atan2(AMOUNT, 2)), "amount") \
  X(zero_vector, "p.x + dot(normalize(wind - vec3(0.5, -0.25, 1.25)), p)", x, "wind") \
  X(root_of_zero, "p.x + p.y * sqrt(1 - 1.6 * amount)", x, "amount") \
  X(kept_loop, "0; for (int i = 0; i < count; i++) h += cos(amount) * sin(p.x * float(i + 1))", \
    cos(AMOUNT) * (sin(x) + sin(2 * x)), "amount")

// These have run for a month, so 32 bits of time would be a quarter of a second apart.
#define WAVES(X) \
  X(wave, "sin(3 * p.x - 1.3 * time)", sin(3 * x - 1.3 * MONTH), "time") \
  X(bracket, "cos(amount * (p.x + 2 * time) + 1)", cos(AMOUNT * (x + 2 * MONTH) + 1), "time") \
  X(harmonics, "p.y - time; h = sin(h) + cos(2 * h)", sin(y - MONTH) + cos(2 * (y - MONTH)), "time") \
  X(divided, "sin((time - p.x) / amount)", sin((MONTH - x) / AMOUNT), "time") \
  X(nested, "sin(time + sin(p.x + time))", sin(MONTH + sin(x + MONTH)), "time") \
  X(swaying, "p.x * sin(time / 2)", x * sin(MONTH / 2), "time")
// clang-format on

typedef struct {
  const char *text, *gone;
  Formula *formula;
} Height;

#define DEFINE(name, text, height, gone)                \
  FORMULA(name##_formula, vec3(x, y, z + (height) / 4)) \
  static Height name##_height = {text, gone, name##_formula};
HEIGHTS(DEFINE)
WAVES(DEFINE)

static const char *source_for(const char *height) {
  return printed("%sfloat h = %s;\noffset.z = h / 4;\n", prelude, height);
}

static const char *shader_for(const char *height) {
  return run_warp(source_for(height), &(Build){.precomputes = true, .flags = "-w"},
                  box_mesh(1, 0, 1))
      .shader;
}

static void assert_height(const Height *height, double time) {
  Build build = {.precomputes = true, .time = time, .flags = "-w"};
  assert_warp(source_for(height->text), &build, usual_mesh(), (Reference){height->formula}, 0.9);
  assert_lacks(shader_for(height->text), height->gone);
}

static void moves_to_the_cpu(void **state) { assert_height(*state, 0); }
static void is_smooth_after_a_month(void **state) { assert_height(*state, MONTH); }

static void what_feeds_a_hash_stays_on_the_gpu(void **state) {
  (void)state;
  const char *shader = shader_for("p.x * fract(43758.5453 * sin(amount * time)) * cos(amount)");
  assert_contains(shader, "fract(43758.547 * sin(");
  assert_contains(shader, "time");
  assert_lacks(shader, "cos(");
  assert_contains(shader_for("floor(sin(p.x + time)) * p.y"), "position.x + time");
}

static void a_place_keeps_its_turns(void **state) {
  (void)state;
  assert_contains(shader_for("sin(p.x - wind.x)"), "position.x - wind.x");
}

// Near its centre, an error in one of the two phases would be divided by almost nothing.
static void a_phase_that_also_divides_keeps_its_turns(void **state) {
  (void)state;
  const char *shader = shader_for("p.x - amount; h = sin(3 * h) / h");
  assert_contains(shader, "position.x - amount");
  assert_lacks(shader, "Precomputed");
}

// Both uses of h could give their constant to `amount`, at the price of a second h without it.
static void a_shared_product_is_not_worked_out_twice(void **state) {
  (void)state;
  const char *shader = shader_for("amount * p.x * sin(p.y); offset.x = 0.3 * h * h");
  assert_contains(shader, "0.3 * h * h");
  assert_lacks(shader, "Precomputed");
}

static void work_past_the_limit_on_uniforms_stays_on_the_gpu(void **state) {
  (void)state;
  Build build = {.precomputes = true, .flags = "-w --flatten"};
  const char *source = source_for(
      "0; for (int i = 1; i <= 270; i++) h += sin(p.x + float(i)) * sin(float(i) * amount) / 64");
  Warped ahead = run_warp(source, &build, usual_mesh());
  Warped plain = run_warp(source, &(Build){.flags = build.flags}, usual_mesh());
  assert_contains(ahead.shader, "wPrecomputed[64];");
  assert_contains(ahead.shader, "amount");
  for (int i = 0; i < plain.before.count; i++) {
    assert_true(norm(minus(ahead.after[i].position, plain.after[i].position)) < 1e-4);
    assert_true(degrees_between(ahead.after[i].normal, plain.after[i].normal) < 0.1);
  }
}

#define LIST(name, text, height, gone) {text, moves_to_the_cpu, .initial_state = &name##_height},
#define LIST_WAVE(name, text, height, gone) \
  {text, is_smooth_after_a_month, .initial_state = &name##_height},

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(what_feeds_a_hash_stays_on_the_gpu),
      cmocka_unit_test(a_place_keeps_its_turns),
      cmocka_unit_test(a_phase_that_also_divides_keeps_its_turns),
      cmocka_unit_test(a_shared_product_is_not_worked_out_twice),
      cmocka_unit_test(work_past_the_limit_on_uniforms_stays_on_the_gpu),
      HEIGHTS(LIST) WAVES(LIST_WAVE)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
