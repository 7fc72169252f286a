// Images, read as a GPU reads them: filtered linearly, with no mipmaps.
#pragma once

typedef enum { WRAP_CLAMP, WRAP_REPEAT, WRAP_MIRROR } Wrap;

typedef struct {
  int width, height;
  const float *texels; // RGBA, row by row from v = 0
  Wrap wrap;
} Texture;

// A null texture is one opaque black texel, as a sampler with no image is in WebGL.
double texture_sample(const Texture *texture, double u, double v, int channel);
// The width for axis 0, and the height for axis 1.
int texture_extent(const Texture *texture, int axis);
