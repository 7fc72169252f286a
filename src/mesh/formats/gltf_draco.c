// KHR_draco_mesh_compression, which packs a primitive's indices and attributes together.
#include "mesh/formats/draco.h"
#include "mesh/formats/gltf.h"

static DracoResult decode(Model *model, const cJSON *packing) {
  int view = gltf_field(model, packing, "bufferView", -1);
  gltf_item(model, model->lists.views, view);
  Bytes packed = model->views.items[view];
  Size used = model->size;
  DracoSize room = {LIMIT_TRIANGLES - used.faces, LIMIT_VERTICES - used.vertices,
                    LIMIT_NUMBERS - used.numbers};
  DracoResult result = draco_decode(packed.bytes, packed.length, room);
  DracoSize size = result.size;
  if (result.outcome == DRACO_TOO_LARGE)
    model_grow(model, (Size){0, size.triangles, size.vertices, size.numbers});
  if (result.outcome == DRACO_NOT_FOR_GLTF)
    model_fail(model, "bufferViews[%d] is not a mesh in Draco's format 2.2, as glTF asks", view);
  if (result.outcome != DRACO_DECODED)
    model_fail(model, "the Draco data of bufferViews[%d] is damaged", view);
  return result;
}

static void free_mesh(void *mesh) { draco_free(mesh); }

// Exporters have given accessors the counts from before packing, so the stream's own are taken.
Unpacked unpack_draco_primitive(Model *model, const cJSON *primitive) {
  const cJSON *packing = gltf_extension(primitive, DRACO);
  const cJSON *ids = json_get(packing, "attributes"), *id;
  if (!cJSON_IsObject(ids)) model_fail(model, "%s has no attributes", DRACO);
  Arena *scratch = arena_create_child(model->arena);
  ArenaCleanup *cleanup = arena_add_cleanup(scratch, free_mesh);
  DracoResult result = decode(model, packing);
  const DracoMesh *mesh = cleanup->data = result.mesh;

  model_grow(model, (Size){.faces = result.size.triangles});
  int *indices = NEW_ARRAY(model->arena, int, 3 * result.size.triangles);
  if (!draco_read_indices(mesh, indices)) model_fail(model, "a Draco mesh has a wrong index");
  Unpacked unpacked = {NEW_ARRAY(model->arena, Accessor, cJSON_GetArraySize(ids)),
                       (int)result.size.vertices, (int)result.size.triangles, indices};
  Accessor *accessor = unpacked.attributes;
  cJSON_ArrayForEach(id, ids) {
    const cJSON *number = json_get(json_get(primitive, "attributes"), id->string);
    *accessor = accessor_shape(model, gltf_natural(model, number, id->string));
    accessor->count = unpacked.vertex_count;
    int64_t count = (int64_t)accessor->count * accessor->width;
    model_grow(model, (Size){.numbers = count});
    float *values = NEW_ARRAY(model->arena, float, count);
    if (!draco_read_attribute(mesh, gltf_natural(model, id, id->string), accessor->width, values))
      model_fail(model, "a Draco mesh has no %s of its accessor's type", id->string);
    for (int64_t i = 0; i < count; i++) values[i] = accessor_value(accessor, values[i]);
    accessor++->values = values;
  }
  arena_destroy(scratch);
  return unpacked;
}
