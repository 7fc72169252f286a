// What the parts of OBJ's reader share.
#pragma once
#include "mesh/formats/obj.h"
#include "mesh/numbering.h"

typedef LIST(float) Floats;

// A primitive in the making. A corner has the numbers of v, vt and vn, from 1, or 0 for none.
typedef struct {
  int mesh, face_size;
  const char *group, *material;
  LIST(Triple) corners;
  LIST(int) smoothing;
} Part;

typedef struct {
  Model *model;
  Arena *scratch;
  const char *at;
  int line;
  Floats positions, colors, uvs, normals;
  bool lacks_uvs, lacks_normals; // in the whole file
  const char *object, *group, *material;
  bool starts_object;
  int smoothing; // 0 until it is stated, and negative for `off`
  int flat_faces;
  Table parts_by_key;
  Table materials; // the number of each, by its name
  int material_count;
  LIST(Part *) parts;
  Part *part;
  LIST(Triple) face;
  LIST(Vec3) outline;
  LIST(int) cuts;
  int64_t work;
} ObjReader;

// Adds an object to one of the document's lists.
cJSON *obj_add_named(Model *model, const char *list, const char *name);
// The part that takes faces of this size now.
Part *obj_current_part(ObjReader *reader, int face_size);
// Adds the part to its mesh, as a primitive.
void obj_finish_part(ObjReader *reader, const Part *part);
