// Writes the document back with one buffer. An unknown extension may know an accessor or a view by
// its number, so none is renumbered: new ones take the places of those that they make needless.
#include <string.h>

#include "mesh/formats/files.h"
#include "mesh/formats/gltf.h"
#include "mesh/formats/image.h"

enum { FOR_VERTICES = 34962, FOR_INDICES = 34963 };
enum { FIRST_PRINT_BUFFER = 1 << 16 };

typedef struct {
  cJSON *array;
  JsonList old;  // its items as they were read
  bool *is_free; // for each of those
  int next;      // the first place that may be free
} Slots;

typedef struct {
  Model *model;
  Arena *arena;
  Slots accessors;
  LIST(cJSON *) owners; // for each new view, the accessor or image that it is for
  LIST(Bytes) new_bytes;
  LIST(cJSON *) new_views;
} Writer;

static bool has_free_slot(Slots *slots) {
  while (slots->next < slots->old.count && !slots->is_free[slots->next]) slots->next++;
  return slots->next < slots->old.count;
}

static int fill_slot(Slots *slots, cJSON *item) {
  if (has_free_slot(slots))
    cJSON_ReplaceItemViaPointer(slots->array, slots->old.items[slots->next], item);
  else
    cJSON_AddItemToArray(slots->array, item);
  return slots->next++;
}

static void mark(Slots *slots, const cJSON *number, bool is_free) {
  double index = json_number(number, -1);
  if (json_list_at(slots->old, index)) slots->is_free[(int)index] = is_free;
}

// Marks the number under each such key, at any depth.
static void mark_all(Slots *slots, const cJSON *json, const char *keys, bool is_free) {
  for (const cJSON *child = json->child; child; child = child->next) {
    if (child->string && is_listed(keys, child->string)) mark(slots, child, is_free);
    mark_all(slots, child, keys, is_free);
  }
}

static cJSON *add_view(Writer *writer, cJSON *owner, const void *bytes, size_t length) {
  PUSH(writer->arena, writer->owners, owner);
  PUSH(writer->arena, writer->new_bytes, (Bytes){bytes, length});
  PUSH(writer->arena, writer->new_views, cJSON_CreateObject());
  return LAST(writer->new_views);
}

static cJSON *new_accessor(int count, int width, int component_type) {
  cJSON *accessor = cJSON_CreateObject();
  cJSON_AddItemToObject(accessor, "componentType", json_integer(component_type));
  cJSON_AddItemToObject(accessor, "count", json_integer(count));
  cJSON_AddStringToObject(accessor, "type", accessor_type(width));
  return accessor;
}

static void add_bounds(cJSON *accessor, const float *values, int count, int width) {
  float least[3], most[3];
  for (int axis = 0; axis < width; axis++) {
    least[axis] = most[axis] = values[axis];
    for (int at = axis; at < width * count; at += width) {
      if (values[at] < least[axis]) least[axis] = values[at];
      if (values[at] > most[axis]) most[axis] = values[at];
    }
  }
  cJSON_AddItemToObject(accessor, "min", json_floats(least, width));
  cJSON_AddItemToObject(accessor, "max", json_floats(most, width));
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
  cJSON *accessor = new_accessor(count, attribute->width, type);
  if (equal(attribute->name, "POSITION")) add_bounds(accessor, attribute->values, count, 3);
  const void *bytes = attribute->values;
  if (attribute->integer_type) bytes = pack_integers(arena, attribute, count, stride);
  cJSON *view = add_view(writer, accessor, bytes, (size_t)count * stride);
  cJSON_AddItemToObject(view, "target", json_integer(FOR_VERTICES));
  if (stride != size) cJSON_AddItemToObject(view, "byteStride", json_integer(stride));
  return fill_slot(&writer->accessors, accessor);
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
  cJSON *accessor = new_accessor(count, 1, type);
  cJSON *view = add_view(writer, accessor, bytes, (size_t)count * component_size(type));
  cJSON_AddItemToObject(view, "target", json_integer(FOR_INDICES));
  int index = fill_slot(&writer->accessors, accessor);
  json_set(primitive->json, "indices", json_integer(index));
  json_set(primitive->json, "mode", json_integer(modes[primitive->face_size]));
}

static void add_loose_accessor(Writer *writer, LooseAccessor loose) {
  cJSON *accessor = new_accessor(loose.count, loose.width, GLTF_FLOAT);
  if (equal(loose.key, "input")) add_bounds(accessor, loose.values, loose.count, 1);
  add_view(writer, accessor, loose.values, sizeof(float) * loose.count * loose.width);
  json_set(loose.owner, loose.key, json_integer(fill_slot(&writer->accessors, accessor)));
}

static void keep_accessors(Writer *writer, const Primitive *primitive) {
  if (!primitive->has_new_indices)
    mark(&writer->accessors, json_get(primitive->json, "indices"), false);
  for (int i = 0; i < primitive->attributes.count; i++) {
    int accessor = primitive->attributes.items[i].accessor;
    if (accessor != NO_ACCESSOR) writer->accessors.is_free[accessor] = false;
  }
  const cJSON *unread = primitive->vertex_count ? NULL : json_get(primitive->json, "attributes");
  const cJSON *number;
  cJSON_ArrayForEach(number, unread) mark(&writer->accessors, number, false);
}

static JsonList empty_targets(Arena *arena, const Primitive *primitive) {
  int count = cJSON_GetArraySize(json_get_array(primitive->json, "targets"));
  for (int i = 0; i < primitive->attributes.count; i++)
    if (primitive->attributes.items[i].target > count)
      count = primitive->attributes.items[i].target;
  cJSON *targets = count ? json_set(primitive->json, "targets", cJSON_CreateArray()) : NULL;
  for (int i = 0; i < count; i++) cJSON_AddItemToArray(targets, cJSON_CreateObject());
  return json_list(arena, primitive->json, "targets");
}

static void write_primitive(Writer *writer, const Primitive *primitive) {
  if (!primitive->vertex_count) return;
  cJSON *base = json_set(primitive->json, "attributes", cJSON_CreateObject());
  JsonList targets = empty_targets(writer->arena, primitive);
  for (int i = 0; i < primitive->attributes.count; i++) {
    const Attribute *attribute = &primitive->attributes.items[i];
    int accessor = attribute->accessor;
    if (accessor == NO_ACCESSOR)
      accessor = add_attribute(writer, attribute, primitive->vertex_count);
    cJSON *owner = attribute->target ? targets.items[attribute->target - 1] : base;
    cJSON_AddItemToObject(owner, attribute->name, json_integer(accessor));
  }
  if (primitive->has_new_indices) add_indices(writer, primitive);
}

static void each_primitive(Writer *writer, void (*visit)(Writer *, const Primitive *)) {
  for (int m = 0; m < writer->model->meshes.count; m++) {
    const Mesh *mesh = &writer->model->meshes.items[m];
    for (int p = 0; p < mesh->primitives.count; p++) visit(writer, &mesh->primitives.items[p]);
  }
}

// The output may be in another folder, so a URI that stays must start from there.
static void embed_image(Writer *writer, cJSON *image) {
  const char *uri = json_get_string(image, "uri");
  if (!uri) return;
  Loaded loaded = load_uri(writer->model, uri);
  const char *type = loaded.failure ? NULL : image_type(loaded.bytes);
  if (!type) {
    model_warn(writer->model, "the image '%.100s' stays a link: %s", uri,
               loaded.failure ? loaded.failure : "it is not PNG, JPEG, WebP or KTX2");
    json_set(image, "uri", cJSON_CreateString(uri_from_output(writer->model, uri)));
    return;
  }
  json_remove(image, "uri");
  json_set(image, "mimeType", cJSON_CreateString(type));
  add_view(writer, image, loaded.bytes.bytes, loaded.bytes.length);
}

static void place_new_views(Writer *writer, Slots *views) {
  Model *model = writer->model;
  for (int i = 0; i < writer->new_views.count; i++) {
    int index = fill_slot(views, writer->new_views.items[i]);
    if (index == model->views.count) PUSH(writer->arena, model->views, (Bytes){0});
    model->views.items[index] = writer->new_bytes.items[i];
    json_set(writer->owners.items[i], "bufferView", json_integer(index));
  }
  while (has_free_slot(views))
    model->views.items[fill_slot(views, cJSON_CreateObject())] =
        (Bytes){(const unsigned char *)"", 1};
}

static void pad(Text *text, char filler) {
  while (text->count % 4) text_add_char(text, filler);
}

static Text join_views(Model *model) {
  Arena *arena = model->arena;
  JsonList views = json_list(arena, model->json, "bufferViews");
  int64_t length = 0;
  for (int i = 0; i < model->views.count; i++) length += (int64_t)model->views.items[i].length + 3;
  check_written(model, length);
  Text buffer = text_in(arena);
  RESERVE(arena, buffer, (int)length + 1);
  for (int i = 0; i < model->views.count; i++) {
    Bytes bytes = model->views.items[i];
    json_set(views.items[i], "buffer", json_integer(0));
    json_set(views.items[i], "byteOffset", json_integer(buffer.count));
    json_set(views.items[i], "byteLength", json_integer((int)bytes.length));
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

// The text stays where cJSON puts it, since it may hold all the model's data.
static Text print_document(const Model *model, char last) {
  char *printed = cJSON_PrintBuffered(model->json, FIRST_PRINT_BUFFER, false);
  if (!printed) model_fail(model, "its JSON is too large to write");
  int length = (int)strlen(printed);
  printed[length++] = last;
  return (Text){model->arena, printed, length, length};
}

Text write_gltf(Model *model, bool is_binary) {
  Arena *arena = model->arena;
  cJSON *root = model->json;
  cJSON *accessors = json_ensure_array(root, "accessors");
  Writer writer = {model, arena, {accessors, model->lists.accessors, model->replaceable.items}};
  Slots views = {json_ensure_array(root, "bufferViews"), model->lists.views,
                 NEW_ARRAY(arena, bool, model->views.count)};
  mark_all(&views, accessors, "bufferView", true);
  for (int i = 0; i < model->spent_views.count; i++)
    views.is_free[model->spent_views.items[i]] = true;
  mark_all(&writer.accessors, root, "input output inverseBindMatrices TRANSLATION ROTATION SCALE",
           false);
  each_primitive(&writer, keep_accessors);
  each_primitive(&writer, write_primitive);
  for (int i = 0; i < model->loose_accessors.count; i++)
    add_loose_accessor(&writer, model->loose_accessors.items[i]);
  // A place that nothing new has taken must stay, but need hold no data.
  while (has_free_slot(&writer.accessors))
    fill_slot(&writer.accessors, new_accessor(1, 1, GLTF_FLOAT));
  JsonList images = json_list(arena, root, "images");
  for (int i = 0; i < images.count; i++) embed_image(&writer, images.items[i]);
  mark_all(&views, root, "bufferView", false);
  place_new_views(&writer, &views);

  Text bytes = join_views(model);
  cJSON *buffer = cJSON_CreateObject();
  cJSON_AddItemToArray(json_set(root, "buffers", cJSON_CreateArray()), buffer);
  cJSON_AddNumberToObject(buffer, "byteLength", bytes.count);
  if (!is_binary) {
    Text uri = text_in(arena);
    text_add(&uri, "data:application/octet-stream;base64,");
    add_base64(&uri, (Bytes){(const unsigned char *)bytes.items, bytes.count});
    cJSON_AddItemToObject(buffer, "uri", cJSON_CreateStringReference(text_string(&uri)));
  }
  Text json = print_document(model, is_binary ? ' ' : '\n');
  return is_binary ? glb_of(json, bytes) : json;
}
