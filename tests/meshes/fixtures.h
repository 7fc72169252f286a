// Models for tests, read from memory, and warps written in C.
#pragma once
#include "../support/files.h"
#include "mesh/bake.h"
#include "mesh/formats/formats.h"

// The context of the last call below. It is replaced by the next `fresh_context`.
Context *fresh_context(void);
int release_context(void **state);
const char *last_message(void);
// Serves the files of the disk, and remembers the last path.
WarpcReader read_from_disk;
extern const char *last_path;
Model *model_of(const char *text);
Model *model_in(const char *path);
Model *through(Model *model, ModelFormat format);
// The error that reading gives.
const char *refusal_of(const char *text);

Primitive *first_primitive(const Model *model);
const float *values_of(const Primitive *primitive, const char *name);
double area_of(const Primitive *primitive);
void assert_near(Vec3 got, Vec3 wanted, double slack);

typedef Vec3 Formula(Vec3 position, Vec3 normal, double u, double v);
// Takes its normals from differences along T and B, as a shader takes them from the slopes. Only T
// is carried to world space, so there the formula may read only the position.
MeshWarp warp_of(Formula *formula);
