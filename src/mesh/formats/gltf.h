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
_Noreturn void refuse_compression(const Model *model, const char *extension);
Text write_gltf(Model *model, bool is_binary);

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
