// The names at the top level of a Godot shader, where none may be used twice or hidden by a local.
#include "target/godot.h"
#include "target/names.h"
#include "write/reserved.h"

// Of Godot 3 and 4, and of every stage of a spatial shader, since each is reserved in all of them.
static const char builtins[] =
    "vertex fragment light "
    "TIME PI TAU E EXPOSURE OUTPUT_IS_SRGB CLIP_SPACE_FAR IN_SHADOW_PASS "
    "VERTEX NORMAL TANGENT BINORMAL POSITION UV UV2 COLOR POINT_SIZE Z_CLIP_SCALE VERTEX_ID "
    "INSTANCE_ID INSTANCE_CUSTOM BONE_INDICES BONE_WEIGHTS CUSTOM0 CUSTOM1 CUSTOM2 CUSTOM3 "
    "NODE_POSITION_WORLD NODE_POSITION_VIEW CAMERA_POSITION_WORLD CAMERA_DIRECTION_WORLD "
    "CAMERA_VISIBLE_LAYERS VIEWPORT_SIZE VIEW VIEW_INDEX VIEW_MONO_LEFT VIEW_RIGHT EYE_OFFSET "
    "FRAGCOORD FRONT_FACING POINT_COORD SCREEN_UV SCREEN_TEXTURE DEPTH DEPTH_TEXTURE "
    "NORMAL_ROUGHNESS_TEXTURE NORMALMAP NORMALMAP_DEPTH NORMAL_MAP NORMAL_MAP_DEPTH "
    "BENT_NORMAL_MAP ALBEDO ALPHA ALPHA_SCISSOR ALPHA_SCISSOR_THRESHOLD ALPHA_HASH_SCALE "
    "ALPHA_ANTIALIASING_EDGE ALPHA_TEXTURE_COORDINATE PREMUL_ALPHA_FACTOR METALLIC SPECULAR "
    "ROUGHNESS RIM RIM_TINT CLEARCOAT CLEARCOAT_GLOSS CLEARCOAT_ROUGHNESS ANISOTROPY "
    "ANISOTROPY_FLOW SSS_STRENGTH SSS_TRANSMITTANCE_COLOR SSS_TRANSMITTANCE_DEPTH "
    "SSS_TRANSMITTANCE_BOOST TRANSMISSION BACKLIGHT AO AO_LIGHT_AFFECT EMISSION FOG RADIANCE "
    "IRRADIANCE LIGHT LIGHT_VERTEX LIGHT_COLOR LIGHT_IS_DIRECTIONAL LIGHT_IS_AREA ATTENUATION "
    "SPECULAR_AMOUNT DIFFUSE_LIGHT SPECULAR_LIGHT";

static bool is_godot_name(const Job *job, const char *name) {
  if (is_in_capitals(name) && ends_with(name, "_MATRIX")) return true;
  if (is_listed(builtins, name)) return true;
  return job->language->syntax->reserves(name) && !objection_to_name(job->context->arena, name);
}

static bool is_function_name(const Outline *outline, const char *name) {
  Arena *arena = outline->job->context->arena;
  for (int i = 0; i < FUNCTION_COUNT && outline->functions[i]; i++) {
    const char *suffix = routine_suffix(outline->functions[i]->kind);
    if (equal(name, format(arena, "%s_%s", outline->prefix, suffix))) return true;
  }
  return false;
}

bool is_split_for_godot(Port port) { return port.type->element && port.global->default_values; }

const char *godot_element_name(Arena *arena, Port port, int index) {
  return format(arena, "%s_%d", port.name, index);
}

// The array that has an element of this name, or null.
static const char *find_array_with(const Outline *outline, const char *name) {
  Arena *arena = outline->job->context->arena;
  for (int i = 0; i < outline->ports.count; i++) {
    Port port = outline->ports.items[i];
    if (!is_split_for_godot(port) || !starts_with(name, port.name)) continue;
    for (int j = 0; j < port.type->length; j++)
      if (equal(name, godot_element_name(arena, port, j))) return port.name;
  }
  return NULL;
}

void check_godot_name(const Outline *outline, Port port) {
  Context *context = outline->job->context;
  const char *array = find_array_with(outline, port.name);
  if (array) {
    const char *objection = format(context->arena, "an element of '%s' has that name", array);
    refuse_port_name(context, port, objection);
  } else if (is_function_name(outline, port.name)) {
    refuse_port_name(context, port, "one of the shader's functions has that name");
    note(context, NOWHERE, "or give the functions another prefix, with --name");
  } else {
    check_port_name(context, port, is_godot_name(outline->job, port.name));
  }
}

void reserve_godot_globals(Outline *outline) {
  Table *names = &outline->survey.names;
  for (int i = 0; i < outline->ports.count; i++) {
    Port port = outline->ports.items[i];
    table_set(names, port.name, outline);
    for (int j = 0; is_split_for_godot(port) && j < port.type->length; j++)
      table_set(names, godot_element_name(names->arena, port, j), outline);
  }
}
