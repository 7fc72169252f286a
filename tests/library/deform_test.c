// Each deformer keeps what it should and moves known points to known places.
#include "sample.h"

static void twist_turns_by_the_distance_along_the_axis(void **state) {
  (void)state;
  assert_same("twist(p, vec3(0, 0, 5), 2)", "rotateZ(p, 2 * p.z)");
  assert_same("dot(twist(p, axis, 2), axis)", "dot(p, axis)");
  assert_same("determinant(jacobian(twist(p, axis, 2)))", "1");
}

static void bend_wraps_the_axis_around_a_circle(void **state) {
  (void)state;
  // Curvatures on both sides of the switch from the series to the sine.
  for (const char **k = split_at("0.3 0.99 1.01 -2.0 5.0", " "); *k; k++) {
    const char *bent = replaced("bend(p, vec3(0, 3, 0), vec3(2, 1, 0), K)", "K", *k);
    const char *arc = replaced(
        "vec3(vec2(1 / K, 0) + (1 / K - p.x) * vec2(-cos(K * p.y), sin(K * p.y)), p.z)", "K", *k);
    assert_same(bent, arc);
    assert_same(printed("slopes(%s)", bent), printed("slopes(%s)", arc));
  }
}

static void bend_keeps_length_along_its_axis(void **state) {
  (void)state;
  assert_same("length(jacobian(bend(p.x * normalize(axis), axis, toward, 3 * p.y))[0])", "1");
  assert_same("dot(bend(p, axis, toward, 2) - p, cross(axis, toward))", "0");
}

static void bend_is_accurate_near_straight(void **state) {
  (void)state;
  assert_same("bend(p, axis, toward, zero)", "p");
  assert_same("slopes(bend(p, axis, toward, zero))", "slopes(p)");
  assert_same("bend(p, axis, toward, 0)", "p");
  assert_same("bend(p, axis, 2 * axis, 1)", "p");
  assert_same("derivative(bend(p, vec3(0, 1, 0), vec3(1, 0, 0), zero), zero)",
              "p.y * p.y / 2, -p.x * p.y, 0");
  assert_same("1e6 * bend(vec3(0, p.y, 0), vec3(0, 1, 0), vec3(1, 0, 0), zero + 1e-6).x",
              "p.y * p.y / 2");
}

static void limits_leave_the_ends_rigid(void **state) {
  (void)state;
  assert_same("twist(p, axis, 2, -9, 9)", "twist(p, axis, 2)");
  assert_same("twist(p, vec3(0, 0, 5), 2, 0.25, 0.5)",
              "rotateZ(p, 2 * clamp(p.z - 0.25, 0, 0.25))");
  assert_same("bend(p, axis, toward, 0.7, -9, 9)", "bend(p, axis, toward, 0.7)");
  assert_same("bend(p, axis, 2 * axis, 1, 0, 0.5)", "p");
  // A quarter of a circle of radius 2 / PI, from y = 2 to y = 3.
  const char *bent = "bend(p + vec3(0, Y, 0), vec3(0, 3, 0), vec3(1, 0, 0), PI / 2, 2, 3)";
  assert_same(replaced(bent, "Y", "0"), "p");
  assert_same(replaced(bent, "Y", "4"), "2 / PI + 1 + p.y, 2 + 2 / PI - p.x, p.z");
}

// A lattice whose points all make one linear move makes that move everywhere.
static void lattices_blend_the_moves_of_their_points(void **state) {
  (void)state;
  for (int side = 2; side <= 4; side++) {
    const char *moves = "";
    for (int i = 0; i < side * side * side; i++)
      moves = printed("%s%svec3(%d, %d, %d)", moves, i ? ", " : "", i / side % side,
                      i / (side * side), i % side);
    assert_same(printed("latticeOffset(p, vec3(-1), vec3(1, 3, 0), vec3[](%s))", moves),
                printed("%d * min((p + 1) / vec3(2, 4, 1), 1).yzx", side - 1));
  }
}

static void a_mesh_follows_a_curve(void **state) {
  (void)state;
  assert_same("followCurve(p, axis, 0.5, vec3(0), normalize(axis) / 6, normalize(axis) / 3, "
              "normalize(axis) / 2)",
              "p");
  // A U that sets out along y and comes back along -y, which turns x round and leaves z.
  const char *turn =
      "followCurve(Q, vec3(0, 2, 0), 1, vec3(0), vec3(0, 1, 0), vec3(2, 1, 0), vec3(2, 0, 0))";
  assert_same(replaced(turn, "Q", "p + vec3(0, 2, 0)"), "2 - p.x, -1 - p.y, p.z");
  assert_same(replaced(turn, "Q", "vec3(p.x, 0.5, p.z)"), "1, 0.75 - p.x, p.z");
  // With no handles it is a straight line.
  assert_same("followCurve(p - vec3(0, 1, 0), vec3(0, 1, 0), 1, vec3(0), vec3(0), vec3(1, 0, 0), "
              "vec3(1, 0, 0))",
              "p.y - 1, -p.x, p.z");
}

static void taper_scales_across_the_axis(void **state) {
  (void)state;
  assert_same("taper(p, vec3(0, -2, 0), 0.4)", "p * vec3(1 - 0.4 * p.y, 1, 1 - 0.4 * p.y)");
  assert_same("cross(taper(p, axis, 0.4), axis)",
              "cross(p, axis) * (1 + 0.4 * dot(p, normalize(axis)))");
}

static void squash_keeps_volume(void **state) {
  (void)state;
  assert_same("squash(p, vec3(3, 0, 0), 4)", "p * vec3(4, 0.5, 0.5)");
  assert_same("determinant(jacobian(squash(p, axis, detach(1.2 + p.x))))", "1");
  assert_same("determinant(jacobian(squash(p, axis, -2)))", "-1");
  assert_holds("length(squash(p, axis, zero)) < 1e6");
}

static void spherify_blends_toward_a_sphere(void **state) {
  (void)state;
  assert_same("length(spherify(p, 2, 0.25))", "p == vec3(0) ? 0.0 : mix(length(p), 2, 0.25)");
  assert_same("normalize(spherify(p, 2, 0.25))", "normalize(p)");
  assert_same("slopes(spherify(p - detach(p), 2, 1))", "slopes(p)");
}

static void bulge_swells_only_within_its_radius(void **state) {
  (void)state;
  assert_same("distance(p, vec3(0.5)) < 0.8 ? p : bulge(p, vec3(0.5), 0.8, 1)", "p");
  assert_same("bulge(axis + 2 * normalize(p), axis, 4, 1)", "axis + 3 * normalize(p)");
  assert_same("slopes(bulge(p, detach(p), 0.8, 0.5))", "1.5 * slopes(p)");
  assert_same("slopes(bulge(p, vec3(0), zero, 0))", "slopes(p)");
  assert_holds("determinant(jacobian(bulge(p, vec3(0), 1, 1.45))) > 0");
}

static void ripples_are_rings_that_move_outward(void **state) {
  (void)state;
  assert_same("ripple(0.7 * normalize(p.xy + 2), 0.7, 0)", "1");
  assert_same("ripple(0.35 * normalize(p.xy + 2), 0.7, 0)", "-1");
  assert_same("ripple(vec2(0, 1 + p.x), 2, PI * (1 + p.x))", "1");
  assert_same("slopes(ripple(p.xy - detach(p.xy), 0.7, 1))", "0");
}

static void gerstner_waves_roll_like_deep_water(void **state) {
  (void)state;
  const char *wave = "gerstnerOffset(p.xz, vec2(3, 4), 2, 0.5, zero + p.y)";
  assert_same(printed("length(%s)", wave), "0.5 * 2 / TAU");
  assert_same(printed("dot(%s, vec3(4, 0, -3))", wave), "0");
  assert_same(printed("derivative(%s, zero)", wave),
              printed("-sqrt(9.81 * 2 / TAU) * jacobian(%s) * vec3(0.6, 0, 0.8)", wave));
  // Water bunches up under the crests.
  assert_same(printed("gradient(%s.x).x + gradient(%s.z).z", wave, wave),
              printed("-TAU / 2 * %s.y", wave));
}

static void kelvinlet_is_an_incompressible_grab(void **state) {
  (void)state;
  assert_same("kelvinletOffset(p, p, toward, 0.7)", "toward");
  assert_same("divergence(kelvinletOffset(p, vec3(0.5), toward, 0.7))", "0");
  assert_same("kelvinletOffset(vec3(2, 0, 0), vec3(0), p, 2)",
              "p * vec3(1, 0.75, 0.75) / sqrt(2.0)");
  assert_same("kelvinletOffset(p, vec3(0), toward, zero)", "p == vec3(0) ? toward : vec3(0)");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(twist_turns_by_the_distance_along_the_axis),
      cmocka_unit_test(bend_wraps_the_axis_around_a_circle),
      cmocka_unit_test(bend_keeps_length_along_its_axis),
      cmocka_unit_test(bend_is_accurate_near_straight),
      cmocka_unit_test(limits_leave_the_ends_rigid),
      cmocka_unit_test(lattices_blend_the_moves_of_their_points),
      cmocka_unit_test(a_mesh_follows_a_curve),
      cmocka_unit_test(taper_scales_across_the_axis),
      cmocka_unit_test(squash_keeps_volume),
      cmocka_unit_test(spherify_blends_toward_a_sphere),
      cmocka_unit_test(bulge_swells_only_within_its_radius),
      cmocka_unit_test(ripples_are_rings_that_move_outward),
      cmocka_unit_test(gerstner_waves_roll_like_deep_water),
      cmocka_unit_test(kelvinlet_is_an_incompressible_grab),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
