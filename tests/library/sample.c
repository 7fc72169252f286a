#include "sample.h"

#include <math.h>
#include <stdlib.h>

#include "../support/mesa.h"
#include "../support/process.h"

static const char *const preamble = "#define slopes(v) (jacobian(vec3(v)) * vec3(0.6, -0.5, 0.7))\n"
                                    "#define divergence(v) trace(jacobian(v))\n"
                                    "float trace(mat3 m) { return m[0].x + m[1].y + m[2].z; }\n"
                                    "uniform vec3 axis, toward;\n"
                                    "uniform float zero;\n"
                                    "out vec3 first, second;\n"
                                    "vec3 p = position;\n"
                                    "offset = vec3(0);\n";

static const float *sample_points(void) {
  static const float grid[] = {0, 1, -1, 0.5F, -0.5F};
  float *points = pool_allocate(sizeof(float[POINT_COUNT][3]));
  unsigned short seed[3] = {1, 2, 3};
  for (int i = 0; i < POINT_COUNT; i++)
    for (int axis = 0, rest = i; axis < 3; axis++, rest /= 5)
      points[3 * i + axis] = i < 125 ? grid[rest % 5] : (float)(2 * erand48(seed) - 1);
  return points;
}

static MesaRun evaluate(const char *first, const char *second) {
  const char *source =
      printed("%sfirst = vec3(%s);\nsecond = vec3(%s);\n", preamble, first, second);
  MesaRun run = {
      .shader = compiled_warp(source, "--template tests/library/sample.vert"),
      .vertex_count = POINT_COUNT,
      .attributes = {{"aPosition", 3, sample_points()}},
      .uniforms = {MESA_UNIFORM("axis", 1, 2, -0.5F), MESA_UNIFORM("toward", 2, 0.5F, 1),
                   MESA_UNIFORM("zero", 0)},
      .outputs = {{.name = "first"}, {.name = "second"}},
  };
  mesa_run(&run);
  return run;
}

const float *sample(const char *expression) { return evaluate(expression, "0").outputs[0].values; }

void assert_within(const char *actual, const char *expected, double tolerance) {
  MesaRun run = evaluate(actual, expected);
  const float *got = run.outputs[0].values, *wanted = run.outputs[1].values;
  for (int i = 0; i < 3 * POINT_COUNT; i++) {
    if (fabsf(got[i] - wanted[i]) <= tolerance) continue;
    const float *p = sample_points() + i - i % 3;
    fail_test("at (%g, %g, %g), component %d of\n  %s is %.9g, but of\n  %s is %.9g", p[0], p[1],
              p[2], i % 3, actual, got[i], expected, wanted[i]);
  }
}

void assert_holds(const char *condition) { assert_within(condition, "true", 0); }
