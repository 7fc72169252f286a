#include "mesh/customs.h"

enum { IMPORTED_CUSTOMS = 3 };

static const char *set_name(const Model *model, int set) {
  return format(model->arena, "TEXCOORD_%d", set);
}

static float *new_set(Model *model, Primitive *primitive, int set) {
  model_grow(model, (Size){.numbers = 2 * primitive->vertex_count});
  return new_attribute(model->arena, primitive, set_name(model, set), 2);
}

static void copy_in_primitive(Model *model, Primitive *primitive, const char *name, int custom) {
  const Attribute *found = find_attribute(primitive, name);
  Attribute from = found ? *found : (Attribute){0};
  int first = 2 + 2 * custom;
  for (int set = 0; set < first; set++)
    if (!find_attribute(primitive, set_name(model, set))) new_set(model, primitive, set);
  for (int half = 0; half < 2; half++) {
    if (find_attribute(primitive, set_name(model, first + half)))
      model_fail(
          model,
          "Godot would read %s from %s, which the model has already; export it without that set",
          name, set_name(model, first + half));
    float *values = new_set(model, primitive, first + half);
    for (size_t v = 0; v < (size_t)primitive->vertex_count; v++)
      for (int i = 2 * half; i < 2 * half + 2; i++)
        values[2 * v + i % 2] = i < from.width ? from.values[v * from.width + i] : (float)(i == 3);
  }
}

void copy_to_custom(Model *model, const char *name, int custom) {
  if (custom >= IMPORTED_CUSTOMS)
    model_fail(model,
               "Godot's importer fills %d CUSTOM attributes, and none is left for %s; have the "
               "warp read fewer attributes, or detach one",
               IMPORTED_CUSTOMS, name);
  for (int m = 0; m < model->meshes.count; m++)
    for (int p = 0; p < model->meshes.items[m].primitives.count; p++) {
      Primitive *primitive = &model->meshes.items[m].primitives.items[p];
      if (primitive->vertex_count) copy_in_primitive(model, primitive, name, custom);
    }
}
