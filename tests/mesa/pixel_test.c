// A normal for each pixel, on meshes far too coarse for the warp. random_test.c holds the routine
// against the evaluator; these are for what only a picture has: slopes from the screen, and
// filtering.
#include <stdio.h>
#include <stdlib.h>

#include "../support/files.h"
#include "../support/process.h"
#include "picture.h"

#define PIXEL "--normals pixel"

static void assert_within(const Picture *picture, const char *truth, double blur, Error limit) {
  Error error = error_of(picture, truth, blur);
  printf("%.2f and %.2f degrees\n", error.median, error.most);
  if (!(error.median < limit.median && error.most < limit.most))
    fail_test("%s\nis off by %.2f degrees at the median, and %.2f for one pixel in twenty",
              picture->sitting.source, error.median, error.most);
}

static void assert_near_detail(const char *source, const char *truth, const Scene *scene) {
  Picture picture = take_picture((Sitting){source, PIXEL, ground, 16, scene});
  assert_within(&picture, truth, 0, (Error){0.15, 0.5});
  Picture coarse = take_picture((Sitting){truth, "--normals exact", ground, 16, scene});
  assert_true(error_of(&coarse, truth, 0).median > 2);
}

#define WAVES "offset.y = 0.04 * sin(9.0 * position.x + time) * cos(7.0 * position.z);"

static void near_detail_is_untouched(void **state) {
  (void)state;
  const char *sources[] = {
      WAVES, "offset.y = 0.1 * noise(2.0 * position.xz);",
      "uniform int count; for (int i = 0; i < count; i++) position.y += 0.03 * sin(9.0 * "
      "position.x + 20.0 * position.y);",
      "if (position.x > 0.0) offset.y = 0.1 * position.x * fbm(position.xz, 2); else " WAVES};
  for (int i = 0; i < LENGTH_OF(sources); i++)
    assert_near_detail(sources[i], sources[i], &from_above);
}

static void attributes_get_slopes_from_the_screen(void **state) {
  (void)state;
  const char *wave = "offset.y = 0.04 * sin(A) * cos(B);";
  const char *source = printed(
      "in float stiffness;\n%s",
      replaced(replaced(wave, "A", "60.0 * uv.x + 9.0 * color.r"), "B", "25.0 * stiffness"));
  const char *truth = printed(
      "vec2 at = position.xz / 8.0 + 0.5;\n%s",
      replaced(replaced(wave, "A", "51.0 * at.x + 9.0"), "B", "25.0 * (at.x + 2.0 * at.y)"));
  const Scene *scenes[] = {&from_above, &from_below, &mirrored_from_above};
  for (int i = 0; i < LENGTH_OF(scenes); i++) assert_near_detail(source, truth, scenes[i]);
}

static void world_space_on_a_mirrored_model(void **state) {
  (void)state;
  const char *source = "#pragma space(world)\n" WAVES;
  assert_near_detail(source, source, &mirrored_from_above);
}

static void a_curved_mesh_shows_no_facets(void **state) {
  (void)state;
  const char *height = " * (0.1 + 0.05 * sin(7.0 * position.x) * cos(6.0 * position.y));";
  Picture picture =
      take_picture((Sitting){printed("offset = normal%s", height), "", ball, 12, &around_ball});
  assert_within(&picture, printed("offset = normalize(position)%s", height), 0, (Error){0.3, 0.8});
}

#define HASH                                                                                \
  "vec2 hash(vec2 c) { vec2 q = fract(c * vec2(0.3125, 0.71875) + c.yx * 0.40625); return " \
  "fract(q.yx * 37.0 * (q + 1.0)) - 0.5; }\n"
#define RAMP "float ramp(vec2 c, vec2 f, vec2 k) { return VALUE; }\n"
#define BLEND                                                                                  \
  "vec2 w = f * f * (3.0 - 2.0 * f), e = vec2(0, 1);\n"                                        \
  "return mix(mix(ramp(c, f, e.xx), ramp(c, f, e.yx), w.x), mix(ramp(c, f, e.xy), ramp(c, f, " \
  "e.yy), w.x), w.y); }\n"
#define USE "offset.y = 0.02 * lattice(17.0 * position.xz) + 0.1 * sin(position.x);"

static const char *square_noise(const char *corner, const char *cell) {
  return printed(HASH "%sfloat lattice(vec2 p) { %s\n" BLEND USE, replaced(RAMP, "VALUE", corner),
                 cell);
}

static const char simplex_noise[] =
    HASH "float corner(vec2 c, vec2 d) { float t = max(0.5 - dot(d, d), 0.0); return t * t * t * t "
         "* dot(hash(c), d); }\n"
         "float lattice(vec2 p) {\n"
         "  vec2 c = floor(p + dot(p, vec2(0.3660254))), d = p - c + dot(c, vec2(0.2113249));\n"
         "  vec2 k = d.x > d.y ? vec2(1, 0) : vec2(0, 1);\n"
         "  return 60.0 * (corner(c, d) + corner(c + k, d - k + 0.2113249) + corner(c + 1.0, d - "
         "0.5773503)); }\n" USE;

// The hash is a polynomial modulo a prime, in floats, as in the noise that is pasted most.
static const char permuted_noise[] =
    "float wrap(float x, float m) { return x - floor(x * (1.0 / m)) * m; }\n"
    "float shuffle(float x) { return wrap((29.0 * x + 3.0) * x, 257.0); }\n"
    "float ramp(vec2 c, vec2 f, vec2 k) { float h = shuffle(shuffle(c.x + k.x) + c.y + k.y);\n"
    "  return dot(vec2(wrap(h, 16.0), floor(h / 16.0)) / 8.0 - 1.0, f - k); }\n"
    "float lattice(vec2 p) { vec2 c = floor(p), f = p - c;\n" BLEND USE;

// The control is the same normal with no filter, which a mesh with a vertex at each pixel would
// have.
static void assert_filtered(const char *source, const char *flags, double share) {
  Picture picture = take_picture((Sitting){source, flags, ground, 16, &to_the_horizon});
  Error filtered = error_of(&picture, source, 0.55), sparkle = error_of(&picture, source, 0);
  printf("%.2f and %.2f degrees, against %.2f and %.2f\n", filtered.median, filtered.most,
         sparkle.median, sparkle.most);
  assert_true(sparkle.most > 6);
  if (!(filtered.most < share * sparkle.most))
    fail_test("%s\nis %.2f degrees from the mean, and %.2f from the centre", source, filtered.most,
              sparkle.most);
}

static void far_waves_fade_to_their_mean(void **state) {
  (void)state;
  assert_filtered(
      "offset.y = 0.005 * sin(60.0 * position.x + 30.0 * position.z) + 0.1 * sin(position.z);",
      PIXEL, 0.1);
  assert_filtered("offset.y = 0.02 * sin(15.0 * position.x) * cos(40.0 * position.z);", PIXEL, 0.2);
  assert_filtered("uniform int count; for (int i = 0; i < count; i++) offset.y += 0.003 * "
                  "sin(float(40 + 30 * i) * position.z);",
                  PIXEL, 0.1);
}

static void far_noise_fades_whoever_wrote_it(void **state) {
  (void)state;
  const char *value = "hash(c + k).x", *gradient = "2.0 * dot(hash(c + k), f - k)";
  const char *sources[] = {
      "offset.y = 0.012 * noise(17.0 * position.xz);",
      "offset.y = 0.06 * fbm(vec3(4.0 * position.xz, time), 4);",
      square_noise(value, "vec2 c = floor(p), f = fract(p);"),
      square_noise(value, "vec2 f = mod(p, 1.0), c = p - f; c = floor(c + 0.5);"),
      square_noise(gradient, "vec2 c = floor(p), f = p - c;"),
      square_noise(gradient, "vec2 f = fract(p), c = p - f;"),
      simplex_noise,
      permuted_noise};
  for (int i = 0; i < LENGTH_OF(sources); i++) {
    assert_filtered(sources[i], PIXEL " --flatten", 0.4);
    setenv("WARPC_KEEP", "1", 1);
    assert_filtered(sources[i], PIXEL, 0.4);
    unsetenv("WARPC_KEEP");
  }
}

static void noise_inside_noise_is_filtered(void **state) {
  (void)state;
  const char *source =
      replaced(simplex_noise, USE,
               printed("float bent(vec2 p) { return lattice(p + 0.2 * lattice(0.5 * p)); }\n%s",
                       replaced(USE, "lattice", "bent")));
  assert_filtered(source, PIXEL " --flatten", 0.4);
}

static void far_terraces_still_rise(void **state) {
  (void)state;
  const char *source = "float x = 40.0 * position.z; offset.y = (floor(x) + mix(fract(x), "
                       "smoothstep(0.0, 1.0, fract(x)), 0.1)) / -200.0;";
  Picture picture = take_picture((Sitting){source, PIXEL, ground, 16, &to_the_horizon});
  assert_within(&picture, "offset.y = -0.2 * position.z;", 0, (Error){0.7, 1.5});
}

#define MAPPED "uniform sampler2D map; offset.y = 4.0 * bump(texture(map, uv).r);"
enum { MAP_SIDE = 256 };

// 0.5 + height × sin(frequency × u) × cos(frequency × v)
static MesaTexture map_of(double height, double frequency, bool has_bytes) {
  float *texels = pool_allocate(sizeof(float[4]) * MAP_SIDE * MAP_SIDE), *next = texels;
  for (int row = 0; row < MAP_SIDE; row++)
    for (int column = 0; column < MAP_SIDE; column++, next += 4)
      *next = (float)(0.5 + height * sin(frequency * (column + 0.5) / MAP_SIDE) *
                                cos(frequency * (row + 0.5) / MAP_SIDE));
  return (MesaTexture){"map", MAP_SIDE, MAP_SIDE, texels, .has_bytes = has_bytes};
}

static Error error_of_map(double height, double frequency, bool has_bytes) {
  const char *truth = printed(
      "vec2 at = position.xz / 8.0 + 0.5; offset.y = 4.0 * %g * sin(%g * at.x) * cos(%g * at.y);",
      height, frequency, frequency);
  Sitting sitting = {MAPPED, "", ground, 16, &from_close_by, map_of(height, frequency, has_bytes)};
  Picture picture = take_picture(sitting);
  return error_of(&picture, truth, 0);
}

// One level over the two texels of a plain difference is 14 degrees here.
static void a_smooth_map_of_bytes_is_not_noise(void **state) {
  (void)state;
  assert_true(error_of_map(0.1, 6, true).most < 1.7);
}

// This ripple is less than one level of 8 bits high.
static void a_map_of_floats_keeps_faint_detail(void **state) {
  (void)state;
  assert_true(error_of_map(0.0015, 120, false).most < 0.4);
}

// This ripple is finer than the pixels, and 80 degrees steep.
static void a_far_map_does_not_sparkle(void **state) {
  (void)state;
  Sitting sitting = {MAPPED, "", ground, 16, &from_afar, map_of(0.02, 600, true)};
  Picture picture = take_picture(sitting);
  assert_within(&picture, "offset.y = 0.0;", 0, (Error){1, 3});
}

static void varyings_are_for_each_pixel(void **state) {
  (void)state;
  const char *source = "out float foam = step(0.5, sin(40.0 * uv.x));\nflat out float side = "
                       "step(0.5, uv.x);\n" WAVES;
  Sitting sitting = {source, PIXEL, ground, 3, &from_above, .shown = "vec3(foam, side, 0)"};
  Picture picture = take_picture(sitting);
  for (int pixel = 0; pixel < PICTURE_PIXELS; pixel++) {
    double wave = sin(40.0 * picture.places[4L * pixel]);
    if (fabs(wave - 0.5) > 1e-3) assert_true(normal_in(&picture, pixel).x == (wave > 0.5));
    // The picture is all within one cell, whose triangles both end on one side or the other.
    assert_true(normal_in(&picture, pixel).y == 0 || normal_in(&picture, pixel).y == 1);
  }
}

static Vertex numbered_ground(double u, double v) {
  Vertex vertex = ground(u, v);
  vertex.stiffness = 7;
  return vertex;
}

static void a_number_that_is_constant_stays_whole(void **state) {
  (void)state;
  const char *source = "in float stiffness;\nout float blade = floor(stiffness);\n" WAVES;
  Picture picture = take_picture(
      (Sitting){source, PIXEL, numbered_ground, 5, &to_the_horizon, .shown = "vec3(blade)"});
  for (int pixel = 0; pixel < PICTURE_PIXELS; pixel++)
    assert_true(picture.places[4 * pixel + 3] == 0 || normal_in(&picture, pixel).x == 7);
}

static void a_bump_turns_the_light_and_moves_nothing(void **state) {
  (void)state;
  const char *source =
      "offset = normal * bump(0.04 * sin(9.0 * position.x + time) * cos(7.0 * position.z));";
  assert_near_detail(source, WAVES, &from_above);
  assert_lacks(compiled_warp(source, PIXEL), "sin");
}

static void the_position_has_the_same_bits(void **state) {
  (void)state;
  const char *source =
      "position = twist(position, vec3(1, 2, 3), 0.7) + normal * uv.x * fbm(position, 2);";
  const char *flags[] = {PIXEL, "--slopes none"};
  MesaRun runs[2];
  for (int i = 0; i < 2; i++) {
    runs[i] = scene_run(&skewed_scene, usual_mesh());
    runs[i].shader = compiled_warp(source, flags[i]);
    runs[i].outputs[0].name = "gl_Position";
    mesa_run(&runs[i]);
  }
  assert_memory_equal(runs[0].outputs[0].values, runs[1].outputs[0].values,
                      sizeof(float[4]) * runs[0].vertex_count);
}

// The functions go into both stages of shaders of one's own. The square is two units wide.
static const float *paint_with_functions(const char *source, const char *statements) {
  const char *functions = compiled_warp(source, "-t function --name w " PIXEL);
  const float corners[] = {-1, -1, 3, -1, -1, 3};
  MesaRun run = {.vertex_count = 3, .attributes = {{"corner", 2, corners}}};
  run.shader = printed(
      "#version 300 es\n#define VERTEX\n%s\nin vec2 corner;\nout vec3 rest;\nvoid main() {\n"
      "rest = vec3(corner, 0);\ngl_Position = vec4(corner, 0.01 * w_position(rest).z, 1);\n}",
      functions);
  const char *fragment = printed(
      "#version 300 es\nprecision mediump float;\n%s\nin highp vec3 rest;\nout highp vec4 c;\n"
      "void main() {\nhighp vec3 p = rest, n = vec3(0, 0, 2);\n%s\n}",
      functions, statements);
  return mesa_paint(&run, fragment, 16, false);
}

static void the_function_gives_the_normal(void **state) {
  (void)state;
  const float *pixels = paint_with_functions("offset.z = position.x * position.x;",
                                             "w_pixel(p, n); c = vec4(n, p.x);");
  for (const float *at = pixels; at < pixels + 4L * 16 * 16; at += 4)
    assert_true(norm(minus(vec3(at[0], at[1], at[2]), unit(vec3(-2 * at[3], 0, 1)))) < 1e-5);
}

// A wave of steepness s has a mean square slope of s² / 2, and those of two waves add.
static void the_slope_that_is_lost_is_given_as_a_variance(void **state) {
  (void)state;
  const char *call = "highp vec3 t = vec3(1, 0, 0), x = dFdx(p), y = dFdy(p);\nhighp float lost;\n"
                     "w_footprint(p, n, t, x, y, lost);\nc = vec4(lost, n.z, t.x, 8.0 * y.y);";
  const char *waves =
      "position.z += 0.003 * sin(100.0 * position.x) - 0.002 * cos(200.0 * position.y);\n";
  const char *loop = "for (int i = 0; i < 2; i++) position.z += (i == 0 ? 0.003 : 0.002) * "
                     "sin(100.0 * float(1 + i) * position[i]);";
  const struct {
    const char *source;
    double scale;
  } cases[] = {{waves, 1}, {printed("%sposition *= 5.0;", waves), 5}, {loop, 1}};
  for (int i = 0; i < LENGTH_OF(cases); i++) {
    if (cases[i].source == loop) setenv("WARPC_KEEP", "1", 1);
    const float *pixel = paint_with_functions(cases[i].source, call);
    unsetenv("WARPC_KEEP");
    assert_float_equal(pixel[0], 0.125, 1e-4);
    assert_float_equal(pixel[1], 1, 1e-6);
    assert_float_equal(pixel[2], 1, 1e-6);
    assert_float_equal(pixel[3], cases[i].scale, 1e-4);
  }
  assert_true(paint_with_functions("offset.z = 0.3 * sin(0.1 * position.x);", call)[0] < 1e-7);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(near_detail_is_untouched),
      cmocka_unit_test(attributes_get_slopes_from_the_screen),
      cmocka_unit_test(world_space_on_a_mirrored_model),
      cmocka_unit_test(a_curved_mesh_shows_no_facets),
      cmocka_unit_test(far_waves_fade_to_their_mean),
      cmocka_unit_test(far_noise_fades_whoever_wrote_it),
      cmocka_unit_test(noise_inside_noise_is_filtered),
      cmocka_unit_test(far_terraces_still_rise),
      cmocka_unit_test(a_smooth_map_of_bytes_is_not_noise),
      cmocka_unit_test(a_map_of_floats_keeps_faint_detail),
      cmocka_unit_test(a_far_map_does_not_sparkle),
      cmocka_unit_test(varyings_are_for_each_pixel),
      cmocka_unit_test(a_number_that_is_constant_stays_whole),
      cmocka_unit_test(a_bump_turns_the_light_and_moves_nothing),
      cmocka_unit_test(the_position_has_the_same_bits),
      cmocka_unit_test(the_function_gives_the_normal),
      cmocka_unit_test(the_slope_that_is_lost_is_given_as_a_variance),
  };
  return cmocka_run_group_tests(tests, NULL, NULL) != 0;
}
