// Writes the document back with one buffer. An unknown extension may know an accessor or a view by
// its number, so none is renumbered: new ones take the places of those that they make needless.
#include <string.h>

#include "mesh/formats/files.h"
#include "mesh/formats/gltf.h"

enum { FOR_VERTICES = 34962, FOR_INDICES = 34963 };

typedef struct {
  Json *list;
  bool *is_free;
  int count, next; // of `is_free`
} Slots;

typedef struct {
  Model *model;
  Arena *arena;
  Slots accessors;
  LIST(Json *) owners; // for each new view, the accessor or image that it is for
  LIST(Bytes) new_bytes;
  LIST(Json *) new_views;
} Writer;

static int fill_slot(Arena *arena, Slots *slots, Json *item) {
  while (slots->next < slots->count && !slots->is_free[slots->next]) slots->next++;
  if (slots->next < slots->count) {
    slots->list->children.items[slots->next] = item;
    return slots->next++;
  }
  json_push(arena, slots->list, item);
  return json_count(slots->list) - 1;
}

static void mark(Slots *slots, const Json *number, bool is_free) {
  double index = json_number(number, -1);
  if (index >= 0 && index < slots->count) slots->is_free[(int)index] = is_free;
}

// Marks the number under each such key, at any depth.
static void mark_all(Slots *slots, const Json *json, const char *keys, bool is_free) {
  for (int i = 0; json && i < json->children.count; i++) {
    const Json *child = json->children.items[i];
    if (child->key && is_listed(keys, child->key)) mark(slots, child, is_free);
    mark_all(slots, child, keys, is_free);
  }
}

static Json *add_view(Writer *writer, Json *owner, const void *bytes, size_t length) {
  PUSH(writer->arena, writer->owners, owner);
  PUSH(writer->arena, writer->new_bytes, (Bytes){bytes, length});
  PUSH(writer->arena, writer->new_views, json_new(writer->arena, JSON_OBJECT));
  return LAST(writer->new_views);
}

static Json *new_accessor(Arena *arena, int count, int width, int component_type) {
  Json *accessor = json_new(arena, JSON_OBJECT);
  json_set_integer(arena, accessor, "componentType", component_type);
  json_set_integer(arena, accessor, "count", count);
  json_set_string(arena, accessor, "type", accessor_type(width));
  return accessor;
}

static void add_bounds(Arena *arena, Json *accessor, const float *positions, int count) {
  float least[3], most[3];
  for (int axis = 0; axis < 3; axis++) {
    least[axis] = most[axis] = positions[axis];
    for (int at = axis; at < 3 * count; at += 3) {
      if (positions[at] < least[axis]) least[axis] = positions[at];
      if (positions[at] > most[axis]) most[axis] = positions[at];
    }
  }
  json_set(arena, accessor, "min", json_new_floats(arena, least, 3));
  json_set(arena, accessor, "max", json_new_floats(arena, most, 3));
}

static const void *pack_integers(Arena *arena, const Attribute *attribute, size_t count,
                                 int stride) {
  size_t size = component_size(attribute->integer_type);
  unsigned char *bytes = arena_allocate(arena, count * stride);
  for (size_t v = 0; v < count; v++)
    for (int i = 0; i < attribute->width; i++) {
      int32_t value =
          (int32_t)fminf(fmaxf(attribute->values[v * attribute->width + i], -32768), 65535);
      memcpy(bytes + v * stride + i * size, &value, size);
    }
  return bytes;
}

static int add_attribute(Writer *writer, const Attribute *attribute, int count) {
  Arena *arena = writer->arena;
  int type = attribute->integer_type ? attribute->integer_type : GLTF_FLOAT;
  int size = component_size(type) * attribute->width, stride = (size + 3) / 4 * 4;
  Json *accessor = new_accessor(arena, count, attribute->width, type);
  if (equal(attribute->name, "POSITION")) add_bounds(arena, accessor, attribute->values, count);
  const void *bytes = attribute->values;
  if (attribute->integer_type) bytes = pack_integers(arena, attribute, count, stride);
  Json *view = add_view(writer, accessor, bytes, (size_t)count * stride);
  json_set_integer(arena, view, "target", FOR_VERTICES);
  if (stride != size) json_set_integer(arena, view, "byteStride", stride);
  return fill_slot(arena, &writer->accessors, accessor);
}

static void add_indices(Writer *writer, const Primitive *primitive) {
  static const int modes[] = {0, MODE_POINTS, MODE_LINES, MODE_TRIANGLES};
  Arena *arena = writer->arena;
  int count = primitive->face_count * primitive->face_size;
  int type = primitive->vertex_count <= UINT16_MAX ? GLTF_UNSIGNED_SHORT : GLTF_UNSIGNED_INT;
  const void *bytes = primitive->indices;
  if (type == GLTF_UNSIGNED_SHORT) {
    uint16_t *narrow = NEW_ARRAY(arena, uint16_t, count);
    for (int i = 0; i < count; i++) narrow[i] = (uint16_t)primitive->indices[i];
    bytes = narrow;
  }
  Json *accessor = new_accessor(arena, count, 1, type);
  Json *view = add_view(writer, accessor, bytes, (size_t)count * component_size(type));
  json_set_integer(arena, view, "target", FOR_INDICES);
  json_set_integer(arena, primitive->json, "indices",
                   fill_slot(arena, &writer->accessors, accessor));
  json_set_integer(arena, primitive->json, "mode", modes[primitive->face_size]);
}

static void keep_accessors(Writer *writer, const Primitive *primitive) {
  if (!primitive->has_new_indices)
    mark(&writer->accessors, json_get(primitive->json, "indices"), false);
  for (int i = 0; i < primitive->attributes.count; i++) {
    int accessor = primitive->attributes.items[i].accessor;
    if (accessor != NO_ACCESSOR) writer->accessors.is_free[accessor] = false;
  }
  const Json *unread = primitive->vertex_count ? NULL : json_get(primitive->json, "attributes");
  for (int i = 0; unread && i < unread->children.count; i++)
    mark(&writer->accessors, unread->children.items[i], false);
}

static void write_primitive(Writer *writer, const Primitive *primitive) {
  if (!primitive->vertex_count) return;
  Arena *arena = writer->arena;
  Json *base = json_set(arena, primitive->json, "attributes", json_new(arena, JSON_OBJECT));
  const Json *targets = json_get(primitive->json, "targets");
  for (int i = 0; i < json_count(targets); i++) json_at(targets, i)->children.count = 0;
  for (int i = 0; i < primitive->attributes.count; i++) {
    const Attribute *attribute = &primitive->attributes.items[i];
    int accessor = attribute->accessor;
    if (accessor == NO_ACCESSOR)
      accessor = add_attribute(writer, attribute, primitive->vertex_count);
    Json *owner = attribute->target ? json_at(targets, attribute->target - 1) : base;
    json_set_integer(arena, owner, attribute->name, accessor);
  }
  if (primitive->has_new_indices) add_indices(writer, primitive);
}

static void each_primitive(Writer *writer, void (*visit)(Writer *, const Primitive *)) {
  for (int m = 0; m < writer->model->meshes.count; m++) {
    const Mesh *mesh = &writer->model->meshes.items[m];
    for (int p = 0; p < mesh->primitives.count; p++) visit(writer, &mesh->primitives.items[p]);
  }
}

static const char *image_type(Bytes bytes) {
  if (has_magic(bytes, "\x89PNG")) return "image/png";
  if (has_magic(bytes, "\xFF\xD8\xFF")) return "image/jpeg";
  if (has_magic(bytes, "\xABKTX 20")) return "image/ktx2";
  return has_magic(bytes, "RIFF") ? "image/webp" : NULL;
}

// The output may be in another folder, where the image's URI would lead nowhere.
static void embed_image(Writer *writer, Json *image) {
  const char *uri = json_string(writer->arena, json_get(image, "uri"));
  if (!uri) return;
  Loaded loaded = load_uri(writer->model, uri);
  const char *type = loaded.failure ? NULL : image_type(loaded.bytes);
  if (!type) {
    model_warn(writer->model, "the image '%.100s' stays a link: %s", uri,
               loaded.failure ? loaded.failure : "it is not PNG, JPEG, WebP or KTX2");
    return;
  }
  json_remove(image, "uri");
  json_set_string(writer->arena, image, "mimeType", type);
  add_view(writer, image, loaded.bytes.bytes, loaded.bytes.length);
}

static void place_new_views(Writer *writer, Slots *views) {
  Model *model = writer->model;
  for (int i = 0; i < writer->new_views.count; i++) {
    int index = fill_slot(writer->arena, views, writer->new_views.items[i]);
    if (index == model->views.count) PUSH(writer->arena, model->views, (Bytes){0});
    model->views.items[index] = writer->new_bytes.items[i];
    json_set_integer(writer->arena, writer->owners.items[i], "bufferView", index);
  }
}

static void pad(Text *text, char filler) {
  while (text->count % 4) text_add_char(text, filler);
}

static Text join_views(Model *model, const Json *views) {
  Arena *arena = model->arena;
  int64_t length = 0;
  for (int i = 0; i < model->views.count; i++) length += (int64_t)model->views.items[i].length + 3;
  check_written(model, length);
  Text buffer = text_in(arena);
  RESERVE(arena, buffer, (int)length + 1);
  for (int i = 0; i < model->views.count; i++) {
    Bytes bytes = model->views.items[i];
    json_set_integer(arena, json_at(views, i), "buffer", 0);
    json_set_integer(arena, json_at(views, i), "byteOffset", buffer.count);
    json_set_integer(arena, json_at(views, i), "byteLength", (int)bytes.length);
    text_add_bytes(&buffer, (const char *)bytes.bytes, bytes.length);
    pad(&buffer, 0);
  }
  return buffer;
}

static Text glb_of(Text json, Text buffer) {
  pad(&json, ' ');
  uint32_t length = 28 + json.count + buffer.count;
  Text file = text_in(json.arena);
  RESERVE(json.arena, file, (int)length + 1);
  text_add(&file, "glTF");
  text_add_bytes(&file, (const char *)(uint32_t[]){2, length, json.count, GLB_JSON}, 16);
  text_add_bytes(&file, json.items, json.count);
  text_add_bytes(&file, (const char *)(uint32_t[]){buffer.count, GLB_BINARY}, 8);
  text_add_bytes(&file, buffer.items, buffer.count);
  return file;
}

Text write_gltf(Model *model, bool is_binary) {
  Arena *arena = model->arena;
  Json *root = model->json, *accessors = json_ensure(arena, root, "accessors", JSON_ARRAY);
  Writer writer = {model, arena, {accessors, model->replaceable.items, model->replaceable.count}};
  Slots views = {json_ensure(arena, root, "bufferViews", JSON_ARRAY),
                 NEW_ARRAY(arena, bool, model->views.count), model->views.count};
  mark_all(&views, accessors, "bufferView", true);
  mark_all(&writer.accessors, root, "input output inverseBindMatrices TRANSLATION ROTATION SCALE",
           false);
  each_primitive(&writer, keep_accessors);
  each_primitive(&writer, write_primitive);
  const Json *images = json_get(root, "images");
  for (int i = 0; i < json_count(images); i++) embed_image(&writer, json_at(images, i));
  mark_all(&views, root, "bufferView", false);
  place_new_views(&writer, &views);

  Text bytes = join_views(model, views.list);
  Json *buffers = json_set(arena, root, "buffers", json_new(arena, JSON_ARRAY));
  Json *buffer = json_push(arena, buffers, json_new(arena, JSON_OBJECT));
  json_set_integer(arena, buffer, "byteLength", bytes.count);
  if (!is_binary) {
    Text uri = text_in(arena);
    text_add(&uri, "data:application/octet-stream;base64,");
    add_base64(&uri, (Bytes){(const unsigned char *)bytes.items, bytes.count});
    Json *value = json_set(arena, buffer, "uri", json_new(arena, JSON_STRING));
    value->spelling = uri.items;
    value->length = uri.count;
  }
  Text json = text_in(arena);
  json_write(&json, root);
  text_add_char(&json, is_binary ? ' ' : '\n');
  return is_binary ? glb_of(json, bytes) : json;
}
