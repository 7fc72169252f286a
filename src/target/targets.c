#include "target/targets.h"

static const Target targets[] = {
    {"vertex", "vertex.vert", TAKES_SHADER_LANGUAGES, .has_fragment = true},
    {"function", "function.glsl", TAKES_ANY_LANGUAGE},
    {"splice", "splice.glsl", TAKES_SHADER_LANGUAGES},
    {"three", "engines/three.js", .declares_vertex_data = true},
    {"p5", "engines/p5.js", .declares_vertex_data = true},
    {"babylon", "engines/babylon.js", .declares_vertex_data = true},
    {"preview", "preview/page.html", .extension = ".html", .declares_vertex_data = true}};

const Target *target_at(int index) { return index < COUNT_OF(targets) ? &targets[index] : NULL; }

const Target *target_named(const char *name) {
  for (int i = 0; i < COUNT_OF(targets); i++)
    if (equal(targets[i].name, name)) return &targets[i];
  return NULL;
}

const Target *target_for_path(const char *path) {
  for (int i = 0; i < COUNT_OF(targets); i++)
    if (targets[i].extension && ends_with(path, targets[i].extension)) return &targets[i];
  return &targets[0];
}

bool target_has_language(const Target *target, const Language *language) {
  if (target->languages == TAKES_ANY_LANGUAGE) return true;
  if (target->languages == TAKES_SHADER_LANGUAGES) return language->syntax->has_shaders;
  return language == language_at(0);
}
