#include "ir/texture.h"

#include <math.h>
#include <stddef.h>

static const Texture black = {1, 1, (const float[]){0, 0, 0, 1}, WRAP_CLAMP};

int texture_extent(const Texture *texture, int axis) {
  if (!texture) texture = &black;
  if (axis == 2) return texture->depth ? texture->depth : 1;
  return axis ? texture->height : texture->width;
}

static double modulo(double a, double b) { return a - b * floor(a / b); }

// The last clamp also takes care of NaN and of indexes too large to wrap exactly.
static int wrapped(double index, int count, Wrap wrap) {
  if (wrap == WRAP_REPEAT) index = modulo(index, count);
  if (wrap == WRAP_MIRROR) {
    index = modulo(index, 2.0 * count);
    if (index >= count) index = 2.0 * count - 1 - index;
  }
  return (int)fmin(fmax(index, 0), count - 1);
}

static double texel(const Texture *texture, const double place[3], int channel) {
  size_t x = wrapped(place[0], texture->width, texture->wrap);
  size_t y = wrapped(place[1], texture->height, texture->wrap);
  size_t z = wrapped(place[2], texture_extent(texture, 2), texture->wrap);
  return texture->texels[4 * ((z * texture->height + y) * texture->width + x) + channel];
}

// For each face, the directions in which its u and v grow.
static const double face_axes[6][2][3] = {{{0, 0, -1}, {0, -1, 0}}, {{0, 0, 1}, {0, -1, 0}},
                                          {{1, 0, 0}, {0, 0, 1}},   {{1, 0, 0}, {0, 0, -1}},
                                          {{1, 0, 0}, {0, -1, 0}},  {{-1, 0, 0}, {0, -1, 0}}};

// Gives u and v in texels, and the face.
static void project_on_cube(const Texture *texture, const double way[3], double place[3]) {
  int major = fabs(way[1]) >= fabs(way[0]);
  if (fabs(way[2]) >= fabs(way[major])) major = 2;
  int face = 2 * major + (way[major] < 0);
  for (int i = 0; i < 2; i++) {
    const double *axis = face_axes[face][i];
    double along = axis[0] * way[0] + axis[1] * way[1] + axis[2] * way[2];
    place[i] = (along / fabs(way[major]) + 1) / 2 * texture->width;
  }
  place[2] = face;
}

// A texel beyond the edge of a face is on the next face.
static double texel_across_edge(const Texture *texture, const double place[3], int channel) {
  int face = (int)place[2];
  double way[3] = {0};
  way[face / 2] = face % 2 ? -1 : 1;
  for (int i = 0; i < 2; i++) {
    double along = fmin(fmax((2 * place[i] + 1) / texture->width - 1, -1.000001), 1.000001);
    for (int axis = 0; axis < 3; axis++) way[axis] += along * face_axes[face][i][axis];
  }
  double found[3];
  project_on_cube(texture, way, found);
  return texel(texture, (double[]){floor(found[0]), floor(found[1]), found[2]}, channel);
}

// Only three texels meet at a corner, and their mean stands in for the fourth.
static double cube_texel(const Texture *texture, const double place[3], int channel) {
  double u = wrapped(place[0], texture->width, WRAP_CLAMP);
  double v = wrapped(place[1], texture->width, WRAP_CLAMP);
  if (u == place[0] || v == place[1]) return texel_across_edge(texture, place, channel);
  double sum = texel(texture, (double[]){u, v, place[2]}, channel);
  sum += texel_across_edge(texture, (double[]){u, place[1], place[2]}, channel);
  sum += texel_across_edge(texture, (double[]){place[0], v, place[2]}, channel);
  return sum / 3;
}

// In texels, or for a layer or a face its number.
static void find_place(const Texture *texture, const Reading *reading, double place[3]) {
  Shape shape = reading->sampler->shape;
  if (shape == SHAPE_CUBE) {
    project_on_cube(texture, reading->at, place);
    return;
  }
  place[2] = fmin(fmax(floor(reading->at[2] + 0.5), 0), texture_extent(texture, 2) - 1);
  for (int i = 0; i < axis_count(shape); i++)
    place[i] = reading->at[i] * texture_extent(texture, i) + reading->offset[i];
}

// Blends along the first `axes`. A texel's value is at its centre.
static double filtered(const Texture *texture, const Reading *reading, const double place[3],
                       int axes) {
  if (!axes && reading->sampler->shape == SHAPE_CUBE)
    return cube_texel(texture, place, reading->channel);
  if (!axes) return texel(texture, place, reading->channel);
  double corner[3] = {place[0], place[1], place[2]};
  double *along = &corner[axes - 1];
  bool is_nearest = reading->sampler->texel != TYPE_FLOAT;
  double exact = is_nearest ? *along : *along - 0.5;
  *along = floor(exact);
  double below = filtered(texture, reading, corner, axes - 1);
  if (is_nearest) return below;
  double share = exact - *along;
  *along += 1;
  return below + share * (filtered(texture, reading, corner, axes - 1) - below);
}

double texture_sample(const Texture *texture, Reading reading) {
  if (!texture) texture = &black;
  double place[3];
  find_place(texture, &reading, place);
  return filtered(texture, &reading, place, reading.sampler->shape == SHAPE_3D ? 3 : 2);
}

double texture_fetch(const Texture *texture, Reading reading) {
  if (!texture) texture = &black;
  for (int i = 0; i < 3; i++)
    if (reading.at[i] < 0 || reading.at[i] >= texture_extent(texture, i)) return 0;
  return texel(texture, reading.at, reading.channel);
}
