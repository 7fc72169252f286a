// Large and nearly equal inputs cancel where the text makes them, in the position and the normal.
#include "judge.h"

// now - hit is 0.5, after a week. `far` is a planet's radius, and `near` is 2 more.
static const char prelude[] = "uniform float now, hit, far, near, one;\nvec3 p = position;\n";

// clang-format off
#define HEIGHTS(X) \
  X(front, "exp(-4 * pow(length(p.xz + 2) - 2 - (now - hit), 2))", exp(-4 * pow(hypot(x + 2, z + 2) - 2.5, 2))) \
  X(bracket_last, "sin(p.x + (now - hit))", sin(x + 0.5)) \
  X(bracket_first, "sin(now - hit + p.x)", sin(x + 0.5)) \
  X(two_brackets, "sin((now - hit) + (near - far) + p.x)", sin(x + 2.5)) \
  X(growth, "p.x * (1 + (now - hit))", 1.5 * x) \
  X(scaled, "sin(0.3 * (now - hit) + 0.7 * p.x)", sin(0.15 + 0.7 * x)) \
  X(scaled_twice, "sin(0.1 * (10 * hit - 6048000) + p.x)", sin(x)) \
  X(in_a_phase, "sin(3 * p.x + 5 * (2 * now - 2 * hit))", sin(3 * x + 5)) \
  X(unlike_factors, "sin(p.x + 0.7 * (4 * hit - 2 * (hit + hit)))", sin(x)) \
  X(like_terms, "sin(p.x + ((now - hit) + 1e-6 * now))", sin(x + 0.5 + 0.6048005)) \
  X(constant_origin, "sin(p.x + (near - 6371000) + 0.125)", sin(x + 2.125)) \
  X(constants_apart, "sin(p.x + (near - 6371000 + 0.1))", sin(x + 2.1)) \
  X(long_sum, "0.25 * (near - far + p.x + p.y + sin(p.z) + cos(p.x) + 0.1)", (2.1 + x + y + sin(z) + cos(x)) / 4) \
  X(blended, "mix(p.x, p.y, 0.25 * (near - far))", (x + y) / 2) \
  X(epsilon, "(p.x - one + 1e-8) / (p.x - one + 1e-8) * p.y", y)
// clang-format on

typedef struct {
  const char *text;
  Formula *formula;
} Height;

#define DEFINE(name, text, height)                      \
  FORMULA(name##_formula, vec3(x, y, z + (height) / 4)) \
  static Height name##_height = {text, name##_formula};
HEIGHTS(DEFINE)

// Mesa regroups some sums of uniforms itself, as it does in plain GLSL. It folds constants as
// written.
static const char *with_constants(const char *shader) {
  shader = replaced(shader, "uniform float near;", "const float near = 6371002.0;");
  return replaced(shader, "uniform float far;", "const float far = 6371000.0;");
}

static Build with_large_inputs(Target target) {
  static const float values[] = {604800.5F, 604800, 6371000, 6371002, 1};
  static const char *const names[] = {"now", "hit", "far", "near", "one"};
  Build build = {target, ES_300, .flags = "-w", .scene = &plain_scene, .edit = with_constants};
  for (int i = 0; i < LENGTH_OF(values); i++)
    build.uniforms[i] = (MesaUniform){names[i], 1, &values[i]};
  return build;
}

static void keeps_its_precision(void **state) {
  const Height *height = *state;
  const char *source = printed("%soffset.z = (%s) / 4;", prelude, height->text);
  Build builds[] = {with_large_inputs(VERTEX), with_large_inputs(SPLICE),
                    with_large_inputs(VERTEX)};
  builds[2].precomputes = true;
  for (int i = 0; i < LENGTH_OF(builds); i++)
    assert_warp(source, &builds[i], usual_mesh(), (Reference){.formula = height->formula}, 0.9);
}

FORMULA(shifted, vec3(x - 2, y - 2, z - 2))

static void a_vertex_is_not_added_to_a_large_number(void **state) {
  (void)state;
  Build build = with_large_inputs(VERTEX);
  assert_warp(printed("%sposition += far - near;", prelude), &build, usual_mesh(),
              (Reference){shifted}, 1);
  assert_warp(printed("%soffset += far; offset -= near;", prelude), &build, usual_mesh(),
              (Reference){shifted}, 1);
}

#define LIST(name, text, height) {text, keeps_its_precision, .initial_state = &name##_height},

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(a_vertex_is_not_added_to_a_large_number),
                                     HEIGHTS(LIST)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
