#include <string.h>

#include "mesh/formats/files.h"
#include "mesh/formats/obj.h"
#include "mesh/numbering.h"

// Equal values are written once in an object, so that other programs see its faces as joined.
typedef struct {
  const char *keyword;
  int before; // in earlier objects
  Numbering seen;
} Column;

typedef struct {
  const Model *model;
  Text text;
  Arena *scratch;
  Column columns[3]; // v, vt, vn
  Numbering parts;   // of a position with a colour
  const char *material, *group;
  JsonList materials;
} Writer;

static void add_name(Writer *writer, const char *keyword, const char *name) {
  text_printf(&writer->text, "%s ", keyword);
  for (; *name; name++)
    text_add_char(&writer->text,
                  (unsigned char)*name < ' ' || (*name == '\\' && !name[1]) ? '_' : *name);
  text_add_char(&writer->text, '\n');
}

static Triple key_of(const Attribute *attribute, size_t vertex) {
  int bits[3] = {0};
  memcpy(bits, attribute->values + vertex * attribute->width,
         sizeof(float) * (attribute->width == 2 ? 2 : 3));
  return (Triple){bits[0], bits[1], bits[2]};
}

static void add_numbers(Writer *writer, const Attribute *attribute, size_t vertex) {
  for (int i = 0; i < attribute->width && i < 3; i++) {
    float value = attribute->values[vertex * attribute->width + i];
    if (!isfinite(value)) model_fail(writer->model, "a node's transform is too large for floats");
    text_add_char(&writer->text, ' ');
    text_add_float(&writer->text, value);
  }
}

// Gives each vertex's index, or null if there is no such attribute.
static const int *write_column(Writer *writer, Column *column, int count,
                               const Attribute *attribute, const Attribute *color) {
  if (!attribute) return NULL;
  int *indices = NEW_ARRAY(writer->scratch, int, count);
  for (int v = 0; v < count; v++) {
    Triple key = key_of(attribute, v);
    if (color) {
      int position = number_of(&writer->parts, key);
      key = (Triple){position, number_of(&writer->parts, key_of(color, v)), -1}; // no finite float
    }
    int known = column->seen.keys.count, number = number_of(&column->seen, key);
    indices[v] = column->before + number + 1;
    if (number < known) continue;
    text_add(&writer->text, column->keyword);
    add_numbers(writer, attribute, v);
    if (color) add_numbers(writer, color, v);
    text_add_char(&writer->text, '\n');
    check_written(writer->model, writer->text.count);
  }
  return indices;
}

static void add_index(Text *text, char before, const int *indices, int vertex) {
  char digits[12], *at = digits + sizeof digits;
  for (int rest = indices ? indices[vertex] : 0; rest; rest /= 10) *--at = (char)('0' + rest % 10);
  *--at = before;
  text_add_bytes(text, at, digits + sizeof digits - at);
}

static void write_state(Writer *writer, const Primitive *primitive) {
  const Model *model = writer->model;
  const char *material = "", *group = primitive->group ? primitive->group : "";
  if (json_get(primitive->json, "material")) {
    double number = fmin(fmax(json_number(json_get(primitive->json, "material"), 0), 0), INT32_MAX);
    material = json_get_string(json_list_at(writer->materials, number), "name");
    if (!material) material = format(model->arena, "material%d", (int)number);
  }
  if (!equal(group, writer->group)) add_name(writer, "g", group);
  if (!equal(material, writer->material)) add_name(writer, "usemtl", material);
  writer->group = group;
  writer->material = material;
}

static void write_primitive(Writer *writer, const Primitive *primitive) {
  static const char *const names[] = {"POSITION", "TEXCOORD_0", "NORMAL"};
  const int *indices[3];
  for (int i = 0; i < 3; i++)
    indices[i] = write_column(writer, &writer->columns[i], primitive->vertex_count,
                              find_attribute(primitive, names[i]),
                              i ? NULL : find_attribute(primitive, "COLOR_0"));
  write_state(writer, primitive);
  int size = primitive->face_size;
  for (int face = 0; face < primitive->face_count; face++) {
    text_add_char(&writer->text, "plf"[size - 1]);
    for (int i = 0; i < size; i++) {
      int vertex = primitive->indices[face * size + i];
      add_index(&writer->text, ' ', indices[0], vertex);
      if (size == 3) add_index(&writer->text, '/', indices[1], vertex);
      if (size == 3) add_index(&writer->text, '/', indices[2], vertex);
    }
    text_add_char(&writer->text, '\n');
    check_written(writer->model, writer->text.count);
  }
}

static void write_object(Writer *writer, const Mesh *mesh, const Placement *placement) {
  const Model *model = writer->model;
  Arena *scratch = writer->scratch = arena_create_child(model->arena);
  const char *name = json_get_string(placement->node, "name");
  if (!name) name = json_get_string(mesh->json, "name");
  add_name(writer, "o", name ? name : "mesh");
  writer->parts = numbering_in(scratch, 0);
  for (int i = 0; i < 3; i++) writer->columns[i].seen = numbering_in(scratch, 0);
  Mesh shape = resting_mesh(scratch, mesh, placement);
  for (int p = 0; p < shape.primitives.count; p++) {
    Primitive *primitive = &shape.primitives.items[p];
    if (!model->is_from_obj) transform_primitive(scratch, primitive, &placement->to_world);
    write_primitive(writer, primitive);
  }
  for (int i = 0; i < 3; i++) writer->columns[i].before += writer->columns[i].seen.keys.count;
  arena_destroy(scratch);
}

static bool has_alpha(const Primitive *primitive) {
  const Attribute *color = find_attribute(primitive, "COLOR_0");
  for (int v = 0; color && color->width == 4 && v < primitive->vertex_count; v++)
    if (color->values[4 * v + 3] < 1) return true;
  return false;
}

static void warn_of_losses(const Model *model) {
  static const char *const lists[] = {"materials", "skins", "animations"};
  for (int i = 0; i < COUNT_OF(lists) && !model->is_from_obj; i++)
    if (json_get(model->json, lists[i])) model_warn(model, "OBJ cannot hold its %s", lists[i]);
  for (int m = 0; m < model->meshes.count; m++) {
    const Mesh *mesh = &model->meshes.items[m];
    if (mesh->target_count) model_warn(model, "OBJ cannot hold its morph targets");
    for (int p = 0; p < mesh->primitives.count; p++)
      if (has_alpha(&mesh->primitives.items[p]))
        model_warn(model, "OBJ cannot hold the alpha of its colours");
    for (int p = 0; p < mesh->primitives.count; p++)
      for (int i = 0; i < mesh->primitives.items[p].attributes.count; i++) {
        const char *name = mesh->primitives.items[p].attributes.items[i].name;
        if (!is_listed("POSITION NORMAL TANGENT TEXCOORD_0 COLOR_0 JOINTS_0 WEIGHTS_0", name))
          model_warn(model, "OBJ cannot hold the attribute %s", name);
      }
  }
}

Text write_obj(const Model *model) {
  Writer writer = {model, text_in(model->arena), NULL, {{"v"}, {"vt"}, {"vn"}}, {0}, "", ""};
  writer.materials = json_list(model->arena, model->json, "materials");
  warn_of_losses(model);
  for (int i = 0; i < model->material_libraries.count; i++)
    add_name(&writer, "mtllib", path_from_output(model, model->material_libraries.items[i]));
  bool has_scene = false;
  for (int m = 0; m < model->meshes.count; m++)
    for (int i = 0; i < model->meshes.items[m].placements.count; i++)
      has_scene |= model->meshes.items[m].placements.items[i].is_in_scene;
  for (int m = 0; m < model->meshes.count; m++) {
    const Mesh *mesh = &model->meshes.items[m];
    for (int i = 0; i < mesh->placements.count; i++)
      if (mesh->placements.items[i].is_in_scene || !has_scene)
        write_object(&writer, mesh, &mesh->placements.items[i]);
  }
  return writer.text;
}
