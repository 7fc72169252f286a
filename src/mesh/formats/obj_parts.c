// Meshes and primitives, from the faces that were read.
#include <string.h>

#include "mesh/formats/obj_reader.h"

cJSON *obj_add_named(Model *model, const char *list, const char *name) {
  cJSON *item = cJSON_CreateObject();
  if (*name) cJSON_AddStringToObject(item, "name", name);
  cJSON_AddItemToArray(json_ensure_array(model->json, list), item);
  return item;
}

static void add_mesh(Model *model, const char *name) {
  Arena *arena = model->arena;
  Mesh mesh = {.json = obj_add_named(model, "meshes", name)};
  cJSON *node = obj_add_named(model, "nodes", name);
  cJSON_AddNumberToObject(node, "mesh", model->meshes.count);
  cJSON *scene = json_get(model->json, "scenes")->child;
  cJSON_AddItemToArray(json_ensure_array(scene, "nodes"), cJSON_CreateNumber(model->meshes.count));
  PUSH(arena, mesh.placements, (Placement){transform_identity(), node, true, model->node_count});
  PUSH(arena, model->meshes, mesh);
  model->node_count++;
}

Part *obj_current_part(ObjReader *reader, int face_size) {
  if (reader->part && reader->part->face_size == face_size) return reader->part;
  if (reader->starts_object) add_mesh(reader->model, reader->object);
  reader->starts_object = false;
  int mesh = reader->model->meshes.count - 1;
  const char *key =
      format(reader->scratch, "%d %d %s\n%s", mesh, face_size, reader->group, reader->material);
  reader->part = table_get(&reader->parts_by_key, key);
  if (reader->part) return reader->part;
  model_grow(reader->model, (Size){.primitives = 1});
  reader->part = NEW(reader->scratch, Part);
  *reader->part = (Part){mesh, face_size, reader->group, reader->material};
  table_set(&reader->parts_by_key, key, reader->part);
  PUSH(reader->scratch, reader->parts, reader->part);
  return reader->part;
}

// `which` is 0 for the corners' v, 1 for vt and 2 for vn. It adds nothing if none has a value.
static void gather(Model *model, Primitive *primitive, const Numbering *vertices, int which,
                   Attribute source) {
  float *values = NULL;
  for (int v = 0; v < vertices->keys.count && source.values; v++) {
    Triple key = vertices->keys.items[v];
    int index = (int[]){key.a, key.b, key.c}[which];
    if (!index) continue;
    if (!values) values = new_attribute(model->arena, primitive, source.name, source.width);
    memcpy(values + v * source.width, source.values + (index - 1) * source.width,
           sizeof(float) * source.width);
  }
}

static int material_number(ObjReader *reader, const char *name) {
  int *number = table_get(&reader->materials, name);
  if (number) return *number;
  number = NEW(reader->scratch, int);
  *number = reader->material_count++;
  table_set(&reader->materials, name, number);
  obj_add_named(reader->model, "materials", name);
  return *number;
}

void obj_finish_part(ObjReader *reader, const Part *part) {
  Model *model = reader->model;
  Arena *arena = model->arena, *scratch = arena_create_child(reader->scratch);
  Numbering vertices = numbering_in(scratch, part->corners.count / 5);
  int *indices = NEW_ARRAY(arena, int, part->corners.count);
  for (int i = 0; i < part->corners.count; i++)
    indices[i] = number_of(&vertices, part->corners.items[i]);
  Primitive primitive = {vertices.keys.count,
                         {0},
                         part->face_size,
                         part->corners.count / part->face_size,
                         indices,
                         true,
                         cJSON_CreateObject(),
                         part->group};
  primitive.smoothing =
      arena_copy(arena, part->smoothing.items, sizeof(int) * part->smoothing.count);
  gather(model, &primitive, &vertices, 0, (Attribute){"POSITION", 3, reader->positions.items});
  gather(model, &primitive, &vertices, 2, (Attribute){"NORMAL", 3, reader->normals.items});
  gather(model, &primitive, &vertices, 1, (Attribute){"TEXCOORD_0", 2, reader->uvs.items});
  gather(model, &primitive, &vertices, 0, (Attribute){"COLOR_0", 3, reader->colors.items});
  model_grow(model, (Size){0, 0, primitive.vertex_count,
                           primitive.vertex_count * numbers_per_vertex(&primitive)});
  if (*part->material)
    cJSON_AddNumberToObject(primitive.json, "material", material_number(reader, part->material));
  Mesh *mesh = &model->meshes.items[part->mesh];
  cJSON_AddItemToArray(json_ensure_array(mesh->json, "primitives"), primitive.json);
  PUSH(arena, mesh->primitives, primitive);
  arena_destroy(scratch);
}
