#include "mesh/bake.h"

#include <string.h>

static const char *const moved_attributes[] = {"POSITION", "NORMAL", "TANGENT"};

static Size size_of(const Mesh *mesh) {
  Size size = {mesh->primitives.count};
  for (int p = 0; p < mesh->primitives.count; p++) {
    const Primitive *primitive = &mesh->primitives.items[p];
    size.faces += primitive->face_count;
    size.vertices += primitive->vertex_count;
    size.numbers += primitive->vertex_count * numbers_per_vertex(primitive);
  }
  return size;
}

static void add_copy(Model *model, int original, Placement placement) {
  Arena *arena = model->arena;
  Mesh copy = copy_mesh(arena, &model->meshes.items[original]);
  copy.placements.items = arena_copy(arena, &placement, sizeof placement);
  copy.placements.count = copy.placements.capacity = 1;
  copy.json = cJSON_Duplicate(copy.json, true);
  JsonList primitives = json_list(arena, copy.json, "primitives");
  for (int p = 0; p < copy.primitives.count; p++)
    copy.primitives.items[p].json = primitives.items[p];
  cJSON_AddItemToArray(json_get(model->json, "meshes"), copy.json);
  json_set(placement.node, "mesh", cJSON_CreateNumber(model->meshes.count));
  PUSH(arena, model->meshes, copy);
}

void separate_placements(Model *model, const MeshWarp *warp) {
  if (!is_placed(warp)) return;
  int count = model->meshes.count;
  for (int m = 0; m < count; m++) {
    Size size = size_of(&model->meshes.items[m]);
    for (int i = 1; i < model->meshes.items[m].placements.count; i++) model_grow(model, size);
  }
  for (int m = 0; m < count; m++) {
    for (int i = 1; i < model->meshes.items[m].placements.count; i++)
      add_copy(model, m, model->meshes.items[m].placements.items[i]);
    model->meshes.items[m].placements.count = 1;
  }
}

// Where the warp collapses the surface it gives no direction, and the old one stands in.
static void move_primitive(Arena *arena, Primitive *primitive, const MeshWarp *warp,
                           const Placement *placement) {
  Primitive old = copy_primitive(arena, primitive);
  const float *old_normals = find_attribute(&old, "NORMAL")->values;
  const Attribute *old_tangent = find_attribute(&old, "TANGENT");
  Batch batch = {&old, placement->to_world};
  batch.positions = new_attribute(arena, primitive, "POSITION", 3);
  batch.normals = new_attribute(arena, primitive, "NORMAL", 3);
  if (old_tangent) batch.tangents = NEW_ARRAY(arena, float, 3 * old.vertex_count);
  warp->move(warp->user, &batch);

  float *tangents = old_tangent ? new_attribute(arena, primitive, "TANGENT", 4) : NULL;
  for (int v = 0; v < old.vertex_count; v++) {
    Vec3 normal = vec_unit(vec_at(batch.normals, 3, v), vec_at(old_normals, 3, v));
    vec_store(batch.normals, 3, v, normal);
    if (!tangents) continue;
    Vec3 tangent = vec_unit(vec_at(batch.tangents, 3, v), vec_at(old_tangent->values, 4, v));
    vec_store(tangents, 4, v, vec_tangent(tangent, normal));
    tangents[4 * v + 3] = old_tangent->values[4 * v + 3];
  }
}

static void check_positions(const Model *model, const Mesh *mesh, const Primitive *before,
                            const Primitive *after) {
  const float *positions = find_attribute(after, "POSITION")->values;
  for (int v = 0; v < after->vertex_count; v++) {
    // Half of the largest float, so that a morph target's difference is finite too.
    if (vec_length(vec_at(positions, 3, v)) < 1.7e38) continue;
    Vec3 at = vec_at(find_attribute(before, "POSITION")->values, 3, v);
    model_fail(model, "the warp gives no finite position for the vertex at (%g, %g, %g) of %s",
               at.x, at.y, at.z, mesh_name(model, mesh));
  }
}

// The warp of the base shape, or of one morph target's, in model space.
static Mesh warped_shape(const Model *model, Arena *arena, const Mesh *mesh, int target,
                         const MeshWarp *warp) {
  const Placement *placement = &mesh->placements.items[0];
  Mesh shape = morphed_mesh(arena, mesh, target);
  fit_mesh_slopes(arena, &shape, warp->sloped);
  for (int p = 0; p < shape.primitives.count; p++) {
    Primitive *primitive = &shape.primitives.items[p];
    if (!primitive->vertex_count) continue;
    enter_warp_space(arena, primitive, warp, placement);
    move_primitive(arena, primitive, warp, placement);
    if (warp->is_in_world_space) {
      Transform back = transform_inverse(&placement->to_world);
      transform_primitive(arena, primitive, &back);
    }
    check_positions(model, mesh, &mesh->primitives.items[p], primitive);
  }
  return shape;
}

static void store_base(Arena *arena, Primitive *primitive, const Primitive *warped) {
  for (int i = 0; i < COUNT_OF(moved_attributes); i++) {
    Attribute *attribute = find_attribute(primitive, moved_attributes[i]);
    if (!attribute) continue;
    size_t size = sizeof(float) * primitive->vertex_count * attribute->width;
    memcpy(renew_attribute(arena, primitive, attribute),
           find_attribute(warped, attribute->name)->values, size);
  }
}

// A target that moved no normals still moves none.
static void store_target(Arena *arena, Primitive *primitive, int target, const Primitive *base,
                         const Primitive *warped) {
  for (int i = 0; i < COUNT_OF(moved_attributes); i++) {
    Attribute *attribute = find_in_target(primitive, moved_attributes[i], target);
    if (!attribute || !find_attribute(primitive, attribute->name)) continue;
    const Attribute *from = find_attribute(base, attribute->name);
    const Attribute *to = find_attribute(warped, attribute->name);
    float *values = renew_attribute(arena, primitive, attribute);
    for (int v = 0; v < primitive->vertex_count; v++)
      vec_store(values, 3, v,
                vec_sub(vec_at(to->values, to->width, v), vec_at(from->values, from->width, v)));
  }
}

static bool can_return(const Transform *t) {
  double volume = vec_length(t->x) * vec_length(t->y) * vec_length(t->z);
  return fabs(transform_determinant(t)) > 1e-9 * volume;
}

static void bake_mesh(Model *model, Mesh *mesh, const MeshWarp *warp) {
  check_placements(model, mesh, warp);
  if (warp->is_in_world_space && !can_return(&mesh->placements.items[0].to_world)) {
    model_warn(model,
               "%s is not warped: its node flattens it, so there is no way back from world space",
               mesh_name(model, mesh));
    return;
  }
  remove_slopes(mesh);
  Arena *scratch = arena_create_child(model->arena);
  Mesh base = warped_shape(model, scratch, mesh, 0, warp);
  for (int target = 1; target <= mesh->target_count; target++) {
    Arena *own = arena_create_child(scratch);
    Mesh warped = warped_shape(model, own, mesh, target, warp);
    for (int p = 0; p < mesh->primitives.count; p++)
      store_target(model->arena, &mesh->primitives.items[p], target, &base.primitives.items[p],
                   &warped.primitives.items[p]);
    arena_destroy(own);
  }
  for (int p = 0; p < mesh->primitives.count; p++)
    store_base(model->arena, &mesh->primitives.items[p], &base.primitives.items[p]);
  arena_destroy(scratch);
}

void bake_model(Model *model, const MeshWarp *warp) {
  separate_placements(model, warp);
  for (int m = 0; m < model->meshes.count; m++) bake_mesh(model, &model->meshes.items[m], warp);
}
