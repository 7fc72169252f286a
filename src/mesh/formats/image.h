// Images for a warp's samplers, and for a model's materials.
#pragma once
#include "ir/texture.h"
#include "mesh/model.h"

// The media type, if glTF can hold the image as it is; or null.
const char *image_type(Bytes bytes);

// Four bytes each, with the top row first.
typedef struct {
  int width, height;
  unsigned char *rgba;
} Pixels;

// From PNG, JPEG, BMP or TGA. There are none if it is damaged or too large.
Pixels decode_pixels(Arena *arena, Bytes file);
// There are no bytes if memory ran out.
Bytes encode_png(Arena *arena, Pixels pixels);

// The bytes of a file, once it is known to be an image of a size that can be read.
WarpcFile read_image_file(Context *context, const char *path, WarpcReader *read_file, void *user);
// Reads PNG, of 8 or 16 bits, or JPEG, as values from 0 to 1 with no change of colour space. The
// texture is clamped until the caller says otherwise. `has_v_upward` is the model's.
Texture read_image(Context *context, const char *path, WarpcReader *read_file, void *user,
                   bool has_v_upward);
