#include "mesh/formats/page.h"

#include <string.h>

#include "mesh/formats/files.h"
#include "mesh/formats/image.h"
#include "mesh/supply.h"

typedef LIST(Primitive) Parts;

// The page has one model matrix, so the vertices are given in the space that the warp works in.
static Parts list_parts(Model *model, bool needs_scene, bool is_placed) {
  Parts parts = {0};
  for (int m = 0; m < model->meshes.count; m++) {
    Mesh shape = morphed_mesh(model->arena, &model->meshes.items[m], 0);
    for (int i = 0; i < shape.placements.count; i++) {
      const Placement *placement = &shape.placements.items[i];
      for (int p = 0; p < shape.primitives.count && (placement->is_in_scene || !needs_scene); p++) {
        const Primitive *primitive = &shape.primitives.items[p];
        if (i) model_grow(model, (Size){1, primitive->face_count, primitive->vertex_count});
        if (!triangle_count(primitive)) continue;
        PUSH(model->arena, parts, copy_primitive(model->arena, primitive));
        if (is_placed) transform_primitive(model->arena, &LAST(parts), &placement->to_world);
      }
    }
  }
  return parts;
}

static bool is_placed_alike(const Model *model) {
  const Transform *first = NULL;
  for (int m = 0; m < model->meshes.count; m++)
    for (int i = 0; i < model->meshes.items[m].placements.count; i++) {
      const Placement *placement = &model->meshes.items[m].placements.items[i];
      if (!placement->is_in_scene) continue;
      if (!first) first = &placement->to_world;
      if (!transform_equal(first, &placement->to_world)) return false;
    }
  return true;
}

static void add_word(Text *bytes, const void *word) {
  uint32_t bits;
  memcpy(&bits, word, sizeof bits);
  for (int i = 0; i < 4; i++) text_add_char(bytes, (char)(bits >> 8 * i));
}

static void add_encoded(Text *text, const char *bytes, size_t length) {
  text_add_char(text, '"');
  add_base64(text, (Bytes){(const unsigned char *)bytes, length});
  text_add_char(text, '"');
}

static void add_triangles(Text *text, Arena *arena, Parts parts) {
  Text bytes = text_in(arena);
  int first = 0;
  for (int i = 0; i < parts.count; i++) {
    const Primitive *primitive = &parts.items[i];
    for (int c = 0; c < 3 * primitive->face_count; c++) {
      int index = first + primitive->indices[c];
      add_word(&bytes, &index);
    }
    first += primitive->vertex_count;
  }
  add_encoded(text, bytes.items, bytes.count);
}

static void add_values(Text *text, const Model *model, Parts parts, const char *name,
                       const Global *input) {
  Text bytes = text_in(model->arena);
  int size = input->type->size;
  for (int p = 0; p < parts.count; p++) {
    const Primitive *primitive = &parts.items[p];
    const Attribute *attribute = find_attribute(primitive, name);
    size_t width = attribute ? attribute->width : 0;
    check_written(model, text->count + bytes.count + 4LL * size * primitive->vertex_count);
    for (int v = 0; v < primitive->vertex_count; v++)
      for (int i = 0; i < size; i++) {
        float value = value_when_missing(input, i);
        if ((size_t)i < width) value = attribute->values[v * width + i];
        add_word(&bytes, &value);
      }
  }
  add_encoded(text, bytes.items, bytes.count);
}

// The page's controls stand in for an attribute that the model lacks.
static void add_attributes(Text *text, const Model *model, const Module *module, Parts parts) {
  for (int i = 0; i < module->inputs.count && !holds_slopes(module, i); i++) {
    const Global *input = &module->inputs.items[i];
    bool is_wanted =
        i <= INPUT_UV || (input->is_used && (i == INPUT_COLOR || !is_builtin_input(i)));
    if (!is_wanted || input->qualifier != QUALIFIER_ATTRIBUTE) continue;
    const char *name = attribute_for(model, module, i);
    if (!name && input->is_used)
      model_warn(model, "there is no attribute for '%s', so the preview makes it up", input->name);
    if (!name) continue;
    text_printf(text, "%s\"%s\": ", LAST(*text) == '{' ? "" : ", ", input->name);
    add_values(text, model, parts, name, input);
  }
}

void add_page_mesh(Text *text, Model *model, const Module *module, bool has_node_space) {
  bool is_placed = module->is_in_world || !has_node_space;
  if (!is_placed && !is_placed_alike(model))
    model_fail(model, "the preview has one model space, and --node-space would give this scene "
                      "several; bake the model, and preview that");
  Parts parts = list_parts(model, true, is_placed);
  if (!parts.count) parts = list_parts(model, false, is_placed);
  if (!parts.count) model_fail(model, "the preview draws triangles, and there are none");
  text_printf(text, "{\"vUpward\": %s, \"triangles\": ", model->has_v_upward ? "true" : "false");
  add_triangles(text, model->arena, parts);
  text_add(text, ", \"attributes\": {");
  add_attributes(text, model, module, parts);
  text_add(text, "}}");
}

void add_page_images(Text *text, const Module *module, const WarpcOptions *options,
                     Strings *files) {
  Context *context = module->graph->context;
  text_add(text, "{");
  for (int i = INPUT_FIRST_DECLARED; i < module->inputs.count; i++) {
    const Global *input = &module->inputs.items[i];
    const char *path = image_path_for(options, input);
    if (!path || !input->is_used) continue;
    WarpcFile file = read_image_file(context, path, options->read_file, options->user);
    if (text->count + file.length > LIMIT_WRITTEN_BYTES)
      fatal(context, NOWHERE, "the page would be over %d MB, which is the limit",
            LIMIT_WRITTEN_BYTES >> 20);
    PUSH(context->arena, *files, path);
    text_printf(text, "%s\"%s\": ", LAST(*text) == '{' ? "" : ", ", sampler_path(input));
    add_encoded(text, file.bytes, file.length);
  }
  text_add(text, "}");
}
