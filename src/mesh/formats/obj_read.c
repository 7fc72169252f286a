#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "mesh/formats/obj_reader.h"
#include "mesh/formats/polygon.h"

static _Noreturn void fail(const ObjReader *reader, const char *why) {
  model_fail(reader->model, "line %d: %s", reader->line, why);
}

// Words

// Steps to the next word of the statement, if it has one.
static bool has_word(ObjReader *reader) {
  for (;; reader->at++) {
    if (*reader->at == ' ' || *reader->at == '\t') continue;
    if (*reader->at != '\\' || reader->at[1] != '\n') break;
    reader->at++;
    reader->line++;
  }
  return *reader->at && *reader->at != '\n' && *reader->at != '#';
}

static bool ends_word(const char *at) { return !*at || strchr(" \t\n#\\", *at); }

static const char *rest_of_line(ObjReader *reader) {
  reader->at += strspn(reader->at, " \t");
  size_t length = strcspn(reader->at, "\n");
  while (length && strchr(" \t", reader->at[length - 1])) length--;
  return arena_string(reader->model->arena, reader->at, length);
}

static float read_number(ObjReader *reader) {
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
static int read_numbers(ObjReader *reader, float *values, int fewest) {
  int count = 0;
  while (count < 8 && has_word(reader)) values[count++] = read_number(reader);
  if (count < fewest) fail(reader, "too few numbers");
  return count;
}

// What is not finite becomes zero, which for a normal means that it is to be made.
static void add_values(ObjReader *reader, Floats *list, const float *values, int width) {
  if (list->count / width >= LIMIT_VERTICES)
    model_grow(reader->model, (Size){.vertices = LIMIT_VERTICES + 1});
  double sum = 0;
  for (int i = 0; i < width; i++) sum += values[i];
  for (int i = 0; i < width; i++) PUSH(reader->scratch, *list, isfinite(sum) ? values[i] : 0);
}

static void read_position(ObjReader *reader) {
  float values[8] = {0};
  int count = read_numbers(reader, values, 3);
  if (!vec_is_finite(vec_at(values, 3, 0))) fail(reader, "a position is not a finite number");
  if (count >= 6) {
    while (reader->colors.count < reader->positions.count) PUSH(reader->scratch, reader->colors, 1);
    add_values(reader, &reader->colors, values + 3, 3);
  }
  add_values(reader, &reader->positions, values, 3);
}

static void read_values(ObjReader *reader, Floats *list, int fewest, int width) {
  float values[8] = {0};
  read_numbers(reader, values, fewest);
  add_values(reader, list, values, width);
}

// Faces

// A negative index counts back from the last of the `count` so far.
static int read_index(ObjReader *reader, int count) {
  if (*reader->at == '/' || ends_word(reader->at)) return 0;
  char *end = NULL;
  long long index = strtoll(reader->at, &end, 10);
  if (end == reader->at) fail(reader, "expected an index");
  if (!index || index > count || index < -count)
    fail(reader,
         format(reader->scratch, "the index %lld is not one of the %d so far", index, count));
  reader->at = end;
  return (int)(index < 0 ? count + 1 + index : index);
}

// Some programs number uv and normals that they never write.
static Triple read_corner(ObjReader *reader) {
  int counts[] = {reader->positions.count / 3, reader->uvs.count / 2, reader->normals.count / 3};
  bool are_absent[] = {false, reader->lacks_uvs, reader->lacks_normals};
  int indices[3] = {read_index(reader, counts[0])};
  for (int i = 1; i < 3 && *reader->at == '/'; i++) {
    reader->at++;
    if (are_absent[i]) reader->at += strspn(reader->at, "-0123456789");
    indices[i] = read_index(reader, counts[i]);
  }
  if (!indices[0] || !ends_word(reader->at)) fail(reader, "expected an index");
  return (Triple){indices[0], indices[1], indices[2]};
}

static void cut_face(ObjReader *reader, Part *part) {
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
static void read_element(ObjReader *reader, int face_size) {
  reader->face.count = 0;
  while (has_word(reader) && reader->face.count <= LIMIT_VERTICES) {
    Triple corner = read_corner(reader);
    PUSH(reader->scratch, reader->face, corner);
  }
  if (!reader->face.count) return;
  if (reader->face.count < face_size) face_size = reader->face.count;
  int faces = reader->face.count - face_size + 1;
  model_grow(reader->model, (Size){.faces = faces});
  Part *part = obj_current_part(reader, face_size);
  if (face_size == 3) cut_face(reader, part);
  for (int i = 0; i < faces * face_size && face_size < 3; i++)
    PUSH(reader->scratch, part->corners, reader->face.items[i / face_size + i % face_size]);
}

// Statements

// Spaces part several names, but a name may also hold some.
static void add_libraries(Model *model, const char *names) {
  while (*names) {
    const char *end = names;
    while (*end && strncasecmp(end, ".mtl ", strlen(".mtl ")) != 0) end++;
    if (*end) end += strlen(".mtl");
    PUSH(model->arena, model->material_libraries, arena_string(model->arena, names, end - names));
    names = end + strspn(end, " \t");
  }
}

static void read_state(ObjReader *reader, const char *word) {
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
    add_libraries(reader->model, rest);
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

static void read_statement(ObjReader *reader) {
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

// A file of nothing but vertices is a cloud of points.
static void add_cloud(ObjReader *reader) {
  int count = reader->positions.count / 3;
  bool has_normals = reader->normals.count == reader->positions.count;
  model_grow(reader->model, (Size){.faces = count});
  for (int v = 1; v <= count; v++) {
    Part *part = obj_current_part(reader, 1);
    PUSH(reader->scratch, part->corners, (Triple){v, 0, has_normals ? v : 0});
  }
}

static bool has_statement(const char *text, const char *keyword) {
  for (const char *at = text; (at = strstr(at, keyword)); at++) {
    const char *start = at;
    while (start > text && strchr(" \t", start[-1])) start--;
    if ((start == text || start[-1] == '\n') && ends_word(at + strlen(keyword))) return true;
  }
  return false;
}

void read_obj(Model *model, const char *text) {
  Arena *scratch = arena_create_child(model->arena);
  model->has_v_upward = model->is_from_obj = true;
  model->json = cJSON_CreateObject();
  cJSON_AddStringToObject(cJSON_AddObjectToObject(model->json, "asset"), "version", "2.0");
  cJSON_AddNumberToObject(model->json, "scene", 0);
  obj_add_named(model, "scenes", "");
  ObjReader reader = {model,
                      scratch,
                      text,
                      1,
                      .lacks_uvs = !has_statement(text, "vt"),
                      .lacks_normals = !has_statement(text, "vn"),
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
  for (int i = 0; i < reader.parts.count; i++) obj_finish_part(&reader, reader.parts.items[i]);
  arena_destroy(scratch);
}
