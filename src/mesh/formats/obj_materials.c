// MTL's materials as glTF's. Highlights are read as Blender writes them.
#include "mesh/formats/gltf_edit.h"
#include "mesh/formats/mtl.h"
#include "mesh/formats/obj.h"

#define BUMP_MAPS "norm map_Bump bump"

typedef struct {
  const char *uri;
  Alpha alpha;
  int textures[2]; // 1 + the one that repeats it, and the one that clamps it; or 0
  int number;      // 1 + its place among the images; or 0
} Image;

typedef struct {
  Model *model;
  Table images; // by what they are made of
  int image_count, texture_count;
  const Mtl *mtl;
  cJSON *material, *shading;
  bool has_texture;
} Converter;

static cJSON *add_object(const Model *model, const char *list) {
  cJSON *object = cJSON_CreateObject();
  cJSON_AddItemToArray(json_ensure_array(model->json, list), object);
  return object;
}

static cJSON *extension_of(Model *model, cJSON *owner, const char *name) {
  use_extension(model, name);
  if (!json_get(owner, "extensions")) cJSON_AddObjectToObject(owner, "extensions");
  cJSON *extensions = json_get(owner, "extensions");
  return json_get(extensions, name) ? json_get(extensions, name)
                                    : cJSON_AddObjectToObject(extensions, name);
}

// Textures

typedef enum { USE_PLAIN, USE_COLOR, USE_NORMAL, USE_METAL_ROUGH } Use;

static Image *image_for(Converter *converter, Use use, Map first, Map second) {
  Model *model = converter->model;
  const char *key = format(model->arena, "%d\n%s\n%s", use, first.path ? first.path : "",
                           second.path ? second.path : "");
  Image *image = table_get(&converter->images, key);
  if (image) return image;
  image = NEW(model->arena, Image);
  table_set(&converter->images, key, image);
  if (use == USE_PLAIN) image->uri = plain_image(model, first);
  if (use == USE_COLOR) image->uri = color_image(model, first, second, &image->alpha);
  if (use == USE_NORMAL) image->uri = normal_image(model, first);
  if (use == USE_METAL_ROUGH) image->uri = metal_rough_image(model, first, second);
  if (image->uri) return image;
  Map lost = second.path ? second : first;
  model_warn(model,
             "%s '%s' is left out: glTF keeps it inside another map, and for that each must be a "
             "PNG, JPEG, BMP or TGA image in the model's folder",
             lost.keyword, lost.path);
  return image;
}

static int texture_number(Converter *converter, Image *image, bool is_clamped) {
  enum { CLAMP_TO_EDGE = 33071 };
  Model *model = converter->model;
  if (!image->number) {
    cJSON_AddStringToObject(add_object(model, "images"), "uri", image->uri);
    image->number = ++converter->image_count;
  }
  if (image->textures[is_clamped]) return image->textures[is_clamped] - 1;
  cJSON *texture = add_object(model, "textures");
  json_set(texture, "source", json_integer(image->number - 1));
  if (is_clamped) json_set(texture, "sampler", json_integer(0));
  if (is_clamped && !json_get(model->json, "samplers")) {
    cJSON *sampler = add_object(model, "samplers");
    json_set(sampler, "wrapS", json_integer(CLAMP_TO_EDGE));
    json_set(sampler, "wrapT", json_integer(CLAMP_TO_EDGE));
  }
  image->textures[is_clamped] = ++converter->texture_count;
  return converter->texture_count - 1;
}

// glTF's v is 1 - v, both before the transform and after it.
static cJSON *set_texture(Converter *converter, cJSON *owner, const char *key, Image *image,
                          Map map) {
  cJSON *info = cJSON_AddObjectToObject(owner, key);
  json_set(info, "index", json_integer(texture_number(converter, image, map.is_clamped)));
  converter->has_texture = true;
  if (map.offset[0] == 0 && map.offset[1] == 0 && map.scale[0] == 1 && map.scale[1] == 1)
    return info;
  cJSON *transform = extension_of(converter->model, info, "KHR_texture_transform");
  float offset[] = {map.offset[0], 1 - map.scale[1] - map.offset[1]};
  json_set(transform, "offset", json_floats(offset, 2));
  json_set(transform, "scale", json_floats(map.scale, 2));
  return info;
}

static bool set_plain_texture(Converter *converter, cJSON *owner, const char *key, Map map) {
  if (map.path)
    set_texture(converter, owner, key, image_for(converter, USE_PLAIN, map, (Map){0}), map);
  return map.path != NULL;
}

// The parts of a material. A map takes the place of its colour, as in Blender.

static void convert_color(Converter *converter) {
  const Mtl *mtl = converter->mtl;
  Map paint = read_map(converter->model, mtl, "map_Kd");
  Map mask = read_map(converter->model, mtl, "map_d");
  float color[4] = {1, 1, 1, read_scalar(mtl, "d", fmaxf(1 - read_scalar(mtl, "Tr", 0), 0))};
  if (!paint.path) read_color(mtl, "Kd", color);
  for (int i = 0; i < 4; i++) color[i] = fminf(color[i], 1);
  json_set(converter->shading, "baseColorFactor", json_floats(color, 4));

  Image *both = mask.path ? image_for(converter, USE_COLOR, paint, mask) : NULL;
  Alpha alpha = ALPHA_NONE;
  if (both && both->uri) {
    set_texture(converter, converter->shading, "baseColorTexture", both, paint.path ? paint : mask);
    alpha = both->alpha;
  } else {
    set_plain_texture(converter, converter->shading, "baseColorTexture", paint);
  }
  if (color[3] < 1) alpha = ALPHA_GRADED;
  if (alpha != ALPHA_NONE)
    cJSON_AddStringToObject(converter->material, "alphaMode",
                            alpha == ALPHA_GRADED ? "BLEND" : "MASK");
}

static void convert_bumps(Converter *converter) {
  const Mtl *mtl = converter->mtl;
  Map map = read_map(converter->model, mtl, find_statement(mtl, "norm") ? "norm" : BUMP_MAPS);
  if (!map.path) return;
  Image *image = image_for(converter, USE_NORMAL, map, (Map){0});
  cJSON *info = set_texture(converter, converter->material, "normalTexture", image, map);
  if (map.bump != 1) cJSON_AddNumberToObject(info, "scale", map.bump);
}

static void convert_glow(Converter *converter) {
  float color[3] = {0, 0, 0};
  read_color(converter->mtl, "Ke", color);
  Map map = read_map(converter->model, converter->mtl, "map_Ke");
  float most = fmaxf(color[0], fmaxf(color[1], color[2]));
  bool has_map = set_plain_texture(converter, converter->material, "emissiveTexture", map);
  if (most == 0 && !has_map) return;
  for (int i = 0; i < 3; i++) color[i] = most > 0 ? color[i] / fmaxf(most, 1) : 1;
  json_set(converter->material, "emissiveFactor", json_floats(color, 3));
  if (most <= 1) return;
  cJSON *more =
      extension_of(converter->model, converter->material, "KHR_materials_emissive_strength");
  cJSON_AddNumberToObject(more, "emissiveStrength", most);
}

static void convert_metal_and_roughness(Converter *converter) {
  const Mtl *mtl = converter->mtl;
  float metal = fminf(read_scalar(mtl, "Pm", 0), 1);
  float rough = 1 - sqrtf(fminf(read_scalar(mtl, "Ns", 0) / 1000, 1));
  rough = fminf(read_scalar(mtl, "Pr", rough), 1);
  Map metals = read_map(converter->model, mtl, "map_Pm");
  Map roughs = read_map(converter->model, mtl, "map_Pr");
  Image *both =
      metals.path || roughs.path ? image_for(converter, USE_METAL_ROUGH, metals, roughs) : NULL;
  if (both && both->uri) {
    set_texture(converter, converter->shading, "metallicRoughnessTexture", both,
                roughs.path ? roughs : metals);
    if (metals.path) metal = 1;
    if (roughs.path) rough = 1;
  }
  cJSON_AddNumberToObject(converter->shading, "metallicFactor", metal);
  cJSON_AddNumberToObject(converter->shading, "roughnessFactor", rough);
}

// A Ks of 0.5 is glTF's usual highlight. An Ni of 1 is MTL's default, and says nothing.
static void convert_highlight(Converter *converter) {
  Model *model = converter->model;
  float color[3] = {0.5F, 0.5F, 0.5F};
  Map map = read_map(model, converter->mtl, "map_Ks");
  if (!map.path) read_color(converter->mtl, "Ks", color);
  for (int i = 0; i < 3; i++) color[i] = 2 * fminf(color[i], 1);
  if (map.path || color[0] != 1 || color[1] != 1 || color[2] != 1) {
    cJSON *specular = extension_of(model, converter->material, "KHR_materials_specular");
    if (!set_plain_texture(converter, specular, "specularColorTexture", map))
      json_set(specular, "specularColorFactor", json_floats(color, 3));
  }
  float index = read_scalar(converter->mtl, "Ni", 1);
  if (index > 1 && index != 1.5F)
    cJSON_AddNumberToObject(extension_of(model, converter->material, "KHR_materials_ior"), "ior",
                            index);
}

// Exporters write these whether or not the author chose anything.
static bool says_nothing(const Mtl *mtl, const Statement *statement) {
  float color[3];
  const Statement *paint = find_statement(mtl, "map_Kd");
  if (has_keyword(statement, "map_Ka")) return paint && equal(paint->rest, statement->rest);
  if (!read_color(mtl, statement->keyword, color)) return false;
  if (has_keyword(statement, "illum")) return color[0] <= 2;
  if (has_keyword(statement, "Tf")) return color[0] == color[1] && color[1] == color[2];
  if (has_keyword(statement, "Ps Pc aniso")) return color[0] == 0;
  // The rest only qualify those; and glTF lights a shadow's colour as it does any.
  return has_keyword(statement, "Pcr anisor Ka sharpness");
}

static void name_the_rest(const Converter *converter) {
  const Mtl *mtl = converter->mtl;
  for (int i = 0; i < mtl->statements.count; i++) {
    const Statement *statement = &mtl->statements.items[i];
    float color[3];
    bool is_held = has_keyword(statement, "map_Kd map_d map_Ke map_Ks map_Pm map_Pr") ||
                   has_keyword(statement, find_statement(mtl, "norm") ? "norm" : BUMP_MAPS);
    if (has_keyword(statement, "Kd d Tr Ke Ks Ns Ni Pm Pr"))
      is_held = read_color(mtl, statement->keyword, color);
    if (!is_held && !says_nothing(mtl, statement))
      model_warn(converter->model, "glTF cannot hold its materials' %.20s", statement->keyword);
  }
}

void read_material_libraries(Model *model) {
  if (!model->is_from_obj) return;
  Arena *arena = model->arena;
  JsonList materials = json_list(arena, model->json, "materials");
  Table library = table_in(arena);
  int warnings = model->context->warning_count;
  for (int i = 0; i < model->material_libraries.count && materials.count; i++)
    read_mtl(model, model->material_libraries.items[i], &library);
  bool are_read = model->material_libraries.count && warnings == model->context->warning_count;
  Converter converter = {model, table_in(arena)};
  bool *has_texture = NEW_ARRAY(arena, bool, materials.count);
  for (int i = 0; i < materials.count; i++) {
    const char *name = json_get_string(materials.items[i], "name");
    converter.mtl = table_get(&library, name);
    if (!converter.mtl && are_read)
      model_warn(model, "no MTL file has the material '%.100s'", name);
    if (!converter.mtl) converter.mtl = NEW(arena, Mtl);
    converter.material = materials.items[i];
    converter.shading = cJSON_AddObjectToObject(converter.material, "pbrMetallicRoughness");
    converter.has_texture = false;
    convert_color(&converter);
    convert_bumps(&converter);
    convert_glow(&converter);
    convert_metal_and_roughness(&converter);
    convert_highlight(&converter);
    name_the_rest(&converter);
    has_texture[i] = converter.has_texture;
  }
  // glTF allows an image only where there is uv.
  for (int m = 0; m < model->meshes.count; m++)
    for (int p = 0; p < model->meshes.items[m].primitives.count; p++) {
      Primitive *primitive = &model->meshes.items[m].primitives.items[p];
      int material = (int)json_number(json_get(primitive->json, "material"), -1);
      if (material >= 0 && has_texture[material] && !find_attribute(primitive, "TEXCOORD_0"))
        new_attribute(arena, primitive, "TEXCOORD_0", 2);
    }
}
