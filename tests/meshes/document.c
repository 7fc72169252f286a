#include "document.h"

#include <cjson/cJSON.h>
#include <string.h>

typedef union {
  int8_t byte;
  uint8_t unsigned_byte;
  int16_t signed_short;
  uint16_t unsigned_short;
  uint32_t unsigned_int;
  float single;
} Component;

int size_of_component(int component_type) {
  if (component_type >= UNSIGNED_INT) return 4;
  return component_type >= SHORT ? 2 : 1;
}

void store_component(void *to, int component_type, double value) {
  Component component;
  switch (component_type) {
  case BYTE: component.byte = (int8_t)value; break;
  case UNSIGNED_BYTE: component.unsigned_byte = (uint8_t)value; break;
  case SHORT: component.signed_short = (int16_t)value; break;
  case UNSIGNED_SHORT: component.unsigned_short = (uint16_t)value; break;
  case UNSIGNED_INT: component.unsigned_int = (uint32_t)value; break;
  default: component.single = (float)value;
  }
  memcpy(to, &component, size_of_component(component_type));
}

static double load_component(const void *from, int component_type) {
  Component component = {0};
  memcpy(&component, from, size_of_component(component_type));
  switch (component_type) {
  case BYTE: return component.byte;
  case UNSIGNED_BYTE: return component.unsigned_byte;
  case SHORT: return component.signed_short;
  case UNSIGNED_SHORT: return component.unsigned_short;
  case UNSIGNED_INT: return component.unsigned_int;
  default: return component.single;
  }
}

static int width_of(const char *type) {
  if (strcmp(type, "SCALAR") == 0) return 1;
  int side = type[3] - '0';
  return type[0] == 'M' ? side * side : side;
}

// Writing

static const char *with_object(const char *list, const char *members) {
  return list ? printed("%s, {%s}", list, members) : printed("{%s}", members);
}

int add_view(Document *document, const void *bytes, int length, int stride) {
  assert_true(document->length + length <= LENGTH_OF(document->bytes));
  memcpy(document->bytes + document->length, bytes, length);
  const char *members =
      printed("\"buffer\": 0, \"byteOffset\": %d, \"byteLength\": %d", document->length, length);
  if (stride) members = printed("%s, \"byteStride\": %d", members, stride);
  document->views = with_object(document->views, members);
  document->length += (length + 3) / 4 * 4;
  return document->view_count++;
}

int add_accessor(Document *document, const char *members) {
  document->accessors = with_object(document->accessors, members);
  return document->accessor_count++;
}

int add_floats(Document *document, const char *type, const float *values, int count) {
  int view = add_view(document, values, (int)sizeof(float) * width_of(type) * count, 0);
  return add_accessor(
      document,
      printed("\"bufferView\": %d, \"componentType\": %d, \"type\": \"%s\", \"count\": %d", view,
              FLOAT, type, count));
}

static Outcome warp_in(const char *folder, const Document *document, const char *members,
                       const char *warp, const char *flags) {
  save_bytes(path_in(folder, "data.bin"), document->bytes, document->length);
  save_text(path_in(folder, "model.gltf"),
            printed("{\"asset\": {\"version\": \"2.0\"}, %s,\n"
                    "\"accessors\": [%s],\n\"bufferViews\": [%s],\n"
                    "\"buffers\": [{\"uri\": \"data.bin\", \"byteLength\": %d}]}",
                    members, document->accessors, document->views, document->length));
  save_text(path_in(folder, "test.warp"), warp);
  const char *line = printed("test.warp --mesh model.gltf -o out.glb %s", flags);
  return run_warpc((Command){split_at(line, " "), .folder = folder});
}

Outcome try_warp(const Document *document, const char *members, const char *warp,
                 const char *flags) {
  return warp_in(scratch_folder(), document, members, warp, flags);
}

const char *warped_model(const Document *document, const char *members, const char *warp,
                         const char *flags) {
  const char *folder = scratch_folder();
  Outcome outcome = warp_in(folder, document, members, warp, flags);
  assert_status(outcome, 0);
  assert_string_equal(outcome.errors, "");
  return path_in(folder, "out.glb");
}

// Reading

static const cJSON *member(const cJSON *object, const char *key) {
  const cJSON *found = cJSON_GetObjectItemCaseSensitive(object, key);
  if (!found) fail_test("the output has no '%s'", key);
  return found;
}

static int integer_or_zero(const cJSON *object, const char *key) {
  return cJSON_HasObjectItem(object, key) ? member(object, key)->valueint : 0;
}

static Elements read_accessor_of(const cJSON *root, const char *buffer, int index) {
  const cJSON *accessor = cJSON_GetArrayItem(member(root, "accessors"), index);
  const cJSON *view =
      cJSON_GetArrayItem(member(root, "bufferViews"), member(accessor, "bufferView")->valueint);
  int count = member(accessor, "count")->valueint;
  int width = width_of(member(accessor, "type")->valuestring);
  int component_type = member(accessor, "componentType")->valueint;
  int size = size_of_component(component_type);
  int stride = integer_or_zero(view, "byteStride");
  if (!stride) stride = width * size;
  buffer += integer_or_zero(view, "byteOffset") + integer_or_zero(accessor, "byteOffset");
  double *values = pool_allocate(sizeof(double) * count * width);
  for (int i = 0; i < count * width; i++)
    values[i] = load_component(buffer + i / width * stride + i % width * size, component_type);
  return (Elements){count, width, component_type, values};
}

static Elements read_named(const char *glb, int mesh, const char *name, bool is_in_target) {
  enum { JSON_LENGTH_AT = 12, JSON_AT = 20, CHUNK_HEADER = 8 };
  const char *file = load_bytes(glb, NULL);
  size_t length = (size_t)load_component(file + JSON_LENGTH_AT, UNSIGNED_INT);
  cJSON *root = cJSON_ParseWithLength(file + JSON_AT, length);
  const cJSON *owner =
      member(cJSON_GetArrayItem(member(root, "meshes"), mesh), "primitives")->child;
  if (is_in_target)
    owner = member(owner, "targets")->child;
  else if (strcmp(name, "indices") != 0)
    owner = member(owner, "attributes");
  const char *buffer = file + JSON_AT + length + CHUNK_HEADER;
  Elements elements = read_accessor_of(root, buffer, member(owner, name)->valueint);
  cJSON_Delete(root);
  return elements;
}

Elements elements_in(const char *glb, int mesh, const char *name) {
  return read_named(glb, mesh, name, false);
}

Elements target_elements_in(const char *glb, int mesh, const char *name) {
  return read_named(glb, mesh, name, true);
}
