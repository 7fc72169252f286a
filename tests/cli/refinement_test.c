// --tolerance finds what lies between its samples, and wastes few triangles.
#include <math.h>
#include <string.h>

#include "obj_vectors.h"
#include "project.h"

#define SPOT "distance(position.xz, vec2(1.3, -2.1))"

static int start_with_plane(void **state) {
  start_project(state);
  put_file("plane.obj", "v -5 0 -5\nv -5 0 5\nv 5 0 5\nv 5 0 -5\nvt 0 0\nvt 0 1\nvt 1 1\nvt 1 0\nf "
                        "1/1 2/2 3/3 4/4\n");
  return 0;
}

static Vectors baked(const char *warp, const char *flags) {
  return vectors_in(
      succeeds(printed("warpc --mesh plane.obj -e '%s' --tolerance 0.01 %s", warp, flags)), "v");
}

static double top_near(Vectors points, double x, double z) {
  double top = -INFINITY;
  for (int i = 0; i < points.count; i++)
    if (hypot(points.items[i][0] - x, points.items[i][2] - z) < 0.03)
      top = fmax(top, points.items[i][1]);
  return top;
}

// Each is far too small for scattered samples to meet.
static void a_narrow_bump_is_found_among_other_things(void **state) {
  (void)state;
  static const char *const warps[] = {
      "offset.y = falloff(" SPOT ", 0.01);",
      "offset.y = exp(-4e4 * " SPOT " * " SPOT ");",
      "offset.y = falloff(" SPOT ", 0.01) + sin(2 * position.x - 2.6) * cos(position.z) / 9;",
      "offset.y = falloff(" SPOT ", 0.01) + 0.1 * noise(position.xz - vec2(1.3, -2.1));",
      "offset = normal * falloff(distance(uv, vec2(0.63, 0.29)), 0.001);",
      "offset.y = falloff(distance(normalize(position + vec3(0, 3, 0)), normalize(vec3(1.3, 3, "
      "-2.1))), 0.002);",
      "for (int i = 0; i < 40; i++) offset.y += falloff(distance(position.xz, vec2(1.3 - 0.1 * i, "
      "-2.1)), 0.01);"};
  for (int i = 0; i < LENGTH_OF(warps); i++) {
    double top = top_near(baked(warps[i], ""), 1.3, -2.1);
    if (!(fabs(top - 1) < 0.015)) fail_test("%s\nreaches %g", warps[i], top);
  }
  assert_in_range(baked(warps[0], "").count, 50, 400);
  assert_true(top_near(baked("if (" SPOT " < 0.005) offset.y = 1.0;", "-w"), 1.3, -2.1) == 1);
}

static void so_is_one_that_comes_only_later(void **state) {
  (void)state;
  const char *warp = "offset.y = smoothstep(0.5, 0.6, time) * falloff(" SPOT ", 0.01);";
  assert_int_equal(baked(warp, "-t prepare").count, 4);
  put_file("plane.obj",
           succeeds(printed("warpc --mesh plane.obj -e '%s' -t prepare --tolerance 0.01 --during 1",
                            warp)));
  Vectors points =
      vectors_in(succeeds(printed("warpc --mesh plane.obj -e '%s' --set time=1", warp)), "v");
  assert_true(top_near(points, 1.3, -2.1) > 0.985);
}

// The bounds of this are the same everywhere.
static void each_of_many_studs_is_found(void **state) {
  (void)state;
  Vectors points =
      baked("offset.y = 0.2 * falloff(distance(fract(position.xz), vec2(0.37, 0.61)), 0.02);", "");
  for (int x = -5; x < 5; x++)
    for (int z = -5; z < 5; z++) assert_true(top_near(points, x + 0.37, z + 0.61) > 0.185);
}

static void so_is_one_texel(void **state) {
  (void)state;
  size_t length = 0;
  const char *image = load_bytes("tests/meshes/one_texel.png", &length);
  save_bytes(project_path("map.png"), image, length);
  Vectors points = baked("uniform sampler2D map; offset.y = 0.2 * texture(map, uv).r;",
                         "--texture map=map.png -w");
  assert_true(top_near(points, -5 + 700.5 / 102.4, 5 - 300.5 / 102.4) > 0.18);
}

static void a_bent_rod_gets_rings(void **state) {
  (void)state;
  enum { SIDES = 24 };
  const char *rod = "";
  for (int i = 0; i < SIDES; i++) {
    double x = cos(i * 2 * M_PI / SIDES), z = sin(i * 2 * M_PI / SIDES);
    rod = printed("%sv %f -30 %f\nv %f 30 %f\nvn %f 0 %f\n", rod, 5 * x, 5 * z, 5 * x, 5 * z, x, z);
  }
  for (int i = 0; i < SIDES; i++) {
    int j = (i + 1) % SIDES;
    rod = printed("%sf %d//%d %d//%d %d//%d %d//%d\n", rod, 2 * i + 1, i + 1, 2 * i + 2, i + 1,
                  2 * j + 2, j + 1, 2 * j + 1, j + 1);
  }
  put_file("rod.obj", rod);
  const char *bent = succeeds("warpc --mesh rod.obj --tolerance 0.02 -e "
                              "'position = bend(position, vec3(0, 1, 0), vec3(1, 0, 0), 0.03);'");
  assert_in_range(vectors_in(bent, "f").count, 28 * 2 * SIDES, 2200);
}

// Only one of the two objects needs triangles for its own sake.
static void no_crack_opens_between_two_objects(void **state) {
  (void)state;
  put_file("plane.obj",
           "v 0 0 0\nv 0 0 1\nv 1 0 0.5\nv -1 0 0.5\no left\nf 1 4 2\no right\nf 1 2 3\n");
  const char *both = succeeds("warpc --mesh plane.obj --tolerance 0.001 -t prepare -e "
                              "'offset.y = max(position.x, 0.0) * sin(9 * position.z);'");
  const char *right = strstr(both, "o right");
  int on_seam[2] = {0};
  for (int side = 0; side < 2; side++) {
    Vectors points = vectors_in(side ? right : printed("%.*s", (int)(right - both), both), "v");
    for (int i = 0; i < points.count; i++) on_seam[side] += points.items[i][0] == 0;
  }
  assert_true(on_seam[0] > 2);
  assert_int_equal(on_seam[0], on_seam[1]);
}

int main(void) {
#define TEST(name) cmocka_unit_test_setup(name, start_with_plane)
  const struct CMUnitTest tests[] = {TEST(a_narrow_bump_is_found_among_other_things),
                                     TEST(so_is_one_that_comes_only_later),
                                     TEST(each_of_many_studs_is_found),
                                     TEST(so_is_one_texel),
                                     TEST(a_bent_rod_gets_rings),
                                     TEST(no_crack_opens_between_two_objects)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
