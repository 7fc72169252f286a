#include "picture.h"

#include <stdlib.h>

#include "../support/files.h"
#include "../support/process.h"

#define UNMOVED                         \
  {                                     \
    {                                   \
      {1, 0, 0}, {0, 1, 0}, { 0, 0, 1 } \
    }                                   \
  }
#define LOOKING_DOWN                   \
  {                                    \
    {1, 0, 0}, {0, 0, 1}, { 0, -1, 0 } \
  }

const Scene from_above = {UNMOVED, {LOOKING_DOWN, {0, 0, -0.6}}};
const Scene from_afar = {UNMOVED, {LOOKING_DOWN, {0, 0, -4}}};
const Scene from_below = {UNMOVED, {{{1, 0, 0}, {0, 0, -1}, {0, 1, 0}}, {0, 0, -0.6}}};
const Scene from_close_by = {{{{8, 0, 0}, {0, 8, 0}, {0, 0, 8}}}, {LOOKING_DOWN, {0, 0, -1.5}}};
const Scene mirrored_from_above = {
    {{{-0.75, 0, 0.25}, {0.125, 1.25, 0}, {0, 0, 1.125}}, {0.25, 0, 0}},
    {LOOKING_DOWN, {0, 0, -0.6}}};
const Scene to_the_horizon = {UNMOVED,
                              {{{1, 0, 0}, {0, 0.8, 0.6}, {0, -0.6, 0.8}}, {0, 1.4, -3.2}}};
const Scene around_ball = {UNMOVED, {{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}, {0, 0, -1.35}}};

Vertex ground(double u, double v) {
  return (Vertex){{8 * u - 4, 0, 8 * v - 4}, {0, 1, 0}, {1, 0, 0}, {u, v}, {1 - u}, u + 2 * v};
}

Vertex ball(double u, double v) {
  double longitude = M_PI / 2 * (u - 0.5), latitude = M_PI / 2 * (v - 0.5);
  Vec3 at = {sin(longitude) * cos(latitude), sin(latitude), cos(longitude) * cos(latitude)};
  return (Vertex){at, at, {1, 0, 0}, {u, v}};
}

static Mesh triangles_of(Shape *shape, int cells) {
  static const int corners[6][2] = {{0, 0}, {0, 1}, {1, 1}, {0, 0}, {1, 1}, {1, 0}};
  Mesh mesh = {pool_allocate(sizeof(Vertex[6]) * cells * cells)};
  for (int row = 0; row < cells; row++)
    for (int column = 0; column < cells; column++)
      for (int i = 0; i < 6; i++)
        mesh.vertices[mesh.count++] =
            shape((double)(column + corners[i][0]) / cells, (double)(row + corners[i][1]) / cells);
  return mesh;
}

static const float *probe(const MesaRun *run, const char *value) {
  const char *text = "#version 300 es\nprecision highp float;\nin vec2 vTexCoord;\nout vec4 c;\n";
  return mesa_paint(run, printed("%svoid main() { c = %s; }", text, value), PICTURE_SIDE, false);
}

Picture take_picture(Sitting sitting) {
  const char *path = path_in(scratch_folder(), "picture.frag");
  MesaRun run = scene_run(sitting.scene, triangles_of(sitting.shape, sitting.cells));
  run.shader =
      compiled_warp(sitting.source, printed("-Werror --fragment %s %s", path, sitting.flags));
  run.textures[0] = sitting.texture;
  const char *fragment =
      replaced(load_text(path), "abs(viewNormal)", sitting.shown ? sitting.shown : "viewNormal");
  Picture picture = {sitting, mesa_paint(&run, fragment, PICTURE_SIDE, false)};
  picture.places = probe(&run, "vec4(vTexCoord, 0, 1)");
  picture.steps = probe(&run, "vec4(dFdx(vTexCoord), dFdy(vTexCoord))");
  return picture;
}

Vec3 normal_in(const Picture *picture, int pixel) {
  const float *values = picture->normals + 4L * pixel;
  return vec3(values[0], values[1], values[2]);
}

// The samples of a Gaussian lie on a spiral.
static Vertex sample_of(const Picture *picture, int pixel, int index, int count, double blur) {
  double radius = blur * sqrt(-2 * log((index + 0.5) / count)),
         angle = index * M_PI * (3 - sqrt(5));
  const float *place = picture->places + 4L * pixel, *steps = picture->steps + 4L * pixel;
  double x = radius * cos(angle), y = radius * sin(angle);
  return picture->sitting.shape(place[0] + x * steps[0] + y * steps[2],
                                place[1] + x * steps[1] + y * steps[3]);
}

static int by_size(const void *a, const void *b) {
  return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

Error error_of(const Picture *picture, const char *truth, double blur) {
  enum { STRIDE = 7 };
  int samples = blur > 0 ? 200 : 1, count = 0;
  int *pixels = pool_allocate(PICTURE_PIXELS * sizeof *pixels);
  Mesh mesh = {pool_allocate(sizeof(Vertex) * (PICTURE_PIXELS / STRIDE + 1) * samples)};
  for (int pixel = 0; pixel < PICTURE_PIXELS; pixel += STRIDE) {
    if (picture->places[4 * pixel + 3] == 0) continue;
    if (!is_finite(normal_in(picture, pixel)))
      fail_test("%s\nhas a pixel of NaN", picture->sitting.source);
    pixels[count++] = pixel;
    for (int i = 0; i < samples; i++)
      mesh.vertices[mesh.count++] = sample_of(picture, pixel, i, samples, blur);
  }
  assert_true(count > 100);
  MesaRun run = scene_run(picture->sitting.scene, mesh);
  // The mean is of areas, and not of unit normals.
  run.shader = replaced(compiled_warp(truth, "--normals exact"), "vNormal = viewNormal;",
                        blur > 0 ? "vNormal = uNormalMatrix * (normal / normal.y);"
                                 : "vNormal = viewNormal;");
  run.outputs[0].name = "vNormal";
  mesa_run(&run);

  double *errors = pool_allocate(count * sizeof *errors);
  for (int k = 0; k < count; k++) {
    Vec3 sum = {0};
    for (int i = 0; i < samples; i++) sum = plus(sum, output_at(&run.outputs[0], k * samples + i));
    errors[k] = degrees_between(normal_in(picture, pixels[k]), sum);
  }
  qsort(errors, count, sizeof *errors, by_size);
  return (Error){errors[count / 2], errors[count * 19 / 20]};
}
