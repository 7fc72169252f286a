// Slopes are exact through loops, branches, calls and tables that are kept.
#include <math.h>
#include <string.h>

#include "../support/files.h"
#include "judge.h"

enum { TURNS = 3 }; // the uniform `count`

static double waves(double x, double y) {
  double height = 0;
  for (int i = 1; i <= TURNS; i++) height += 0.2 * sin(i * x + height) * y;
  return height;
}
FORMULA(feedback, vec3(x, y, z + waves(x, y)))

// The sum of x^3 y^2 i over the turns is 6 x^3 y^2.
FORMULA(second_gradient, vec3(x + 0.36 * x * y * y, y + 0.36 * x * x * y, z))
FORMULA(gradient_inside, vec3(x + 0.18 * x * x * y * y, y + 0.12 * x * x * x * y, z))
FORMULA(cones, vec3(x, y, z + 0.6 * (x * x + y * y)))
FORMULA(switched_on, vec3(x, y, z + sin(x) * cos(y) * exp(0.1 * z) * atan(x + 2)))
FORMULA(unmoved, vec3(x, y, z))
FORMULA(whole_powers, vec3(x, y, z + 1 + x + x * x))

static double from_table(double x) { return fmin(fmax(trunc(20 * x + 0.3), 0), 9); }
FORMULA(looked_up, vec3(x, y, z + 0.1 * from_table(held.x) * y))

typedef struct {
  const char *source;
  Formula *formula;
  const char *kept; // what the shader must hold
} Case;

#define COSTLY \
  "offset.z = sin(position.x) * cos(position.y) * exp(0.1 * position.z) * atan(position.x + 2);"

static const Case cases[] = {
    {"for (int i = 1; i <= count; i++) offset.z += 0.2 * sin(i * position.x + offset.z) * "
     "position.y;",
     feedback, "for ("},
    {"float h; for (int i = 1; i <= count; i++) h += i * pow(position.x, 3) * position.y * "
     "position.y;\n"
     "offset = 0.01 * gradient(gradient(h).x);",
     second_gradient, "for ("},
    {"for (int i = 1; i <= count; i++)\n"
     "  offset += 0.01 * gradient(i * pow(position.x, 3) * position.y * position.y);",
     gradient_inside, "for ("},
    // The length has no slope at the origin, though its square has.
    {"for (int i = 1; i <= count; i++) { float r = length(i * position.xy); offset.z += 0.1 * r * "
     "r / i; }",
     cones, "for ("},
    {"if (count > 2) " COSTLY, switched_on, "if ("},
    {"switch (count) { case 2: " COSTLY " break; default: break; }", unmoved, "if ("},
    // A negative number has only constant powers, so this loop must be unrolled.
    {"for (int i = 0; i < 60; i++) { if (i >= count) break; offset.z += pow(position.x, float(i)); "
     "}",
     whole_powers, ""},
    {"const float t[] = float[](0., 1., 2., 3., 4., 5., 6., 7., 8., 9.);\n"
     "offset.z = 0.01 * count * t[int(20 * position.x + 0.3)] * position.y / 0.3;",
     looked_up, "const "}};

static void has_the_right_normal(void **state) {
  static const float count = TURNS;
  const Case *tried = *state;
  const char *source = printed("uniform int count;\n%s", tried->source);
  const Build builds[] = {{VERTEX},
                          {TANGENT_FUNCTION, DESKTOP_330, .flags = "--depth 1"},
                          {SPLICE, VULKAN_450, .flags = "--depth 0 -g"}};
  for (int i = 0; i < LENGTH_OF(builds); i++) {
    Build build = builds[i];
    build.uniforms[0] = (MesaUniform){"count", 1, &count};
    assert_contains(run_warp(source, &build, box_mesh(0, 1, 1)).shader, tried->kept);
    assert_warp(source, &build, usual_mesh(), (Reference){tried->formula}, 0.9);
  }
}

// Unrolled, warpc works out such a hash itself, and a GPU's sine would give another.
static void a_hash_of_the_counter_keeps_its_value(void **state) {
  (void)state;
  const char *source =
      "float hash(float n) { return fract(sin(n) * 43758.5453); }\n"
      "for (int i = 0; i < 200; i++)\n"
      "  offset.z += 0.01 * sin(position.x * i + 6 * hash(float(i))) * cos(position.y + i);";
  Mesh mesh = box_mesh(0, 20, 1);
  Warped chosen = run_warp(source, &(Build){VERTEX}, mesh);
  Warped flat = run_warp(source, &(Build){VERTEX, .flags = "--flatten"}, mesh);
  for (int i = 0; i < mesh.count; i++)
    if (norm(minus(chosen.after[i].position, flat.after[i].position)) > 1e-5)
      fail_at_vertex(&chosen, i, "position", chosen.after[i].position, flat.after[i].position);
}

static void fbm_is_the_same_with_a_uniform_count(void **state) {
  (void)state;
  Mesh mesh = box_mesh(0, 50, 1);
  for (int octaves = 0; octaves < 13; octaves += 3) {
    float count = (float)octaves;
    const char *source = "uniform int count; offset.z = fbm(position, count);";
    const char *flags = printed("--flatten --set count=%g", count);
    Warped kept = run_warp(source, &(Build){VERTEX, .uniforms = {{"count", 1, &count}}}, mesh);
    Warped flat = run_warp(source, &(Build){VERTEX, .flags = flags}, mesh);
    assert_contains(kept.shader, "for (");
    for (int i = 0; i < mesh.count; i++) {
      if (norm(minus(kept.after[i].position, flat.after[i].position)) > 1e-5)
        fail_at_vertex(&kept, i, "position", kept.after[i].position, flat.after[i].position);
      if (degrees_between(kept.after[i].normal, flat.after[i].normal) > 0.1)
        fail_at_vertex(&kept, i, "normal", kept.after[i].normal, flat.after[i].normal);
    }
  }
}

int main(void) {
  struct CMUnitTest tests[LENGTH_OF(cases) + 2] = {
      cmocka_unit_test(a_hash_of_the_counter_keeps_its_value),
      cmocka_unit_test(fbm_is_the_same_with_a_uniform_count)};
  for (int i = 0; i < LENGTH_OF(cases); i++)
    tests[i + 2] = (struct CMUnitTest){cases[i].source, has_the_right_normal,
                                       .initial_state = (void *)&cases[i]};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
