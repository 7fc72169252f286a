#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "mesh/formats/files.h"
#include "mesh/formats/mtl.h"

enum { RED, GREEN, BLUE, ALPHA };
// White in a bump map of strength 1 stands this share of the image's width above black.
static const double BUMP_HEIGHT = 0.01;

typedef struct {
  Pixels pixels; // none if the file cannot be read
  bool fits_gltf;
} Image;

static Image load(Model *model, Arena *arena, Map map) {
  Loaded loaded = map.path ? load_beside(model, map.path) : (Loaded){.failure = ""};
  if (loaded.failure) return (Image){0};
  return (Image){decode_pixels(arena, loaded.bytes), image_type(loaded.bytes) != NULL};
}

static size_t size_of(Pixels pixels) { return (size_t)4 * pixels.width * pixels.height; }

static const char *data_uri(Model *model, Arena *scratch, Pixels pixels) {
  Bytes png = encode_png(scratch, pixels);
  if (!png.bytes) model_fail(model, "there is no memory for one of its images");
  Text uri = text_in(model->arena);
  text_add(&uri, "data:image/png;base64,");
  add_base64(&uri, png);
  return text_string(&uri);
}

static const char *unchanged(Model *model, Arena *scratch, Map map, Image image) {
  if (image.pixels.rgba && !image.fits_gltf) return data_uri(model, scratch, image.pixels);
  return uri_of_path(model->arena, map.path);
}

// White, and large enough for both.
static Pixels canvas_for(const Model *model, Arena *arena, Pixels a, Pixels b) {
  Pixels canvas = {a.width > b.width ? a.width : b.width,
                   a.height > b.height ? a.height : b.height};
  if ((int64_t)canvas.width * canvas.height > LIMIT_TEXELS)
    model_fail(model, "two of its maps together have over %d texels, which is the limit",
               LIMIT_TEXELS);
  canvas.rgba = arena_allocate(arena, size_of(canvas));
  for (size_t i = 0; i < size_of(canvas); i++) canvas.rgba[i] = 255;
  return canvas;
}

static void copy_channel(Pixels to, int to_channel, Pixels from, int from_channel) {
  for (int64_t y = 0; from.rgba && y < to.height; y++)
    for (int64_t x = 0; x < to.width; x++) {
      int64_t source = y * from.height / to.height * from.width + x * from.width / to.width;
      to.rgba[4 * (y * to.width + x) + to_channel] = from.rgba[4 * source + from_channel];
    }
}

// A cut-out is clear or solid but for its rim.
static Alpha alpha_of(Pixels pixels) {
  size_t clear = 0, between = 0;
  for (size_t i = ALPHA; i < size_of(pixels); i += 4) {
    clear += pixels.rgba[i] < 255;
    between += pixels.rgba[i] > 15 && pixels.rgba[i] < 240;
  }
  if (!clear) return ALPHA_NONE;
  return 4 * between < clear ? ALPHA_CUT_OUT : ALPHA_GRADED;
}

const char *plain_image(Model *model, Map map) {
  Arena *scratch = arena_create_child(model->arena);
  const char *ending = strrchr(map.path, '.');
  bool is_foreign = ending && (strcasecmp(ending, ".tga") == 0 || strcasecmp(ending, ".bmp") == 0);
  const char *uri =
      unchanged(model, scratch, map, is_foreign ? load(model, scratch, map) : (Image){0});
  arena_destroy(scratch);
  return uri;
}

static const char *compose_color(Model *model, Arena *scratch, Map color, Map opacity,
                                 Alpha *alpha) {
  Image mask = load(model, scratch, opacity);
  bool is_one_file = color.path && equal(color.path, opacity.path);
  if (is_one_file && !mask.pixels.rgba) {
    *alpha = ALPHA_GRADED;
    return unchanged(model, scratch, color, mask);
  }
  if (!mask.pixels.rgba) return NULL;
  *alpha = alpha_of(mask.pixels);
  // One file for both means its alpha, even where that is solid.
  if (is_one_file) return unchanged(model, scratch, color, mask);
  Image paint = load(model, scratch, color);
  if (color.path && !paint.pixels.rgba) return NULL;
  Pixels canvas = canvas_for(model, scratch, paint.pixels, mask.pixels);
  for (int channel = RED; channel <= BLUE; channel++)
    copy_channel(canvas, channel, paint.pixels, channel);
  copy_channel(canvas, ALPHA, mask.pixels, *alpha == ALPHA_NONE ? GREEN : ALPHA);
  *alpha = alpha_of(canvas);
  return data_uri(model, scratch, canvas);
}

const char *color_image(Model *model, Map color, Map opacity, Alpha *alpha) {
  Arena *scratch = arena_create_child(model->arena);
  const char *uri = compose_color(model, scratch, color, opacity, alpha);
  arena_destroy(scratch);
  return uri;
}

static bool is_grey(Pixels pixels) {
  enum { SLACK = 8 }; // for JPEG
  for (const unsigned char *at = pixels.rgba; at < pixels.rgba + size_of(pixels); at += 4)
    if (abs(at[RED] - at[GREEN]) > SLACK || abs(at[BLUE] - at[GREEN]) > SLACK) return false;
  return true;
}

static double height_at(Pixels pixels, int x, int y) {
  x = (x + pixels.width) % pixels.width;
  y = (y + pixels.height) % pixels.height;
  return pixels.rgba[4 * ((size_t)y * pixels.width + x) + GREEN] / 255.0;
}

// In glTF's normal maps, green points to the top of the image.
static Pixels normals_of_heights(const Model *model, Arena *arena, Pixels heights) {
  Pixels normals = canvas_for(model, arena, heights, heights);
  double steepness = BUMP_HEIGHT * heights.width / 2;
  unsigned char *to = normals.rgba;
  for (int y = 0; y < heights.height; y++)
    for (int x = 0; x < heights.width; x++, to += 4) {
      Vec3 way = {steepness * (height_at(heights, x - 1, y) - height_at(heights, x + 1, y)),
                  steepness * (height_at(heights, x, y + 1) - height_at(heights, x, y - 1)), 1};
      way = vec_unit(way, way);
      to[RED] = (unsigned char)lrint(127.5 * (way.x + 1));
      to[GREEN] = (unsigned char)lrint(127.5 * (way.y + 1));
      to[BLUE] = (unsigned char)lrint(127.5 * (way.z + 1));
    }
  return normals;
}

// The statement is for heights, but most programs now put a normal map there, which is never grey.
const char *normal_image(Model *model, Map bump) {
  Arena *scratch = arena_create_child(model->arena);
  Image image = load(model, scratch, bump);
  const char *uri = NULL;
  if (image.pixels.rgba && is_grey(image.pixels))
    uri = data_uri(model, scratch, normals_of_heights(model, scratch, image.pixels));
  else
    uri = unchanged(model, scratch, bump, image);
  arena_destroy(scratch);
  return uri;
}

const char *metal_rough_image(Model *model, Map metal, Map rough) {
  Arena *scratch = arena_create_child(model->arena);
  Pixels metals = load(model, scratch, metal).pixels, roughs = load(model, scratch, rough).pixels;
  const char *uri = NULL;
  if (!metal.path == !metals.rgba && !rough.path == !roughs.rgba) {
    Pixels canvas = canvas_for(model, scratch, metals, roughs);
    copy_channel(canvas, GREEN, roughs, GREEN);
    copy_channel(canvas, BLUE, metals, BLUE);
    uri = data_uri(model, scratch, canvas);
  }
  arena_destroy(scratch);
  return uri;
}
