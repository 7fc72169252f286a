// Bakes warps on a torus, whose true normals follow from its formula.
#include <stdlib.h>
#include <string.h>

#include "fixtures.h"

enum { COLUMNS = 64, ROWS = 48, VERTICES = (COLUMNS + 1) * (ROWS + 1) };
static const double tau = 6.283185307179586;

static Vec3 torus_normal(double u, double v) {
  return (Vec3){cos(tau * v) * cos(tau * u), cos(tau * v) * sin(tau * u), sin(tau * v)};
}

static Vec3 torus_point(double u, double v) {
  return vec_add((Vec3){cos(tau * u), sin(tau * u), 0}, vec_scale(torus_normal(u, v), 0.4));
}

// Its vertices stray from the grid, and its uv has two seams.
static const char *saved_torus(void) {
  Text text = text_in(fresh_context()->arena);
  for (int at = 0; at < VERTICES; at++) {
    int i = at / (ROWS + 1), j = at % (ROWS + 1);
    double stray = i % COLUMNS && j % ROWS ? 0.3 : 0;
    double u = (i + stray * sin(at * at)) / COLUMNS, v = (j + stray * cos(at * at)) / ROWS;
    Vec3 p = torus_point(u, v), n = torus_normal(u, v);
    text_printf(&text, "v %.9f %.9f %.9f\nvn %.9f %.9f %.9f\nvt %.9f %.9f\n", p.x, p.y, p.z, n.x,
                n.y, n.z, u, v);
    if (!i || !j) continue;
    int corners[] = {at - ROWS - 1, at, at + 1, at - ROWS};
    text_add(&text, "f");
    for (int c = 0; c < 4; c++) text_printf(&text, " %d/%d/%d", corners[c], corners[c], corners[c]);
    text_add(&text, "\n");
  }
  return save_text(path_in(scratch_folder(), "torus.obj"), text_string(&text));
}

static const Primitive *baked(const char *source) {
  WarpcOptions options = warpc_default_options();
  options.target = "bake";
  options.mesh = saved_torus();
  options.read_file = read_from_disk;
  WarpcResult result = warpc_compile(&options, (WarpcText){"a.warp", source, strlen(source)});
  assert_string_equal(result.report, "");
  const char *path = save_bytes(options.mesh, result.output, result.output_length);
  warpc_free(&result);
  return first_primitive(model_in(path));
}

static Vec3 moved(Formula *formula, double u, double v) {
  return formula(torus_point(u, v), torus_normal(u, v), u, v);
}

static void assert_true_normals(const char *source, Formula *formula) {
  const double h = 1e-6, degree = tau / 360;
  const Primitive *primitive = baked(source);
  int close = 0, far = 0;
  for (int i = 0; i < primitive->vertex_count; i++) {
    const float *uv = values_of(primitive, "TEXCOORD_0") + 2 * i;
    double u = uv[0], v = uv[1];
    assert_near(vec_at(values_of(primitive, "POSITION"), 3, i), moved(formula, u, v), 1e-4);
    Vec3 along = vec_sub(moved(formula, u + h, v), moved(formula, u - h, v));
    Vec3 across = vec_sub(moved(formula, u, v + h), moved(formula, u, v - h));
    Vec3 wanted = vec_unit(vec_cross(along, across), (Vec3){0});
    double angle = vec_length(vec_sub(vec_at(values_of(primitive, "NORMAL"), 3, i), wanted));
    close += angle < 0.15 * degree;
    far += angle > degree;
  }
  assert_in_range(close, VERTICES / 2, VERTICES);
  assert_in_range(far, 0, VERTICES / 100);
}

static Vec3 swell(Vec3 p, Vec3 n, double u, double v) {
  (void)u, (void)v;
  return vec_add(p, vec_scale(n, 0.1 + 0.15 * sin(4 * p.x) * cos(3 * p.y)));
}

static Vec3 ribs(Vec3 p, Vec3 n, double u, double v) {
  return vec_add(p, vec_scale(n, 0.08 * sin(4 * tau * u) * cos(tau * v)));
}

static void a_move_along_the_normal_gets_true_normals(void **state) {
  (void)state;
  assert_true_normals("normal * (0.1 + 0.15 * sin(4 * position.x) * cos(3 * position.y))", swell);
}

static void so_does_one_that_reads_uv_across_its_seams(void **state) {
  (void)state;
  assert_true_normals("normal * 0.08 * sin(4 * TAU * uv.x) * cos(TAU * uv.y)", ribs);
}

static void remember(void *user, WarpcProgress progress) {
  WarpcProgress *seen = user; // the last of the refinement, and of the bake
  assert_true(progress.total == 0 || progress.done > seen[1].done);
  seen[progress.total > 0] = progress;
}

static void progress_counts_up_to_the_whole(void **state) {
  (void)state;
  const char source[] = "offset.z = 0.1 * sin(9 * position.x + time);";
  WarpcProgress seen[2] = {0};
  WarpcOptions options = warpc_default_options();
  options.target = "bake";
  options.output_name = "a.glb";
  options.mesh = saved_torus();
  options.tolerance = 0.005;
  options.duration = 1;
  options.frames = 3;
  options.read_file = read_from_disk;
  options.listen = remember;
  options.user = seen;
  WarpcResult result = warpc_compile(&options, (WarpcText){"a.warp", source, strlen(source)});
  assert_int_equal(result.status, WARPC_DONE);
  warpc_free(&result);
  assert_true(seen[0].triangles > 2 * COLUMNS * ROWS);
  assert_true(seen[1].done > VERTICES && seen[1].done == seen[1].total);
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(progress_counts_up_to_the_whole),
                                     cmocka_unit_test(a_move_along_the_normal_gets_true_normals),
                                     cmocka_unit_test(so_does_one_that_reads_uv_across_its_seams)};
  return cmocka_run_group_tests(tests, NULL, release_context);
}
