// Where the nodes put each mesh.
#include "mesh/formats/gltf.h"

typedef struct {
  Transform to_world;
  bool has_parent, is_in_scene;
} Node;

static double number_in(const cJSON *array, int index, double otherwise) {
  return json_number(cJSON_GetArrayItem(array, index), otherwise);
}

static Vec3 vector_in(const cJSON *array, int first, double otherwise) {
  return (Vec3){number_in(array, first, otherwise), number_in(array, first + 1, otherwise),
                number_in(array, first + 2, otherwise)};
}

static Vec3 rotated(const cJSON *quaternion, Vec3 v) {
  Vec3 axis = vector_in(quaternion, 0, 0);
  double w = number_in(quaternion, 3, 1);
  double square = vec_dot(axis, axis) + w * w;
  if (square == 0) return v;
  Vec3 turn = vec_cross(axis, vec_add(vec_cross(axis, v), vec_scale(v, w)));
  return vec_add(v, vec_scale(turn, 2 / square));
}

static Transform local_transform(const cJSON *node) {
  const cJSON *m = json_get_array(node, "matrix");
  if (cJSON_GetArraySize(m) == 16)
    return (Transform){vector_in(m, 0, 0), vector_in(m, 4, 0), vector_in(m, 8, 0),
                       vector_in(m, 12, 0)};
  const cJSON *rotation = json_get_array(node, "rotation");
  Vec3 scale = vector_in(json_get_array(node, "scale"), 0, 1);
  return (Transform){rotated(rotation, (Vec3){scale.x, 0, 0}),
                     rotated(rotation, (Vec3){0, scale.y, 0}),
                     rotated(rotation, (Vec3){0, 0, scale.z}),
                     vector_in(json_get_array(node, "translation"), 0, 0)};
}

static int node_index(const Model *model, const cJSON *number) {
  int index = gltf_natural(model, number, "a node's number");
  gltf_item(model, model->lists.nodes, index);
  return index;
}

static const cJSON *children_of(const Model *model, int node) {
  return json_get_array(gltf_item(model, model->lists.nodes, node), "children");
}

// Parents go before their children, with no recursion: a rope's bones can be thousands deep.
static void pass_down(const Model *model, Node *nodes, int count) {
  LIST(int) order = {0};
  for (int n = 0; n < count; n++)
    if (!nodes[n].has_parent) PUSH(model->arena, order, n);
  for (int at = 0; at < order.count; at++) {
    const Node *parent = &nodes[order.items[at]];
    const cJSON *children = children_of(model, order.items[at]);
    const cJSON *number;
    cJSON_ArrayForEach(number, children) {
      int child = node_index(model, number);
      nodes[child].to_world = transform_product(&parent->to_world, &nodes[child].to_world);
      nodes[child].is_in_scene |= parent->is_in_scene;
      PUSH(model->arena, order, child);
    }
  }
  if (order.count < count) model_fail(model, "a node is its own ancestor");
}

// A skin overrides its node's transform. In the bind pose all joints agree, so the first will do.
static Transform skin_transform(Model *model, const Node *nodes, int index) {
  const cJSON *skin = gltf_item(model, model->lists.skins, index);
  const cJSON *first_joint = cJSON_GetArrayItem(json_get_array(skin, "joints"), 0);
  const Transform *joint = &nodes[node_index(model, first_joint)].to_world;
  if (!json_get(skin, "inverseBindMatrices")) return *joint;
  Accessor matrices = read_accessor(model, gltf_field(model, skin, "inverseBindMatrices", -1));
  if (matrices.width != 16 || !matrices.count)
    model_fail(model, "skins[%d] has no matrices", index);
  const float *m = matrices.values;
  Transform bind = {vec_at(m, 4, 0), vec_at(m, 4, 1), vec_at(m, 4, 2), vec_at(m, 4, 3)};
  return transform_product(joint, &bind);
}

void read_nodes(Model *model) {
  int count = model->lists.nodes.count;
  Node *nodes = NEW_ARRAY(model->arena, Node, count);
  const cJSON *scenes = json_get_array(model->json, "scenes");
  const cJSON *scene = cJSON_GetArrayItem(scenes, gltf_field(model, model->json, "scene", 0));
  const cJSON *number;
  for (int n = 0; n < count; n++) {
    nodes[n].to_world = local_transform(gltf_item(model, model->lists.nodes, n));
    nodes[n].is_in_scene = !scene;
    const cJSON *children = children_of(model, n);
    cJSON_ArrayForEach(number, children) {
      int child = node_index(model, number);
      if (nodes[child].has_parent) model_fail(model, "nodes[%d] has two parents", child);
      nodes[child].has_parent = true;
    }
  }
  const cJSON *roots = json_get_array(scene, "nodes");
  cJSON_ArrayForEach(number, roots) nodes[node_index(model, number)].is_in_scene = true;
  pass_down(model, nodes, count);

  for (int n = 0; n < count; n++) {
    cJSON *node = gltf_item(model, model->lists.nodes, n);
    if (!json_get(node, "mesh")) continue;
    int mesh = gltf_field(model, node, "mesh", -1);
    gltf_item(model, model->lists.meshes, mesh);
    Placement placement = {nodes[n].to_world, node, nodes[n].is_in_scene};
    if (json_get(node, "skin"))
      placement.to_world = skin_transform(model, nodes, gltf_field(model, node, "skin", -1));
    PUSH(model->arena, model->meshes.items[mesh].placements, placement);
  }
}
