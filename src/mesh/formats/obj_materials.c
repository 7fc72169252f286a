// Of an MTL file, glTF gets the diffuse colour and the diffuse image.
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "mesh/formats/files.h"
#include "mesh/formats/obj.h"
#include "support/encoding.h"

static void set_color(Arena *arena, Json *shading, char *numbers) {
  float color[4] = {1, 1, 1, 1};
  for (int i = 0; i < 3; i++) color[i] = fminf(fmaxf(strtof(numbers, &numbers), 0), 1);
  json_set(arena, shading, "baseColorFactor", json_new_floats(arena, color, 4));
}

static int add_object(Model *model, const char *list, const char *key, Json *value) {
  Json *items = json_ensure(model->arena, model->json, list, JSON_ARRAY);
  json_set(model->arena, json_push(model->arena, items, json_new(model->arena, JSON_OBJECT)), key,
           value);
  return json_count(items) - 1;
}

static void set_image(Model *model, Json *shading, const char *name) {
  Arena *arena = model->arena;
  if (*name == '-' && strchr(name, ' ')) name = strrchr(name, ' ') + 1; // after the options
  Text uri = text_in(arena);
  for (const unsigned char *at = (const unsigned char *)name; *at; at++) {
    if (isalnum(*at) || strchr("./_-\\", *at))
      text_add_char(&uri, (char)(*at == '\\' ? '/' : *at));
    else
      text_printf(&uri, "%%%02X", *at);
  }
  int image = add_object(model, "images", "uri", json_new_string(arena, text_string(&uri)));
  int texture = add_object(model, "textures", "source", json_new_integer(arena, image));
  json_set_integer(arena, json_ensure(arena, shading, "baseColorTexture", JSON_OBJECT), "index",
                   texture);
  json_remove(shading, "baseColorFactor");
}

static void read_library(Model *model, const Table *shadings, const char *text) {
  Json *shading = NULL;
  for (text += strspn(text, " \t\n"); *text; text += strspn(text, " \t\n")) {
    const char *word = arena_string(model->arena, text, strcspn(text, " \t\n"));
    text += strlen(word);
    text += strspn(text, " \t");
    size_t length = strcspn(text, "\n");
    while (length && strchr(" \t", text[length - 1])) length--;
    char *rest = arena_string(model->arena, text, length);
    text += length;
    if (equal(word, "newmtl")) shading = table_get(shadings, rest);
    if (!shading || json_get(shading, "baseColorTexture")) continue;
    if (equal(word, "Kd")) set_color(model->arena, shading, rest);
    if (equal(word, "map_Kd") && *rest) set_image(model, shading, rest);
  }
}

void read_material_libraries(Model *model) {
  if (!model->is_from_obj) return;
  Arena *arena = model->arena;
  Table shadings = table_in(arena);
  const Json *materials = json_get(model->json, "materials");
  for (int i = 0; i < json_count(materials); i++) {
    Json *shading = json_ensure(arena, json_at(materials, i), "pbrMetallicRoughness", JSON_OBJECT);
    json_set_integer(arena, shading, "metallicFactor", 0);
    table_set(&shadings, json_string(arena, json_get(json_at(materials, i), "name")), shading);
  }
  for (int i = 0; i < model->material_libraries.count && materials; i++) {
    const char *name = model->material_libraries.items[i];
    Loaded loaded = load_beside(model, name);
    if (loaded.failure) {
      model_warn(model, "cannot read the materials of '%s': %s", name, loaded.failure);
      continue;
    }
    Text text = decode_text(arena, (const char *)loaded.bytes.bytes, loaded.bytes.length);
    read_library(model, &shadings, text_string(&text));
  }
  // glTF allows an image only where there is uv.
  for (int m = 0; m < model->meshes.count; m++)
    for (int p = 0; p < model->meshes.items[m].primitives.count; p++) {
      Primitive *primitive = &model->meshes.items[m].primitives.items[p];
      const Json *material =
          json_at(materials, (int)json_number(json_get(primitive->json, "material"), -1));
      bool has_image = json_get(json_get(material, "pbrMetallicRoughness"), "baseColorTexture");
      if (has_image && !find_attribute(primitive, "TEXCOORD_0"))
        new_attribute(arena, primitive, "TEXCOORD_0", 2);
    }
}
