// Where the nodes put each mesh.
#include "mesh/formats/gltf.h"

// As floats, for the limit on numbers to bound the memory of instances too.
enum { NUMBERS_IN_A_PLACEMENT = (sizeof(Transform) * 2 + 32) / sizeof(float) };

typedef struct {
  Transform to_world;
  bool has_parent, is_in_scene, is_hidden;
} Node;

static double number_in(const cJSON *array, int index, double otherwise) {
  return json_number(cJSON_GetArrayItem(array, index), otherwise);
}

static Vec3 vector_in(const cJSON *array, int first, double otherwise) {
  return (Vec3){number_in(array, first, otherwise), number_in(array, first + 1, otherwise),
                number_in(array, first + 2, otherwise)};
}

typedef struct {
  Vec3 axis;
  double w;
} Quaternion;

static Vec3 rotated(Quaternion q, Vec3 v) {
  double square = vec_dot(q.axis, q.axis) + q.w * q.w;
  if (square == 0) return v;
  Vec3 turn = vec_cross(q.axis, vec_add(vec_cross(q.axis, v), vec_scale(v, q.w)));
  return vec_add(v, vec_scale(turn, 2 / square));
}

// A scale of zero is how glTF hides a thing until an animation brings it in. Such a thing is not in
// the scene, and is warped at the size of 1.
static Node composed(Vec3 translation, Quaternion rotation, Vec3 scale) {
  bool is_hidden = vec_dot(scale, scale) == 0;
  if (is_hidden) scale = (Vec3){1, 1, 1};
  Transform transform = {rotated(rotation, (Vec3){scale.x, 0, 0}),
                         rotated(rotation, (Vec3){0, scale.y, 0}),
                         rotated(rotation, (Vec3){0, 0, scale.z}), translation};
  return (Node){transform, .is_hidden = is_hidden};
}

static Node local_node(const cJSON *node) {
  const cJSON *m = json_get_array(node, "matrix");
  if (cJSON_GetArraySize(m) == 16)
    return (Node){
        {vector_in(m, 0, 0), vector_in(m, 4, 0), vector_in(m, 8, 0), vector_in(m, 12, 0)}};
  const cJSON *rotation = json_get_array(node, "rotation");
  return composed(vector_in(json_get_array(node, "translation"), 0, 0),
                  (Quaternion){vector_in(rotation, 0, 0), number_in(rotation, 3, 1)},
                  vector_in(json_get_array(node, "scale"), 0, 1));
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
      nodes[child].is_hidden |= parent->is_hidden;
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
  Transform bind = transform_at(matrices.values, 0);
  return transform_product(joint, &bind);
}

// `count` is that of the instances, or -1 while it is not known.
static const float *instance_values(Model *model, const cJSON *attributes, const char *name,
                                    int width, int *count) {
  if (!json_get(attributes, name)) return NULL;
  Accessor accessor = read_accessor(model, gltf_field(model, attributes, name, -1));
  if (accessor.width != width || !accessor.count || (*count >= 0 && accessor.count != *count))
    model_fail(model, "the instances' %s has the wrong count or type", name);
  *count = accessor.count;
  return accessor.values;
}

static void place_instances(Model *model, Mesh *mesh, Placement node, const cJSON *attributes) {
  int count = -1;
  const float *moves = instance_values(model, attributes, "TRANSLATION", 3, &count);
  const float *turns = instance_values(model, attributes, "ROTATION", 4, &count);
  const float *scales = instance_values(model, attributes, "SCALE", 3, &count);
  if (count < 0) count = 1;
  model_grow(model, (Size){.numbers = (int64_t)count * NUMBERS_IN_A_PLACEMENT});
  for (int i = 0; i < count; i++) {
    Quaternion turn = {.w = 1};
    if (turns) turn = (Quaternion){vec_at(turns, 4, i), turns[4 * i + 3]};
    Node own = composed(moves ? vec_at(moves, 3, i) : (Vec3){0, 0, 0}, turn,
                        scales ? vec_at(scales, 3, i) : (Vec3){1, 1, 1});
    if (own.is_hidden) continue; // for good, since no animation reaches an instance
    Placement placement = node;
    placement.to_world = transform_product(&node.to_world, &own.to_world);
    placement.instance = arena_copy(model->arena, &own.to_world, sizeof own.to_world);
    PUSH(model->arena, mesh->placements, placement);
  }
}

static void place_mesh(Model *model, const Node *nodes, int number) {
  cJSON *node = gltf_item(model, model->lists.nodes, number);
  if (!json_get(node, "mesh")) return;
  int index = gltf_field(model, node, "mesh", -1);
  gltf_item(model, model->lists.meshes, index);
  Mesh *mesh = &model->meshes.items[index];
  const Node *own = &nodes[number];
  Placement placement = {own->to_world, node, own->is_in_scene && !own->is_hidden, number};
  const cJSON *instances = json_get(gltf_extension(node, INSTANCING), "attributes");
  if (json_get(node, "skin")) {
    if (instances) model_fail(model, "nodes[%d] has both a skin and instances", number);
    placement.to_world = skin_transform(model, nodes, gltf_field(model, node, "skin", -1));
    placement.is_in_scene = own->is_in_scene;
  }
  if (cJSON_IsObject(instances))
    place_instances(model, mesh, placement, instances);
  else
    PUSH(model->arena, mesh->placements, placement);
}

void read_nodes(Model *model) {
  int count = model->node_count = model->lists.nodes.count;
  Node *nodes = NEW_ARRAY(model->arena, Node, count);
  const cJSON *scenes = json_get_array(model->json, "scenes");
  const cJSON *scene = cJSON_GetArrayItem(scenes, gltf_field(model, model->json, "scene", 0));
  const cJSON *number;
  for (int n = 0; n < count; n++) {
    nodes[n] = local_node(gltf_item(model, model->lists.nodes, n));
    nodes[n].is_in_scene = !scene;
  }
  for (int n = 0; n < count; n++) {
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
  for (int n = 0; n < count; n++) place_mesh(model, nodes, n);
}
