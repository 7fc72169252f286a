#include "mesh/space.h"

#include "mesh/formats/gltf_edit.h"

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

static bool needs_copy(const Mesh *mesh, int placement) {
  const Placement *first = mesh->placements.items, *own = first + placement;
  bool is_skinned_alike = !json_get(first->node, "skin") == !json_get(own->node, "skin");
  return !transform_equal(&first->to_world, &own->to_world) || !is_skinned_alike;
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
  json_set(placement.node, "mesh", json_integer(model->meshes.count));
  PUSH(arena, model->meshes, copy);
}

void separate_placements(Model *model) {
  int count = model->meshes.count;
  for (int m = 0; m < count; m++) {
    const Mesh *mesh = &model->meshes.items[m];
    Size size = size_of(mesh);
    for (int i = 1; i < mesh->placements.count; i++)
      if (needs_copy(mesh, i)) model_grow(model, size);
  }
  give_instances_nodes(model);
  for (int m = 0; m < count; m++) {
    Mesh mesh = model->meshes.items[m]; // the list moves as it grows
    int kept = 1;
    for (int i = 1; i < mesh.placements.count; i++) {
      if (needs_copy(&mesh, i))
        add_copy(model, m, mesh.placements.items[i]);
      else
        mesh.placements.items[kept++] = mesh.placements.items[i];
    }
    model->meshes.items[m].placements.count = kept;
  }
}

static void transform_mesh(const Model *model, Mesh *mesh, const Transform *transform) {
  for (int p = 0; p < mesh->primitives.count; p++) {
    Primitive *primitive = &mesh->primitives.items[p];
    transform_primitive(model->arena, primitive, transform);
    for (int i = 0; i < primitive->attributes.count; i++) {
      const Attribute *attribute = &primitive->attributes.items[i];
      bool is_position = equal(attribute->name, "POSITION");
      for (int v = 0; is_position && v < primitive->vertex_count; v++)
        if (!vec_is_finite(vec_at(attribute->values, 3, v)))
          model_fail(model, "the transform of %s is too large or too small for floats",
                     mesh_name(model, mesh));
    }
  }
}

void enter_scene_space(Model *model) {
  separate_placements(model);
  model->is_in_scene_space = true;
  for (int m = 0; m < model->meshes.count; m++) {
    Mesh *mesh = &model->meshes.items[m];
    const Transform *placed = &mesh->placements.items[0].to_world;
    if (transform_is_identity(placed)) continue;
    mesh->from_node = arena_copy(model->arena, placed, sizeof *placed);
    transform_mesh(model, mesh, mesh->from_node);
    for (int i = 0; i < mesh->placements.count; i++)
      mesh->placements.items[i].to_world = transform_identity();
  }
}

Transform way_back(const Model *model, const Mesh *mesh, const Transform *placed) {
  if (!transform_has_inverse(placed))
    model_fail(model,
               "the node of %s flattens it, and would flatten the warp too; apply that node's "
               "scale to its vertices",
               mesh_name(model, mesh));
  return transform_inverse(placed);
}

void leave_scene_space(Model *model) {
  for (int m = 0; m < model->meshes.count; m++) {
    Mesh *mesh = &model->meshes.items[m];
    if (!mesh->from_node) continue;
    Transform back = way_back(model, mesh, mesh->from_node);
    transform_mesh(model, mesh, &back);
  }
}

void stay_in_scene_space(Model *model) {
  bool *is_rebound = NEW_ARRAY(model->arena, bool, model->lists.skins.count);
  for (int m = 0; m < model->meshes.count; m++) {
    const Mesh *mesh = &model->meshes.items[m];
    if (!mesh->from_node) continue;
    Transform back = way_back(model, mesh, mesh->from_node);
    // A skin's mirror turns no triangle over. Only its node's does, and that stays.
    bool is_skinned = json_get(mesh->placements.items[0].node, "skin");
    for (int p = 0; is_skinned && transform_determinant(&back) < 0 && p < mesh->primitives.count;
         p++)
      turn_over(model->arena, &mesh->primitives.items[p]);
    for (int i = 0; i < mesh->placements.count; i++) {
      Placement *placement = &mesh->placements.items[i];
      int skin = (int)json_number(json_get(placement->node, "skin"), -1);
      if (skin < 0) {
        hang_mesh_below(model, mesh, placement, &back);
      } else if (!is_rebound[skin]) {
        is_rebound[skin] = true;
        rebind_skin(model, skin, &back);
      }
    }
  }
}

static bool is_in_scene_body(const Model *model, const Mesh *mesh) {
  bool is_shown = false;
  for (int i = 0; i < mesh->placements.count; i++)
    is_shown |= mesh->placements.items[i].is_in_scene;
  return is_shown && model->is_in_scene_space;
}

// The meshes' primitives move into one array, so that each mesh and the whole can both hold them.
Meshes list_bodies(Model *model) {
  Arena *arena = model->arena;
  Meshes bodies = {0};
  Mesh whole = {0};
  RESERVE(arena, whole.primitives, (int)model->size.primitives + 1);
  for (int m = 0; m < model->meshes.count; m++) {
    Mesh *mesh = &model->meshes.items[m];
    if (!is_in_scene_body(model, mesh)) {
      PUSH(arena, bodies, *mesh);
      continue;
    }
    Primitive *moved = whole.primitives.items + whole.primitives.count;
    for (int p = 0; p < mesh->primitives.count; p++)
      PUSH(arena, whole.primitives, mesh->primitives.items[p]);
    mesh->primitives.items = moved;
    mesh->primitives.capacity = mesh->primitives.count;
    whole.placements = mesh->placements;
    if (mesh->target_count > whole.target_count) whole.target_count = mesh->target_count;
  }
  if (whole.primitives.count) PUSH(arena, bodies, whole);
  return bodies;
}

Mesh scene_shape(Arena *arena, const Model *model, int from_end) {
  Mesh whole = {0};
  for (int m = 0; m < model->meshes.count && model->meshes.count > 1; m++) {
    const Mesh *mesh = &model->meshes.items[m];
    if (!is_in_scene_body(model, mesh)) continue;
    Mesh shape = morphed_mesh(arena, mesh, from_end ? mesh->target_count + 1 - from_end : 0);
    for (int p = 0; p < shape.primitives.count; p++)
      PUSH(arena, whole.primitives, shape.primitives.items[p]);
  }
  return whole;
}
