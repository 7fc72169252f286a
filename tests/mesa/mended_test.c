// All that a mended shader gains, run on Mesa in each dialect: constants and derivatives against
// their formulas, and the library against a warp, which tests/library holds to its formulas.
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "../support/files.h"
#include "../support/mesa.h"
#include "../support/process.h"

enum { POINT_COUNT = 64 };

static const char *const versions[] = {"", "#version 100", "#version 300 es", "#version 330 core"};

// An expression is the arguments of a vec3 constructor. It may read the point `p`, and the uniforms
// `axis`, `k` and `count`, and the array `moves`.
#define MOVES "vec3 moves[8];\nfor (int i = 0; i < 8; i++) moves[i] = 0.1 * float(i) * axis;\n"
#define UNIFORMS "uniform vec3 axis;\nuniform float k;\nuniform int count;\n"

static const float *points(void) {
  float *values = pool_allocate(sizeof(float[POINT_COUNT][3]));
  unsigned short seed[3] = {4, 5, 6};
  for (int i = 0; i < 3 * POINT_COUNT; i++) values[i] = (float)(2 * erand48(seed) - 1);
  return values;
}

static const float *run(const char *shader) {
  float *normals = pool_allocate(sizeof(float[POINT_COUNT][3]));
  for (int i = 0; i < POINT_COUNT; i++) normals[3 * i + 2] = 1;
  MesaRun mesa = {.shader = shader,
                  .vertex_count = POINT_COUNT,
                  .attributes = {{"aPosition", 3, points()}, {"aNormal", 3, normals}},
                  .uniforms = {MESA_UNIFORM("axis", 1, 2, -0.5F), MESA_UNIFORM("k", 0.7F),
                               MESA_UNIFORM("count", 3)},
                  .outputs = {{.name = "result"}}};
  mesa_run(&mesa);
  return mesa.outputs[0].values;
}

static const char *shader_with(const char *version, const char *top, const char *expression) {
  bool is_old = strcmp(version, "#version 300 es") < 0;
  return printed("%s\n%s vec3 aPosition, aNormal;\n%s vec3 result;\n" UNIFORMS "%s\n"
                 "void main() {\n  vec3 p = aPosition;\n" MOVES "  result = vec3(%s);\n"
                 "  gl_Position = vec4(p, 1.0);\n}\n",
                 version, is_old ? "attribute" : "in", is_old ? "varying" : "out", top, expression);
}

static const char *mended(const char *version, const char *top, const char *expression) {
  const char *shader =
      replaced(shader_with(version, top, expression), "vec3 result;", "vec3 result, vNormal;");
  return compiled_warp(
      replaced(shader, "gl_Position", "vNormal = surfaceNormal(p);\n  gl_Position"), "");
}

// warpc has no part in this shader.
static const float *in_plain_glsl(const char *expression) {
  return run(shader_with("#version 300 es", "", expression));
}

static const float *in_a_warp(const char *expression) {
  const char *warp = printed(UNIFORMS "out vec3 result;\nvec3 p = position;\n" MOVES
                                      "result = vec3(%s);\noffset = vec3(0);",
                             expression);
  return run(compiled_warp(warp, "--template tests/library/sample.vert"));
}

static void assert_gives(const char *shader, const float *wanted, double tolerance) {
  const float *got = run(shader);
  for (int i = 0; i < 3 * POINT_COUNT; i++)
    if (!(fabsf(got[i] - wanted[i]) <= tolerance))
      fail_test("%s\ngives %.9g as component %d at point %d, and not %.9g", shader, got[i], i % 3,
                i / 3, wanted[i]);
}

static void assert_in_each_dialect(const char *expression, const float *wanted, double tolerance) {
  for (int i = 0; i < LENGTH_OF(versions); i++)
    assert_gives(mended(versions[i], "", expression), wanted, tolerance);
}

static const char *with_numbers(const char *expression) {
  const char *with_pi = replaced(expression, "PI", printed("%.17g", M_PI));
  return replaced(with_pi, "TAU", printed("%.17g", 2 * M_PI));
}

static void constants_are_the_nearest_floats(void **state) {
  (void)state;
  for (const char **expression = split_at("PI|TAU|PI, TAU, 0.0", "|"); *expression; expression++)
    assert_in_each_dialect(*expression, in_plain_glsl(with_numbers(*expression)), 0);
}

static void other_definitions_of_the_constants_win(void **state) {
  (void)state;
  const float *wanted = in_plain_glsl(with_numbers("3.0, TAU, 0.0"));
  assert_gives(mended("", "#define PI 3.0", "PI, TAU, 0.0"), wanted, 0);
  assert_gives(mended("", "const float PI = 3.0;", "PI, TAU, 0.0"), wanted, 0);
  assert_gives(printed("#define PI 3.0\n%s", mended("", "", "PI, TAU, 0.0")), wanted, 0);
  wanted = in_plain_glsl(with_numbers("PI, 6.0, 0.0"));
  assert_gives(printed("#define TAU 6.0\n%s", mended("", "", "PI, TAU, 0.0")), wanted, 0);
}

static void derivatives_follow_their_formulas(void **state) {
  (void)state;
  static const char *const pairs[][2] = {
      {"gradient(PI * p.x + TAU * p.y * p.z)", "PI, TAU * p.z, TAU * p.y"},
      {"jacobian(p * p.yzx) * axis", "axis * p.yzx + p * axis.yzx"},
      {"curl(vec3(p.y * p.z, p.x * p.x, 0.0))", "0.0, p.y, 2.0 * p.x - p.z"},
      {"derivative(k * k * p, k)", "2.0 * k * p"},
      {"detach(p.x), detach(p.zy)", "p.xzy"},
      {"withSlope(p, axis * p)", "p"},
      {"gradient(detach(p.x) * p.y)", "0.0, p.x, 0.0"},
      {"gradient(withSlope(p.x, p.y * p.z))", "0.0, p.z, p.y"},
      {"surfaceNormal(p + vec3(0.0, 0.0, TAU * p.x * p.y))", "normalize(vec3(-TAU * p.yx, 1.0))"}};
  for (int i = 0; i < LENGTH_OF(pairs); i++)
    assert_in_each_dialect(pairs[i][0], in_plain_glsl(with_numbers(pairs[i][1])), 2e-6);
}

// No two arguments of a call are alike, so that a swap shows.
static const char *const library_calls[] = {
    "twist(p, axis, k)",
    "bend(p, axis, axis.zxy, k)",
    "taper(p, axis, k)",
    "squash(p, axis, k)",
    "spherify(p, 1.5, k)",
    "bulge(p, 0.1 * axis, 1.5, k)",
    "twist(p, axis, k, -0.5, 0.25)",
    "bend(p, axis, axis.zxy, k, -0.5, 0.25)",
    "latticeOffset(p, -abs(axis), vec3(k), moves)",
    "followCurve(p, axis, 1.5, 0.1 * axis, vec3(0, k, 0), vec3(1, 1, k), vec3(2, k, 1))",
    "cellularNoise(3.0 * p.xy), cellularNoise(3.0 * p).y",
    "ripple(p.xy, 1.5, k)",
    "gerstnerOffset(p.xz, axis.xy, 1.5, 0.3, k)",
    "kelvinletOffset(p, 0.1 * axis, axis.zxy, k)",
    "noise(3.0 * p.xy), noise(3.0 * p), noise(vec4(3.0 * p, k))",
    "fbm(p.xy, 2), fbm(p, 1), fbm(vec4(p, k), 2)",
    "fbm(p.xy, 1), fbm(p.xy, 3), fbm(p.xy, count)",
    "curlNoise(2.0 * p)",
    "rotate(p.xy, k), rotate(p, axis, k).z",
    "rotate(p, axis, TAU * k)",
    "rotateX(p, k)",
    "rotateY(p, k)",
    "rotateZ(p, k)",
    "remap(p.x, -2.0, k, axis.y, axis.z)",
    "bump(k * p.x) + p.y",
    "falloff(length(p), 2.0 * k)"};

static void the_library_gives_what_it_gives_in_a_warp(void **state) {
  (void)state;
  for (int i = 0; i < LENGTH_OF(library_calls); i++)
    assert_in_each_dialect(library_calls[i], in_a_warp(library_calls[i]), 2e-5);
}

static void no_function_of_the_manual_is_left_out(void **state) {
  (void)state;
  const char *calls = "";
  for (int i = 0; i < LENGTH_OF(library_calls); i++)
    calls = printed("%s %s", calls, library_calls[i]);
  int rows = 0;
  for (const char **line = split_at(load_text("docs/library.md"), "\n"); *line; line++) {
    if (strncmp(*line, "| `", 3) != 0) continue;
    const char *name = split_at(*line, "|` (")[1]; // after the type of its result
    assert_contains(calls, printed(" %s(", name));
    rows++;
  }
  assert_true(rows > 0);
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(constants_are_the_nearest_floats),
                                     cmocka_unit_test(other_definitions_of_the_constants_win),
                                     cmocka_unit_test(derivatives_follow_their_formulas),
                                     cmocka_unit_test(the_library_gives_what_it_gives_in_a_warp),
                                     cmocka_unit_test(no_function_of_the_manual_is_left_out)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
