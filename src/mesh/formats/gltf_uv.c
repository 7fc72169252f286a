// KHR_mesh_quantization squeezes uv into integers, and has KHR_texture_transform stretch it again.
// A warp must read uv as it was, so where all of a material's textures agree on that stretch, it
// goes back into the vertices.
#include "mesh/formats/gltf.h"

static const char TRANSFORM[] = "KHR_texture_transform";

typedef struct {
  double offset[2], scale[2];
} Range;

typedef struct {
  LIST(cJSON *) textures; // those that read TEXCOORD_0
  Range range;
  bool stays; // as it is
} Material;

static Range range_of(const cJSON *transform) {
  Range range;
  for (int i = 0; i < 2; i++) {
    range.offset[i] = json_number(cJSON_GetArrayItem(json_get_array(transform, "offset"), i), 0);
    range.scale[i] = json_number(cJSON_GetArrayItem(json_get_array(transform, "scale"), i), 1);
  }
  return range;
}

static void add_texture(Arena *arena, Material *material, cJSON *texture) {
  if (json_number(json_get(texture, "texCoord"), 0) != 0) return;
  const cJSON *transform = gltf_extension(texture, TRANSFORM);
  Range range = range_of(transform);
  if (!material->textures.count) material->range = range;
  PUSH(arena, material->textures, texture);
  material->stays |= !transform || json_number(json_get(transform, "rotation"), 0) != 0 ||
                     json_number(json_get(transform, "texCoord"), 0) != 0;
  for (int i = 0; i < 2; i++) {
    material->stays |= range.offset[i] != material->range.offset[i];
    material->stays |= range.scale[i] != material->range.scale[i];
    material->stays |= !(fabs(range.offset[i]) + fabs(range.scale[i]) < 1e20);
  }
}

static void find_textures(Arena *arena, Material *material, const cJSON *json) {
  for (cJSON *child = json->child; child; child = child->next) {
    if (child->string && ends_with(child->string, "Texture"))
      add_texture(arena, material, child);
    else
      find_textures(arena, material, child);
  }
}

static bool has_quantised_uv(const Model *model, const Primitive *primitive) {
  const cJSON *number = json_get(json_get(primitive->json, "attributes"), "TEXCOORD_0");
  const cJSON *accessor = json_list_at(model->lists.accessors, json_number(number, -1));
  return json_number(json_get(accessor, "componentType"), GLTF_FLOAT) < GLTF_UNSIGNED_INT;
}

static void stretch(Model *model, Primitive *primitive, Range range) {
  for (int i = 0; i < primitive->attributes.count; i++) {
    Attribute *uv = &primitive->attributes.items[i];
    if (!equal(uv->name, "TEXCOORD_0")) continue;
    model_grow(model, (Size){.numbers = 2 * primitive->vertex_count});
    const float *old = uv->values;
    float *values = renew_attribute(model->arena, primitive, uv);
    for (int at = 0; at < 2 * primitive->vertex_count; at++)
      values[at] = (float)(old[at] * range.scale[at % 2] + (uv->target ? 0 : range.offset[at % 2]));
  }
}

void restore_uv_ranges(Model *model) {
  // Variants and animated transforms are not followed.
  if (!lists_extension(model, "extensionsUsed", "KHR_mesh_quantization") ||
      lists_extension(model, "extensionsUsed", "KHR_materials_variants") ||
      lists_extension(model, "extensionsUsed", "KHR_animation_pointer"))
    return;
  JsonList list = json_list(model->arena, model->json, "materials");
  Material *materials = NEW_ARRAY(model->arena, Material, list.count);
  for (int i = 0; i < list.count; i++) find_textures(model->arena, &materials[i], list.items[i]);
  for (int pass = 0; pass < 2; pass++)
    for (int m = 0; m < model->meshes.count; m++)
      for (int p = 0; p < model->meshes.items[m].primitives.count; p++) {
        Primitive *primitive = &model->meshes.items[m].primitives.items[p];
        double number = json_number(json_get(primitive->json, "material"), -1);
        if (!json_list_at(list, number)) continue;
        Material *material = &materials[(int)number];
        material->stays |= !material->textures.count || !has_quantised_uv(model, primitive);
        if (pass && !material->stays) stretch(model, primitive, material->range);
      }
  for (int i = 0; i < list.count; i++)
    for (int t = 0; t < materials[i].textures.count && !materials[i].stays; t++)
      remove_extension(materials[i].textures.items[t], TRANSFORM);
}
