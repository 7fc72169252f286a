#include "mesh/supply.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

#include "mesh/formats/image.h"
#include "support/suggest.h"

static Location place_of(const Global *input) {
  return input->first_use.offset ? input->first_use : input->location;
}

// Attributes

static const char *usual_name(Arena *arena, const Module *module, int input) {
  static const char *const builtins[INPUT_FIRST_DECLARED] = {[INPUT_POSITION] = "POSITION",
                                                             [INPUT_NORMAL] = "NORMAL",
                                                             [INPUT_UV] = "TEXCOORD_0",
                                                             [INPUT_COLOR] = "COLOR_0",
                                                             [INPUT_TANGENT] = "TANGENT"};
  if (is_builtin_input(input)) return builtins[input];
  const char *own = module->inputs.items[input].name;
  if (equal(own, "uv1")) return "TEXCOORD_1";
  Text name = text_in(arena);
  if (*own != '_') text_add_char(&name, '_');
  for (; *own; own++) text_add_char(&name, (char)toupper((unsigned char)*own));
  return text_string(&name);
}

// Each once.
static Strings attribute_names(const Model *model) {
  Strings names = {0};
  Table seen = table_in(model->arena);
  for (int m = 0; m < model->meshes.count; m++)
    for (int p = 0; p < model->meshes.items[m].primitives.count; p++) {
      const Primitive *primitive = &model->meshes.items[m].primitives.items[p];
      for (int i = 0; i < primitive->attributes.count; i++) {
        Attribute *attribute = &primitive->attributes.items[i];
        if (attribute->target || table_get(&seen, attribute->name)) continue;
        table_set(&seen, attribute->name, attribute);
        PUSH(model->arena, names, attribute->name);
      }
    }
  return names;
}

const char *attribute_for(const Model *model, const Module *module, int input) {
  const char *usual = usual_name(model->arena, module, input);
  Strings names = attribute_names(model);
  for (int i = 0; i < names.count; i++)
    if (strcasecmp(names.items[i], usual) == 0) return names.items[i];
  for (int i = 0; i < names.count && !is_builtin_input(input); i++)
    if (strcasecmp(names.items[i], module->inputs.items[input].name) == 0) return names.items[i];
  return NULL;
}

static void note_attributes(const Model *model) {
  enum { MOST_LISTED = 16 };
  Strings names = attribute_names(model);
  Text list = text_in(model->arena);
  for (int i = 0; i < names.count && i < MOST_LISTED; i++) {
    text_separate(&list, ", ");
    text_add(&list, names.items[i]);
  }
  note(model->context, NOWHERE, "it has %s%s", text_string(&list),
       names.count > MOST_LISTED ? " and more" : "");
}

static const Mesh *mesh_without(const Model *model, const char *name) {
  for (int m = 0; m < model->meshes.count; m++)
    for (int p = 0; p < model->meshes.items[m].primitives.count; p++) {
      const Primitive *primitive = &model->meshes.items[m].primitives.items[p];
      if (primitive->vertex_count && !find_attribute(primitive, name))
        return &model->meshes.items[m];
    }
  return NULL;
}

const char *require_attribute(const Model *model, const Module *module, int input) {
  const Global *global = &module->inputs.items[input];
  const char *name = attribute_for(model, module, input);
  if (!name) {
    error(model->context, place_of(global), "the warp reads '%s', but '%s' has no attribute %s",
          global->name, model->path, usual_name(model->arena, module, input));
    note_attributes(model);
    return NULL;
  }
  const Mesh *lacking = mesh_without(model, name);
  if (lacking)
    model_warn(model, "%s is missing in %s, so '%s' is %s there", name, mesh_name(model, lacking),
               global->name, input == INPUT_COLOR ? "white" : "zero");
  return name;
}

const char *slopes_name(Arena *arena, const Module *module, int input) {
  return format(arena, "_SLOPES%d", input - module->graph->slopes->first_input);
}

float value_when_missing(const Global *attribute, int component) {
  return attribute->input == INPUT_COLOR || (component == 3 && is_vector(attribute->type)) ? 1 : 0;
}

SlopedList list_sloped(const Model *model, const Module *module) {
  const SlopeLayout *layout = module->graph->slopes;
  if (!layout) return (SlopedList){0};
  Sloped *items = NEW_ARRAY(model->arena, Sloped, layout->entries.count);
  for (int i = 0; i < layout->entries.count; i++) {
    SlopeEntry entry = layout->entries.items[i];
    const char *name = attribute_for(model, module, entry.input);
    if (!name) name = usual_name(model->arena, module, entry.input);
    items[i] = (Sloped){name, entry.component};
  }
  SlopedList list = {items, layout->entries.count, .needs_spacing = true};
  assert(slope_attribute_count(list) == layout->attribute_count);
  return list;
}

// Samplers

const char *sampler_path(const Global *sampler) {
  return sampler->leaf ? sampler->leaf->path : sampler->name;
}

static bool names_sampler(const char *setting, const Global *sampler) {
  const char *name = sampler_path(sampler);
  return sampler->type->kind == TYPE_SAMPLER && starts_with(setting, name) &&
         setting[strlen(name)] == '=';
}

const char *image_path_for(const WarpcOptions *options, const Global *sampler) {
  for (int i = 0; i < options->textures.count; i++)
    if (names_sampler(options->textures.items[i], sampler))
      return strchr(options->textures.items[i], '=') + 1;
  return NULL;
}

static void check_texture_name(Context *context, const WarpcOptions *options, const Module *module,
                               const char *setting) {
  const char *name = arena_string(context->arena, setting, strcspn(setting, "="));
  Suggestion suggestion = suggestion_for(name);
  for (int i = INPUT_FIRST_DECLARED; i < module->inputs.count; i++) {
    const Global *input = &module->inputs.items[i];
    if (input->type->kind == TYPE_SAMPLER) suggestion_offer(&suggestion, sampler_path(input));
    if (!names_sampler(setting, input)) continue;
    if (image_path_for(options, input) != setting + strlen(name) + 1)
      error(context, NOWHERE, "--texture gives '%s' two images", name);
    return;
  }
  error(context, NOWHERE, "--texture names '%s', but the warp has no such sampler", name);
  if (suggestion.best) note(context, NOWHERE, "did you mean '%s'?", suggestion.best);
}

void check_texture_names(Context *context, const WarpcOptions *options, const Module *module) {
  for (int i = 0; i < options->textures.count; i++)
    check_texture_name(context, options, module, options->textures.items[i]);
}

const Texture *require_texture(Model *model, const WarpcOptions *options, const Global *sampler) {
  const char *name = sampler_path(sampler), *path = image_path_for(options, sampler);
  if (sampler->type != &sampler_types[0]) {
    error(model->context, place_of(sampler),
          "'%s' is a %s, but baking and refining read only a sampler2D", name, sampler->type->name);
    return NULL;
  }
  if (!path) {
    error(model->context, place_of(sampler), "the sampler '%s' has no image; add --texture %s=FILE",
          name, name);
    return NULL;
  }
  Texture *texture = NEW(model->arena, Texture);
  *texture =
      read_image(model->context, path, options->read_file, options->user, model->has_v_upward);
  texture->wrap = WRAP_MIRROR; // as in the preview
  PUSH(model->arena, model->files, path);
  return texture;
}

// Uniforms

// --set takes a member of an array of structs for all the elements at once.
static const char *settable_name(Arena *arena, const Global *uniform) {
  if (!uniform->leaf) return uniform->name;
  Text name = text_in(arena);
  for (const char *at = uniform->leaf->path; *at; at++)
    if (!strchr("[]", *at)) text_add_char(&name, *at);
  return text_string(&name);
}

void require_same_clock(Context *context, const WarpcOptions *options, const Global *clock) {
  const char *other = clock->input == INPUT_TIME ? "millis=" : "time=";
  bool is_left_behind = false;
  for (int i = 0; i < options->settings.count; i++) {
    const char *setting = options->settings.items[i];
    if (starts_with(setting, format(context->arena, "%s=", clock->name))) return;
    is_left_behind |= starts_with(setting, other) && !strstr(setting, clock->name);
  }
  if (is_left_behind)
    error(context, place_of(clock), "--set %s... leaves '%s' at zero; add --set %s=VALUE", other,
          clock->name, clock->name);
}

void require_value(Context *context, const Global *uniform) {
  if (uniform->default_values) return;
  if (is_transform(uniform->input)) {
    error(context, place_of(uniform),
          "where the vertex goes depends on the camera, through %s, and a mesh has no camera",
          uniform->name);
    return;
  }
  const char *name = settable_name(context->arena, uniform);
  error(context, place_of(uniform), "the uniform '%s' has no value; add --set %s=VALUE", name,
        name);
}
