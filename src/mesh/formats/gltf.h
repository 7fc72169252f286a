// What the parts of glTF's reader and writer share. The machine is little-endian, as glTF is.
#pragma once
#include "mesh/model.h"

enum {
  GLTF_BYTE = 5120,
  GLTF_UNSIGNED_BYTE,
  GLTF_SHORT,
  GLTF_UNSIGNED_SHORT,
  GLTF_UNSIGNED_INT = 5125,
  GLTF_FLOAT
};
enum { MODE_POINTS, MODE_LINES, MODE_LOOP, MODE_LINE_STRIP, MODE_TRIANGLES, MODE_STRIP, MODE_FAN };
enum { GLB_JSON = 0x4E4F534A, GLB_BINARY = 0x004E4942 };

void read_glb(Model *model, Bytes file);
void read_gltf(Model *model, Text text, Bytes binary);
void read_meshes(Model *model);
void read_nodes(Model *model);
// Quantising moves the range of uv into the materials. This takes it back.
void restore_uv_ranges(Model *model);
Text write_gltf(Model *model, bool is_binary);

#define INSTANCING "EXT_mesh_gpu_instancing"
#define DRACO "KHR_draco_mesh_compression"
// What an object has under an extension's name, or null.
cJSON *gltf_extension(const cJSON *object, const char *name);
void remove_extension(cJSON *object, const char *name);
// `list` is "extensionsUsed" or "extensionsRequired".
bool lists_extension(const Model *model, const char *list, const char *name);
void unlist_extension(Model *model, const char *name);
// The node whose morph weights an animation's channel drives, or -1.
int node_of_weights(const cJSON *channel);

// These fail unless the value is a whole number from 0, and the item is an object that is there.
int gltf_natural(const Model *model, const cJSON *value, const char *what);
int gltf_field(const Model *model, const cJSON *object, const char *key, int otherwise);
cJSON *gltf_item(const Model *model, JsonList list, int index);

typedef struct {
  int count, width, component_type;
  bool is_normalized;
  const float *values; // null until it is read
} Accessor;

int component_size(int component_type); // 0 if there is no such type
const char *accessor_type(int width);
Accessor read_accessor(Model *model, int index);
// An accessor's count and type, with no values.
Accessor accessor_shape(const Model *model, int index);
// What a stored number of that accessor stands for.
float accessor_value(const Accessor *accessor, float stored);

// Compression

// The bytes that `where` names with its buffer, byteOffset and byteLength.
typedef Bytes BytesFinder(void *user, const cJSON *where);
// Gives each view that meshopt has packed its bytes, and leaves the others null.
void unpack_meshopt_views(Model *model, BytesFinder *find, void *user);

// A primitive that Draco has packed. The accessors are by the attributes' order in the extension.
typedef struct {
  Accessor *attributes;
  int vertex_count, triangle_count;
  const int *indices;
} Unpacked;
Unpacked unpack_draco_primitive(Model *model, const cJSON *primitive);
