// Rotations and ramps, and how the library meets a user's own code.
#include "../support/process.h"
#include "sample.h"

static void rotations_are_right_handed(void **state) {
  (void)state;
  assert_same("rotate(p.xy, PI / 2), 0", "-p.y, p.x, 0");
  assert_same("rotateX(p, PI / 2)", "p.x, -p.z, p.y");
  assert_same("rotateY(p, PI / 2)", "p.z, p.y, -p.x");
  assert_same("rotateZ(p, PI / 2)", "-p.y, p.x, p.z");
  assert_same("rotate(p, vec3(2), TAU / 3)", "p.zxy");
  assert_same("rotate(p, vec3(0, -3, 0), 0.7)", "rotateY(p, -0.7)");
}

static void rotate_is_rigid(void **state) {
  (void)state;
  assert_same("length(rotate(p, axis, 5 * p.x))", "length(p)");
  assert_same("dot(rotate(p, axis, 5 * p.x), axis)", "dot(p, axis)");
  assert_same("rotate(rotate(p, axis, 0.4), axis, 1.1)", "rotate(p, axis, 1.5)");
  assert_same("rotate(p, zero * axis, 1)", "p");
}

static void remap_is_the_line_through_its_ends(void **state) {
  (void)state;
  assert_same("remap(2, 2, -5, p.x, p.y), remap(-5, 2, -5, p.x, p.y), 0", "p.xy, 0");
  assert_same("remap(4 * p.x, 1, 3, 2, -1)", "3.5 - 6 * p.x");
}

static void falloff_is_a_smooth_step_of_any_radius(void **state) {
  (void)state;
  assert_same("falloff(3 * p.x, 2)", "1 - smoothstep(0, 2, 3 * p.x)");
  assert_same("falloff(length(p), zero)", "p == vec3(0)");
  assert_same("slopes(falloff(length(p), zero))", "0");
}

static void users_names_do_not_reach_the_library(void **state) {
  (void)state;
  const char *warp = "position = twist(position, vec3(1, 2, 3), ripple(position.xy, 2, time));";
  const char *own = "vec3 rotate(vec3 p, vec3 axis, float angle) { return p; }\n"
                    "const float TAU = 1.0;\n"
                    "#define across 0\n";
  assert_string_equal(compiled_warp(printed("%s%s", own, warp), ""), compiled_warp(warp, ""));
}

static void a_users_function_hides_every_overload(void **state) {
  (void)state;
  const char *own = "float noise(vec2 p) { return p.y; }\n";
  assert_string_equal(compiled_warp(printed("%soffset.x = noise(position.xy);", own), ""),
                      compiled_warp("offset.x = position.y;", ""));
  assert_status(WARPC_IN(NULL, "-e", printed("%soffset.x = noise(position);", own)), 1);
}

static void private_names_are_hidden(void **state) {
  (void)state;
  assert_status(WARPC_IN(NULL, "-e", "offset.x = _sinc(position.y);"), 1);
  assert_status(WARPC_IN(NULL, "-e", "offset.x = _GRAVITY;"), 1);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(rotations_are_right_handed),
      cmocka_unit_test(rotate_is_rigid),
      cmocka_unit_test(remap_is_the_line_through_its_ends),
      cmocka_unit_test(falloff_is_a_smooth_step_of_any_radius),
      cmocka_unit_test(users_names_do_not_reach_the_library),
      cmocka_unit_test(a_users_function_hides_every_overload),
      cmocka_unit_test(private_names_are_hidden),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
