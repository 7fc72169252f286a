// Accessors as plain floats. They hold an index exactly, since LIMIT_VERTICES is under 2²⁴.
#include <string.h>

#include "mesh/formats/gltf.h"

int component_size(int component_type) {
  static const int sizes[] = {1, 1, 2, 2, 0, 4, 4};
  if (component_type < GLTF_BYTE || component_type > GLTF_FLOAT) return 0;
  return sizes[component_type - GLTF_BYTE];
}

const char *accessor_type(int width) {
  static const char *const types[17] = {NULL, "SCALAR", "VEC2", "VEC3", "VEC4", [16] = "MAT4"};
  return types[width];
}

float accessor_value(const Accessor *accessor, float stored) {
  static const float largest[] = {127, 255, 32767, 65535};
  if (!accessor->is_normalized || accessor->component_type > GLTF_UNSIGNED_SHORT) return stored;
  return fmaxf(stored / largest[accessor->component_type - GLTF_BYTE], -1);
}

static float component_at(const unsigned char *bytes, const Accessor *accessor) {
  uint32_t bits = bytes[0];
  for (int i = 1; i < component_size(accessor->component_type); i++)
    bits |= (uint32_t)bytes[i] << 8 * i;
  float value = (float)bits;
  if (accessor->component_type == GLTF_BYTE) value = (int8_t)bits;
  if (accessor->component_type == GLTF_SHORT) value = (int16_t)bits;
  return accessor_value(accessor, value);
}

// `source` has the bufferView and the byteOffset. With no view, all is zero.
static float *read_elements(const Model *model, int index, const cJSON *source,
                            const Accessor *shape) {
  size_t count = shape->count, width = shape->width;
  if (!json_get(source, "bufferView")) return NEW_ARRAY(model->arena, float, count *width);
  int view = gltf_field(model, source, "bufferView", -1);
  int size = component_size(shape->component_type);
  uint64_t stride = gltf_field(model, gltf_item(model, model->lists.views, view), "byteStride", 0);
  uint64_t offset = gltf_field(model, source, "byteOffset", 0);
  if (!stride) stride = size * width;
  Bytes bytes = model->views.items[view];
  if (count && offset + stride * (count - 1) + size * width > bytes.length)
    model_fail(model, "accessors[%d] runs past the end of its buffer view", index);
  float *values = NEW_ARRAY(model->arena, float, count *width);
  for (size_t e = 0; e < count; e++) {
    const unsigned char *element = bytes.bytes + offset + e * stride;
    if (shape->component_type == GLTF_FLOAT)
      memcpy(values + e * width, element, sizeof(float) * width);
    else
      for (size_t i = 0; i < width; i++)
        values[e * width + i] = component_at(element + i * size, shape);
  }
  return values;
}

static void apply_sparse(const Model *model, int index, const cJSON *sparse, Accessor whole,
                         float *values) {
  const cJSON *indices = json_get(sparse, "indices");
  Accessor places = {gltf_field(model, sparse, "count", -1), 1,
                     gltf_field(model, indices, "componentType", -1)};
  if (places.count > whole.count || !component_size(places.component_type))
    model_fail(model, "the sparse part of accessors[%d] is malformed", index);
  Accessor changes = whole;
  changes.count = places.count;
  places.values = read_elements(model, index, indices, &places);
  changes.values = read_elements(model, index, json_get(sparse, "values"), &changes);
  for (size_t i = 0; i < (size_t)places.count; i++) {
    if (!(places.values[i] >= 0 && places.values[i] < (float)whole.count))
      model_fail(model, "accessors[%d] has a sparse index past its end", index);
    memcpy(values + (size_t)places.values[i] * whole.width, changes.values + i * whole.width,
           sizeof(float) * whole.width);
  }
}

Accessor accessor_shape(const Model *model, int index) {
  const cJSON *json = gltf_item(model, model->lists.accessors, index);
  Accessor accessor = {gltf_field(model, json, "count", -1), 0,
                       gltf_field(model, json, "componentType", -1),
                       cJSON_IsTrue(json_get(json, "normalized"))};
  const char *type = json_get_string(json, "type");
  for (int width = 1; width <= 16 && type; width++)
    if (accessor_type(width) && equal(accessor_type(width), type)) accessor.width = width;
  if (!accessor.width || !component_size(accessor.component_type))
    model_fail(model, "accessors[%d] has a type that cannot be read: %s of %d", index,
               type ? type : "none", accessor.component_type);
  if (accessor.count > LIMIT_VERTICES)
    model_fail(model, "accessors[%d] has more than %d elements, which is the limit", index,
               LIMIT_VERTICES);
  return accessor;
}

Accessor read_accessor(Model *model, int index) {
  const cJSON *json = gltf_item(model, model->lists.accessors, index);
  Accessor accessor = accessor_shape(model, index);
  model_grow(model, (Size){.numbers = (int64_t)accessor.count * accessor.width});
  float *values = read_elements(model, index, json, &accessor);
  const cJSON *sparse = json_get(json, "sparse");
  if (sparse) apply_sparse(model, index, sparse, accessor, values);
  accessor.values = values;
  return accessor;
}
