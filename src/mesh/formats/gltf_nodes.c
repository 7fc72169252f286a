// Where the nodes put each mesh.
#include "mesh/formats/gltf.h"

typedef struct {
  Transform to_world;
  bool has_parent, is_in_scene;
} Node;

static Vec3 vector_in(const Json *array, int first, double otherwise) {
  return (Vec3){json_number(json_at(array, first), otherwise),
                json_number(json_at(array, first + 1), otherwise),
                json_number(json_at(array, first + 2), otherwise)};
}

static Vec3 rotated(const Json *quaternion, Vec3 v) {
  Vec3 axis = vector_in(quaternion, 0, 0);
  double w = json_number(json_at(quaternion, 3), 1), square = vec_dot(axis, axis) + w * w;
  if (square == 0) return v;
  Vec3 turn = vec_cross(axis, vec_add(vec_cross(axis, v), vec_scale(v, w)));
  return vec_add(v, vec_scale(turn, 2 / square));
}

static Transform local_transform(const Json *node) {
  const Json *m = json_get(node, "matrix"), *rotation = json_get(node, "rotation");
  if (json_count(m) == 16)
    return (Transform){vector_in(m, 0, 0), vector_in(m, 4, 0), vector_in(m, 8, 0),
                       vector_in(m, 12, 0)};
  Vec3 scale = vector_in(json_get(node, "scale"), 0, 1);
  return (Transform){
      rotated(rotation, (Vec3){scale.x, 0, 0}), rotated(rotation, (Vec3){0, scale.y, 0}),
      rotated(rotation, (Vec3){0, 0, scale.z}), vector_in(json_get(node, "translation"), 0, 0)};
}

static int node_at(const Model *model, const Json *list, int at) {
  int index = gltf_natural(model, json_at(list, at), "a node's number");
  gltf_item(model, "nodes", index);
  return index;
}

static const Json *children_of(const Model *model, int node) {
  return json_get(gltf_item(model, "nodes", node), "children");
}

// Parents go before their children, with no recursion: a rope's bones can be thousands deep.
static void pass_down(const Model *model, Node *nodes, int count) {
  LIST(int) order = {0};
  for (int n = 0; n < count; n++)
    if (!nodes[n].has_parent) PUSH(model->arena, order, n);
  for (int at = 0; at < order.count; at++) {
    const Node *parent = &nodes[order.items[at]];
    const Json *children = children_of(model, order.items[at]);
    for (int i = 0; i < json_count(children); i++) {
      int child = node_at(model, children, i);
      nodes[child].to_world = transform_product(&parent->to_world, &nodes[child].to_world);
      nodes[child].is_in_scene |= parent->is_in_scene;
      PUSH(model->arena, order, child);
    }
  }
  if (order.count < count) model_fail(model, "a node is its own ancestor");
}

// A skin overrides its node's transform. In the bind pose all joints agree, so the first will do.
static Transform skin_transform(Model *model, const Node *nodes, int index) {
  const Json *skin = gltf_item(model, "skins", index);
  const Transform *joint = &nodes[node_at(model, json_get(skin, "joints"), 0)].to_world;
  if (!json_get(skin, "inverseBindMatrices")) return *joint;
  Accessor matrices = read_accessor(model, gltf_field(model, skin, "inverseBindMatrices", -1));
  if (matrices.width != 16 || !matrices.count)
    model_fail(model, "skins[%d] has no matrices", index);
  const float *m = matrices.values;
  Transform bind = {vec_at(m, 4, 0), vec_at(m, 4, 1), vec_at(m, 4, 2), vec_at(m, 4, 3)};
  return transform_product(joint, &bind);
}

void read_nodes(Model *model) {
  int count = json_count(json_get(model->json, "nodes"));
  Node *nodes = NEW_ARRAY(model->arena, Node, count);
  const Json *scene =
      json_at(json_get(model->json, "scenes"), gltf_field(model, model->json, "scene", 0));
  for (int n = 0; n < count; n++) {
    nodes[n].to_world = local_transform(gltf_item(model, "nodes", n));
    nodes[n].is_in_scene = !scene;
    for (int i = 0; i < json_count(children_of(model, n)); i++) {
      int child = node_at(model, children_of(model, n), i);
      if (nodes[child].has_parent) model_fail(model, "nodes[%d] has two parents", child);
      nodes[child].has_parent = true;
    }
  }
  const Json *roots = json_get(scene, "nodes");
  for (int i = 0; i < json_count(roots); i++) nodes[node_at(model, roots, i)].is_in_scene = true;
  pass_down(model, nodes, count);

  for (int n = 0; n < count; n++) {
    Json *node = gltf_item(model, "nodes", n);
    if (!json_get(node, "mesh")) continue;
    int mesh = gltf_field(model, node, "mesh", -1);
    gltf_item(model, "meshes", mesh);
    Placement placement = {nodes[n].to_world, node, nodes[n].is_in_scene};
    if (json_get(node, "skin"))
      placement.to_world = skin_transform(model, nodes, gltf_field(model, node, "skin", -1));
    PUSH(model->arena, model->meshes.items[mesh].placements, placement);
  }
}
