// A model in memory, whatever file it came from. Vertices are plain floats under glTF's names, and
// all else is a glTF document, which is carried along to the writer.
#pragma once
#include "mesh/bounds.h"
#include "mesh/vector.h"
#include "support/context.h"
#include "support/json.h"

enum { NO_ACCESSOR = -1 };

typedef struct {
  const char *name;    // POSITION, NORMAL, TANGENT, TEXCOORD_0, COLOR_0, _CUSTOM, ...
  int width;           // COLOR_0 may have 3 or 4
  const float *values; // finite. They may be shared, so a change makes new ones.
  int target;          // 0, or from 1 the morph target whose differences these are
  int integer_type;    // glTF's componentType for joints and other whole numbers, or 0
  int accessor;        // the one in the document that still holds these values
} Attribute;

// It has POSITION unless it has no vertices, and NORMAL if it has triangles.
typedef struct {
  int vertex_count;
  LIST(Attribute) attributes;
  int face_size; // 3 for triangles, 2 for lines, 1 for points
  int face_count;
  const int *indices;
  bool has_new_indices; // the document does not hold them
  cJSON *json;
  const char *group;    // OBJ's
  const int *smoothing; // OBJ's group for each triangle, until the normals are made
} Primitive;

// One use of a mesh.
typedef struct {
  Transform to_world;
  cJSON *node; // null for a mesh that no node uses
  bool is_in_scene;
  int node_number;
  const Transform *instance; // from EXT_mesh_gpu_instancing, within the node; or null
} Placement;

typedef struct {
  LIST(Primitive) primitives;
  LIST(Placement) placements; // at least one
  int target_count;
  cJSON *json;
  const Transform *from_node; // what took the vertices to the scene's space, while they are there
} Mesh;

typedef LIST(Mesh) Meshes;

// Numbers that the writer is to give an accessor, whose index it sets as a member of `owner`.
typedef struct {
  cJSON *owner;
  const char *key;
  const float *values;
  int count, width;
} LooseAccessor;

typedef struct {
  const unsigned char *bytes;
  size_t length;
} Bytes;

typedef struct {
  int64_t primitives, faces, vertices, numbers;
} Size;

typedef struct {
  Context *context;
  Arena *arena;
  const char *path;
  const char *link_prefix; // the way from the output's folder to the model's, as in "../models/"
  Meshes meshes;
  bool is_in_scene_space;
  bool has_v_upward; // as in OBJ. In glTF, v = 0 is the top of an image.
  bool is_from_obj;
  Size size;

  struct {
    WarpcListener *listen; // or null
    WarpcProgress now;
  } progress;

  WarpcReader *read_file;
  void *user;
  Strings files; // all that were read, the model's own first
  size_t bytes_read;

  cJSON *json;
  struct {
    JsonList accessors, views, meshes, nodes, skins;
  } lists;                // of a glTF document, as it was read
  LIST(Bytes) views;      // the bytes of each of the document's bufferViews
  LIST(bool) replaceable; // for each accessor that was read: whether only vertices use it
  LIST(int) spent_views;  // that held Draco's data
  LIST(LooseAccessor) loose_accessors;
  int node_count;             // with those that were added
  Strings material_libraries; // OBJ's
} Model;

// An error or a warning that starts with the model's path.
_Noreturn void model_fail(const Model *model, const char *format, ...) PRINTF_LIKE(2, 3);
void model_warn(const Model *model, const char *format, ...) PRINTF_LIKE(2, 3);
// Counts what is about to be made, and fails past a limit.
void model_grow(Model *model, Size more);
// Tells the listener that the warp has run on so many more vertices.
void model_advance(Model *model, int vertices);
// For messages.
const char *mesh_name(const Model *model, const Mesh *mesh);

// These give null if there is none.
Attribute *find_attribute(const Primitive *primitive, const char *name);
Attribute *find_in_target(const Primitive *primitive, const char *name, int target);
// Adds or replaces an attribute, and gives its values to be filled in. They start as zeros.
float *new_attribute(Arena *arena, Primitive *primitive, const char *name, int width);
float *new_in_target(Arena *arena, Primitive *primitive, const char *name, int target);
void remove_attributes(Primitive *primitive, const char *prefix);
// Gives one that is there new values, to be filled in. The old ones stay readable.
float *renew_attribute(Arena *arena, const Primitive *primitive, Attribute *attribute);

static inline int triangle_count(const Primitive *primitive) {
  return primitive->face_size == 3 ? primitive->face_count : 0;
}
int64_t numbers_per_vertex(const Primitive *primitive);

// Copies whose attributes can be replaced without changing the original's.
Primitive copy_primitive(Arena *arena, const Primitive *primitive);
Mesh copy_mesh(Arena *arena, const Mesh *mesh);
// A copy at the full weight of one morph target, or of none for 0, that has no targets.
Mesh morphed_mesh(Arena *arena, const Mesh *mesh, int target);
// The same at the weights that it has when no animation plays.
Mesh resting_mesh(Arena *arena, const Mesh *mesh, const Placement *placement);
// Those weights, one for each target.
float *resting_weights(Arena *arena, const Mesh *mesh, const Placement *placement);
// Reverses the triangles, and the tangents' signs.
void turn_over(Arena *arena, Primitive *primitive);
// Moves the positions, normals and tangents, with their morph targets. A mirror also turns it over,
// as glTF does under a node that mirrors.
void transform_primitive(Arena *arena, Primitive *primitive, const Transform *transform);
