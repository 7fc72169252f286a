#include "mesh/model.h"

#include <float.h>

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

void model_advance(Model *model, int vertices) {
  model->progress.now.done += vertices;
  if (model->progress.listen) model->progress.listen(model->user, model->progress.now);
}

const char *mesh_name(const Model *model, const Mesh *mesh) {
  if (!mesh->json) return "the scene";
  const char *name = json_get_string(mesh->json, "name");
  if (name) return format(model->arena, "the mesh '%s'", name);
  int number = 0;
  while (model->meshes.items[number].json != mesh->json) number++;
  return format(model->arena, "mesh %d", number);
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

float *new_in_target(Arena *arena, Primitive *primitive, const char *name, int target) {
  Attribute *attribute = find_in_target(primitive, name, target);
  if (!attribute) {
    PUSH(arena, primitive->attributes, (Attribute){name, 3, .target = target});
    attribute = &LAST(primitive->attributes);
  }
  return renew_attribute(arena, primitive, attribute);
}

void remove_attributes(Primitive *primitive, const char *prefix) {
  int kept = 0;
  for (int i = 0; i < primitive->attributes.count; i++) {
    Attribute attribute = primitive->attributes.items[i];
    if (!starts_with(attribute.name, prefix)) primitive->attributes.items[kept++] = attribute;
  }
  primitive->attributes.count = kept;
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
                            const Attribute *differences, float weight) {
  const float *old = base->values;
  float *values = renew_attribute(arena, primitive, base);
  for (size_t v = 0; v < (size_t)primitive->vertex_count; v++)
    for (int i = 0; i < base->width; i++) {
      values[v * base->width + i] = old[v * base->width + i];
      if (i >= differences->width) continue;
      values[v * base->width + i] += weight * differences->values[v * differences->width + i];
    }
}

static Mesh weighted_mesh(Arena *arena, const Mesh *mesh, const float *weights) {
  Mesh shape = copy_mesh(arena, mesh);
  shape.target_count = 0;
  for (int p = 0; p < mesh->primitives.count; p++) {
    const Primitive *original = &mesh->primitives.items[p];
    Primitive *primitive = &shape.primitives.items[p];
    primitive->attributes.count = 0;
    for (int i = 0; i < original->attributes.count; i++)
      if (!original->attributes.items[i].target)
        PUSH(arena, primitive->attributes, original->attributes.items[i]);
    for (int i = 0; i < original->attributes.count; i++) {
      const Attribute *differences = &original->attributes.items[i];
      float weight = differences->target ? weights[differences->target - 1] : 0;
      Attribute *base = weight != 0 ? find_attribute(primitive, differences->name) : NULL;
      if (base) add_differences(arena, primitive, base, differences, weight);
    }
  }
  return shape;
}

Mesh morphed_mesh(Arena *arena, const Mesh *mesh, int target) {
  float *weights = NEW_ARRAY(arena, float, mesh->target_count);
  if (target) weights[target - 1] = 1;
  return weighted_mesh(arena, mesh, weights);
}

float *resting_weights(Arena *arena, const Mesh *mesh, const Placement *placement) {
  const cJSON *owner = json_get(placement->node, "weights") ? placement->node : mesh->json;
  JsonList given = json_list(arena, owner, "weights");
  float *weights = NEW_ARRAY(arena, float, mesh->target_count);
  for (int i = 0; i < mesh->target_count && i < given.count; i++)
    weights[i] = (float)fmin(fmax(json_number(given.items[i], 0), -FLT_MAX), FLT_MAX);
  return weights;
}

Mesh resting_mesh(Arena *arena, const Mesh *mesh, const Placement *placement) {
  return weighted_mesh(arena, mesh, resting_weights(arena, mesh, placement));
}

static Vec3 turned(const Transform *transform, Vec3 way) {
  return vec_unit(transform_vector(transform, way), way);
}

// A target is turned as a whole direction, so that it is unit at its full weight.
static void transform_directions(Arena *arena, Primitive *primitive, const char *name,
                                 const Transform *transform) {
  const Attribute *base = find_attribute(primitive, name);
  if (!base) return;
  const float *ways = base->values;
  for (int i = 0; i < primitive->attributes.count; i++) {
    Attribute *attribute = &primitive->attributes.items[i];
    if (!equal(attribute->name, name)) continue;
    const float *old = attribute->values;
    float *values = renew_attribute(arena, primitive, attribute);
    for (int v = 0; v < primitive->vertex_count; v++) {
      Vec3 way = vec_at(ways, base->width, v);
      Vec3 result = turned(transform, way);
      if (attribute->target)
        result = vec_sub(turned(transform, vec_add(way, vec_at(old, 3, v))), result);
      vec_store(values, attribute->width, v, result);
      if (attribute->width == 4) values[4 * v + 3] = old[4 * v + 3];
    }
  }
}

static void transform_positions(Arena *arena, Primitive *primitive, const Transform *transform) {
  for (int i = 0; i < primitive->attributes.count; i++) {
    Attribute *attribute = &primitive->attributes.items[i];
    if (!equal(attribute->name, "POSITION")) continue;
    Transform own = *transform;
    if (attribute->target) own.origin = (Vec3){0, 0, 0};
    const float *old = attribute->values;
    float *values = renew_attribute(arena, primitive, attribute);
    for (int v = 0; v < primitive->vertex_count; v++)
      vec_store(values, 3, v, transform_point(&own, vec_at(old, 3, v)));
  }
}

void turn_over(Arena *arena, Primitive *primitive) {
  Attribute *tangent = find_attribute(primitive, "TANGENT");
  const float *old = tangent ? tangent->values : NULL;
  float *values = tangent ? renew_attribute(arena, primitive, tangent) : NULL;
  for (int i = 0; tangent && i < 4 * primitive->vertex_count; i++)
    values[i] = i % 4 == 3 ? -old[i] : old[i];

  int count = 3 * triangle_count(primitive);
  if (!count) return;
  int *indices = NEW_ARRAY(arena, int, count);
  for (int c = 0; c < count; c++) indices[c] = primitive->indices[c + 2 - 2 * (c % 3)];
  primitive->indices = indices;
  primitive->has_new_indices = true;
}

void transform_primitive(Arena *arena, Primitive *primitive, const Transform *transform) {
  Transform for_normals = transform_for_normals(transform);
  transform_positions(arena, primitive, transform);
  transform_directions(arena, primitive, "NORMAL", &for_normals);
  transform_directions(arena, primitive, "TANGENT", transform);
  if (transform_determinant(transform) < 0) turn_over(arena, primitive);
}
