#include "mesh/model.h"

static const char *about_model(const Model *model, const char *format, va_list arguments) {
  Text text = text_in(model->arena);
  text_printf(&text, "'%s': ", model->path);
  text_vprintf(&text, format, arguments);
  return text_string(&text);
}

void model_fail(const Model *model, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  const char *message = about_model(model, format, arguments);
  va_end(arguments);
  fatal(model->context, NOWHERE, "%s", message);
}

void model_warn(const Model *model, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  const char *message = about_model(model, format, arguments);
  va_end(arguments);
  warning(model->context, NOWHERE, "%s", message);
}

static void add_within(const Model *model, int64_t *total, int64_t more, int limit,
                       const char *things) {
  *total += more;
  if (*total > limit) model_fail(model, "more than %d %s, which is the limit", limit, things);
}

void model_grow(Model *model, Size more) {
  Size *size = &model->size;
  add_within(model, &size->primitives, more.primitives, LIMIT_PRIMITIVES, "primitives");
  add_within(model, &size->faces, more.faces, LIMIT_TRIANGLES, "triangles");
  add_within(model, &size->vertices, more.vertices, LIMIT_VERTICES, "vertices");
  add_within(model, &size->numbers, more.numbers, LIMIT_NUMBERS, "numbers in the vertices");
}

const char *mesh_name(const Model *model, const Mesh *mesh) {
  const char *name = json_get_string(mesh->json, "name");
  if (name) return format(model->arena, "the mesh '%s'", name);
  return format(model->arena, "mesh %d", (int)(mesh - model->meshes.items));
}

Attribute *find_in_target(const Primitive *primitive, const char *name, int target) {
  for (int i = 0; i < primitive->attributes.count; i++) {
    Attribute *attribute = &primitive->attributes.items[i];
    if (attribute->target == target && equal(attribute->name, name)) return attribute;
  }
  return NULL;
}

Attribute *find_attribute(const Primitive *primitive, const char *name) {
  return find_in_target(primitive, name, 0);
}

float *renew_attribute(Arena *arena, const Primitive *primitive, Attribute *attribute) {
  float *values = NEW_ARRAY(arena, float, (size_t)primitive->vertex_count * attribute->width);
  attribute->values = values;
  attribute->accessor = NO_ACCESSOR;
  return values;
}

float *new_attribute(Arena *arena, Primitive *primitive, const char *name, int width) {
  Attribute *attribute = find_attribute(primitive, name);
  if (!attribute) {
    PUSH(arena, primitive->attributes, (Attribute){0});
    attribute = &LAST(primitive->attributes);
  }
  *attribute = (Attribute){name, width};
  return renew_attribute(arena, primitive, attribute);
}

int64_t numbers_per_vertex(const Primitive *primitive) {
  int64_t count = 0;
  for (int i = 0; i < primitive->attributes.count; i++)
    count += primitive->attributes.items[i].width;
  return count;
}

Primitive copy_primitive(Arena *arena, const Primitive *primitive) {
  Primitive copy = *primitive;
  size_t size = sizeof(Attribute) * primitive->attributes.count;
  copy.attributes.items = arena_copy(arena, primitive->attributes.items, size);
  copy.attributes.capacity = copy.attributes.count;
  return copy;
}

Mesh copy_mesh(Arena *arena, const Mesh *mesh) {
  Mesh copy = {.placements = mesh->placements, mesh->target_count, mesh->json};
  for (int i = 0; i < mesh->primitives.count; i++)
    PUSH(arena, copy.primitives, copy_primitive(arena, &mesh->primitives.items[i]));
  return copy;
}

static void add_differences(Arena *arena, const Primitive *primitive, Attribute *base,
                            const Attribute *differences) {
  const float *old = base->values;
  float *values = renew_attribute(arena, primitive, base);
  for (size_t v = 0; v < (size_t)primitive->vertex_count; v++)
    for (int i = 0; i < base->width; i++) {
      values[v * base->width + i] = old[v * base->width + i];
      if (i >= differences->width) continue;
      values[v * base->width + i] += differences->values[v * differences->width + i];
    }
}

Mesh morphed_mesh(Arena *arena, const Mesh *mesh, int target) {
  Mesh morphed = copy_mesh(arena, mesh);
  morphed.target_count = 0;
  for (int p = 0; p < mesh->primitives.count; p++) {
    const Primitive *original = &mesh->primitives.items[p];
    Primitive *primitive = &morphed.primitives.items[p];
    primitive->attributes.count = 0;
    for (int i = 0; i < original->attributes.count; i++) {
      Attribute base = original->attributes.items[i];
      if (base.target) continue;
      const Attribute *differences = target ? find_in_target(original, base.name, target) : NULL;
      if (differences) add_differences(arena, primitive, &base, differences);
      PUSH(arena, primitive->attributes, base);
    }
  }
  return morphed;
}

static void transform_directions(Arena *arena, const Primitive *primitive, Attribute *attribute,
                                 const Transform *transform) {
  if (!attribute) return;
  const float *old = attribute->values;
  float *values = renew_attribute(arena, primitive, attribute);
  for (int v = 0; v < primitive->vertex_count; v++) {
    Vec3 way = vec_at(old, attribute->width, v);
    vec_store(values, attribute->width, v, vec_unit(transform_vector(transform, way), way));
    if (attribute->width == 4) values[4 * v + 3] = old[4 * v + 3];
  }
}

void transform_primitive(Arena *arena, Primitive *primitive, const Transform *transform) {
  Attribute *position = find_attribute(primitive, "POSITION");
  if (!position) return;
  const float *old = position->values;
  float *values = renew_attribute(arena, primitive, position);
  for (int v = 0; v < primitive->vertex_count; v++)
    vec_store(values, 3, v, transform_point(transform, vec_at(old, 3, v)));
  Transform for_normals = transform_for_normals(transform);
  transform_directions(arena, primitive, find_attribute(primitive, "NORMAL"), &for_normals);
  transform_directions(arena, primitive, find_attribute(primitive, "TANGENT"), transform);
}
