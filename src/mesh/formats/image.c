#include "mesh/formats/image.h"

#include <stdlib.h>
#include <string.h>

#include "mesh/formats/files.h"

// The linter is given the declarations alone, so that it judges our code and not the library's.
#ifndef __clang_analyzer__
#define STB_IMAGE_IMPLEMENTATION
#define STB_IMAGE_STATIC
#define STB_IMAGE_WRITE_IMPLEMENTATION
#define STB_IMAGE_WRITE_STATIC
#endif
#define STBI_ONLY_PNG
#define STBI_ONLY_JPEG
#define STBI_ONLY_BMP
#define STBI_ONLY_TGA
#define STBI_NO_STDIO
#define STBI_WRITE_NO_STDIO
#define STBI_NO_LINEAR
#pragma GCC diagnostic ignored "-Wunused-function"
#include <stb/stb_image.h>
#include <stb/stb_image_write.h>

const char *image_type(Bytes bytes) {
  if (has_magic(bytes, "\x89PNG")) return "image/png";
  if (has_magic(bytes, "\xFF\xD8\xFF")) return "image/jpeg";
  if (has_magic(bytes, "\xABKTX 20")) return "image/ktx2";
  return has_magic(bytes, "RIFF") ? "image/webp" : NULL;
}

Pixels decode_pixels(Arena *arena, Bytes file) {
  int width = 0, height = 0, channels = 0;
  stbi_info_from_memory(file.bytes, (int)file.length, &width, &height, &channels);
  int64_t count = llabs((int64_t)width * height); // a BMP's height may be negative
  if (!count || count > LIMIT_TEXELS) return (Pixels){0};
  ArenaCleanup *cleanup = arena_add_cleanup(arena, stbi_image_free);
  cleanup->data =
      stbi_load_from_memory(file.bytes, (int)file.length, &width, &height, &channels, 4);
  return (Pixels){width, height, cleanup->data};
}

typedef struct {
  unsigned char *bytes;
  size_t length;
} Png;

static void keep_png(void *user, void *bytes, int length) {
  Png *png = user;
  png->bytes = malloc(length);
  if (png->bytes) memcpy(png->bytes, bytes, png->length = length);
}

Bytes encode_png(Arena *arena, Pixels pixels) {
  ArenaCleanup *cleanup = arena_add_cleanup(arena, free);
  Png png = {0};
  stbi_write_png_to_func(keep_png, &png, pixels.width, pixels.height, 4, pixels.rgba, 0);
  cleanup->data = png.bytes;
  return (Bytes){png.bytes, png.length};
}

WarpcFile read_image_file(Context *context, const char *path, WarpcReader *read_file, void *user) {
  WarpcFile file = {0};
  if (read_file) file = read_file(user, path, LIMIT_MODEL_BYTES);
  if (!file.bytes)
    fatal(context, NOWHERE, "cannot read the image '%s': %s", path,
          file.failure ? file.failure : "there is no such file");
  const stbi_uc *bytes = (const stbi_uc *)file.bytes;
  int width = 0, height = 0, channels = 0;
  bool is_known = image_type((Bytes){bytes, file.length}) != NULL;
  if (!is_known || !stbi_info_from_memory(bytes, (int)file.length, &width, &height, &channels))
    fatal(context, NOWHERE, "'%s' is not a PNG or JPEG image that can be read", path);
  if ((int64_t)width * height > LIMIT_TEXELS)
    fatal(context, NOWHERE, "'%s' has more than %d texels, which is the limit", path, LIMIT_TEXELS);
  return file;
}

Texture read_image(Context *context, const char *path, WarpcReader *read_file, void *user,
                   bool has_v_upward) {
  WarpcFile file = read_image_file(context, path, read_file, user);
  const stbi_uc *bytes = (const stbi_uc *)file.bytes;
  int width = 0, height = 0, channels = 0;
  stbi_info_from_memory(bytes, (int)file.length, &width, &height, &channels);

  // This goes first, since running out of memory jumps away.
  size_t row = 4 * (size_t)width;
  float *texels = NEW_ARRAY(context->arena, float, row *height);
  stbi_us *levels =
      stbi_load_16_from_memory(bytes, (int)file.length, &width, &height, &channels, 4);
  if (!levels) fatal(context, NOWHERE, "the image '%s' is damaged or cut short", path);
  for (int y = 0; y < height; y++) {
    const stbi_us *from = levels + row * (has_v_upward ? height - 1 - y : y);
    for (size_t i = 0; i < row; i++) texels[row * y + i] = (float)from[i] / UINT16_MAX;
  }
  stbi_image_free(levels);
  return (Texture){width, height, texels, WRAP_CLAMP};
}
