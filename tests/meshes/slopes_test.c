// Fitted slopes, against surfaces with formulas.
#include <stdlib.h>

#include "fixtures.h"

enum { COLUMNS = 64, ROWS = 48 };
static const double TAU = 2 * M_PI;

typedef Vec3 Shape(double u, double v, Vec3 *normal);

static Vec3 ball(double u, double v, Vec3 *normal) {
  double b = M_PI * (0.04 + 0.92 * v);
  *normal = (Vec3){-cos(TAU * u) * sin(b), -cos(b), sin(TAU * u) * sin(b)};
  return vec_add((Vec3){0.3, 0.2, -0.1}, vec_scale(*normal, 1.3));
}

static Vec3 torus(double u, double v, Vec3 *normal) {
  *normal = (Vec3){cos(TAU * v) * cos(TAU * u), cos(TAU * v) * sin(TAU * u), sin(TAU * v)};
  return vec_add((Vec3){cos(TAU * u), sin(TAU * u), 0}, vec_scale(*normal, 0.4));
}

static Vec3 saddle(double u, double v, Vec3 *normal) {
  double x = 2 * u - 1, y = 2 * v - 1;
  *normal = vec_unit((Vec3){-0.8 * x, 0.8 * y, 1}, (Vec3){0});
  return (Vec3){x, y, 0.4 * (x * x - y * y)};
}

static Vec3 bumps(Vec3 p, Vec3 n, double u, double v) {
  (void)u, (void)v;
  return vec_add(p, vec_scale(n, 0.1 + 0.15 * sin(4 * p.x + 1.25) * cos(3 * p.y)));
}

static Vec3 ribs(Vec3 p, Vec3 n, double u, double v) {
  return vec_add(p, vec_scale(n, 0.08 * sin(4 * TAU * u + 1.25) * pow(sin(M_PI * v), 2)));
}

static Vec3 flag(Vec3 p, Vec3 n, double u, double v) {
  (void)n;
  return vec_add(p, (Vec3){0, 0.1 * u * cos(7 * u + 1.25), 0.2 * u * sin(12 * u + 3 * v - 2.5)});
}

// Inner vertices stray from the grid. A loose mesh shares none between its squares.
static Model *grid_of(Shape *shape, double stray, bool is_loose) {
  Text text = text_in(fresh_context()->arena);
  for (int i = 0; i < (COLUMNS + 1) * (ROWS + 1); i++) {
    int column = i / (ROWS + 1), row = i % (ROWS + 1);
    double off = column % COLUMNS && row % ROWS ? stray : 0;
    double u = (column + off * (fmod(i * i * 0.7548777, 2) - 1)) / COLUMNS;
    double v = (row + off * (fmod(i * i * 0.5698403, 2) - 1)) / ROWS;
    Vec3 n, p = shape(u, v, &n);
    text_printf(&text, "v %.9g %.9g %.9g\nvt %.9g %.9g\nvn %.9g %.9g %.9g\n", p.x, p.y, p.z, u, v,
                n.x, n.y, n.z);
    if (!column || !row) continue;
    int corners[] = {i - ROWS - 1, i, i + 1, i - ROWS};
    if (is_loose) text_printf(&text, "g %d\n", i);
    text_add(&text, "f");
    for (int c = 0; c < 4; c++) text_printf(&text, " %d/%d/%d", corners[c], corners[c], corners[c]);
    text_add(&text, "\n");
  }
  return model_of(text_string(&text));
}

static Vec3 true_point(Shape *shape, Formula *formula, double u, double v) {
  Vec3 normal, position = shape(u, v, &normal);
  return formula(position, normal, u, v);
}

static double degrees_between(Vec3 a, Vec3 b) {
  return atan2(vec_length(vec_cross(a, b)), vec_dot(a, b)) * 180 / M_PI;
}

static void check_normals(Shape *shape, double stray, bool is_loose, Formula *formula) {
  Model *model = grid_of(shape, stray, is_loose);
  MeshWarp warp = warp_of(formula);
  bake_model(model, &warp, (Frames){0});
  int count = 0, close = 0, fair = 0;
  Vec3 seam[2][ROWS + 1] = {0};
  for (int p = 0; p < model->meshes.items[0].primitives.count; p++) {
    const Primitive *primitive = first_primitive(model) + p;
    for (int i = 0; i < primitive->vertex_count; i++, count++) {
      double u = values_of(primitive, "TEXCOORD_0")[2 * i],
             v = values_of(primitive, "TEXCOORD_0")[2 * i + 1];
      Vec3 at = true_point(shape, formula, u, v),
           got = vec_at(values_of(primitive, "NORMAL"), 3, i);
      Vec3 along = vec_sub(true_point(shape, formula, u + 1e-7, v), at);
      double error = degrees_between(
          got, vec_cross(along, vec_sub(true_point(shape, formula, u, v + 1e-7), at)));
      close += error <= 0.15;
      fair += error <= 1;
      if (u == 0 || u == 1) seam[(int)u][lround(v * ROWS)] = got;
    }
  }
  assert_in_range(close, count / 2, count);
  assert_in_range(fair, count * 99 / 100, count);
  for (int row = 0; row <= ROWS && shape != saddle; row++)
    assert_true(degrees_between(seam[0][row], seam[1][row]) < 0.01);
}

static void normals_match_the_formulas(void **state) {
  (void)state;
  for (int is_loose = 0; is_loose < 2; is_loose++) {
    check_normals(ball, 0, is_loose, bumps);
    check_normals(torus, 0.3, is_loose, bumps);
    check_normals(saddle, 0.3, is_loose, bumps);
    check_normals(ball, 0, is_loose, ribs);
    check_normals(torus, 0.3, is_loose, ribs);
    check_normals(saddle, 0.3, is_loose, flag);
  }
}

static void the_layout_is_the_documented_one(void **state) {
  (void)state;
  Model *model = model_of(
      "v 0 0 0\nv 1 0 0\nv 1 4 0\nv 0 4 0\nvt 0 0\nvt 1 0\nvt 1 1\nvt 0 1\nf 1/1 2/2 3/3 4/4");
  fit_slopes(model, warp_of(flag).sloped);
  const float *first = values_of(first_primitive(model), "_SLOPES0");
  const float *second = values_of(first_primitive(model), "_SLOPES1");
  double t = first[0];
  assert_near(vec_at(first, 4, 0), (Vec3){copysign(2 * 4 / sqrt(17), t), 0, 0}, 1e-5);
  assert_near((Vec3){first[3], second[0], second[1]}, (Vec3){t, 0, 0}, 1e-4);
  assert_near((Vec3){second[2], second[3]}, (Vec3){t / 4, 0, 0}, 1e-4);
  assert_null(find_attribute(first_primitive(model), "_SLOPES3"));
}

static void slivers_give_nothing_wild(void **state) {
  (void)state;
  Model *model = model_of(
      "v 0 0 0\nv 1 0 0\nv 0.5 1e-5 0\nv 2 0 0\nv 0 1 5\nv 1 1 5\nv 0 2 5\nvt 0 0\nvt 1 1\n"
      "f 1/1 2/1 3/2\nf 1/1 2/1 4/2\nf 4/1 4/2 4/1\nf 5/1 6/2 7/1");
  fit_slopes(model, warp_of(flag).sloped);
  const Primitive *primitive = first_primitive(model);
  for (int v = 0; v < primitive->vertex_count; v++) {
    Vec3 tangent = vec_at(values_of(primitive, "_SLOPES0"), 4, v);
    assert_true(vec_length(tangent) > 0);
    assert_true(fabs(vec_dot(tangent, vec_at(values_of(primitive, "NORMAL"), 3, v))) < 1e-6);
    for (int i = 0; i < 12; i++)
      assert_true(fabsf(values_of(primitive, printed("_SLOPES%d", i / 4))[4 * v + i % 4]) < 2);
  }
}

static void a_vertex_far_away_changes_nothing(void **state) {
  (void)state;
  Model *model =
      model_of("v 0 0 0\nv 1 0 0\nv 1 4 0\nv 0 4 0\nv 3e38 0 0\nvt 0 0\nvt 1 0\nvt 1 1\nvt 0 1\n"
               "f 1/1 2/2 3/3 4/4\nf 5/1 5/2 5/3");
  fit_slopes(model, warp_of(flag).sloped);
  const float *first = values_of(first_primitive(model), "_SLOPES0");
  assert_near(vec_at(first, 4, 0), (Vec3){copysign(2 * 4 / sqrt(17), first[0]), 0, 0}, 1e-5);
  assert_true(fabsf(first[3] - first[0]) < 1e-4);
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(normals_match_the_formulas),
                                     cmocka_unit_test(the_layout_is_the_documented_one),
                                     cmocka_unit_test(slivers_give_nothing_wild),
                                     cmocka_unit_test(a_vertex_far_away_changes_nothing)};
  return cmocka_run_group_tests(tests, NULL, release_context);
}
