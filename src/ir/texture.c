#include "ir/texture.h"

#include <math.h>
#include <stddef.h>

static const Texture black = {1, 1, (const float[]){0, 0, 0, 1}, WRAP_CLAMP};

int texture_extent(const Texture *texture, int axis) {
  if (!texture) texture = &black;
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

static double texel(const Texture *texture, double column, double row, int channel) {
  size_t x = wrapped(column, texture->width, texture->wrap);
  size_t y = wrapped(row, texture->height, texture->wrap);
  return texture->texels[4 * (y * texture->width + x) + channel];
}

static double along_row(const Texture *texture, double x, double row, int channel) {
  double column = floor(x);
  double left = texel(texture, column, row, channel);
  double right = texel(texture, column + 1, row, channel);
  return left + (x - column) * (right - left);
}

double texture_sample(const Texture *texture, double u, double v, int channel) {
  if (!texture) texture = &black;
  // A texel's value is at its centre.
  double x = u * texture->width - 0.5;
  double y = v * texture->height - 0.5;
  double row = floor(y);
  double below = along_row(texture, x, row, channel);
  double above = along_row(texture, x, row + 1, channel);
  return below + (y - row) * (above - below);
}
