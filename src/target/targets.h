// The table of targets.
#pragma once
#include "write/language.h"

typedef enum {
  TAKES_DEFAULT_LANGUAGE, // its host code is written for that one
  TAKES_SHADER_LANGUAGES,
  TAKES_GODOT_LANGUAGES, // and the default stands for the first of those
  TAKES_ANY_LANGUAGE
} LanguageChoice;

// What becomes of the model that --mesh names.
typedef enum { MESH_REFUSED, MESH_SHOWN, MESH_BAKED, MESH_PREPARED } MeshUse;

// The names that a target's own shaders take, in lists that spaces part. Any list may be null.
typedef struct {
  const char *owner;                  // for messages
  const char *always;                 // from attributes and varyings, whatever the material
  const char *lit;                    // from those, with every material that has lighting
  const char *uniforms;               // from uniforms
  bool (*reserves)(const char *name); // more of the kind of `always`; or null
} TakenNames;

// An attribute that an engine may declare itself, as floats of any size.
typedef struct {
  const char *name;
  const char *macro; // that says it has
} OptionalAttribute;

// How an engine's runtime takes a warp.
typedef struct {
  const OptionalAttribute *attributes; // ends with a null name
  bool has_only_floats;                // for any attribute
  bool builds_nodes;        // so it takes the bare functions, in WGSL too, and calls them itself
  bool places_by_hooks;     // and has no skins, so the slopes are carried through a matrix
  bool culls;               // and so has a use for the warp's bounds
  const char *fragile_word; // that it replaces even inside a name; or null
} Host;

typedef struct {
  const char *name;
  const char *template; // under templates/; null if the output is not made from one
  LanguageChoice languages;
  bool has_fragment;         // --fragment writes a shader to go with it
  bool declares_vertex_data; // its host code declares attributes and varyings under their own names
  bool applies_instance_matrix; // after the warp
  const char *own_varyings;     // to which those of a whole shader give way; or null
  const char *extensions;  // of the outputs for which it is the default, in lower case; or null
  const TakenNames *taken; // or null
  const Host *host;        // for an engine's module
  bool has_runtime;        // a bundle of its name
  MeshUse mesh_use;
} Target;

static inline bool writes_mesh(const Target *target) {
  return target->mesh_use == MESH_BAKED || target->mesh_use == MESH_PREPARED;
}

// Null after the last. The first is the default.
const Target *target_at(int index);
const Target *target_named(const char *name);
const Target *target_for_path(const char *path);
bool target_has_language(const Target *target, const Language *language);
const Language *language_for_target(const Target *target, const char *name);
