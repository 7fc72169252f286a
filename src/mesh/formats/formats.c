#include "mesh/formats/formats.h"

#include <assert.h>
#include <ctype.h>
#include <string.h>
#include <strings.h>

#include "mesh/formats/files.h"
#include "mesh/formats/gltf.h"
#include "mesh/formats/obj.h"
#include "mesh/normals.h"
#include "support/encoding.h"

ModelFormat format_of_path(const char *path) {
  const char *extension = strrchr(path, '.');
  if (!extension) return FORMAT_UNKNOWN;
  if (strcasecmp(extension, ".obj") == 0) return FORMAT_OBJ;
  if (strcasecmp(extension, ".gltf") == 0) return FORMAT_GLTF;
  return strcasecmp(extension, ".glb") == 0 ? FORMAT_GLB : FORMAT_UNKNOWN;
}

bool is_foreign_format(const char *path) {
  static const char extensions[] = "3dm 3ds 3mf abc amf b3d b3dm blend bvh c4d dae drc dwg dxf "
                                   "escn fbx ifc iges igs iqm lwo m3d "
                                   "ma max mb md2 md3 md5mesh mdl mesh msh off pcd ply pmx skp smd "
                                   "splat step stl stp tscn u3d usd "
                                   "usda usdc usdz vox vrml vtk vtp wrl x x3d xyz";
  const char *dot = strrchr(path, '.');
  char lower[12] = {0};
  if (!dot || strlen(dot) >= sizeof lower) return false;
  for (int i = 0; dot[i + 1]; i++) lower[i] = (char)tolower((unsigned char)dot[i + 1]);
  return is_listed(extensions, lower);
}

static void read_any(Model *model, Bytes file) {
  if (has_magic(file, "glTF")) {
    read_glb(model, file);
    return;
  }
  Text text = decode_text(model->arena, (const char *)file.bytes, file.length);
  const char *start = text_string(&text);
  if (starts_with(start, "version https://git-lfs"))
    model_fail(model, "this is a Git LFS pointer; run 'git lfs pull' to get the model");
  if (start[strspn(start, " \t\n")] == '{')
    read_gltf(model, text, (Bytes){0});
  else if (memchr(start, 0, text.count) || format_of_path(model->path) >= FORMAT_GLTF)
    model_fail(model, "this is not OBJ, glTF or GLB");
  else
    read_obj(model, start);
}

Model *read_model(Context *context, const char *path, WarpcReader *read_file, void *user) {
  Model *model = NEW(context->arena, Model);
  *model = (Model){context, context->arena, path, .read_file = read_file, .user = user};
  Loaded file = load_path(model, path);
  if (file.failure) model_fail(model, "cannot read the model: %s", file.failure);
  read_any(model, file.bytes);
  if (!model->size.vertices) model_fail(model, "the model has no vertices");
  for (int m = 0; m < model->meshes.count; m++) {
    Mesh *mesh = &model->meshes.items[m];
    if (!mesh->placements.count)
      PUSH(model->arena, mesh->placements, (Placement){transform_identity()});
    mend_normals(model, mesh);
  }
  return model;
}

static void turn_v_over(Arena *arena, Primitive *primitive) {
  Attribute *uv = find_attribute(primitive, "TEXCOORD_0");
  if (!uv) return;
  const float *old = uv->values;
  float *values = renew_attribute(arena, primitive, uv);
  for (int i = 0; i < 2 * primitive->vertex_count; i++) values[i] = i % 2 ? 1 - old[i] : old[i];
}

void adopt_format(Model *model, ModelFormat format) {
  if (model->has_v_upward == (format == FORMAT_OBJ)) return;
  model->has_v_upward = !model->has_v_upward;
  for (int m = 0; m < model->meshes.count; m++)
    for (int p = 0; p < model->meshes.items[m].primitives.count; p++)
      turn_v_over(model->arena, &model->meshes.items[m].primitives.items[p]);
}

Bytes write_model(Model *model, ModelFormat format) {
  assert(format != FORMAT_UNKNOWN);
  adopt_format(model, format);
  if (format != FORMAT_OBJ) read_material_libraries(model);
  Text text = format == FORMAT_OBJ ? write_obj(model) : write_gltf(model, format == FORMAT_GLB);
  return (Bytes){(const unsigned char *)text.items, text.count};
}
