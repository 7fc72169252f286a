// The table of targets.
#pragma once
#include "write/language.h"

typedef enum {
  TAKES_DEFAULT_LANGUAGE, // its host code is written for that one
  TAKES_SHADER_LANGUAGES,
  TAKES_ANY_LANGUAGE
} LanguageChoice;

typedef struct {
  const char *name;
  const char *template; // under templates/
  LanguageChoice languages;
  const char *extension;     // of the outputs for which it is the default, or null
  bool has_fragment;         // --fragment writes a shader to go with it
  bool declares_vertex_data; // its host code declares attributes and varyings under their own names
} Target;

// Null after the last. The first is the default.
const Target *target_at(int index);
const Target *target_named(const char *name);
const Target *target_for_path(const char *path);
bool target_has_language(const Target *target, const Language *language);
