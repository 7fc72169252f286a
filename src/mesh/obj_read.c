#include <stdlib.h>
#include <string.h>

#include "mesh/numbering.h"
#include "mesh/obj.h"
#include "mesh/polygon.h"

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
  const char *object, *group, *material;
  bool starts_object;
  int smoothing; // 0 until it is stated, and negative for `off`
  int flat_faces;
  Table parts_by_key, materials;
  LIST(Part *) parts;
  Part *part;
  LIST(Triple) face;
  LIST(Vec3) outline;
  LIST(int) cuts;
  int64_t work;
} Reader;

static _Noreturn void fail(const Reader *reader, const char *why) {
  model_fail(reader->model, "line %d: %s", reader->line, why);
}

// Words

// Steps to the next word of the statement, if it has one.
static bool has_word(Reader *reader) {
  for (;; reader->at++) {
    if (*reader->at == ' ' || *reader->at == '\t') continue;
    if (*reader->at != '\\' || reader->at[1] != '\n') break;
    reader->at++;
    reader->line++;
  }
  return *reader->at && *reader->at != '\n' && *reader->at != '#';
}

static bool ends_word(const char *at) { return !*at || strchr(" \t\n#\\", *at); }

static const char *rest_of_line(Reader *reader) {
  reader->at += strspn(reader->at, " \t");
  size_t length = strcspn(reader->at, "\n");
  while (length && strchr(" \t", reader->at[length - 1])) length--;
  return arena_string(reader->model->arena, reader->at, length);
}

static float read_number(Reader *reader) {
  char *end = NULL;
  float value = strtof(reader->at, &end);
  // Old Microsoft runtimes print NaN and infinity as -1.#IND and 1.#INF.
  if (*end == '#' && end > reader->at && end[-1] == '.') {
    value = NAN;
    end += strcspn(end, " \t\n");
  }
  if (*end == ',')
    fail(reader, "a number has a comma; OBJ takes decimal points, and spaces between");
  if (end == reader->at || !ends_word(end)) fail(reader, "expected a number");
  reader->at = end;
  return value;
}

// Fills `values`, which has room for 8, and gives how many there were.
static int read_numbers(Reader *reader, float *values, int fewest) {
  int count = 0;
  while (count < 8 && has_word(reader)) values[count++] = read_number(reader);
  if (count < fewest) fail(reader, "too few numbers");
  return count;
}

// What is not finite becomes zero, which for a normal means that it is to be made.
static void add_values(Reader *reader, Floats *list, const float *values, int width) {
  if (list->count / width >= LIMIT_VERTICES)
    model_grow(reader->model, (Size){.vertices = LIMIT_VERTICES + 1});
  double sum = 0;
  for (int i = 0; i < width; i++) sum += values[i];
  for (int i = 0; i < width; i++) PUSH(reader->scratch, *list, isfinite(sum) ? values[i] : 0);
}

static void read_position(Reader *reader) {
  float values[8] = {0};
  int count = read_numbers(reader, values, 3);
  if (!vec_is_finite(vec_at(values, 3, 0))) fail(reader, "a position is not a finite number");
  if (count >= 6) {
    while (reader->colors.count < reader->positions.count) PUSH(reader->scratch, reader->colors, 1);
    add_values(reader, &reader->colors, values + 3, 3);
  }
  add_values(reader, &reader->positions, values, 3);
}

static void read_values(Reader *reader, Floats *list, int fewest, int width) {
  float values[8] = {0};
  read_numbers(reader, values, fewest);
  add_values(reader, list, values, width);
}

// Faces

// A negative index counts back from the last of the `count` so far.
static int read_index(Reader *reader, int count) {
  if (*reader->at == '/' || ends_word(reader->at)) return 0;
  char *end = NULL;
  long index = strtol(reader->at, &end, 10);
  if (end == reader->at) fail(reader, "expected an index");
  if (!index || index > count || index < -count)
    fail(reader,
         format(reader->scratch, "the index %ld is not one of the %d so far", index, count));
  reader->at = end;
  return (int)(index < 0 ? count + 1 + index : index);
}

static Triple read_corner(Reader *reader) {
  int counts[] = {reader->positions.count / 3, reader->uvs.count / 2, reader->normals.count / 3};
  int indices[3] = {read_index(reader, counts[0])};
  for (int i = 1; i < 3 && *reader->at == '/'; i++) {
    reader->at++;
    indices[i] = read_index(reader, counts[i]);
  }
  if (!indices[0] || !ends_word(reader->at)) fail(reader, "expected an index");
  return (Triple){indices[0], indices[1], indices[2]};
}

static Json *add_named(Model *model, const char *list, const char *name) {
  Json *item = json_new(model->arena, JSON_OBJECT);
  if (*name) json_set_string(model->arena, item, "name", name);
  return json_push(model->arena, json_ensure(model->arena, model->json, list, JSON_ARRAY), item);
}

static void add_mesh(Model *model, const char *name) {
  Arena *arena = model->arena;
  Mesh mesh = {.json = add_named(model, "meshes", name)};
  Json *node = add_named(model, "nodes", name);
  json_set_integer(arena, node, "mesh", model->meshes.count);
  Json *roots =
      json_ensure(arena, json_at(json_get(model->json, "scenes"), 0), "nodes", JSON_ARRAY);
  json_push(arena, roots, json_new_integer(arena, model->meshes.count));
  PUSH(arena, mesh.placements, (Placement){transform_identity(), node, true});
  PUSH(arena, model->meshes, mesh);
}

static Part *current_part(Reader *reader, int face_size) {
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

static void cut_face(Reader *reader, Part *part) {
  int count = reader->face.count;
  reader->outline.count = 0;
  for (int i = 0; i < count; i++)
    PUSH(reader->scratch, reader->outline,
         vec_at(reader->positions.items, 3, reader->face.items[i].a - 1));
  RESERVE(reader->scratch, reader->cuts, 3 * count);
  if (!triangulate(reader->scratch, reader->outline.items, count, reader->cuts.items,
                   &reader->work))
    fail(reader, "the concave faces have too many corners; export the model as triangles");
  for (int i = 0; i < 3 * (count - 2); i++)
    PUSH(reader->scratch, part->corners, reader->face.items[reader->cuts.items[i]]);
  int group = reader->smoothing < 0 ? -++reader->flat_faces : reader->smoothing;
  for (int i = 2; i < count; i++) PUSH(reader->scratch, part->smoothing, group);
}

// A face of one or two corners is a point or a line.
static void read_element(Reader *reader, int face_size) {
  reader->face.count = 0;
  while (has_word(reader) && reader->face.count <= LIMIT_VERTICES) {
    Triple corner = read_corner(reader);
    PUSH(reader->scratch, reader->face, corner);
  }
  if (!reader->face.count) return;
  if (reader->face.count < face_size) face_size = reader->face.count;
  int faces = reader->face.count - face_size + 1;
  model_grow(reader->model, (Size){.faces = faces});
  Part *part = current_part(reader, face_size);
  if (face_size == 3) cut_face(reader, part);
  for (int i = 0; i < faces * face_size && face_size < 3; i++)
    PUSH(reader->scratch, part->corners, reader->face.items[i / face_size + i % face_size]);
}

// Statements

static void read_state(Reader *reader, const char *word) {
  static const char ignored[] =
      "vp mg lod bevel c_interp d_interp shadow_obj trace_obj usemap maplib";
  const char *rest = rest_of_line(reader);
  reader->part = NULL;
  if (equal(word, "o")) {
    reader->object = rest;
    reader->starts_object = true;
  } else if (equal(word, "g")) {
    reader->group = rest;
  } else if (equal(word, "usemtl")) {
    reader->material = rest;
  } else if (equal(word, "mtllib")) {
    PUSH(reader->model->arena, reader->model->material_libraries, rest);
  } else if (equal(word, "s")) {
    long group = starts_with(rest, "on") ? 1 : strtol(rest, NULL, 10);
    reader->smoothing = group > 0 ? (int)((group - 1) % INT32_MAX) + 1 : -1;
  } else if (is_listed("cstype curv curv2 surf", word)) {
    fail(reader, "free-form curves and surfaces cannot be read; export them as faces");
  } else if (!is_listed(ignored, word)) {
    // A vertex that is passed over would shift every index after it.
    if (!reader->positions.count && is_listed("ply solid OFF", word))
      fail(reader, "this is not OBJ, glTF or GLB");
    if (strchr("vVfF", *word))
      fail(reader, format(reader->scratch, "'%s' is not an OBJ statement", word));
    model_warn(reader->model, "lines that start with '%s' are not OBJ, and are left out", word);
  }
}

static void read_statement(Reader *reader) {
  char word[24] = {0};
  size_t length = strcspn(reader->at, " \t\n");
  memcpy(word, reader->at, length < sizeof word ? length : sizeof word - 1);
  reader->at += length;
  if (equal(word, "v"))
    read_position(reader);
  else if (equal(word, "f"))
    read_element(reader, 3);
  else if (equal(word, "vt"))
    read_values(reader, &reader->uvs, 1, 2);
  else if (equal(word, "vn"))
    read_values(reader, &reader->normals, 3, 3);
  else if (equal(word, "l"))
    read_element(reader, 2);
  else if (equal(word, "p"))
    read_element(reader, 1);
  else
    read_state(reader, word);
}

// Primitives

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

static Json *material_number(Reader *reader, const char *name) {
  Model *model = reader->model;
  if (!table_get(&reader->materials, name)) {
    int count = json_count(json_get(model->json, "materials"));
    table_set(&reader->materials, name, json_new_integer(model->arena, count));
    add_named(model, "materials", name);
  }
  return json_copy(model->arena, table_get(&reader->materials, name));
}

static void finish_part(Reader *reader, const Part *part) {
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

// A file of nothing but vertices is a cloud of points.
static void add_cloud(Reader *reader) {
  int count = reader->positions.count / 3;
  bool has_normals = reader->normals.count == reader->positions.count;
  model_grow(reader->model, (Size){.faces = count});
  for (int v = 1; v <= count; v++) {
    Part *part = current_part(reader, 1);
    PUSH(reader->scratch, part->corners, (Triple){v, 0, has_normals ? v : 0});
  }
}

void read_obj(Model *model, const char *text) {
  Arena *arena = model->arena, *scratch = arena_create_child(arena);
  model->has_v_upward = model->is_from_obj = true;
  model->json = json_new(arena, JSON_OBJECT);
  json_set_string(arena, json_ensure(arena, model->json, "asset", JSON_OBJECT), "version", "2.0");
  json_set_integer(arena, model->json, "scene", 0);
  add_named(model, "scenes", "");
  Reader reader = {model,
                   scratch,
                   text,
                   1,
                   .object = "",
                   .group = "",
                   .material = "",
                   .starts_object = true,
                   .parts_by_key = table_in(scratch),
                   .materials = table_in(scratch),
                   .work = LIMIT_CLIPPING_WORK};
  for (; *reader.at; reader.line++) {
    if (has_word(&reader)) read_statement(&reader);
    reader.at += strcspn(reader.at, "\n");
    if (*reader.at) reader.at++;
  }
  while (reader.colors.count && reader.colors.count < reader.positions.count)
    PUSH(scratch, reader.colors, 1);
  if (!reader.parts.count) add_cloud(&reader);
  for (int i = 0; i < reader.parts.count; i++) finish_part(&reader, reader.parts.items[i]);
  arena_destroy(scratch);
}
