// Primitives, from the document's accessors.
#include "mesh/blend.h"
#include "mesh/formats/gltf.h"
#include "mesh/numbering.h"

typedef struct {
  Model *model;
  Accessor *accessors; // each is read once
  bool *are_finite;
  int *uses; // as POSITION
} Reader;

static bool is_finite(const Accessor *accessor) {
  for (size_t i = 0; i < (size_t)accessor->count * accessor->width; i++)
    if (!isfinite(accessor->values[i])) return false;
  return true;
}

static const Accessor *accessor_at(const Reader *reader, int index) {
  gltf_item(reader->model, reader->model->lists.accessors, index);
  Accessor *accessor = &reader->accessors[index];
  if (accessor->values) return accessor;
  *accessor = read_accessor(reader->model, index);
  reader->model->replaceable.items[index] = true;
  reader->are_finite[index] = is_finite(accessor);
  return accessor;
}

static bool has_right_width(const Attribute *attribute) {
  const char *name = attribute->name;
  if (is_listed("POSITION NORMAL", name)) return attribute->width == 3;
  if (equal(name, "TANGENT")) return attribute->width == (attribute->target ? 3 : 4);
  if (starts_with(name, "TEXCOORD_")) return attribute->width == 2;
  if (starts_with(name, "COLOR_")) return attribute->width == 3 || attribute->width == 4;
  if (starts_with(name, "JOINTS_") || starts_with(name, "WEIGHTS_")) return attribute->width == 4;
  return true;
}

// A direction that becomes zero is made anew later.
static void zero_stray_elements(Model *model, const Primitive *primitive, Attribute *attribute) {
  if (equal(attribute->name, "POSITION")) model_fail(model, "a position is not a finite number");
  if (!is_listed("NORMAL TANGENT", attribute->name))
    model_warn(model, "some of %s is not finite, and is taken as zero", attribute->name);
  model_grow(model, (Size){.numbers = (int64_t)primitive->vertex_count * attribute->width});
  const float *old = attribute->values;
  float *values = renew_attribute(model->arena, primitive, attribute);
  size_t width = attribute->width;
  for (size_t at = 0; at < primitive->vertex_count * width; at += width) {
    double sum = 0;
    for (size_t i = at; i < at + width; i++) sum += old[i];
    for (size_t i = at; i < at + width && isfinite(sum); i++) values[i] = old[i];
  }
}

static void add_attribute(Model *model, Primitive *primitive, Attribute attribute,
                          const Accessor *accessor, bool are_finite) {
  const char *name = attribute.name;
  attribute.width = accessor->width;
  attribute.values = accessor->values;
  if (accessor->count != primitive->vertex_count || !has_right_width(&attribute))
    model_fail(model, "an accessor has the wrong count or type for %s", name);
  bool is_whole = accessor->component_type < GLTF_UNSIGNED_INT && !accessor->is_normalized;
  if (is_whole && (name[0] == '_' || starts_with(name, "JOINTS_")))
    attribute.integer_type = accessor->component_type;
  if (!are_finite) zero_stray_elements(model, primitive, &attribute);
  PUSH(model->arena, primitive->attributes, attribute);
  if (primitive->attributes.count > LIMIT_ATTRIBUTES)
    model_fail(model, "a primitive has more than %d attributes, which is the limit",
               LIMIT_ATTRIBUTES);
}

static void read_attributes(const Reader *reader, Primitive *primitive, const cJSON *attributes,
                            int target) {
  Model *model = reader->model;
  if (!cJSON_IsObject(attributes)) model_fail(model, "a morph target is not an object");
  for (const cJSON *member = attributes->child; member; member = member->next) {
    if (find_in_target(primitive, member->string, target)) continue;
    int index = gltf_field(model, attributes, member->string, -1);
    const Accessor *accessor = accessor_at(reader, index);
    Attribute attribute = {member->string, .target = target, .accessor = index};
    add_attribute(model, primitive, attribute, accessor, reader->are_finite[index]);
  }
}

// Which of the `count` indices a corner of a face is.
static int element_of(int mode, int face_size, int face, int corner, int count) {
  switch (mode) {
  case MODE_LOOP:
  case MODE_LINE_STRIP: return (face + corner) % count;
  case MODE_STRIP: return face + (face % 2 && corner ? 3 - corner : corner);
  case MODE_FAN: return corner ? face + corner : 0;
  default: return face * face_size + corner;
  }
}

static void read_faces(const Reader *reader, Primitive *primitive) {
  Model *model = reader->model;
  int mode = gltf_field(model, primitive->json, "mode", MODE_TRIANGLES);
  if (mode > MODE_FAN) model_fail(model, "a primitive has the unknown mode %d", mode);
  Accessor given = {primitive->vertex_count};
  if (json_get(primitive->json, "indices"))
    given = *accessor_at(reader, gltf_field(model, primitive->json, "indices", -1));
  int count = given.count, size = 1 + (mode >= MODE_LINES) + (mode >= MODE_TRIANGLES);
  int face_counts[] = {count, count / 2, count, count - 1, count / 3, count - 2, count - 2};
  int faces = count < size ? 0 : face_counts[mode];
  model_grow(model, (Size){.faces = faces});
  int *indices = NEW_ARRAY(model->arena, int, faces *size);
  primitive->face_size = size;
  primitive->indices = indices;
  for (int face = 0; face < faces; face++) {
    int *own = indices + size * primitive->face_count;
    for (int corner = 0; corner < size; corner++) {
      int element = element_of(mode, size, face, corner, count);
      float index = given.values ? given.values[element] : (float)element;
      if (!(index >= 0 && index < (float)primitive->vertex_count))
        model_fail(model, "a primitive of %d vertices has the index %.0f", primitive->vertex_count,
                   index);
      own[corner] = (int)index;
    }
    bool joins_strips =
        mode == MODE_STRIP && (own[0] == own[1] || own[1] == own[2] || own[0] == own[2]);
    if (!joins_strips) primitive->face_count++;
  }
}

// Some exporters give all the primitives one array of vertices, of which each uses a part.
static void keep_used_vertices(Model *model, Primitive *primitive) {
  int count = primitive->face_count * primitive->face_size;
  Arena *scratch = arena_create_child(model->arena);
  Numbering used = numbering_in(scratch, 0);
  int *indices = NEW_ARRAY(model->arena, int, count), *picks = NEW_ARRAY(scratch, int, count);
  for (int i = 0; i < count; i++) {
    indices[i] = number_of(&used, (Triple){primitive->indices[i]});
    picks[indices[i]] = primitive->indices[i];
  }
  model_grow(model, (Size){.numbers = used.keys.count * numbers_per_vertex(primitive)});
  if (count && used.keys.count < primitive->vertex_count) {
    pick_vertices(model->arena, primitive, picks, used.keys.count);
    primitive->indices = indices;
    primitive->has_new_indices = true;
  }
  arena_destroy(scratch);
}

// Draco rounds each weight by itself, and glTF wants their sum to be 1.
static void mend_weights(Arena *arena, Primitive *primitive) {
  double *sums = NEW_ARRAY(arena, double, primitive->vertex_count);
  for (int pass = 0; pass < 2; pass++)
    for (int i = 0; i < primitive->attributes.count; i++) {
      Attribute *attribute = &primitive->attributes.items[i];
      if (!starts_with(attribute->name, "WEIGHTS_")) continue;
      const float *old = attribute->values;
      float *values = pass ? renew_attribute(arena, primitive, attribute) : NULL;
      for (int at = 0; at < 4 * primitive->vertex_count; at++) {
        if (!pass) sums[at / 4] += fmaxf(old[at], 0);
        if (pass && old[at] > 0) values[at] = (float)(old[at] / sums[at / 4]);
      }
    }
}

static void release_accessor(Model *model, const cJSON *number) {
  double index = json_number(number, -1);
  if (json_list_at(model->lists.accessors, index)) model->replaceable.items[(int)index] = true;
}

static void read_packed(Model *model, Primitive *primitive) {
  Unpacked unpacked = unpack_draco_primitive(model, primitive->json);
  primitive->vertex_count = unpacked.vertex_count;
  primitive->face_size = 3;
  primitive->face_count = unpacked.triangle_count;
  primitive->indices = unpacked.indices;
  primitive->has_new_indices = true;
  release_accessor(model, json_get(primitive->json, "indices"));
  const cJSON *ids = json_get(gltf_extension(primitive->json, DRACO), "attributes");
  const Accessor *accessor = unpacked.attributes;
  for (const cJSON *id = ids->child; id; id = id->next, accessor++) {
    if (find_attribute(primitive, id->string)) continue;
    Attribute attribute = {id->string, .accessor = NO_ACCESSOR};
    add_attribute(model, primitive, attribute, accessor, is_finite(accessor));
    release_accessor(model, json_get(json_get(primitive->json, "attributes"), id->string));
  }
  if (find_attribute(primitive, "WEIGHTS_0")) mend_weights(model->arena, primitive);
}

static void read_primitive(const Reader *reader, Mesh *mesh, Primitive *primitive) {
  Model *model = reader->model;
  const cJSON *attributes = json_get(primitive->json, "attributes");
  if (!json_get(attributes, "POSITION")) return;
  int position = gltf_field(model, attributes, "POSITION", -1);
  bool has_plain_data = json_get(gltf_item(model, model->lists.accessors, position), "bufferView");
  bool is_packed = gltf_extension(primitive->json, DRACO) && !has_plain_data;
  if (is_packed)
    read_packed(model, primitive);
  else
    primitive->vertex_count = accessor_at(reader, position)->count;
  if (!primitive->vertex_count) model_fail(model, "accessors[%d] is empty", position);
  read_attributes(reader, primitive, attributes, 0);
  JsonList targets = json_list(model->arena, primitive->json, "targets");
  for (int i = 0; i < targets.count; i++)
    read_attributes(reader, primitive, targets.items[i], i + 1);
  if (targets.count > mesh->target_count) mesh->target_count = targets.count;
  if (!is_packed) read_faces(reader, primitive);
  if (!is_packed && reader->uses[position] > 1) keep_used_vertices(model, primitive);
  model_grow(model, (Size){.vertices = primitive->vertex_count});
}

static Mesh list_primitives(const Reader *reader, int index) {
  Model *model = reader->model;
  Mesh mesh = {.json = gltf_item(model, model->lists.meshes, index)};
  JsonList primitives = json_list(model->arena, mesh.json, "primitives");
  model_grow(model, (Size){.primitives = primitives.count});
  for (int p = 0; p < primitives.count; p++) {
    PUSH(model->arena, mesh.primitives, (Primitive){.json = primitives.items[p]});
    const cJSON *position = json_get(json_get(primitives.items[p], "attributes"), "POSITION");
    if (!position) continue;
    int accessor = gltf_natural(model, position, "POSITION");
    gltf_item(model, model->lists.accessors, accessor);
    reader->uses[accessor]++;
  }
  return mesh;
}

// The output has no Draco, since it would be stale after a warp.
static void drop_draco(Model *model, cJSON *primitive) {
  double view = json_number(json_get(gltf_extension(primitive, DRACO), "bufferView"), -1);
  if (json_list_at(model->lists.views, view)) PUSH(model->arena, model->spent_views, (int)view);
  remove_extension(primitive, DRACO);
}

void read_meshes(Model *model) {
  Arena *arena = model->arena;
  int count = model->lists.accessors.count;
  Reader reader = {model, NEW_ARRAY(arena, Accessor, count), NEW_ARRAY(arena, bool, count),
                   NEW_ARRAY(arena, int, count)};
  for (int i = 0; i < count; i++) PUSH(arena, model->replaceable, false);
  for (int m = 0; m < model->lists.meshes.count; m++)
    PUSH(arena, model->meshes, list_primitives(&reader, m));
  for (int m = 0; m < model->meshes.count; m++) {
    Mesh *mesh = &model->meshes.items[m];
    for (int p = 0; p < mesh->primitives.count; p++) {
      read_primitive(&reader, mesh, &mesh->primitives.items[p]);
      drop_draco(model, mesh->primitives.items[p].json);
    }
  }
  unlist_extension(model, DRACO);
}
