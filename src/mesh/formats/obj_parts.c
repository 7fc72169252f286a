// Meshes and primitives, from the faces that were read.
#include <string.h>

#include "mesh/formats/obj_reader.h"

Json *obj_add_named(Model *model, const char *list, const char *name) {
  Json *item = json_new(model->arena, JSON_OBJECT);
  if (*name) json_set_string(model->arena, item, "name", name);
  return json_push(model->arena, json_ensure(model->arena, model->json, list, JSON_ARRAY), item);
}

static void add_mesh(Model *model, const char *name) {
  Arena *arena = model->arena;
  Mesh mesh = {.json = obj_add_named(model, "meshes", name)};
  Json *node = obj_add_named(model, "nodes", name);
  json_set_integer(arena, node, "mesh", model->meshes.count);
  Json *roots =
      json_ensure(arena, json_at(json_get(model->json, "scenes"), 0), "nodes", JSON_ARRAY);
  json_push(arena, roots, json_new_integer(arena, model->meshes.count));
  PUSH(arena, mesh.placements, (Placement){transform_identity(), node, true});
  PUSH(arena, model->meshes, mesh);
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

static Json *material_number(ObjReader *reader, const char *name) {
  Model *model = reader->model;
  if (!table_get(&reader->materials, name)) {
    int count = json_count(json_get(model->json, "materials"));
    table_set(&reader->materials, name, json_new_integer(model->arena, count));
    obj_add_named(model, "materials", name);
  }
  return json_copy(model->arena, table_get(&reader->materials, name));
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
                         json_new(arena, JSON_OBJECT),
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
    json_set(arena, primitive.json, "material", material_number(reader, part->material));
  Mesh *mesh = &model->meshes.items[part->mesh];
  json_push(arena, json_ensure(arena, mesh->json, "primitives", JSON_ARRAY), primitive.json);
  PUSH(arena, mesh->primitives, primitive);
  arena_destroy(scratch);
}
