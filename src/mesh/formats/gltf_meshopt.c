// EXT_meshopt_compression and KHR_meshopt_compression, which pack whole buffer views.
#include <meshoptimizer.h>

#include "mesh/formats/gltf.h"

static const char *const extensions[] = {"EXT_meshopt_compression", "KHR_meshopt_compression"};

// The library asserts what it is given, so the sizes are tested here.
static bool unpack(const char *mode, void *to, size_t count, size_t stride, Bytes packed) {
  if (equal(mode, "ATTRIBUTES") && stride % 4 == 0 && stride <= 256)
    return !meshopt_decodeVertexBuffer(to, count, stride, packed.bytes, packed.length);
  if (stride != 2 && stride != 4) return false;
  if (equal(mode, "TRIANGLES") && count % 3 == 0)
    return !meshopt_decodeIndexBuffer(to, count, stride, packed.bytes, packed.length);
  return equal(mode, "INDICES") &&
         !meshopt_decodeIndexSequence(to, count, stride, packed.bytes, packed.length);
}

static bool unfilter(const char *filter, void *bytes, size_t count, size_t stride) {
  if (equal(filter, "OCTAHEDRAL") && (stride == 4 || stride == 8))
    meshopt_decodeFilterOct(bytes, count, stride);
  else if (equal(filter, "QUATERNION") && stride == 8)
    meshopt_decodeFilterQuat(bytes, count, stride);
  else if (equal(filter, "EXPONENTIAL") && stride % 4 == 0)
    meshopt_decodeFilterExp(bytes, count, stride);
#if MESHOPTIMIZER_VERSION >= 1000
  else if (equal(filter, "COLOR") && (stride == 4 || stride == 8))
    meshopt_decodeFilterColor(bytes, count, stride);
#endif
  else
    return equal(filter, "NONE");
  return true;
}

static _Noreturn void fail_to_unpack(const Model *model, int view, bool is_khr) {
  if (is_khr && MESHOPTIMIZER_VERSION < 1000)
    model_fail(model,
               "%s needs a warpc built with meshoptimizer 1.0, and this one has 0.%d; pack the "
               "model with %s, as 'gltfpack -cc' does",
               extensions[1], MESHOPTIMIZER_VERSION / 10, extensions[0]);
  model_fail(model, "the meshopt data of bufferViews[%d] is damaged", view);
}

static Bytes unpack_view(const Model *model, int view, const cJSON *packing, Bytes packed) {
  size_t count = gltf_field(model, packing, "count", -1);
  size_t stride = gltf_field(model, packing, "byteStride", -1);
  const char *mode = json_get_string(packing, "mode");
  const char *filter = json_get_string(packing, "filter");
  unsigned char *bytes = arena_allocate(model->arena, count * stride);
  bool is_sound = mode && stride && unpack(mode, bytes, count, stride, packed) &&
                  unfilter(filter ? filter : "NONE", bytes, count, stride);
  if (!is_sound) fail_to_unpack(model, view, equal(packing->string, extensions[1]));
  return (Bytes){bytes, count * stride};
}

// Null also if there is plain data beside it.
static const cJSON *packing_of(const Model *model, JsonList buffers, int view) {
  const cJSON *json = gltf_item(model, model->lists.views, view);
  const cJSON *buffer = json_list_at(buffers, json_number(json_get(json, "buffer"), -1));
  for (int i = 0; i < COUNT_OF(extensions); i++) {
    const cJSON *packing = gltf_extension(json, extensions[i]);
    if (!packing) continue;
    bool is_required = lists_extension(model, "extensionsRequired", extensions[i]);
    if (is_required || !json_get(buffer, "uri")) return packing;
  }
  return NULL;
}

void unpack_meshopt_views(Model *model, BytesFinder *find, void *user) {
  JsonList buffers = json_list(model->arena, model->json, "buffers");
  for (int i = 0; i < model->views.count; i++) {
    const cJSON *packing = packing_of(model, buffers, i);
    if (!packing) continue;
    int64_t count = gltf_field(model, packing, "count", -1);
    int64_t length = count * gltf_field(model, packing, "byteStride", -1);
    if (length > (int64_t)(LIMIT_MODEL_BYTES - model->bytes_read))
      model_fail(model, "the model unpacks to over %d MB, which is the limit",
                 LIMIT_MODEL_BYTES >> 20);
    model->bytes_read += (size_t)length;
  }
  for (int i = 0; i < model->views.count; i++) {
    const cJSON *packing = packing_of(model, buffers, i);
    if (packing) model->views.items[i] = unpack_view(model, i, packing, find(user, packing));
    for (int e = 0; e < COUNT_OF(extensions); e++)
      remove_extension(model->lists.views.items[i], extensions[e]);
  }
  for (int e = 0; e < COUNT_OF(extensions); e++) unlist_extension(model, extensions[e]);
}
