#include "trial.h"

#include <stdio.h>
#include <stdlib.h>

#include "mesh/bake.h"
#include "mesh/formats/formats.h"
#include "mesh/formats/gltf_edit.h"
#include "mesh/normals.h"
#include "mesh/space.h"

// The fuzzer opens no real file.
static WarpcFile serve(void *user, const char *path, size_t most) {
  (void)most;
  const Bytes *bytes = user;
  // An OBJ file can be its own MTL file.
  if (!equal(path, "model") && !equal(path, "box.mtl")) return (WarpcFile){0};
  return (WarpcFile){(const char *)bytes->bytes, bytes->length};
}

static bool is_finite(const Primitive *primitive) {
  for (int i = 0; i < primitive->attributes.count; i++) {
    const Attribute *attribute = &primitive->attributes.items[i];
    for (int at = 0; at < primitive->vertex_count * attribute->width; at++)
      if (!isfinite(attribute->values[at])) return false;
  }
  return true;
}

static void lift(void *user, const Batch *batch) {
  (void)user;
  const float *positions = find_attribute(batch->vertices, "POSITION")->values;
  for (int i = 0; i < 3 * batch->vertices->vertex_count; i++)
    batch->positions[i] = positions[i] + (float)batch->seconds;
}

static void bake_frames(Model *model) {
  bake_model(model, &(MeshWarp){lift, .can_tear = true}, (Frames){2, 1, 0.1});
  leave_scene_space(model);
  animate_frames(model, "lift", 2, 1);
}

static const char *round_trip(Context *context, Bytes bytes, ModelFormat format) {
  enum { MOST_VERTICES = 10000 }; // more only takes time
  static const Sloped sloped[] = {{"TEXCOORD_0", 0}, {"NORMAL"}};
  if (setjmp(context->stop)) return context->error_count ? NULL : "it stopped with no error";
  Model *model = read_model(context, "model", serve, &bytes);
  if (model->size.vertices > MOST_VERTICES) return NULL;
  if (format != FORMAT_OBJ) enter_scene_space(model);
  if (model->size.vertices > MOST_VERTICES) return NULL;
  if (format == FORMAT_GLTF) share_normals(model);
  fit_slopes(model, (SlopedList){sloped, COUNT_OF(sloped)});
  for (int m = 0; m < model->meshes.count; m++)
    for (int p = 0; p < model->meshes.items[m].primitives.count; p++)
      if (!is_finite(&model->meshes.items[m].primitives.items[p])) return "a value is not finite";
  if (format == FORMAT_GLTF) stay_in_scene_space(model);
  if (format == FORMAT_GLB) bake_frames(model);
  Bytes written = write_model(model, format);
  if (format == FORMAT_OBJ && !model->is_from_obj) return NULL; // its scene may show nothing
  if (setjmp(context->stop)) return "what was written cannot be read";
  Model *again = read_model(context, "model", serve, &written);
  return again->size.faces == model->size.faces ? NULL : "faces were lost";
}

const char *fault_in_model(const uint8_t *bytes, size_t length, int format) {
  Context context;
  context_init(&context);
  Arena *outer = json_use_arena(context.arena);
  const char *fault = round_trip(&context, (Bytes){bytes, length}, (ModelFormat)format);
  json_use_arena(outer);
  arena_destroy(context.arena);
  return fault;
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length) {
  const char *fault = fault_in_model(bytes, length, FORMAT_OBJ + (int)(length % 3));
  if (!fault) return 0;
  fprintf(stderr, "%s\n", fault);
  abort();
}
