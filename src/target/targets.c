#include "target/targets.h"

#include <ctype.h>
#include <string.h>

#include "target/engines.h"

// The last two are the locals that {{warp}} works on.
#define VERTEX_VARYINGS "vNormal vPosition vTexCoord vColor position normal"

static const Target targets[] = {
    {"vertex", "vertex.vert", TAKES_SHADER_LANGUAGES, .has_fragment = true,
     .own_varyings = VERTEX_VARYINGS},
    {"function", "function.glsl", TAKES_ANY_LANGUAGE},
    {"splice", "splice.glsl", TAKES_SHADER_LANGUAGES},
    {"three", "engines/three.js", .declares_vertex_data = true, .taken = &three_names,
     .host = &three_host, .has_runtime = true, .applies_instance_matrix = true,
     .own_varyings = "vNormal vViewPosition vUv vColor vWorldPosition position normal uv"},
    {"tsl", "engines/tsl.js", .declares_vertex_data = true, .taken = &tsl_names, .host = &tsl_host,
     .has_runtime = true, .applies_instance_matrix = true, .own_varyings = "position normal uv"},
    {"p5", "engines/p5.js", .declares_vertex_data = true, .taken = &p5_names, .host = &p5_host,
     .has_runtime = true,
     .own_varyings = "vNormal vColor vPosition vTexCoord vViewPosition vAmbientColor"},
    {"babylon", "engines/babylon.js", .declares_vertex_data = true, .taken = &babylon_names,
     .host = &babylon_host, .has_runtime = true,
     .own_varyings = "vPositionW vNormalW vColor position normal"},
    {"preview", "preview/page.html", .extensions = ".html .htm", .declares_vertex_data = true,
     .taken = &preview_names, .has_runtime = true, .own_varyings = VERTEX_VARYINGS,
     .mesh_use = MESH_SHOWN},
    {"godot", "godot.gdshader", TAKES_GODOT_LANGUAGES, .extensions = ".gdshader",
     .own_varyings = "VERTEX NORMAL"},
    {"shader"},
    {"bake", .extensions = ".glb .gltf .obj", .mesh_use = MESH_BAKED,
     .applies_instance_matrix = true, .own_varyings = VERTEX_VARYINGS},
    {"prepare", .mesh_use = MESH_PREPARED, .applies_instance_matrix = true,
     .own_varyings = VERTEX_VARYINGS}};

const Target *target_at(int index) { return index < COUNT_OF(targets) ? &targets[index] : NULL; }

const Target *target_named(const char *name) {
  for (int i = 0; i < COUNT_OF(targets); i++)
    if (equal(targets[i].name, name)) return &targets[i];
  return NULL;
}

static bool has_extension(const char *path, const char *extensions) {
  char lowered[16] = "";
  const char *dot = strrchr(path, '.');
  if (!dot || strlen(dot) >= sizeof lowered) return false;
  for (int i = 0; dot[i]; i++) lowered[i] = (char)tolower((unsigned char)dot[i]);
  return is_listed(extensions, lowered);
}

const Target *target_for_path(const char *path) {
  for (int i = 0; i < COUNT_OF(targets); i++)
    if (targets[i].extensions && has_extension(path, targets[i].extensions)) return &targets[i];
  return &targets[0];
}

bool target_has_language(const Target *target, const Language *language) {
  if (target->languages == TAKES_ANY_LANGUAGE) return true;
  if (target->languages == TAKES_SHADER_LANGUAGES) return language->syntax->has_shaders;
  if (target->languages == TAKES_GODOT_LANGUAGES && language->engine_inputs) return true;
  // A model can be prepared for the attributes that such an engine has to spare.
  if (target->mesh_use == MESH_PREPARED && language->engine_inputs)
    return language->engine_inputs->free_attributes > 0;
  return language == language_at(0);
}

const Language *language_for_target(const Target *target, const char *name) {
  const Language *language = language_named(name);
  for (int i = 0; target->languages == TAKES_GODOT_LANGUAGES && !language->engine_inputs; i++)
    language = language_at(i);
  return language;
}
