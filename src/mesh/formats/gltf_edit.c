// Nodes and skins. Animations are in gltf_frames.c.
#include "mesh/formats/gltf_edit.h"

#include "mesh/formats/gltf.h"

void use_extension(Model *model, const char *name) {
  if (!lists_extension(model, "extensionsUsed", name))
    cJSON_AddItemToArray(json_ensure_array(model->json, "extensionsUsed"),
                         cJSON_CreateString(name));
}

static void add_child(Model *model, Placement *placement, const Transform *transform) {
  float matrix[16];
  transform_store(matrix, transform);
  for (int i = 0; i < 16; i++)
    if (!isfinite(matrix[i])) model_fail(model, "a node's transform is too large for floats");
  cJSON *child = cJSON_CreateObject();
  if (!transform_is_identity(transform)) json_set(child, "matrix", json_floats(matrix, 16));
  cJSON_AddItemToArray(json_get(model->json, "nodes"), child);
  placement->node_number = model->node_count++;
  cJSON_AddItemToArray(json_ensure_array(placement->node, "children"),
                       json_integer(placement->node_number));
  placement->node = child;
}

// Each channel that drives the node's morph weights is copied for `heir`, or dropped if that is -1.
static void pass_on_channels(const Model *model, int node, int heir) {
  const cJSON *animations = json_get_array(model->json, "animations"), *animation;
  cJSON_ArrayForEach(animation, animations) {
    cJSON *channels = json_get_array(animation, "channels");
    for (cJSON *channel = channels ? channels->child : NULL, *next; channel; channel = next) {
      next = channel->next;
      if (node_of_weights(channel) != node) continue;
      if (heir < 0) {
        cJSON_DetachItemViaPointer(channels, channel);
        continue;
      }
      cJSON *copy = cJSON_Duplicate(channel, true);
      json_set(json_get(copy, "target"), "node", json_integer(heir));
      cJSON_AddItemToArray(channels, copy);
    }
  }
}

static void pass_on_mesh(const Model *model, const Mesh *mesh, Placement from, Placement to) {
  static const char *const keys[] = {"mesh", "weights"};
  for (int i = 0; i < COUNT_OF(keys); i++) {
    const cJSON *value = json_get(from.node, keys[i]);
    if (value) json_set(to.node, keys[i], cJSON_Duplicate(value, true));
  }
  const char *name = json_get_string(from.node, "name");
  if (name) json_set(to.node, "name", cJSON_CreateString(format(model->arena, "%s_mesh", name)));
  if (mesh->target_count) pass_on_channels(model, from.node_number, to.node_number);
}

static void drop_mesh(const Model *model, const Mesh *mesh, Placement placement) {
  json_remove(placement.node, "mesh");
  json_remove(placement.node, "weights");
  if (mesh->target_count) pass_on_channels(model, placement.node_number, -1);
}

// Instances

static void drop_instancing(const Model *model, cJSON *node) {
  const cJSON *attributes = json_get(gltf_extension(node, INSTANCING), "attributes"), *member;
  cJSON_ArrayForEach(member, attributes) {
    if (!is_listed("TRANSLATION ROTATION SCALE", member->string))
      model_fail(model,
                 "the warp moves each instance of %s differently, and a node cannot hold their %s; "
                 "export them as nodes, or add --node-space for a warp in model space",
                 INSTANCING, member->string);
  }
  remove_extension(node, INSTANCING);
}

void give_instances_nodes(Model *model) {
  for (int m = 0; m < model->meshes.count; m++) {
    const Mesh *mesh = &model->meshes.items[m];
    for (int i = 0; i < mesh->placements.count; i++) {
      Placement *placement = &mesh->placements.items[i];
      Placement parent = *placement;
      if (!parent.instance) continue;
      add_child(model, placement, parent.instance);
      placement->instance = NULL;
      pass_on_mesh(model, mesh, parent, *placement);
      bool is_last = i + 1 == mesh->placements.count || placement[1].node != parent.node;
      if (!is_last) continue;
      drop_mesh(model, mesh, parent);
      drop_instancing(model, parent.node);
    }
  }
  unlist_extension(model, INSTANCING);
}

// A transform of any kind

// Turns two columns of both matrices alike, so that those of the first become perpendicular.
static bool square_up(Vec3 *a, Vec3 *b, Vec3 *turned_a, Vec3 *turned_b) {
  double overlap = vec_dot(*a, *b);
  if (fabs(overlap) <= 1e-6 * vec_length(*a) * vec_length(*b)) return false;
  double angle = atan2(2 * overlap, vec_dot(*a, *a) - vec_dot(*b, *b)) / 2;
  Vec3 *const pairs[2][2] = {{a, b}, {turned_a, turned_b}};
  for (int i = 0; i < 2; i++) {
    Vec3 first = *pairs[i][0], second = *pairs[i][1];
    *pairs[i][0] = vec_add(vec_scale(first, cos(angle)), vec_scale(second, sin(angle)));
    *pairs[i][1] = vec_sub(vec_scale(second, cos(angle)), vec_scale(first, sin(angle)));
  }
  return true;
}

// A node cannot shear, but a node and a turn below it can. This is Jacobi's one-sided method.
void hang_mesh_below(Model *model, const Mesh *mesh, Placement *placement,
                     const Transform *transform) {
  enum { MOST_SWEEPS = 30 };
  Transform outer = *transform, turn = transform_identity();
  bool has_changed = true;
  for (int sweep = 0; has_changed && sweep < MOST_SWEEPS; sweep++) {
    has_changed = square_up(&outer.x, &outer.y, &turn.x, &turn.y);
    has_changed |= square_up(&outer.y, &outer.z, &turn.y, &turn.z);
    has_changed |= square_up(&outer.z, &outer.x, &turn.z, &turn.x);
  }
  Placement parent = *placement;
  add_child(model, placement, &outer);
  Transform inner = transform_inverse(&turn);
  if (!transform_is_identity(&turn)) add_child(model, placement, &inner);
  pass_on_mesh(model, mesh, parent, *placement);
  drop_mesh(model, mesh, parent);
}

void rebind_skin(Model *model, int skin, const Transform *transform) {
  static const char key[] = "inverseBindMatrices";
  cJSON *json = gltf_item(model, model->lists.skins, skin);
  Accessor old = {cJSON_GetArraySize(json_get_array(json, "joints"))};
  if (json_get(json, key)) old = read_accessor(model, gltf_field(model, json, key, -1));
  float *matrices = NEW_ARRAY(model->arena, float, 16 * (size_t)old.count);
  for (size_t i = 0; i < (size_t)old.count; i++) {
    Transform bind = old.values ? transform_at(old.values, i) : transform_identity();
    Transform product = transform_product(&bind, transform);
    transform_store(matrices + 16 * i, &product);
  }
  PUSH(model->arena, model->loose_accessors, (LooseAccessor){json, key, matrices, old.count, 16});
}
