// Of an MTL file, glTF gets the diffuse colour and the diffuse image.
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "mesh/formats/files.h"
#include "mesh/formats/obj.h"
#include "support/encoding.h"

static void set_color(cJSON *shading, char *numbers) {
  float color[4] = {1, 1, 1, 1};
  for (int i = 0; i < 3; i++) color[i] = fminf(fmaxf(strtof(numbers, &numbers), 0), 1);
  json_set(shading, "baseColorFactor", json_floats(color, 4));
}

typedef struct {
  Model *model;
  Table shadings;  // each material's pbrMetallicRoughness, by the material's name
  int image_count; // each has a texture of the same number
} MtlReader;

static void add_object(Model *model, const char *list, const char *key, cJSON *value) {
  cJSON *object = cJSON_CreateObject();
  cJSON_AddItemToObject(object, key, value);
  cJSON_AddItemToArray(json_ensure_array(model->json, list), object);
}

static void set_image(MtlReader *reader, cJSON *shading, const char *name) {
  Model *model = reader->model;
  if (*name == '-' && strchr(name, ' ')) name = strrchr(name, ' ') + 1; // after the options
  Text uri = text_in(model->arena);
  for (const unsigned char *at = (const unsigned char *)name; *at; at++) {
    if (isalnum(*at) || strchr("./_-\\", *at))
      text_add_char(&uri, (char)(*at == '\\' ? '/' : *at));
    else
      text_printf(&uri, "%%%02X", *at);
  }
  int index = reader->image_count++;
  add_object(model, "images", "uri", cJSON_CreateString(text_string(&uri)));
  add_object(model, "textures", "source", cJSON_CreateNumber(index));
  cJSON_AddNumberToObject(cJSON_AddObjectToObject(shading, "baseColorTexture"), "index", index);
  json_remove(shading, "baseColorFactor");
}

static void read_library(MtlReader *reader, const char *text) {
  Model *model = reader->model;
  cJSON *shading = NULL;
  for (text += strspn(text, " \t\n"); *text; text += strspn(text, " \t\n")) {
    const char *word = arena_string(model->arena, text, strcspn(text, " \t\n"));
    text += strlen(word);
    text += strspn(text, " \t");
    size_t length = strcspn(text, "\n");
    while (length && strchr(" \t", text[length - 1])) length--;
    char *rest = arena_string(model->arena, text, length);
    text += length;
    if (equal(word, "newmtl")) shading = table_get(&reader->shadings, rest);
    if (!shading || json_get(shading, "baseColorTexture")) continue;
    if (equal(word, "Kd")) set_color(shading, rest);
    if (equal(word, "map_Kd") && *rest) set_image(reader, shading, rest);
  }
}

void read_material_libraries(Model *model) {
  if (!model->is_from_obj) return;
  Arena *arena = model->arena;
  MtlReader reader = {model, table_in(arena)};
  JsonList materials = json_list(arena, model->json, "materials");
  for (int i = 0; i < materials.count; i++) {
    cJSON *shading = cJSON_AddObjectToObject(materials.items[i], "pbrMetallicRoughness");
    cJSON_AddNumberToObject(shading, "metallicFactor", 0);
    table_set(&reader.shadings, json_get_string(materials.items[i], "name"), shading);
  }
  for (int i = 0; i < model->material_libraries.count && materials.count; i++) {
    const char *name = model->material_libraries.items[i];
    Loaded loaded = load_beside(model, name);
    if (loaded.failure) {
      model_warn(model, "cannot read the materials of '%s': %s", name, loaded.failure);
      continue;
    }
    Text text = decode_text(arena, (const char *)loaded.bytes.bytes, loaded.bytes.length);
    read_library(&reader, text_string(&text));
  }
  // glTF allows an image only where there is uv.
  for (int m = 0; m < model->meshes.count; m++)
    for (int p = 0; p < model->meshes.items[m].primitives.count; p++) {
      Primitive *primitive = &model->meshes.items[m].primitives.items[p];
      const cJSON *material =
          json_list_at(materials, json_number(json_get(primitive->json, "material"), -1));
      bool has_image = json_get(json_get(material, "pbrMetallicRoughness"), "baseColorTexture");
      if (has_image && !find_attribute(primitive, "TEXCOORD_0"))
        new_attribute(arena, primitive, "TEXCOORD_0", 2);
    }
}
