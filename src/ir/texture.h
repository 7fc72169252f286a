// Images, read as a GPU reads them: filtered linearly, with no mipmaps.
#pragma once
#include "ir/type.h"

typedef enum { WRAP_CLAMP, WRAP_REPEAT, WRAP_MIRROR } Wrap;

typedef struct {
  int width, height;
  const float *texels; // RGBA, row by row from v = 0, then slice by slice
  Wrap wrap;
  int depth; // 0 counts as 1; a cube has the six faces +x, -x, +y, -y, +z, -z
} Texture;

// Where a texture is read. The offset counts texels.
typedef struct {
  const Type *sampler;
  double at[3], offset[3];
  int channel;
} Reading;

// A null texture is one opaque black texel, as a sampler with no image is in WebGL. Integers are
// not filtered.
double texture_sample(const Texture *texture, Reading reading);
// `at` counts texels. Outside the texture it gives zero.
double texture_fetch(const Texture *texture, Reading reading);
// The width, the height or the depth.
int texture_extent(const Texture *texture, int axis);
