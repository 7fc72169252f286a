// Images for a warp's samplers.
#pragma once
#include "ir/texture.h"
#include "support/context.h"

// The bytes of a file, once it is known to be an image of a size that can be read.
WarpcFile read_image_file(Context *context, const char *path, WarpcReader *read_file, void *user);
// Reads PNG, of 8 or 16 bits, or JPEG, as values from 0 to 1 with no change of colour space. The
// texture is clamped until the caller says otherwise. `has_v_upward` is the model's.
Texture read_image(Context *context, const char *path, WarpcReader *read_file, void *user,
                   bool has_v_upward);
