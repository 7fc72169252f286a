// Refining, baking and closing.
#include "fixtures.h"
#include "mesh/normals.h"
#include "mesh/numbering.h"
#include "mesh/refine.h"
#include "mesh/space.h"
#include "mesh/surface.h"

static const char BOX[] = "tests/meshes/corpus/box.obj", STRIP[] = "tests/meshes/corpus/strip.gltf";

#define AT_START ((Moments){(double[]){0}, 1})

static Vec3 bump(Vec3 p, Vec3 n, double u, double v) {
  (void)n, (void)u, (void)v;
  Vec3 d = vec_sub(p, (Vec3){0.45, -0.2, 1});
  return (Vec3){p.x, p.y, p.z + 0.3 * exp(-120 * vec_dot(d, d))};
}

static Vec3 twist(Vec3 p, Vec3 n, double u, double v) {
  (void)n, (void)u, (void)v;
  double c = cos(1.2 * p.y), s = sin(1.2 * p.y);
  return (Vec3){c * p.x + s * p.z, p.y, c * p.z - s * p.x};
}

static Vec3 ramp(Vec3 p, Vec3 n, double u, double v) {
  (void)n, (void)u, (void)v;
  return (Vec3){p.x, p.y, 3 * p.z + p.x};
}

static Vec3 curl(Vec3 p, Vec3 n, double u, double v) {
  (void)n, (void)u, (void)v;
  return (Vec3){p.x, p.y, p.z + 0.3 * sin(4 * p.x)};
}

static Vec3 cliff(Vec3 p, Vec3 n, double u, double v) {
  (void)n, (void)u, (void)v;
  return (Vec3){p.x, p.y, p.z + (p.x > 0.3)};
}

static void assert_closed(const Surface *surface) {
  Numbering sides = numbering_in(surface->arena, 0);
  for (int turn = 0; turn < 2; turn++)
    for (int c = 0; c < 3 * surface->triangle_count; c++) {
      int ends[] = {surface->place[surface->corners[c]],
                    surface->place[surface->corners[next_corner(c)]]};
      number_of(&sides, (Triple){ends[turn], ends[1 - turn]});
    }
  assert_int_equal(sides.keys.count, 3 * surface->triangle_count);
}

static void check_refinement(Formula *formula, double tolerance, int most) {
  Model *model = model_in(BOX);
  MeshWarp warp = warp_of(formula);
  refine_model(model, &warp, tolerance, AT_START);
  Surface surface = surface_of(model->arena, model->meshes.items);
  assert_in_range(surface.triangle_count, 13, most);
  assert_true(fabs(area_of(first_primitive(model)) + area_of(first_primitive(model) + 1) - 24) <
              1e-6);
  assert_closed(&surface);
  for (int c = 0; c < 3 * surface.triangle_count; c += 3)
    for (int a = 0; a <= 9; a++)
      for (int b = 0; a + b <= 9; b++) {
        Vec3 at = {0}, flat = {0};
        for (int i = 0; i < 3; i++) {
          double share = (int[]){a, b, 9 - a - b}[i] / 9.0;
          Vec3 corner = corner_position(&surface, c + i);
          at = vec_add(at, vec_scale(corner, share));
          flat = vec_add(flat, vec_scale(formula(corner, corner, 0, 0), share));
        }
        assert_near(flat, formula(at, at, 0, 0), 1.1 * tolerance);
      }
}

static void refinement_is_close_sparing_and_closed(void **state) {
  (void)state;
  check_refinement(bump, 0.002, 800);
  check_refinement(twist, 0.004, 3000);
  // This bends one way, so strips will do. Even triangles would be some 12,000.
  check_refinement(curl, 0.002, 1000);
}

static Vec3 swell(Vec3 p, Vec3 n, double u, double v) {
  (void)n;
  return (Vec3){p.x, p.y, p.z + sin(3 * u) * cos(2 * v)};
}

// No flip may cross a diagonal at which uv or the surface folds, nor open an edge that has three
// triangles or one with no area.
static void refinement_keeps_folds_and_odd_edges(void **state) {
  (void)state;
  Model *model =
      model_of("v 0 0 0\nv 2 0 0\nv 2 2 0\nv 0 2 0\nv 0 0 1\nvt 0 0\nvt 2 0\nvt 3 2\nvt 0 2\n"
               "vn 0 0 1\nf 1/1/1 2/2/1 3/3/1\nf 1/1/1 3/3/1 4/4/1\n"
               "f 2/2/1 1/1/1 5/1/1\nf 1/1/1 2/2/1 2/3/1\nf 1/1/1 1/1/1 1/1/1");
  MeshWarp warp = warp_of(swell);
  refine_model(model, &warp, 0.02, AT_START);
  const Primitive *primitive = first_primitive(model);
  assert_true(fabs(area_of(primitive) - 5) < 1e-6);
  int on_shared_edge[2] = {0};
  for (int c = 0; c < 3 * primitive->face_count; c += 3) {
    Vec3 sum = {0};
    double u = 0;
    int on_axis = 0;
    for (int i = c; i < c + 3; i++) {
      Vec3 at = vec_at(values_of(primitive, "POSITION"), 3, primitive->indices[i]);
      sum = vec_add(sum, at);
      u += values_of(primitive, "TEXCOORD_0")[2 * primitive->indices[i]];
      on_axis += at.y == 0 && at.z == 0;
    }
    if (sum.y > 0) assert_true(fabs(u - sum.x - fmin(sum.x, sum.y) / 2) < 1e-5);
    if (on_axis == 2) on_shared_edge[sum.y > 0]++;
  }
  assert_true(on_shared_edge[0] > 4);
  assert_int_equal(on_shared_edge[0], on_shared_edge[1]);
}

static void refinement_ends_at_a_jump_and_at_the_limit(void **state) {
  (void)state;
  Model *model = model_in(BOX);
  MeshWarp warp = warp_of(cliff);
  refine_model(model, &warp, 0.05, AT_START);
  assert_contains(last_message(), "jumps");
  model = model_in(BOX);
  warp = warp_of(twist);
  if (!setjmp(model->context->stop)) refine_model(model, &warp, 1e-7, AT_START);
  assert_contains(last_message(), "which is the limit");
}

static void refinement_blends_skins_and_morphs(void **state) {
  (void)state;
  Model *model = model_in(STRIP);
  MeshWarp warp = warp_of(twist);
  refine_model(model, &warp, 0.05, AT_START);
  const Primitive *primitive = first_primitive(through(model, FORMAT_GLB));
  assert_true(primitive->vertex_count > 20);
  for (int v = 0; v < primitive->vertex_count; v++) {
    Vec3 at = vec_scale(vec_at(values_of(primitive, "POSITION"), 3, v), 0.5);
    double pull = 0;
    for (int i = 4 * v; i < 4 * v + 4; i++)
      pull += values_of(primitive, "JOINTS_0")[i] * values_of(primitive, "WEIGHTS_0")[i];
    Vec3 got = {pull, values_of(primitive, "TEXCOORD_0")[2 * v + 1],
                find_in_target(primitive, "POSITION", 1)->values[3 * v + 2]};
    assert_near(got, (Vec3){at.x, at.y, fmax(at.x + at.y - 1, 0)}, 1e-6);
  }
}

static void each_node_is_baked_in_world_space(void **state) {
  (void)state;
  Model *model = model_in(STRIP);
  MeshWarp warp = warp_of(ramp);
  warp.is_in_world_space = true;
  separate_placements(model);
  bake_model(model, &warp, (Frames){0});
  model = through(model, FORMAT_GLB);
  assert_int_equal(model->meshes.count, 2);
  assert_near(vec_at(values_of(first_primitive(model), "POSITION"), 3, 1), (Vec3){2, 0, 2}, 1e-5);
  // The second node has x = 10 - 2 x, so its height is that too.
  const Primitive *mirrored = model->meshes.items[1].primitives.items;
  assert_near(vec_at(values_of(mirrored, "POSITION"), 3, 1), (Vec3){2, 0, 6}, 1e-5);
  assert_near(vec_at(values_of(mirrored, "NORMAL"), 3, 1), (Vec3){2 / sqrt(5), 0, 1 / sqrt(5)},
              1e-5);
  assert_near(vec_at(values_of(mirrored, "TANGENT"), 4, 1), (Vec3){1 / sqrt(5), 0, -2 / sqrt(5)},
              1e-5);
  assert_near(vec_at(find_in_target(mirrored, "POSITION", 1)->values, 3, 3), (Vec3){0, 0, 3}, 1e-5);
}

static void shared_normals_close_a_box(void **state) {
  (void)state;
  Model *model = model_in(BOX);
  const Primitive *sides = first_primitive(model);
  assert_near(vec_at(values_of(sides, "NORMAL"), 3, 0), (Vec3){0, 0, 1}, 1e-6);
  share_normals(model);
  for (int v = 0; v < sides->vertex_count; v++)
    assert_near(vec_at(values_of(sides, "NORMAL"), 3, v),
                vec_scale(vec_at(values_of(sides, "POSITION"), 3, v), 1 / sqrt(3)), 1e-6);
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(refinement_is_close_sparing_and_closed),
                                     cmocka_unit_test(refinement_keeps_folds_and_odd_edges),
                                     cmocka_unit_test(refinement_ends_at_a_jump_and_at_the_limit),
                                     cmocka_unit_test(refinement_blends_skins_and_morphs),
                                     cmocka_unit_test(each_node_is_baked_in_world_space),
                                     cmocka_unit_test(shared_normals_close_a_box)};
  return cmocka_run_group_tests(tests, NULL, release_context);
}
