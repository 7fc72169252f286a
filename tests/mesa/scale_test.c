// Small is not collapsed and large is not infinite; a real collapse gives a zero normal.
#include "judge.h"

static const Build builds[] = {
    {VERTEX, ES_300, .scene = &plain_scene},
    {VERTEX, DESKTOP_330, .in_world = true, .scene = &plain_scene},
    {TANGENT_FUNCTION, ES_100, .flags = "--depth 3"},
};

// In the first the Jacobian is sparse and in the second dense, which are compiled differently.
static const char *const shapes[] = {
    "vec3 shaped(vec3 p) { return p + vec3(0.25 * sin(3 * p.y), 0, 0); }\n",
    "vec3 shaped(vec3 p) { p += 0.25 * sin(2 * p.yzx + p.zxy); return p + 0.125 * cos(p.zxy * "
    "length(p + 3)); }\n",
};

typedef struct {
  int shape;
  double before, after;
} Scaling;

static Vec3 scaled_shape(Sample sample) {
  const Scaling *scaling = sample.context;
  Vec3 p = times(scaling->before, sample.position);
  if (scaling->shape == 0) return times(scaling->after, vec3(p.x + sin(3 * p.y) / 4, p.y, p.z));
  p = plus(p, times(0.25, vec3(sin(2 * p.y + p.z), sin(2 * p.z + p.x), sin(2 * p.x + p.y))));
  double k = norm(plus(p, vec3(3, 3, 3)));
  return times(scaling->after,
               plus(p, times(0.125, vec3(cos(k * p.z), cos(k * p.x), cos(k * p.y)))));
}

// The factor is a constant with one shape, and a uniform with the other.
static const char *scaled_source(Scaling scaling, Build *build, float *factor) {
  *factor = (float)scaling.after;
  build->uniforms[0] = (MesaUniform){"factor", 1, factor};
  return printed("%s%s float factor = %g;\nposition = factor * shaped(%g * position);\n",
                 shapes[scaling.shape], scaling.shape ? "uniform" : "const", scaling.after,
                 scaling.before);
}

static void assert_scaling(double mesh_size, double factor) {
  for (int i = 0; i < 2 * LENGTH_OF(builds); i++) {
    Scaling scaling = {i % 2, 1 / mesh_size, factor * mesh_size};
    Build build = builds[i / 2];
    float uniform = 0;
    assert_warp(scaled_source(scaling, &build, &uniform), &build, box_mesh(3, 50, mesh_size),
                (Reference){scaled_shape, &scaling, .size = scaling.after}, 0.9);
  }
}

static void a_warp_may_scale_by_1e8_either_way(void **state) {
  (void)state;
  assert_scaling(1, 1e-8);
  assert_scaling(1, 1e8);
}

static void a_mesh_may_have_any_size(void **state) {
  (void)state;
  assert_scaling(1e-8, 1);
  assert_scaling(1e8, 1);
}

static void assert_finite_normals(const Warped *warped) {
  for (int i = 0; i < warped->before.count; i++) {
    Vertex got = warped->after[i];
    assert_true(is_finite(got.position));
    if (!(norm(got.normal) < 1.001) || !is_finite(got.tangent))
      fail_at_vertex(warped, i, "normal", got.normal, vec3(0, 0, 0));
  }
}

static void beyond_that_the_normal_is_finite(void **state) {
  (void)state;
  const double factors[] = {1e-30, 1e-11, 1e11, 1e19, 1e30};
  for (int k = 0; k < LENGTH_OF(factors); k++)
    for (int i = 0; i < LENGTH_OF(builds); i++) {
      Build build = builds[i];
      float uniform = 0;
      const char *source = scaled_source((Scaling){(i + k) % 2, 1, factors[k]}, &build, &uniform);
      Warped warped = run_warp(source, &build, box_mesh(3, 50, 1));
      assert_finite_normals(&warped);
    }
}

static void assert_linear_warp(const char *source, Mat3 matrix) {
  for (int k = 0; k < LENGTH_OF(builds); k++) {
    Warped warped = run_warp(source, &builds[k], box_mesh(3, 100, 1));
    for (int i = 0; i < warped.before.count; i++) {
      Vec3 normal = warped.before.vertices[i].normal, got = warped.after[i].normal;
      Vec3 area = applied(
          (Mat3){cross(matrix.y, matrix.z), cross(matrix.z, matrix.x), cross(matrix.x, matrix.y)},
          normal);
      bool is_nearly_edge_on = norm(area) > 0 && norm(area) < 1e-3;
      if (!is_nearly_edge_on && !(norm(minus(got, unit(area))) < 1e-3))
        fail_at_vertex(&warped, i, "normal", got, unit(area));
    }
  }
}

static void a_collapsed_surface_has_a_zero_normal(void **state) {
  (void)state;
  assert_linear_warp("position = vec3(time);", (Mat3){{0, 0, 0}, {0, 0, 0}, {0, 0, 0}});
  assert_linear_warp("offset = -position;", (Mat3){{0, 0, 0}, {0, 0, 0}, {0, 0, 0}});
  assert_linear_warp("position.xz *= time - 0.75;", (Mat3){.y = {0, 1, 0}});
}

static void a_flattened_surface_keeps_its_sides(void **state) {
  (void)state;
  assert_linear_warp("position.y = 0;", (Mat3){.x = {1, 0, 0}, .z = {0, 0, 1}});
  assert_linear_warp("position.y *= 1e-8;", (Mat3){{1, 0, 0}, {0, 1e-8, 0}, {0, 0, 1}});
}

static void a_mirror_turns_the_normal_with_the_winding(void **state) {
  (void)state;
  assert_linear_warp("position.x = -position.x;", (Mat3){{-1, 0, 0}, {0, 1, 0}, {0, 0, 1}});
  assert_linear_warp("position = position.yxz;", (Mat3){{0, 1, 0}, {1, 0, 0}, {0, 0, 1}});
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_warp_may_scale_by_1e8_either_way),
      cmocka_unit_test(a_mesh_may_have_any_size),
      cmocka_unit_test(beyond_that_the_normal_is_finite),
      cmocka_unit_test(a_collapsed_surface_has_a_zero_normal),
      cmocka_unit_test(a_flattened_surface_keeps_its_sides),
      cmocka_unit_test(a_mirror_turns_the_normal_with_the_winding),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
